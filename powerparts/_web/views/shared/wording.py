"""Words for a distance and for a family of parts, so that a verdict follows from what was computed."""

import math

# The widest gap between two CDFs that each phrase allows.
CLOSENESS = {0.02: "very close to", 0.05: "close to", 0.15: "only roughly like", math.inf: "far from"}


def closeness(distance: float) -> str:
    return next(words for most, words in CLOSENESS.items() if distance <= most)


def rank_name(rank: int) -> str:
    """
    >>> [rank_name(rank) for rank in (1, 2, 3, 11)]
    ['largest', '2nd largest', '3rd largest', '11th largest']
    """
    return {1: "largest", 2: "2nd largest", 3: "3rd largest"}.get(rank, f"{rank}th largest")
