"""The state of the dashboard: read from a link, moved by a control, and written back as a link."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from urllib.parse import urlencode

from powerparts._boltzmann.measure import ranges
from powerparts._boltzmann.measure.ranges import full_weight, staircase_weight, top_staircase_weight
from powerparts._counting.space import Window
from powerparts._family.family import Family, check_power
from powerparts._family.reading import RepeatedMemberError
from powerparts._support.errors import ParameterError, explain
from powerparts._support.lazy import cached_property
from powerparts._support.numbers import round_to
from powerparts._web.state import controls, weight_range
from powerparts._web.state.control_kinds import Control
from powerparts._web.state.controls import (
    ALPHA,
    FINE_POWER,
    FIXED,
    FIXED_LENGTH,
    FIXED_WEIGHT,
    FREE,
    HOLDS,
    KAPPA,
    LENGTH,
    LINKED,
    MULTIPLICITIES,
    POWER,
    RANGE_END,
    RANGE_START,
    REAL,
    TARGET_LENGTH,
    TARGET_WEIGHT,
    THETA,
    WEIGHT,
)
from powerparts._web.state.ensemble_kinds import BOTH, KINDS, NO_CHOICE, EnsembleKind, FixedKind
from powerparts._web.state.links import parameters


@dataclass(frozen=True)
class Settings:
    """A value in range for every control. Together the values may still be impossible.

    `defaults` holds a view's own defaults, where they differ from those of the controls. A view that has
    no fixed ensemble passes that choice on to other pages, and does not heed it. A view that
    `has_range` shows n and θ as the two ends of a range.
    """

    values: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    heeds_fixed: bool = False
    has_range: bool = False

    def __getitem__(self, control: Control) -> Any:
        if control is KAPPA:
            return round_to(self.crowding, 3)
        if control in (FIXED_WEIGHT, FIXED_LENGTH):
            return math.floor(self[controls.STAND_INS[control]] + 0.5)
        if control is HOLDS:
            return HOLDS.inside(self[ALPHA])
        if control in (RANGE_START, RANGE_END):
            return self._ends[control is RANGE_END]
        if control in (POWER, FINE_POWER):
            return check_power(self.values.get(POWER.name, POWER.default))
        if control is REAL and self[POWER] % 1:
            return True
        return self.values.get(control.name, self.default(control))

    def default(self, control: Control) -> Any:
        return self.defaults.get(control.name, control.default)

    def set(self, control: Control, value: Any) -> "Settings":
        """Return the settings with one value changed, and nothing else."""
        return replace(self, values={**self.values, control.name: value})

    def put(self, control: Control, value: Any) -> "Settings":
        """Return the settings with a value set as its control does while κ is not held."""
        if control is KAPPA:
            return self.at_kappa(value, may_shorten=False)
        if control is FINE_POWER:
            return self.put(POWER, value).set(REAL, True)
        if control in (FIXED_WEIGHT, FIXED_LENGTH):
            return self.put(controls.STAND_INS[control], float(value))
        if control is HOLDS:
            return self.put(ALPHA, HOLDS.outside(value))
        if control in (RANGE_START, RANGE_END):
            return self._with_end(control, value)
        if control is REAL and not value:
            return self.put(POWER, round(self[POWER])).set(REAL, False)
        changed = self.set(control, value)
        if control is POWER and value % 1:
            changed = changed.set(REAL, True)
        if control not in controls.LEAVE_A_SEARCH_RUNNING:
            changed = changed.set(controls.ROUNDS, None)  # a new question shows its cost before a long run
        return changed

    def _with_end(self, control: Control, value: int) -> "Settings":
        """Return the settings with one end of the range moved. The other stays, if it was ever chosen."""
        if control is RANGE_START and self[THETA] == 1:
            return self.put(TARGET_WEIGHT, value)
        start, end = (value, self[RANGE_END]) if control is RANGE_START else (self[RANGE_START], value)
        return self.put(TARGET_WEIGHT, start).set(THETA, weight_range.theta_for(start, end))

    @cached_property
    def window(self) -> Window:
        """Return θ. A range of one weight would show nothing, so there θ = 1 stands for a usual width."""
        if self[THETA] != 1 or not self.has_range:
            return self[THETA]
        return weight_range.usual_theta(self[TARGET_WEIGHT], self[TARGET_LENGTH], self.possible_family)

    @cached_property
    def _ends(self) -> tuple[int, ...]:
        ends = weight_range.ends_of(self[TARGET_WEIGHT], self.window)
        return tuple(int(TARGET_WEIGHT.allowed.clamp(end)) for end in ends)

    @property
    def stand_ins(self) -> Mapping[Control, Control]:
        """Return for some linked controls the one that the panel shows in its place."""
        return (
            {TARGET_WEIGHT: RANGE_START, THETA: RANGE_END} if self.has_range else self.ensemble_kind.stand_ins
        )

    def move(self, control: Control, value: Any) -> "Settings":
        """Return the settings with a value set as its slider does: while κ is held, ⟨N⟩ moves along."""
        moved = self.put(control, value)
        if self.holds_kappa and self.changes_crowding(moved, control) and self.is_possible:
            return moved.at_kappa_of(self, may_shorten=control not in (LENGTH, FIXED_LENGTH))
        return moved

    @property
    def holds_kappa(self) -> bool:
        """Return whether ⟨N⟩ moves so as to keep κ. With a free length, κ follows from q alone."""
        return self[controls.HOLD] and not self[FREE]

    def changes_crowding(self, changed: "Settings", control: Control) -> bool:
        """Return whether a control other than ⟨N⟩ or κ has changed the exponent or the length in κ."""
        return control is not KAPPA and (changed.exponent != self.exponent or changed[LENGTH] != self[LENGTH])

    def at_kappa_of(self, other: "Settings", *, may_shorten: bool = True) -> "Settings":
        """Return the settings with the crowding of other ones, unless the length is free."""
        return self if self[FREE] else self.at_kappa(other.crowding, may_shorten=may_shorten)

    def at_kappa(self, kappa: float, *, may_shorten: bool) -> "Settings":
        """Return the settings with the ⟨N⟩ that gives this κ. If none does, it `may_shorten` ⟨M⟩."""
        weight, length = ranges.at_kappa(kappa, self.possible_family, self[LENGTH], may_shorten=may_shorten)
        return self.set(WEIGHT, weight).set(LENGTH, length)

    def with_roomy_means(self, *, may_shorten: bool = True) -> "Settings":
        """Return the settings with means well away from the lightest and the heaviest possible ones."""
        family = self.possible_family
        length = LENGTH.allowed.clamp(min(self[LENGTH], family.room(family.top_level) / 2))
        start = self.set(LENGTH, length) if may_shorten else self
        sparse = start.at_kappa(KAPPA.default, may_shorten=may_shorten)
        lightest, heaviest = (end(family, sparse[LENGTH]) for end in (staircase_weight, top_staircase_weight))
        inside = (2 * lightest + heaviest) / 3
        if inside >= sparse[WEIGHT] > 2 * lightest or inside > WEIGHT.allowed.high:
            return sparse
        roomy = sparse.set(WEIGHT, WEIGHT.allowed.clamp(round_to(inside, 3)))
        return roomy if roomy.is_possible else sparse

    def with_repeats(self, cap: int | None) -> "Settings":
        """Return the settings with one limit on the copies of every part, in place of any sets."""
        return self.set(controls.REPEATS, cap).set(MULTIPLICITIES, MULTIPLICITIES.default)

    def with_roomy_length(self) -> "Settings":
        """Return the settings with the ⟨M⟩ that gives the usual crowding, or else with roomy means."""
        length = (KAPPA.default * self[WEIGHT]) ** (1 / (self.exponent + 1))
        shorter = self.set(LENGTH, LENGTH.allowed.clamp(round_to(length, 2)))
        return shorter if shorter.is_possible else self.with_roomy_means()

    @property
    def is_possible(self) -> bool:
        """Return whether the means lie between those of the lightest and the heaviest partitions."""
        family = self.possible_family
        if self[FREE]:
            return self[WEIGHT] < full_weight(family, self[WEIGHT])
        kind = self.ensemble_kind
        weight, length = self[kind.stand_in(WEIGHT)], self[kind.stand_in(LENGTH)]
        return kind.has_room(family, weight, length, self[controls.DELTA])

    @property
    def is_bounded(self) -> bool:
        return self.possible_family.is_bounded

    @cached_property
    def ensemble_kind(self) -> EnsembleKind:
        return KINDS[self[FIXED]] if self.heeds_fixed else NO_CHOICE

    @property
    def is_fixed(self) -> bool:
        """Return whether N is fixed. Prefer asking `ensemble_kind`, or the ensemble, for what differs."""
        return isinstance(self.ensemble_kind, FixedKind)

    def in_effect(self, control: Control) -> Any:
        """Return a control's value, or its default if the ensemble ignores it."""
        return control.default if control in self.ensemble_kind.ignored else self[control]

    @property
    def shows_both_ensembles(self) -> bool:
        """Return whether the Boltzmann ensemble is drawn in grey behind the fixed one."""
        return self.ensemble_kind is BOTH

    def draws_shown(self, size: Control) -> int:
        """Return how many of the draws that a control asks for are shown. Step and Play show only a few."""
        return int(min(self[controls.UPTO] or self[size], self[size]))

    @property
    def fixed_length(self) -> int | None:
        """Return the length of the fixed ensemble, or None if the length is free."""
        return None if self[FREE] else self[FIXED_LENGTH]

    @property
    def has_limits(self) -> bool:
        """Return whether there are limit laws. They need a chosen length, and parts without end."""
        return not self[FREE] and self.possible_family.limit_exponent is not None

    def worded(self, text: str) -> str:
        """Return a text on ⟨N⟩ and ⟨M⟩ with the brackets dropped from whichever is fixed."""
        return self.ensemble_kind.worded(text, is_length_free=self[FREE])

    def require_chosen_length(self) -> None:
        if self[FREE]:
            raise ParameterError(FREE.argument, "this view needs a chosen ⟨M⟩, and the length is free", False)

    def require_limits(self) -> None:
        self.require_chosen_length()
        if self.family.limit_exponent is None:
            control = self.obstacle_to_limits
            parts = self.family.description if control is MULTIPLICITIES else self.family.noun
            cause = f"this view needs the limit laws, and there are none for {parts}"
            raise ParameterError(controls.argument_of(control) or control.name, cause)

    @property
    def obstacle_to_limits(self) -> Control:
        """Return the control to blame if the family has no limit laws."""
        if self[controls.MAX_PART]:
            return controls.MAX_PART
        return controls.SOURCE if self.family.rules.usual.least == 1 else MULTIPLICITIES

    def require_every_power(self) -> None:
        for control in controls.PARTS:
            if self[control] != control.default:
                cause = f"this view is about all the q-th powers, and not only the {self.family.noun}"
                raise ParameterError(controls.argument_of(control) or control.name, cause)

    @cached_property
    def family(self) -> Family:
        """Return the family of parts, or raise a ParameterError if these settings leave no part."""
        return Family.of(**self.family_arguments)

    @property
    def family_arguments(self) -> dict[str, Any]:
        """Return the library's arguments for the family, as the controls have them."""
        return {
            "q": self[POWER],
            "source": self[controls.SOURCE],
            "max_multiplicity": self[controls.REPEATS],
            "max_part": self[controls.MAX_PART],
            "multiplicities": self[MULTIPLICITIES] or None,
            "min_part": self[controls.MIN_PART],
        }

    @cached_property
    def possible_family(self) -> Family:
        """Return the family of parts, or the plain q-th powers if these settings leave no part."""
        try:
            return self.family
        except ParameterError:  # the picture will say so; until then the panel behaves as usual
            return Family(self[POWER])

    @property
    def exponent(self) -> float:
        """Return the number that takes the place of q in κ."""
        return self.possible_family.crowding_exponent

    @property
    def crowding(self) -> float:
        """Return κ, unrounded."""
        return ranges.kappa(self.exponent, self[WEIGHT], self[LENGTH])

    @cached_property
    def linked(self) -> list[Control]:
        """Return the controls that a link spells out: the usual few, and any that are off their defaults."""
        return [c for c in LINKED.values() if c in controls.ALWAYS_LINKED or self[c] != self.default(c)]

    @cached_property
    def query(self) -> str:
        return f"?{self.spelt(self.linked)}"

    def spelt(self, chosen: Iterable[Control]) -> str:
        """Return these controls with their values as a query, without its "?"."""
        return urlencode({control.name: control.write(self[control]) for control in chosen}, safe=",")

    def as_in_its_link(self) -> "Settings":
        """Return the settings without the values that equal their defaults, as their link has them."""
        return replace(self, values={control.name: self[control] for control in self.linked})


@dataclass(frozen=True)
class RejectedValue:
    """A bad value of a control, with the message on it and the nearest good value if there is one."""

    control: Control
    message: str
    nearest: Any = None
    times_listed: Mapping[int, int] | None = None  # of each member, if a list repeats some


def is_bare(query: str) -> bool:
    """Return whether a query sets nothing. A tracking parameter does not count."""
    return not any(name in LINKED for name, _ in parameters(query))


def read(query: str) -> tuple[Settings, list[RejectedValue]]:
    """Return the settings of a link, and its bad values. These change nothing."""
    settings, rejected = Settings(), []
    given: dict[str, list[str]] = {}
    for name, text in parameters(query):
        given.setdefault(name, []).append(text)
    for name, texts in given.items():
        if control := LINKED.get(name):
            try:
                settings = settings.set(control, control.parse(texts[0]))
                if len(set(texts)) > 1:
                    raise ParameterError(name, "it is given more than once")
            except ParameterError as error:
                rejected.append(rejection(control, f"In the link, {name}", error, settings))
    return settings, rejected


def rejection(control: Control, name: str, error: ParameterError, settings: Settings) -> RejectedValue:
    """Return the complaint about a bad value, which says what is used instead."""
    cause, times = error.cause, None
    if isinstance(error, RepeatedMemberError):
        cause += f"; list it once, and give its number of copies under {MULTIPLICITIES.label}"
        times = error.times
    complaint = explain(ParameterError(error.argument, cause), name)
    nearest = None if error.nearest is None else control.parse(str(error.nearest))
    message = f"{complaint} Using {control.show(settings[control]) or 'none'}."
    return RejectedValue(control, message, nearest, times)
