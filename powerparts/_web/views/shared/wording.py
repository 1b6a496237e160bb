"""Words for a distance and for a family of parts, so that a verdict follows from what was computed."""

import math

from powerparts._model.ranges import powers_name

# The widest gap between two CDFs that each phrase allows.
CLOSENESS = {0.02: "very close to", 0.05: "close to", 0.15: "only roughly like", math.inf: "far from"}


def closeness(distance: float) -> str:
    return next(words for most, words in CLOSENESS.items() if distance <= most)


def parts_name(q: float, cap: float = 1) -> str:
    """Such as "distinct squares", or "cubes, each used at most 2 times"."""
    name = "powers, rounded down" if q % 1 else powers_name(q)
    if cap == 1:
        return f"distinct {name}"
    return f"{name}, which may repeat" if cap == math.inf else f"{name}, each used at most {cap:,} times"


def rank_name(rank: int) -> str:
    """
    >>> [rank_name(rank) for rank in (1, 2, 3, 11)]
    ['largest', '2nd largest', '3rd largest', '11th largest']
    """
    return {1: "largest", 2: "2nd largest", 3: "3rd largest"}.get(rank, f"{rank}th largest")
