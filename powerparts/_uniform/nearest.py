"""The way out of an empty space."""

from contextlib import suppress
from dataclasses import replace

from powerparts._counting.count import list_if_quick
from powerparts._counting.normal_form import proof_of
from powerparts._counting.space import WEIGHT, Space
from powerparts._counting.trials import walked
from powerparts._support.errors import EmptySpaceError, ParameterError
from powerparts._uniform.sampling.preparation import Patience, prepare

_STEPS = 6e7  # about a quarter of a second
_REACH = 1999  # weights that are tried on either side
_WINDOW_SECONDS = 0.05  # of counted work
_MOST_LISTED = 10_000


def nearest_weight(space: Space) -> int | None:
    """Return the nearest weight that has a partition of the same family and lengths,
    if that is quick to find.
    """
    family, length = space.family, space.shortest
    room = family.room(family.last_level)
    if length > min(room, 1e6):
        return None
    lightest, heaviest = int(family.lightest(length)), int(WEIGHT.high)
    if family.is_bounded:
        heaviest = min(family.heaviest(int(min(space.longest, room)), family.last_level), heaviest)
    if lightest > heaviest:
        return None
    centre, patience = min(max(space.high, lightest), heaviest), Patience(_STEPS)
    near = replace(space, low=max(centre - _REACH, lightest), high=min(centre + _REACH, heaviest))
    with suppress(ParameterError):
        # One proof for a whole window, or a whole class of residues, saves thousands.
        ruled_out = near.weights if proof_of(near) else near.proofs_by_weight()
        for weight in sorted(near.weights, key=lambda weight: abs(weight - centre)):
            if not family.has_sets and (weight == lightest or weight == heaviest < WEIGHT.high):
                return weight
            if weight != space.high and weight not in ruled_out and not proof_of(space.at(weight)):
                patience(2e6)  # for tuning
                with suppress(EmptySpaceError):
                    prepare(space.at(weight), patience, draws=1)
                    return weight
    return _nearest_by_listing(space, centre, lightest, heaviest)


def _nearest_by_listing(space: Space, centre: int, low: int, high: int) -> int | None:
    """Return the nearest weight from a list of ever wider windows.

    High powers leave gaps too wide to try weight by weight, but then even a wide window has few partitions.
    """
    if space.family.max_part is None:
        high = min(high, space.family.known_part)
    for distance in (16**power for power in range(2, 14)):
        window = replace(space, low=max(centre - distance, low), high=min(centre + distance, high))
        if (size := walked(window, _WINDOW_SECONDS)) is None or size > _MOST_LISTED:
            return None
        if size:
            weights = {sum(parts) for parts in list_if_quick(window, _WINDOW_SECONDS) or []}
            return min(weights, key=lambda weight: (abs(weight - centre), weight), default=None)
    return None
