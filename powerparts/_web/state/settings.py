"""The state of the dashboard: read from a link, changed by edits, and written back as a link."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from powerparts._errors import ParameterError, explain
from powerparts._family.family import Family, check_power
from powerparts._model import ranges
from powerparts._numbers import round_to
from powerparts._web.state import controls
from powerparts._web.state.control_kinds import Control, Slider
from powerparts._web.state.controls import (
    FINE_POWER,
    FIXED,
    FIXED_LENGTH,
    FIXED_WEIGHT,
    FREE,
    KAPPA,
    LENGTH,
    LINKED,
    POWER,
    REAL,
    WEIGHT,
)
from powerparts._web.state.links import parameters


@dataclass(frozen=True)
class Settings:
    """A value in range for every control. Together the values may still be impossible.

    `defaults` holds a view's own defaults, where they differ from those of the controls. A view that has
    no fixed ensemble passes that choice on to other pages, and does not heed it.
    """

    values: Mapping[str, Any] = field(default_factory=dict)
    defaults: Mapping[str, Any] = field(default_factory=dict)
    heeds_fixed: bool = False

    def __getitem__(self, control: Control) -> Any:
        if control is KAPPA:
            return round_to(self.crowding, 3)
        if control in (FIXED_WEIGHT, FIXED_LENGTH):
            return math.floor(self[controls.STAND_INS[control]] + 0.5)
        if control in (POWER, FINE_POWER):
            return check_power(self.values.get(POWER.name, POWER.default))
        if control is REAL and self[POWER] % 1:
            return True
        return self.values.get(control.name, self.default(control))

    def default(self, control: Control) -> Any:
        return self.defaults.get(control.name, control.default)

    def set(self, control: Control, value: Any) -> "Settings":
        return replace(self, values={**self.values, control.name: value})

    def move(self, control: Control, value: Any) -> "Settings":
        """Set a value as its control does: while κ is held, whatever would change it takes ⟨N⟩ along."""
        if control is KAPPA:
            return self._at_kappa(value, may_shorten=False)
        if control is FINE_POWER:
            return self.set(REAL, True).move(POWER, value)
        if control in (FIXED_WEIGHT, FIXED_LENGTH):
            return self.move(controls.STAND_INS[control], float(value))
        if control is REAL and not value:
            return self.move(POWER, round(self[POWER])).set(REAL, False)
        moved = self.set(control, value)
        if control not in controls.LEAVE_A_SEARCH_RUNNING:
            moved = moved.set(controls.ROUNDS, None)  # a new question shows its cost before a long run
        changes_kappa = moved.exponent != self.exponent or moved[LENGTH] != self[LENGTH]
        if self[controls.HOLD] and control in (POWER, LENGTH, controls.SOURCE) and changes_kappa:
            return moved.at_kappa_of(self, may_shorten=control is not LENGTH)
        return moved

    def at_kappa_of(self, other: "Settings", *, may_shorten: bool = True) -> "Settings":
        if self[FREE]:  # then κ follows from q alone
            return self
        return self._at_kappa(other.crowding, may_shorten=may_shorten)

    @property
    def is_fixed(self) -> bool:
        return self.heeds_fixed and self[FIXED] != FIXED.default

    @property
    def shows_both_ensembles(self) -> bool:
        return self.heeds_fixed and self[FIXED] == "both"

    def draws_shown(self, size: Control) -> int:
        """Of the draws that this control asks for. Step and Play show only the first few."""
        return int(min(self[controls.UPTO] or self[size], self[size]))

    @property
    def fixed_length(self) -> int | None:
        return None if self[FREE] else self[FIXED_LENGTH]

    @property
    def has_limits(self) -> bool:
        """The limit laws need a chosen length, and parts without end."""
        return not self[FREE] and self._possible_family.limit_exponent is not None

    def worded(self, text: str) -> str:
        """Our own words on the means, with the symbols of whichever are fixed."""
        if not self.is_fixed:
            return text
        text = text.replace("⟨N⟩", "N")
        return text if self[FREE] else text.replace("⟨M⟩", "M")

    def require_chosen_length(self) -> None:
        if self[FREE]:
            raise ParameterError(FREE.argument, "this view needs a chosen ⟨M⟩, and the length is free", False)

    def require_limits(self) -> None:
        self.require_chosen_length()
        if self.family.limit_exponent is None:
            control = controls.MAX_PART if self[controls.MAX_PART] else controls.SOURCE
            cause = f"this view needs the limit laws, and there are none for {self.family.noun}"
            raise ParameterError(controls.argument_of(control) or control.name, cause)

    def require_every_power(self) -> None:
        for control in controls.PARTS:
            if self[control] != control.default:
                cause = f"this view is about all the q-th powers, and not only the {self.family.noun}"
                raise ParameterError(controls.argument_of(control) or control.name, cause)

    @cached_property
    def family(self) -> Family:
        """It raises a ParameterError if these settings leave no part."""
        return Family.of(self[POWER], self[controls.SOURCE], self[controls.REPEATS], self[controls.MAX_PART])

    @cached_property
    def _possible_family(self) -> Family:
        try:
            return self.family
        except ParameterError:  # the picture will say so; until then the panel behaves as usual
            return Family(self[POWER])

    @property
    def exponent(self) -> float:
        """What stands for q in κ."""
        return self._possible_family.crowding_exponent

    @property
    def crowding(self) -> float:
        """κ, unrounded."""
        return ranges.kappa(self.exponent, self[WEIGHT], self[LENGTH])

    def _at_kappa(self, kappa: float, *, may_shorten: bool) -> "Settings":
        weight, length = ranges.at_kappa(kappa, self._possible_family, self[LENGTH], may_shorten=may_shorten)
        return self.set(WEIGHT, weight).set(LENGTH, length)

    @cached_property
    def linked(self) -> list[Control]:
        """Those that a link spells out."""
        return [c for c in LINKED.values() if c in controls.ALWAYS_LINKED or self[c] != self.default(c)]

    @cached_property
    def query(self) -> str:
        texts = {control.name: control.write(self[control]) for control in self.linked}
        return "?" + urlencode(texts, safe=",")


@dataclass(frozen=True)
class Edit:
    """A change by the user: typed or chosen text, or the position of a slider."""

    name: str
    value: str | float


@dataclass(frozen=True)
class RejectedValue:
    control: Control
    message: str
    nearest: Any = None


def is_bare(query: str) -> bool:
    """It sets nothing. A tracking parameter does not count."""
    return not any(name in LINKED for name, _ in parameters(query))


def read(query: str, edits: Iterable[Edit] = ()) -> tuple[Settings, list[RejectedValue]]:
    """The settings of a link after some edits. A bad value is reported and changes nothing."""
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
                rejected.append(_rejection(control, f"In the link, {name}", error, settings))
    for edit in edits:
        if control := controls.CONTROLS.get(edit.name):
            try:
                settings = settings.move(control, _value_of(control, edit.value))
            except ParameterError as error:
                rejected.append(_rejection(control, control.label, error, settings))
    return settings, rejected


def _value_of(control: Control, value: str | float) -> Any:
    if isinstance(control, Slider) and not isinstance(value, str):
        return control.value_at(value)
    return control.parse(str(value))


def _rejection(control: Control, name: str, error: ParameterError, settings: Settings) -> RejectedValue:
    cause = explain(ParameterError(error.argument, error.cause), name)
    nearest = None if error.nearest is None else control.parse(str(error.nearest))
    return RejectedValue(control, f"{cause} Using {control.show(settings[control]) or 'none'}.", nearest)
