"""Every setting, declared once. A control's name is its link parameter."""

import math
from dataclasses import dataclass, replace
from typing import Any

from powerparts._counting import space
from powerparts._errors import ParameterError, Range, check_choice
from powerparts._laws.exact import LONGEST
from powerparts._model import ranges
from powerparts._numbers import format_number, round_to
from powerparts._sampling import sampler

MOST_DRAWS = 10**7


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    default: Any

    def parse(self, text: str) -> Any:
        raise NotImplementedError

    def write(self, value: Any) -> str:
        """The text in a link, which `parse` reads back."""
        return str(value)

    def show(self, value: Any) -> str:
        """The text in a box or a message."""
        return self.write(value)


@dataclass(frozen=True)
class Number(Control):
    allowed: Range
    meaning: str = ""

    def parse(self, text: str) -> float | None:
        if self.default is None and not text:
            return None
        return self.allowed.parse(text)

    def write(self, value: float | None) -> str:
        if value is None:
            return ""
        return str(value) if self.allowed.whole else format_number(value, grouping="")


@dataclass(frozen=True)
class Slider(Number):
    """Dash's sliders are linear, so a logarithmic one slides the exponent."""

    decade_steps: int | None = None  # None for a linear slider
    marks: tuple[float, ...] = ()
    unit_steps: int = 1  # of a linear one

    @property
    def ends(self) -> tuple[float, float]:
        return self.position(self.allowed.low), self.position(self.allowed.high)

    def position(self, value: float) -> int:
        return round(
            value * self.unit_steps if self.decade_steps is None else math.log10(value) * self.decade_steps
        )

    def value_at(self, position: float) -> float:
        low, high = self.ends
        if not low < position < high:
            return self.allowed.check(self.allowed.low if position <= low else self.allowed.high)
        value = (
            position / self.unit_steps
            if self.decade_steps is None
            else round_to(10 ** (position / self.decade_steps), 2)
        )
        return round(value) if self.allowed.whole else value

    def show(self, value: float | None) -> str:
        return format_number(value or 0)


@dataclass(frozen=True)
class Unlimited(Number):
    """A number, or "any", which is None."""

    def parse(self, text: str) -> float | None:
        return self.allowed.parse_or_any(text)

    def write(self, value: float | None) -> str:
        return "any" if value is None else str(value)


@dataclass(frozen=True)
class Span(Number):
    """One number, or two as in 3..7. With `may_be_any`, also "any" or nothing, which is None."""

    may_be_any: bool = False

    def parse(self, text: str) -> Any:
        if self.may_be_any and text.strip().lower() in ("", "any"):
            return None
        span = self.allowed.parse_span(text)
        return tuple(sorted(span)) if isinstance(span, tuple) else span

    def write(self, value: Any) -> str:
        ends = value if isinstance(value, tuple) else [value]
        return "any" if value is None else "..".join(Number.write(self, end) for end in ends)


@dataclass(frozen=True)
class Snapshot(Control):
    """Other settings, as the query of their link. The browser asks for their picture like any other."""

    def parse(self, text: str) -> str:
        if len(text) > 600:
            raise ParameterError(self.name, "it is too long to be a link's settings")
        return text


@dataclass(frozen=True)
class Choice(Control):
    options: dict[str, str]  # the label of each value
    argument: str = ""  # the library's name for it, if that differs

    def parse(self, text: str) -> str:
        return check_choice(self.name, text.strip().lower(), self.options)

    def show(self, value: str) -> str:
        return self.options[value]


@dataclass(frozen=True)
class Switch(Control):
    argument: str = ""

    def show(self, value: bool) -> str:
        return "on" if value else "off"

    def parse(self, text: str) -> bool:
        return check_choice(self.name, text.strip(), ("0", "1")) == "1"

    def write(self, value: bool) -> str:
        return str(int(value))


@dataclass(frozen=True)
class Several(Control):
    """Any of the whole numbers in a range, written with commas between them."""

    allowed: Range

    def parse(self, text: str) -> tuple[int, ...]:
        return tuple(sorted({int(self.allowed.parse(item)) for item in text.replace(",", " ").split()}))

    def write(self, value: tuple[int, ...]) -> str:
        return ",".join(map(str, value))


POWER = Slider("q", "q", 2, ranges.POWER, "parts are q-th powers", marks=tuple(range(1, 11)))
WEIGHT = Slider("N", "⟨N⟩", 1e7, ranges.MEAN_WEIGHT, "mean sum of parts", 20, (1, 1e5, 1e10, 1e15))
LENGTH = Slider("M", "⟨M⟩", 50.0, ranges.MEAN_LENGTH, "mean number of parts", 20, (1, 10, 100, 1e3, 1e4))
DELTA = Slider("delta", "δ", 1e-8, ranges.DELTA, "tail lost to the cutoff", 10, (1e-15, 1e-10, 1e-5, 0.1))
SIZE = Slider(
    "size",
    "Size",
    100_000,
    replace(sampler.SIZE, low=1, high=MOST_DRAWS),
    "draws in the sample",
    10,
    (1, 100, 1e4, 1e6),
)
SEED = Number("seed", "Seed", 1, sampler.SEED)
REPEATS = Unlimited("repeats", "Repeats", 1, ranges.MULTIPLICITY, "1, 2, … or any")
FREE = Switch("free", "Free length", False, "free_length")
REAL = Switch("real", "Real q", False)
# These two move other settings, and are not in a link.
FINE_POWER = Slider("fineq", "q", 2, ranges.POWER, "parts are ⌊k^q⌋", marks=POWER.marks, unit_steps=20)
KAPPA = Slider("kappa", "κ", 0.0125, Range("kappa", 1e-6, 11), "crowding", 40, (1e-6, 1e-4, 0.01, 1))
HOLD = Switch("hold", "Hold κ", True)
CALIBRATION = Choice(
    "calibration", "Calibration", "exact", {"crude": "Crude", "corrected": "Corrected", "exact": "Exact"}
)
METHOD = Choice("method", "Sampler", "fast", {"paper": "The paper's", "fast": "Fast"})
CUTOFF_RULE = Choice(
    "cutoff",
    "Cutoffs from",
    "exact",
    {"exact": "Exact tail", "fixed": "Theorem 4.4", "growing": "Theorem 5.8"},
    "cutoff_rule",
)
LOWER_CUTOFF = Switch("lower", "Use the lower cutoff", False, "use_lower_cutoff")
BONFERRONI = Switch("bonferroni", "Share δ over the sample", False)
UPTO = Number("upto", "Draws shown", None, SIZE.allowed)  # where Step and Play have got to

TARGET_WEIGHT = Slider(
    "n", "n", 12_500, replace(space.WEIGHT, low=1), "sum of the parts", 20, (1, 1e5, 1e10, 1e15)
)
TARGET_LENGTH = Span("m", "m", 5, space.LENGTH, "parts: 5, 3..7, any", may_be_any=True)
THETA = Span("theta", "θ", 1.0, space.THETA, "window: 1.1, 0.9..1.1")
ANY_WEIGHT = Switch("anyweight", "Any weight, with the mean n", False)
RISK = Slider(
    "risk",
    "δ",
    1e-3,
    replace(ranges.DELTA, argument="risk"),
    "chance of a false VOID",
    10,
    (1e-15, 1e-10, 1e-5, 0.1),
)
THRESHOLD = Choice(
    "threshold",
    "Threshold t*",
    "guaranteed",
    {"guaranteed": "Safe", "crude": "Crude", "corrected": "Corrected", "window": "T3"},
)
ROUNDS = Number(
    "rounds", "Rounds", None, Range("rounds", 1, 2500, whole=True)
)  # where Run and Stop have got to

PIN = Snapshot("pin", "Pin", "")
LOCK = Snapshot("lock", "Lock axes", "")
PRESENT = Switch("present", "Present", False)
EMBED = Switch("embed", "Embed", False)
SCENE = Number("scene", "Scene", 0, Range("scene", 0, 8, whole=True))

SAMPLE = Switch("sample", "Sample", True)
EXACT = Switch("exact", "Exact law", True)
LIMIT = Switch("limit", "Limit law", True)
NORMAL = Switch("normal", "Normal", True)
MEAN_GAMMA = Switch("meangamma", "Mean-gamma", True)
BAND = Switch("band", "95% band", True)

NON_EMPTY = Switch("nonempty", "Non-empty", False)
GIVEN = Switch("given", "N given M =", False)
GIVEN_LENGTH = Number(
    "length", "Given length", None, Range("length", 1, LONGEST, whole=True)
)  # or nearest ⟨M⟩
BELOW_CUTOFF = Switch("truncated", "Limit below the cutoff", False)
ZOOM = Switch("zoom", "Small weights", False)
LOG = Switch("log", "Log axis", False)
GROW = Choice("grow", "Grow", "weight", {"weight": "⟨N⟩", "length": "⟨M⟩"})

PLACE = Slider("x", "x", 0.5, Range("x", 1e-3, 6), "", 20, (1e-3, 0.01, 0.1, 1))
DIAGRAMS = Slider("diagrams", "Diagrams", 20, Range("diagrams", 1, 100, whole=True), marks=(1, 50, 100))
COMPARE = Several("compare", "Compare with q =", (), ranges.POWER)
# Each page has some of these, and shows its first for any other.
TAB = Choice(
    "tab",
    "View",
    "histogram",
    {
        "histogram": "Histogram",
        "cdf": "CDF",
        "qq": "Q–Q",
        "convergence": "Convergence",
        "diagrams": "Diagrams",
        "fluctuations": "Fluctuations",
        "height": "At one x",
        "heat": "Heat map",
        "levels": "Level sets",
        "surface": "3-D",
        "correlation": "Correlation",
        "independence": "Independence",
        "growth": "Growth",
        "find": "Find",
        "attempts": "Attempts",
        "scan": "Scan",
        "counts": "Counts",
        "cumulative": "Cumulative",
        "lattice": "Lattice points",
        "classical": "Figure 1",
        "morph": "Short to crowded",
        "occupation": "Occupation",
        "constants": "Constants",
        "bias": "Bias",
        "cutoffs": "Cutoffs",
        "tables": "Tables",
        "text": "In the text",
        "figures": "Figures",
        "notes": "Notes",
    },
)
AXES = Choice("axes", "Axes", "raw", {"raw": "Raw", "standardised": "Standardised"})
ALPHA = Slider(
    "alpha", "α", 0.05, Range("alpha", 1e-4, 0.9), "share left outside", 20, (1e-4, 1e-3, 0.01, 0.1)
)

CONTROLS: dict[str, Control] = {
    item.name: item for item in list(globals().values()) if isinstance(item, Control)
}
LINKED = {name: control for name, control in CONTROLS.items() if control not in (FINE_POWER, KAPPA)}
# A link always spells these out, so that a reader can see and edit them.
ALWAYS_LINKED = (POWER, WEIGHT, LENGTH, DELTA, SIZE, SEED)


def control_of(argument: str) -> Control:
    """The control that feeds an argument of the library."""
    for control in CONTROLS.values():
        if argument == (
            control.allowed.argument
            if isinstance(control, Number)
            else getattr(control, "argument", "") or control.name
        ):
            return control
    raise KeyError(argument)
