"""The arcs around other fractions of a turn, which carry the congruences. They make the singular series.

An arc is high where most of the parts turn alike. The highest are integrated like the major arc. With few
parts the others are taken as copies of it. What remains goes into the error, with the noise that any
count has which is not huge.
"""

import math
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np

from powerparts._arrays import Complexes, Floats, Integers
from powerparts._counting.estimate.major_arc import MajorArc
from powerparts._counting.estimate.target import Centre
from powerparts._counting.estimate.transform import MOST_COPIES, work
from powerparts._family.family import Family
from powerparts._family.sources import Regular
from powerparts._model import occupancy

_SAMPLE = 4096  # levels that show which remainders the others have
_MOST_FRACTIONS, _SOME_FRACTIONS = 2**17, 256  # of one denominator; beyond the one, only the other
_MOST_INTEGRATED, _SECONDS = 24, 0.06
_WORTH_INTEGRATING = 1e-7
_FEW_LEVELS, _MOST_CHECKED = 64, 600
_NOISE = 8.0  # standard deviations


class MinorArcs:
    """Sizes are shares of the major arc. Of two conjugate arcs one is listed, and it counts twice."""

    def __init__(self, major: MajorArc) -> None:
        self._major, self._nodes, self._problem = major, major.nodes, major.problem
        self._origin, self._step = self._problem.lattice
        nodes, family = self._nodes, self._problem.family
        # A level that holds many copies damps an arc only like a power of their number.
        damping = nodes.variances
        if not family.is_distinct:
            damping = nodes.weights * np.log1p(4 * nodes.measure.count_variance(nodes.log_odds)) / 4
        is_kept = nodes.is_single & (damping > 1e-9 * damping.max())
        self._places, self._damping = self._places_of(nodes.parts[is_kept]), damping[is_kept]
        self._log_odds = nodes.log_odds[is_kept]
        if major.target.reservoir:
            part, log_odds, _ = major.target.reservoir
            self._places = np.append(self._places, (part - self._origin) // self._step)
            self._damping = np.append(self._damping, -math.log(-log_odds) / 2)
            self._log_odds = np.append(self._log_odds, log_odds)
        self._rest = max(float(damping[~nodes.is_single].sum()), 0.0)
        self._spread = float(self._damping.sum()) + self._rest
        self._last_denominator = 32 if self._spread > 60 else 64 if self._spread > 20 else 128
        self._list()

    def corrections(self) -> tuple[float, float]:
        """What these arcs add to the major arc's total, and the error of that."""
        major, is_left, added, error = self._major, np.ones(len(self._sizes), bool), 0.0, 0.0
        seconds = work(major.nodes, 2 * len(major.thetas), len(major.phis))
        errors = self._sizes * np.minimum(self._unevenness, 2)
        is_apart = self._denominators**2 * self._step * major.across.widest < math.pi
        most = min(max(int(_SECONDS / seconds), 3), _MOST_INTEGRATED)
        for index in np.argsort(-errors * is_apart)[:most].tolist():
            if errors[index] < _WORTH_INTEGRATING or not is_apart[index]:
                break
            total, own_error, unevenness = self._integrated(index)
            if (own_error := own_error + unevenness * self._sizes[index] * abs(major.total)) < errors[
                index
            ] * abs(major.total):
                added, error, is_left[index] = added + total, error + own_error, False
        share = self._copies(is_left & (self._unevenness < 1))
        return added + share * major.total, error + (errors[is_left].sum() + self._unlisted()) * abs(
            major.total
        )

    def effect_on_chances(self) -> float:
        """An arc that is a copy of the major one changes the count, but not the laws of the parts."""
        effects = self._sizes * np.minimum(self._unevenness, 2)
        return float(effects.sum() + self._unlisted(are_copies=self._has_copies))

    def noise(self, log_count: float) -> float:
        """A count varies like a Poisson variable, or more if it has few ways to choose its large parts.

        The small parts then only blur each such choice over some weights.
        """
        nodes, order = self._nodes, np.argsort(self._nodes.parts)
        parts, variances = nodes.parts[order] - self._major.shift, nodes.variances[order].clip(0)
        entropies = np.cumsum((nodes.hazards - nodes.means * nodes.log_odds)[order])
        of_length, of_weight = np.cumsum(variances), np.cumsum(variances * parts**2)
        if self._problem.lengths is not None:
            of_weight = of_weight - np.cumsum(variances * parts) ** 2 / of_length.clip(1e-300)
            entropies = entropies - np.log(1 + 17 * of_length) / 2
        entropies = entropies - np.log(1 + 17 * of_weight.clip(0) / self._step**2) / 2
        is_finer = of_weight * self._major.across.widest**2 < 9
        return _NOISE * math.exp(min(entropies[is_finer].max(initial=0) - log_count, 0) / 2)

    def _places_of(self, parts: Floats | Integers) -> Integers:
        return (parts.astype(np.int64) - self._origin) // self._step

    @cached_property
    def _sample(self) -> range:
        """Levels from among those that have no node of their own."""
        if not self._rest:
            return range(0)
        family, nodes, levels = self._problem.family, self._nodes, self._problem.levels
        start = max(family.level_of(int(nodes.parts[~nodes.is_single].min())), levels.start)
        if isinstance(family.source, Regular) and not family.is_rounded:
            return range(1, min(_SAMPLE * family.source.period, levels.stop, 10**6))
        return range(start, min(start + _SAMPLE, levels.stop))

    def _rest_turns(self, modulus: int) -> tuple[Complexes, bool]:
        """The mean turn of those levels at each multiple of 1/modulus, and whether it is exact."""
        return _mean_turns(self._problem.family, self._sample, self._origin, self._step, modulus)

    def _moduli(self) -> list[int]:
        """Small ones, alone and with the period of the source; and the gaps between the freest levels."""
        family, levels = self._problem.family, self._problem.levels
        period = family.source.period if isinstance(family.source, Regular) else 1
        upper = self._places_of(family.parts(np.array(levels[min(len(levels) // 2, 8) :][: 40 * period])))
        pattern = int(np.gcd.reduce(upper[period:] - upper[:-period])) or 1
        moduli = set(range(2, self._last_denominator + 1))
        moduli |= {pattern * each for each in range(1, self._last_denominator + 1) if pattern * each <= 4096}
        freest = self._places[np.argsort(-self._damping)[:4]].tolist()
        if self._rest > self._spread / 2:  # the parts lie so close together that their gaps hardly matter
            freest = []
        moduli |= {pattern, *(abs(one - other) for one, other in combinations(freest[:3], 2))}
        if self._problem.lengths is None or not self._origin:
            moduli |= set(freest)
        return sorted(modulus for modulus in moduli if modulus > 1)

    def _list(self) -> None:
        columns, seen = [], {1}
        for modulus in self._moduli():
            if modulus <= _MOST_FRACTIONS:
                sums = np.fft.rfft(np.bincount(self._places % modulus, self._damping, modulus)).conj()[1:]
                if self._rest:
                    sums += self._rest * self._rest_turns(modulus)[0][1 : len(sums) + 1]
                counts = np.full(len(sums), 2.0)
                counts[-1] -= modulus % 2 == 0
            else:  # the last of these stand for all the others
                angles = np.outer(np.arange(1, _SOME_FRACTIONS + 1), self._places % modulus / modulus)
                sums = np.exp(2j * np.pi * angles) @ self._damping
                counts = np.where(np.arange(len(sums)) < len(sums) / 2, 2.0, 2.0 * modulus / len(sums))
            numerators = np.arange(1, len(sums) + 1)
            common = np.gcd(numerators, modulus)
            denominators = modulus // common
            is_new = denominators == modulus
            if modulus > self._last_denominator:
                is_new = ~np.isin(denominators, list(seen))
            seen |= set(np.unique(denominators[is_new]).tolist())
            is_new &= (
                2 * np.pi * numerators / modulus > self._step * self._major.across.widest * self._covered
            )
            columns.append([each[is_new] for each in (numerators // common, denominators, sums, counts)])
        self._numerators, self._denominators, sums, counts = map(np.concatenate, zip(*columns, strict=True))
        self._turns = sums / max(self._spread, 1e-300)
        self._sizes = counts * self._heights() * self._window_shares()

    @property
    def _covered(self) -> float:
        """The share of the major arc's grid that counts in full."""
        return 0.3 if self._major.across.is_faded else 1.0

    def _heights(self) -> Floats:
        if self._problem.lengths is None:
            heights = np.exp(-self._spread * (1 - self._turns.real))
        else:
            heights = np.abs(self._turns) ** self._spread
        if self._rest or self._problem.family.is_distinct or len(self._places) > _FEW_LEVELS:
            return heights
        # A few levels with many copies damp far more than that bound says.
        highest = np.argsort(-heights)[:_MOST_CHECKED]
        places = self._places - self._places[self._damping.argmax()] * (self._problem.lengths is not None)
        denominators = self._denominators[highest, None]
        angles = 2 * np.pi * (places % denominators / denominators * self._numerators[highest, None] % 1)
        choices = [angles]
        if self._problem.lengths is not None:
            choices.append(angles - np.angle(np.exp(1j * angles) @ self._damping)[:, None])
            choices += [angles - angles[:, [level]] for level in np.argsort(-self._damping)[1:3]]
        logs = occupancy.log_transform(self._log_odds, self._problem.family.cap, np.array(choices)).real
        heights[highest] = np.minimum(heights[highest], 10 * np.exp(logs.sum(axis=2).max(axis=0)))
        return heights

    def _window_shares(self) -> Floats | float:
        """Over a window of weights an arc's turns mostly cancel."""
        target = self._major.target
        if len(target.weights) == 1:
            return 1.0
        step = target.weights.step
        terms = min(len(target.weights), 1 / abs(target.gamma * step), self._major.deviations[0] / step)
        half_turns = np.pi * self._numerators / self._denominators * step / self._step
        return 1 / np.maximum(terms * np.abs(np.sin(half_turns)) / 2, 1)

    @property
    def _has_copies(self) -> bool:
        return (
            self._problem.has_one_length and self._problem.has_one_weight and not self._major.reservoir_level
        )

    @cached_property
    def _unevenness(self) -> Floats:
        """The share by which an arc may differ from a copy of the major one.

        That needs parts which seldom meet on a level, and which spread evenly over the remainders.
        """
        if not self._has_copies:
            return np.full(len(self._sizes), 2.0)
        nodes = self._nodes
        chances = nodes.measure.mean_count(nodes.log_odds)
        meetings = float(nodes.means @ chances) / np.maximum(np.abs(self._turns) ** 2, 1e-3)
        return 2 * meetings + 3 * chances.max() * self._denominators + self._sampling_error

    @cached_property
    def _sampling_error(self) -> float:
        is_exact = not self._rest or self._rest_turns(self._last_denominator)[1]
        return 0.0 if is_exact else 3 * self._rest / math.sqrt(len(self._sample))

    def _copies(self, chosen: np.ndarray) -> float:
        """The terms of the singular series."""
        if not chosen.any() or self._problem.lengths is None:
            return 0.0
        length = self._problem.lengths[0]
        place = (self._problem.weights[0] - self._origin * length) // self._step
        numerators, denominators, turns = (
            each[chosen] for each in (self._numerators, self._denominators, self._turns)
        )
        phases = np.exp(-2j * np.pi * (place % denominators / denominators * numerators))
        return float((np.where(denominators == 2, 1, 2) * (turns**length * phases).real).sum())

    def _integrated(self, index: int) -> tuple[float, float, float]:
        """An arc with its conjugate, the integral's error, and the share by which its nodes may be off."""
        nodes, numerator, modulus = self._nodes, int(self._numerators[index]), int(self._denominators[index])
        angle = 0.0 if self._problem.lengths is None else -float(np.angle(self._turns[index]))
        copies = np.arange(1, MOST_COPIES + 1)[:, None]
        roots = np.exp(2j * np.pi * np.arange(modulus) / modulus)
        turns = roots[copies * (self._places_of(nodes.parts) % modulus * numerator % modulus) % modulus]
        unevenness = 0.0
        if self._rest:
            of_rest = self._rest_turns(modulus)[0][copies * numerator % modulus]
            turns = np.where(nodes.is_single, turns, of_rest)
            if abs(of_rest[0, 0]) < 1 - 1e-12:
                chances = nodes.measure.mean_count(nodes.log_odds[~nodes.is_single])
                unevenness = 3 * modulus * float(chances.max()) + self._sampling_error
        centre = Centre(Fraction(numerator, modulus * self._step), self._origin, angle)
        total, error = self._major.other_arc(centre, turns * np.exp(1j * angle * copies))
        count = 1 if modulus == 2 else 2
        return count * total, count * error, unevenness

    def _unlisted(self, *, are_copies: bool = False) -> float:
        """For the larger denominators, as if the sums over their doublings went on falling alike."""
        last = self._last_denominator
        sums = np.bincount(self._denominators.clip(0, last + 1), self._sizes, last + 2)
        earlier, later = sums[last // 16 + 1 : last // 4 + 1].sum(), sums[last // 4 + 1 : last + 1].sum()
        if later < 1e-300:
            return 0.0
        ratio = later / max(earlier, 1e-300)
        ratio = min(ratio, 0.5) if later < 1e-4 else ratio
        shares = (
            3.0 * last * 4.0 ** np.arange(1, 40) * self._nodes.measure.mean_count(self._nodes.log_odds).max()
        )
        effects = np.minimum(shares, 1) if are_copies else np.ones(len(shares))
        return math.inf if ratio > 0.9 else float(2 * later * ratio ** np.arange(1, 40) @ effects)


@lru_cache(maxsize=8)
def _sample_places(family: Family, levels: range, origin: int, step: int) -> Integers:
    return (family.parts(np.arange(levels.start, levels.stop)) - origin) // step


@lru_cache(maxsize=400)
def _mean_turns(
    family: Family, levels: range, origin: int, step: int, modulus: int
) -> tuple[Complexes, bool]:
    places = _sample_places(family, levels, origin, step)
    period = len(places) + 1
    if isinstance(family.source, Regular) and not family.is_rounded:
        period = 4 * modulus * family.source.period * int(family.q)
    shares = np.bincount(places[:period] % modulus, minlength=modulus) / len(places[:period])
    return np.fft.fft(shares).conj(), period <= len(places)
