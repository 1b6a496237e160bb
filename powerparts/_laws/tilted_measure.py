"""A measure after any tilt. Below a cutoff γ may be negative, and then the highest levels are the fullest."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from powerparts._arrays import Floats
from powerparts._model import measure as untilted
from powerparts._model.calibration import find_root, with_length
from powerparts._model.measure import Measure
from powerparts._model.quadrature import summation_rule


class Tilted(Measure):
    """It needs a finite `last`."""

    @classmethod
    def of(cls, measure: Measure, *, weight: float = 0.0, length: float = 0.0) -> "Tilted":
        """Each partition's chance is multiplied by exp(weight·N + length·M)."""
        gamma = measure.gamma - weight or 1e-100
        levels = measure.first, measure.last, measure.rounded
        return cls(measure.family, gamma, measure.log_z2 + length, *levels)

    @property
    def peak(self) -> float:
        """The log-odds of the fullest level."""
        return self.log_z2 - self.gamma * self.part(self.first if self.gamma > 0 else self.last)

    @property
    def headroom(self) -> float:
        return -self.peak if self.cap == math.inf and self.first <= self.last else math.inf

    def hazard(self) -> float:
        return super().hazard() if self.headroom > 0 else math.inf

    def level_at(self, log_odds: float) -> float:
        """Where the log-odds pass this value, as a real level from 0 to just above the last."""
        part = max((self.log_z2 - log_odds) / self.gamma, 0.0)
        return min((part + 0.5 if self.q % 1 else part) ** (1 / self.q), self.last + 1.0)

    def within(self, fall: float) -> "Tilted":
        """Without the levels whose chance of a part has fallen by the factor exp(fall)."""
        edge = self.level_at(min(self.peak, 0.0) - fall)
        if self.gamma > 0:
            return replace(self, last=min(max(math.ceil(edge), self.first), self.last))
        return replace(self, first=max(min(math.floor(edge), self.last), self.first))

    def rule(self, frequency: float = 0.0) -> tuple[Floats, Floats]:
        kept, rate = (
            self.within(untilted.NEGLIGIBLE),
            max(abs(self.gamma), frequency / untilted.TURN_PER_FALL),
        )
        low, stop = kept.first, kept.last + 1
        full_edge = min(max(round(self.level_at(untilted.NEGLIGIBLE)), low), stop)
        changing = (full_edge, stop) if self.gamma > 0 else (low, full_edge)
        even = min(max(round(self.level_at(0)), low), stop)

        steep = []  # runs of levels that must be added one by one
        if rate * self.q * float(changing[1]) ** (self.q - 1) > untilted.SMOOTH_STEP:
            steep.append((changing[0] - 2, changing[1] + 2))
        if self.cap > 1:
            steep.append((even - untilted.NEAR_POLE, even + untilted.NEAR_POLE))
        if self.q % 1:
            steep.append((0, self.rounded))
        cuts = sorted({low, stop} | {end for run in steep for end in run if low < end < stop})

        parts, weights = [np.empty(0)], [np.empty(0)]
        for start, end in pairwise(cuts if low < stop else []):
            if end - start < untilted.SHORT_SUM or any(run[0] <= start < run[1] for run in steep):
                parts.append(self.family.float_parts(start, end))
                weights.append(np.ones(end - start))
            else:
                levels, shares = summation_rule(self._panel_edges(start, end - 1, changing, even, rate))
                parts.append(self.smooth_parts(levels))
                weights.append(shares)
        return np.concatenate(parts), np.concatenate(weights)

    def _panel_edges(self, low: int, high: int, changing: tuple[int, int], even: int, rate: float) -> Floats:
        start, stop = float(max(low, changing[0])) ** self.q, float(min(high, changing[1])) ** self.q
        edges = [
            np.linspace(low, high, 17),
            np.arange(start, stop, untilted.PANEL_FALL / rate) ** (1 / self.q),
        ]
        growing = untilted.NEAR_POLE * 1.5 ** np.arange(80)
        if self.cap > 1:
            edges += [even - growing, even + growing]
        if self.q % 1:
            edges.append(growing)
        return np.unique(np.concatenate(edges).clip(low, high))


def centred_on(measure: Measure, length: int) -> Measure:
    """Given the length, z₂ does not matter. So choose the one that makes this length likely."""
    levels = measure.last - measure.first + 1
    mean_length = min(length, measure.cap * levels - 0.25)
    if not isinstance(measure, Tilted):
        return with_length(measure, mean_length)
    peak = measure.peak

    def with_peak(log_odds: float) -> Measure:
        return replace(measure, log_z2=measure.log_z2 - peak + log_odds)

    def length_surplus(log_odds: float) -> tuple[float, float]:
        moments = with_peak(log_odds).moments()
        mean, variance = float(moments.mean[1]), float(moments.cov[1, 1])
        surplus = math.log(mean / mean_length)
        return (0.0 if abs(mean - mean_length) < 1e-3 * math.sqrt(variance) else surplus), variance / mean

    low = -math.log1p(levels / mean_length) - 1
    if measure.cap == math.inf:
        high = -math.log1p(1 / mean_length) / 2  # the fullest level alone then holds more
    else:
        filled = min(math.ceil(mean_length / measure.cap), levels - 1)
        edge = measure.first + filled if measure.gamma > 0 else measure.last - filled
        high = peak - float(measure.log_odds(np.array(float(measure.part(edge))))) + 20
    start = peak if low < peak < high else max(high - 20, low + 1) if measure.cap < math.inf else 2 * high
    return with_peak(find_root(length_surplus, start, low=low, high=high))
