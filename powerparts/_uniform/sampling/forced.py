"""Small parts that a congruence forces into every partition, as 2 is among three primes with an even sum.

A Boltzmann draw would seldom have them. So they are set aside, and the rest is drawn without them.
"""

import math
from dataclasses import replace

import numpy as np

from powerparts._counting.congruences import solutions
from powerparts._counting.space import Space
from powerparts._support.arrays import Words
from powerparts._uniform.sampling.scheme import Hits, Scheme

_LEVELS = 6  # that are looked at
_MOST_LISTED = 10**5  # beyond any list. Later primes share every congruence of these.


class WithForcedParts:
    """A scheme for the rest of a partition, with the forced parts added to each hit."""

    def __init__(self, rest: Scheme, parts: list[int], cap: float) -> None:
        self._rest, self._parts, self._cap = rest, parts, cap
        self.log_chance, self.steps = rest.log_chance, rest.steps

    def hits(self, streams: Words) -> Hits:
        hits = self._rest.hits(streams)
        count = len(hits.numbers)
        whole = hits.with_more_parts(np.full(count, len(self._parts)), np.tile(self._parts, count))
        return whole.within_cap(self._cap)


def forced_parts(space: Space) -> tuple[list[int], Space]:
    """Return the forced parts, and the space of the rest. A source that lies on a curve has none."""
    family, length, forced = space.family, space.lengths.start, []
    is_one_target = space.low == space.high and len(space.lengths) == 1
    if family.exponent or family.has_sets or not is_one_target or space.last_level < 3:
        return [], space
    if family.is_rounded and space.last_level > _MOST_LISTED:
        return [], space
    parts = family.parts(np.arange(1, min(space.last_level, _MOST_LISTED) + 1))
    last = int(parts[-1])
    common = int(np.gcd.reduce(last - parts[_LEVELS:]))
    first_parts = parts[:-1][:_LEVELS].tolist()
    for part in first_parts:
        # Modulo this, all the other parts are equal to the last.
        modulus = math.gcd(common, *(last - other for other in first_parts if other != part))
        if agreeing := solutions(range(modulus), part - last, space.high - length * last, modulus):
            copies = agreeing[0]
            forced += [part] * copies if copies <= min(family.cap, length - 1, _MOST_LISTED) else []
    weight, length = space.high - sum(forced), length - len(forced)
    if not forced or min(weight, length) < 1:
        return [], space
    rest = replace(space.at(weight), shortest=length, longest=length)
    return ([], space) if rest.why_empty() else (forced, rest)
