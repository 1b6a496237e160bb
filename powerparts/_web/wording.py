"""Numbers put into words, so that a verdict follows from what was computed."""

import math

from powerparts._model.ranges import powers_name
from powerparts._numbers import typeset

# The widest gap between two CDFs that each phrase allows.
CLOSENESS = {0.02: "very close to", 0.05: "close to", 0.15: "only roughly like", math.inf: "far from"}


def closeness(distance: float) -> str:
    return next(words for most, words in CLOSENESS.items() if distance <= most)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" if number == 1 else f"{number:,} {noun}s"


def percent(share: float, digits: int = 2) -> str:
    """It never rounds a share that falls short of the whole up to 100%."""
    text = typeset(100 * share, digits)
    return "over 99%" if text == "100" and share < 1 else f"{text}%"


def signed_percent(share: float) -> str:
    sign = "+" if share > 0 else ""
    return f"{sign}{typeset(100 * share, 2)}%"


def listed(items: list[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else items[0]


def sentence(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}."


def parts_name(q: float, cap: float = 1) -> str:
    """Such as "distinct squares", or "cubes, each used at most 2 times"."""
    name = "powers, rounded down" if q % 1 else powers_name(q)
    if cap == 1:
        return f"distinct {name}"
    return f"{name}, which may repeat" if cap == math.inf else f"{name}, each used at most {cap:,} times"


def limit_shape_name(q: float) -> str:
    """In Plotly's markup."""
    return f"ω*<sub>{q:g}</sub>"
