"""A measure's levels as a short weighted sum, and the Fourier transform of its weight and length."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from powerparts._arrays import Complexes, Floats
from powerparts._family.sources import Listed, Regular
from powerparts._model import occupancy
from powerparts._model.measure import Measure

_FIRST_PRIMES = 64  # they are taken singly, since their remainders are not like those of the others
_MOST_LISTED = 20_000
_EVEN = 0.7  # nearer to even odds than this, the series in the odds converges too slowly
_NEGLIGIBLE = 36.0
_TILTS = np.array([4, 2, 1, 0.7, 0.45, 0.25, 0.1, 0.03, 0.003])  # as shares of the best for a normal law
_MOST_TERMS = 2**17  # at once


@dataclass(frozen=True, eq=False)
class Nodes:
    measure: Measure
    parts: Floats
    weights: Floats

    @classmethod
    def of(cls, measure: Measure, frequency: float = 0.0) -> "Nodes":
        return cls(measure, *measure.rule(frequency))

    @classmethod
    def for_arcs(cls, measure: Measure, frequency: float) -> "Nodes":
        """With a node of its own for each level that has a pattern of its own."""
        source = measure.family.source
        if isinstance(source, Regular):
            return cls.of(measure, frequency)
        measure = measure.within(55)
        last = min(measure.first + (_MOST_LISTED if isinstance(source, Listed) else _FIRST_PRIMES), measure.last)
        single = measure.family.float_parts(measure.first, last + 1)
        parts, weights = measure.above(last).rule(frequency)
        return cls(measure, np.append(single, parts), np.append(np.ones(len(single)), weights))

    @cached_property
    def is_single(self) -> np.ndarray:
        """Whether a node is one level, rather than a point of a quadrature."""
        return (self.weights == 1) & (self.parts % 1 == 0)

    @cached_property
    def log_odds(self) -> Floats:
        return self.measure.log_odds(self.parts)

    @cached_property
    def means(self) -> Floats:
        return self.weights * self.measure.mean_count(self.log_odds)

    @cached_property
    def variances(self) -> Floats:
        return self.weights * self.measure.count_variance(self.log_odds)

    @cached_property
    def hazards(self) -> Floats:
        return self.weights * self.measure.level_hazard(self.log_odds)

    @cached_property
    def ones(self) -> Floats:
        return np.ones(len(self.parts))

    @property
    def slope(self) -> float:
        """Of the weight's regression on the length."""
        total = self.variances.sum()
        return float(self.variances @ self.parts / total) if total > 0 else 0.0

    def mean(self, values: Floats) -> float:
        """Of the sum of a value over the parts of a partition."""
        return float(self.means @ values)

    def deviation(self, values: Floats) -> float:
        return math.sqrt(max(self.variances @ values**2, 0))

    def extent(self, values: Floats, fall: float) -> tuple[int, int]:
        """By Chernoff's bound, that sum passes either of these ends with a chance below exp(−fall)."""
        return math.floor(-self._upper_end(-values, fall)), math.ceil(self._upper_end(values, fall))

    def _upper_end(self, values: Floats, fall: float) -> float:
        best = math.sqrt(2 * fall) / max(self.deviation(values), 1e-3)
        rising = values > 0
        if rising.any():  # beyond this tilt the levels that are nearly empty would take over
            room = 0.0 if self.measure.family.is_unlimited else math.inf
            best = min(best, (np.maximum(-self.log_odds[rising], room) / values[rising]).min() / 1.02)
            shares = _TILTS[_TILTS <= 1] if self.measure.family.is_unlimited else _TILTS
        else:
            shares = _TILTS
        tilts = best * shares
        hazards = self.measure.level_hazard(self.log_odds + tilts[:, None] * values) @ self.weights
        return float(((hazards - self.hazards.sum() + fall) / tilts).min())

    def log_transform(self, shift: int, thetas: Floats, phis: Floats, turns: Complexes | None = None) -> Complexes:
        """log E exp(iθ(N − shift·M) + iφM), with a row for each θ and a column for each φ.

        On another arc, k copies of a part turn further by the factor `turns[k − 1]`, which has a column for
        each node. It is an average for a node that stands for many levels.
        """
        offsets, cap = self.parts - shift, self.measure.cap
        extra = np.zeros(len(offsets)) if turns is None else np.angle(turns[0])
        logs = np.zeros((len(thetas), len(phis)), complex)

        even = np.flatnonzero(np.abs(self.log_odds) <= _EVEN)
        for some in np.array_split(even, len(even) * logs.size // _MOST_TERMS + 1):
            angles = (thetas[:, None] * offsets[some] + extra[some])[:, None] + phis[:, None]
            logs += occupancy.log_transform(self.log_odds[some], cap, angles) @ self.weights[some]

        logs += self._series(self.log_odds < -_EVEN, offsets, thetas, phis, turns)
        if (full := self.log_odds > _EVEN).any():  # these turn for sure, and then back by their vacancies
            weights = cap * self.weights[full]
            angles = thetas[:, None] * (weights @ offsets[full]) + phis * weights.sum() + weights @ extra[full]
            logs += 1j * angles + self._series(full, offsets, thetas, phis, turns).conj()
        return logs

    @property
    def most_copies(self) -> int:
        """The number of rows that `turns` needs."""
        falls = np.abs(self.log_odds)
        return math.ceil(_NEGLIGIBLE / max(falls.min(), _EVEN)) + 1

    def work(self, rows: int, columns: int) -> float:
        """Roughly the seconds that a transform takes."""
        even = np.count_nonzero(np.abs(self.log_odds) <= _EVEN)
        return 1e-7 * rows * (len(self.parts) + columns * (even + 2)) + 3e-4

    def _series(
        self, chosen: np.ndarray, offsets: Floats, thetas: Floats, phis: Floats, turns: Complexes | None
    ) -> Complexes:
        """log(1 + w + … + w^cap) = Σ c_k·w^k/k, so that the sums over the nodes do not depend on φ."""
        falls, cap = np.abs(self.log_odds), self.measure.cap
        order = np.flatnonzero(chosen)[np.argsort(falls[chosen], kind="stable")]
        if not len(order):
            return np.zeros((len(thetas), len(phis)), complex)
        falls, weights = falls[order], self.weights[order]
        copies = np.arange(1, math.ceil(_NEGLIGIBLE / falls[0]) + 2)
        ends = falls.searchsorted((_NEGLIGIBLE + 2 * falls[0]) / copies, "right")

        first = np.exp(1j * offsets[order, None] * thetas - falls[:, None])
        power, sums, at_rest = first.copy(), np.zeros((len(copies), len(thetas)), complex), np.zeros(len(copies))
        for row, end in enumerate(ends.tolist()):
            own = weights[:end] if turns is None else weights[:end] * turns[row, order[:end]]
            sums[row] = np.einsum("i,ij->j", own.astype(complex), power[:end])
            at_rest[row] = weights[:end] @ np.exp(-(row + 1) * falls[:end])
            power[:end] *= first[:end]
        factors = np.where(copies % (cap + 1) == 0, -cap, 1) / copies
        return (sums.T * factors) @ np.exp(1j * copies[:, None] * phis) - at_rest @ factors
