"""What the arcs around the other fractions a/k add to a count. They carry the congruences.

Up to 24 of the largest are integrated like the major arc. For one weight n and one length m, an arc whose
parts seldom meet on a level is instead the major arc's total times

    ρ(a/k)^m·exp(−2πi·a·x/k),    with x = (n − o·m)/d,

which is a term of the singular series. Here ρ is the mean phase factor of `remainders.py`, and o and d are
the lattice's origin and step. Every other arc goes into the error, with the scatter that any count has.
"""

import math
from fractions import Fraction

import numpy as np

from powerparts._counting.circle_method.characteristic import MOST_COPIES, work
from powerparts._counting.circle_method.major_arc import MajorArc
from powerparts._counting.circle_method.peaks import MOST_FRACTIONS, Peaks
from powerparts._counting.circle_method.remainders import Remainders
from powerparts._counting.circle_method.target import Centre
from powerparts._support.arrays import Floats
from powerparts._support.lazy import cached_property

_MOST_INTEGRATED, _SECONDS = 24, 0.05
_WORTH_INTEGRATING = 1e-7  # an arc's error, as a share of the major arc
_WIDER_FROM_A_LEAST_PART = 8.0  # a margin; without small parts, arcs have added twice their estimate
_SCATTER = 8.0  # standard deviations
_MOST_UNEVEN = 2.0  # an arc of which only the height is known is taken to add at most so many times that


class MinorArcs:
    def __init__(self, major: MajorArc) -> None:
        self._major, self._nodes, self._subspace = major, major.nodes, major.subspace
        self._remainders = Remainders(major)
        self._peaks = Peaks(major, self._remainders)
        self._mean_copies = self._nodes.measure.mean_count(self._nodes.log_odds)
        is_one_point = self._subspace.has_one_length and self._subspace.has_one_weight
        self._has_singular_terms = is_one_point and not major.reservoir_level

    def corrections(self) -> tuple[float, float]:
        """Return what these arcs add to the major arc's total, and the absolute error of that."""
        major, peaks, scale = self._major, self._peaks, abs(self._major.total)
        errors = scale * peaks.sizes * np.minimum(self._unevenness, _MOST_UNEVEN)
        by_singular_series, added = self._unevenness < 1, 0.0
        widest = min(math.sqrt(math.pi / (self._remainders.step * major.theta_axis.widest)), MOST_FRACTIONS)
        gains = np.where(peaks.denominators < widest, errors, 0.0)  # the others' grids would overlap
        affordable = int(_SECONDS / work(major.nodes, 2 * len(major.thetas), len(major.phis)))
        for index in np.argsort(-gains)[: min(max(affordable, 3), _MOST_INTEGRATED)].tolist():
            if gains[index] <= _WORTH_INTEGRATING * scale:
                break
            total, error = self._integrated(index)
            if error < errors[index]:
                added, errors[index], by_singular_series[index] = added + total, error, False
        error = float(errors.sum()) + peaks.unlisted() * scale
        if self._subspace.family.min_part:
            error *= _WIDER_FROM_A_LEAST_PART
        return added + self._singular_terms(by_singular_series) * major.total, error

    def effect_on_chances(self) -> float:
        """Estimate by how much these arcs move a chance, which is a ratio of two counts.

        A term of the singular series changes both counts alike, but for about one level's chance.
        """
        effect = (
            min(4 * float(self._mean_copies.max()), _MOST_UNEVEN)
            if self._has_singular_terms
            else _MOST_UNEVEN
        )
        return effect * float(self._peaks.sizes.sum()) + self._peaks.unlisted(effect)

    def scatter(self, log_count: float) -> float:
        """Estimate the relative scatter of a count about its smooth value, at eight standard deviations.

        A count c varies like a Poisson variable, by 1/√c of itself. But the small parts only blur each choice
        of the large ones over a few weights, so the number of those choices stands for c. It is c over
        exp(S), where S is the entropy of the small parts given their weight and length. S is the largest such
        entropy among the runs of lowest levels whose weight varies too little for the major arc to resolve.
        """
        nodes, order = self._nodes, np.argsort(self._nodes.parts)
        parts, variances = nodes.parts[order] - self._major.shift, nodes.variances[order].clip(0)
        entropies = np.cumsum((nodes.hazards - nodes.means * nodes.log_odds)[order])
        of_length, of_weight = np.cumsum(variances), np.cumsum(variances * parts**2)
        if self._subspace.lengths is not None:
            of_weight = of_weight - np.cumsum(variances * parts) ** 2 / of_length.clip(1e-300)
            entropies = entropies - _entropy(of_length)
        entropies = entropies - _entropy(of_weight.clip(0) / self._remainders.step**2)
        is_finer = of_weight * self._major.theta_axis.widest**2 < 9  # than the major arc can see
        return _SCATTER * math.exp(min(entropies[is_finer].max(initial=0) - log_count, 0) / 2)

    @cached_property
    def _unevenness(self) -> Floats:
        """Estimate for each arc the share u by which it differs from its term of the singular series.

        That term needs parts which seldom meet on a level, and which spread evenly over the remainders modulo
        k. So u = 2·Σ(E ν)²/|ρ|² + 3k·max E ν + `Remainders.doubt`, where the factors 2 and 3 are margins.
        """
        peaks = self._peaks
        if not self._has_singular_terms:
            return np.full(len(peaks.sizes), _MOST_UNEVEN)
        meetings = float(self._nodes.means @ self._mean_copies) / np.maximum(np.abs(peaks.phases) ** 2, 1e-3)
        return 2 * meetings + 3 * self._mean_copies.max() * peaks.denominators + self._remainders.doubt(128)

    def _singular_terms(self, chosen: np.ndarray) -> float:
        """Return the sum of the singular series' terms for the chosen peaks and their conjugates."""
        if not chosen.any() or self._subspace.lengths is None:
            return 0.0
        length, peaks = self._subspace.lengths[0], self._peaks
        place = (self._subspace.weights[0] - self._remainders.origin * length) // self._remainders.step
        denominators = peaks.denominators[chosen]
        target_phases = np.exp(-2j * np.pi * (place % denominators / denominators * peaks.numerators[chosen]))
        return float(
            np.where(denominators == 2, 1, 2) @ (peaks.phases[chosen] ** length * target_phases).real
        )

    def _integrated(self, index: int) -> tuple[float, float]:
        """Return the integral over one peak's arc and its conjugate, and the error of that."""
        nodes, remainders, peaks = self._nodes, self._remainders, self._peaks
        numerator, modulus = int(peaks.numerators[index]), int(peaks.denominators[index])
        angle = 0.0 if self._subspace.lengths is None else -float(np.angle(peaks.phases[index]))
        copies = np.arange(1, MOST_COPIES + 1)[:, None]
        roots = np.exp(2j * np.pi * np.arange(modulus) / modulus)
        phases = roots[copies * (remainders.places_of(nodes.parts) % modulus * numerator % modulus) % modulus]
        doubt = 0.0
        if remainders.rest:
            of_rest = remainders.phases_of_the_rest(modulus)[copies * numerator % modulus]
            phases = np.where(nodes.is_single, phases, of_rest)
            if abs(of_rest[0, 0]) < 1 - 1e-12:
                doubt = 3 * modulus * remainders.rest_chance + remainders.doubt(modulus)
        centre = Centre(Fraction(numerator, modulus * remainders.step), remainders.origin, angle)
        total, error = self._major.other_arc(centre, phases * np.exp(1j * angle * copies))
        count = 1 if modulus == 2 else 2
        return count * total, count * error + doubt * peaks.sizes[index] * abs(self._major.total)


def _entropy(variances: Floats) -> Floats:
    """Return the entropy of a law on the whole numbers that is near the normal one with each variance."""
    return np.log1p(2 * math.pi * math.e * variances) / 2
