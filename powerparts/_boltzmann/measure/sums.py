"""Sums of a smooth function of the part over many levels, in bounded work.

The levels are cut into runs, and each run has one method. It is added term by term if it is short or its odds
fall steeply, integrated along the source's curve (`quadrature.py`), or compressed in blocks if the source is
a list (`listed_sums.py`). A level with a set of multiplicities of its own is always a term by itself.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from powerparts._boltzmann.measure.listed_sums import BlockWeights, block_rule, blocks_of, tiling
from powerparts._boltzmann.measure.quadrature import INWARDS, end_weights, integrals_from, panels
from powerparts._family.family import ENDLESS, Family
from powerparts._family.sources import Curve
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heeded_slices

Term = Callable[[Floats], Floats]  # of the parts
Rule = tuple[Floats, Floats]  # parts and their weights

_MOST_AT_ONCE = 4096  # partial sums over blocks
SHORT_SUM = 1000  # terms that cost less to add up than to integrate
_SMOOTH_STEP = 0.05  # the largest change in log-odds within a period that the quadrature resolves
_PANEL_FALL = 2.0  # the largest change in log-odds across one panel
_EVEN_PANELS = np.arange(16) / 16  # where these start, whatever the log-odds
_NEAR_POLE = 200  # periods, on either side of even odds, that a repeated part makes too steep to integrate
_GROWING = 1.5 ** np.arange(100)  # distances of the panels' edges from a singularity


@dataclass
class LevelRun(ABC):
    """The levels from `first` to `last`, with a way to sum over them."""

    family: Family
    first: int
    last: int

    @abstractmethod
    def rule(self) -> Rule:
        """Return the parts and weights that sum a smooth term over the run."""

    @abstractmethod
    def _partial_sums(self, term: Term, levels: Integers, upwards: bool) -> Floats:
        """Return the sum from each of these levels of the run, up to its last level or down to its first."""

    def sums_above(self, term: Term, levels: Integers) -> Floats:
        sums = self._partial_sums(term, np.clip(levels + 1, self.first, self.last), upwards=True)
        return np.where(levels < self.last, sums, 0.0)

    def sums_up_to(self, term: Term, levels: Integers) -> Floats:
        sums = self._partial_sums(term, np.clip(levels, self.first, self.last), upwards=False)
        return np.where(levels >= self.first, sums, 0.0)


class Termwise(LevelRun):
    """A run whose terms are added one by one."""

    def rule(self) -> Rule:
        parts = self.family.float_parts(self.first, self.last + 1)
        return parts, np.ones(len(parts))

    def _partial_sums(self, term: Term, levels: Integers, upwards: bool) -> Floats:
        terms = term(self.family.float_parts(self.first, self.last + 1))
        return (np.cumsum(terms[::-1])[::-1] if upwards else np.cumsum(terms))[levels - self.first]


@dataclass
class Integrated(LevelRun):
    """A run whose term changes little within a period, and is close to a polynomial between two edges."""

    source: Curve
    edges: Floats  # places, from that of the first level to that of the last

    def rule(self) -> Rule:
        inside, weights = panels(self.edges[:-1], self.edges[1:])
        places = np.concatenate([self.edges[0] + INWARDS, inside.ravel(), self.edges[-1] - INWARDS])
        at_first, at_last = self._end_weights(self.first, upwards=True), self._end_weights(self.last, False)
        weights = np.concatenate([at_first, self.source.period * weights.ravel(), at_last])
        return self._usual_parts(places), weights

    def _partial_sums(self, term: Term, levels: Integers, upwards: bool) -> Floats:
        sign, end = (1, self.last) if upwards else (-1, self.first)  # a sum downwards is mirrored

        def along(places: Floats) -> Floats:
            return term(self._usual_parts(sign * places))

        starts, edges = sign * self.source.place_of(levels), sign * self.edges[::sign]
        ends = along(starts[..., None] + INWARDS) * self._end_weights(levels, upwards)
        ends += along(edges[-1] - INWARDS) * self._end_weights(end, not upwards)
        return self.source.period * integrals_from(along, starts, edges) + ends.sum(axis=-1)

    def _usual_parts(self, places: Floats) -> Floats:
        """Return the parts at these places, moved off any part with a set of its own.

        An end correction may reach past the run, and must see the same smooth term there.
        """
        parts = self.family.smooth_parts(places)
        if not self.family.own_levels:
            return parts
        return np.where(np.isin(parts, self.family.own_sets.parts), np.nextafter(parts, 0), parts)

    def _end_weights(self, levels: Integers | int, upwards: bool) -> Floats:
        starting, ending = end_weights(*self.source.classes)
        return (starting if upwards else ending)[(levels - 1) % self.source.period]


@dataclass
class Compressed(LevelRun):
    """A run of listed parts, whose term is close to a polynomial on each tile."""

    blocks: BlockWeights
    cuts: Integers  # the levels below each tile, and then the last level

    def rule(self) -> Rule:
        return block_rule(self.blocks, self.cuts[:-1], self.cuts[1:])[:2]

    def _partial_sums(self, term: Term, levels: Integers, upwards: bool) -> Floats:
        whole, own = self._sums(term, self.cuts[:-1], self.cuts[1:]), levels.ravel()
        tiles = self.cuts.searchsorted(own) - 1
        if upwards:
            others = np.append(np.cumsum(whole[::-1])[::-1], 0.0)[tiles + 1]
            return (self._sums(term, own - 1, self.cuts[tiles + 1]) + others).reshape(levels.shape)
        others = np.append(0.0, np.cumsum(whole))[tiles]
        return (self._sums(term, self.cuts[tiles], own) + others).reshape(levels.shape)

    def _sums(self, term: Term, starts: Integers, stops: Integers) -> Floats:
        sums = [np.empty(0)]
        for some in heeded_slices(len(starts), _MOST_AT_ONCE):
            parts, weights, firsts = block_rule(self.blocks, starts[some], stops[some])
            sums.append(np.add.reduceat(term(parts) * weights, firsts))
        return np.concatenate(sums)


@dataclass
class BeyondTheTable(LevelRun):
    """The primes above their table, with the density (1 − 1/(2√x)) / log x from Riemann's formula.

    They are far above any cutoff, and so they only add a trace to the sums that place it.
    """

    edges: Floats  # roots

    def rule(self) -> Rule:
        roots, weights = (each.ravel() for each in panels(self.edges[:-1], self.edges[1:]))
        return roots**self.family.q, weights * (1 - 0.5 / np.sqrt(roots)) / np.log(roots)

    def _partial_sums(self, term: Term, levels: Integers, upwards: bool) -> Floats:
        parts, weights = self.rule()
        return np.full(levels.shape, (term(parts) * weights).sum())


@dataclass
class SumLayout:
    """How a sum over `levels` is cut into runs.

    The log-odds change by `rate` for each unit of the part. The levels that are not `changing` are full.
    """

    family: Family
    levels: range
    changing: range
    rate: float
    even_part: float  # where the log-odds are 0
    rounded: int  # the levels below are taken one by one when q is not whole

    def runs(self) -> list[LevelRun]:
        start, stop, source = self.levels.start, self.levels.stop, self.family.source
        if stop - start < SHORT_SUM:
            return [Termwise(self.family, start, stop - 1)] if start < stop else []
        return self._regular_runs(source.curve) if source.curve else self._listed_runs()

    def beyond_the_table(self, heaviest: float) -> LevelRun:
        low = float(self.family.known_part)
        edges = np.linspace(low, heaviest, math.ceil((heaviest - low) * self.rate / _PANEL_FALL) + 8)
        return BeyondTheTable(self.family, ENDLESS, ENDLESS, edges ** (1 / self.family.q))

    def _regular_runs(self, source: Curve) -> list[LevelRun]:
        """Return the runs along a curve: integrals, but for steep, rounded or nearly singular stretches."""
        family, period, low, stop = self.family, source.period, self.levels.start, self.levels.stop
        steep, even = [], 0  # runs of levels that must be added one by one
        if self.rate * family.slope(self.changing.stop) > _SMOOTH_STEP:
            steep.append((self.changing.start - 2, self.changing.stop + 2))
        if not family.is_distinct:
            even = min(max(round(family.level_near(self.even_part)), low), stop)
            steep.append((even - _NEAR_POLE * period, even + _NEAR_POLE * period))
        if family.is_rounded:
            steep.append((0, self.rounded))
        steep += [(level, level + 1) for level in family.own_levels]
        cuts = sorted({low, stop} | {end for run in steep for end in run if low < end < stop})

        runs: list[LevelRun] = []
        for start, end in pairwise(cuts):
            if end - start >= SHORT_SUM + period * 16 and not any(a <= start < b for a, b in steep):
                runs.append(Integrated(family, start, end - 1, source, self._edges(source, start, end, even)))
            elif runs and isinstance(runs[-1], Termwise):
                runs[-1].last = end - 1
            else:
                runs.append(Termwise(family, start, end - 1))
        return runs

    def _edges(self, source: Curve, start: int, stop: int, even: int) -> Floats:
        """Return the edges of the quadrature's panels, which are narrower near a pole or
        where the odds fall.
        """
        family = self.family
        low, high = source.place_of(start), source.place_of(stop - 1)
        lightest = source.root_at(source.place_of(max(start, self.changing.start))) ** family.q
        heaviest = source.root_at(source.place_of(min(stop, self.changing.stop) - 1)) ** family.q
        inner = [source.place_at(np.arange(lightest, heaviest, _PANEL_FALL / self.rate) ** (1 / family.q))]
        if not family.is_distinct:
            inner += [source.place_of(even) + side * _NEAR_POLE * _GROWING for side in (-1, 1)]
        if family.is_rounded:  # the power has a singularity at 0
            inner.append(low * _GROWING)
        places = np.concatenate(inner)
        places = places[(places > low) & (places < high)]
        return np.sort(np.concatenate([places, low + (high - low) * _EVEN_PANELS, [high]]))

    def _listed_runs(self) -> list[LevelRun]:
        blocks = blocks_of(self.family, self.levels.stop - 1)
        low, stop = self.levels.start, min(self.levels.stop, len(blocks.members) + 1)
        if low >= stop:
            return []
        steep = max(self.changing.start - 2, low), min(self.changing.stop + 2, stop)
        pole = math.inf if self.family.is_distinct else self.even_part
        cuts = [np.array([low - 1])]
        apart = {end for level in self.family.own_levels if low <= level < stop for end in (level, level + 1)}
        for start, end in pairwise(sorted({low, *steep, *apart, stop})):
            widest = _PANEL_FALL / self.rate if steep[0] <= start < max(steep[1], steep[0] + 1) else math.inf
            cuts.append(tiling(blocks, start - 1, end - 1, widest, pole)[1:])
        return [Compressed(self.family, low, stop - 1, blocks, np.concatenate(cuts))]
