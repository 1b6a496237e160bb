"""A question for the search, checked, with the method that answers it and what that may cost."""

import math
from dataclasses import dataclass, replace

import numpy as np

from powerparts._boltzmann.measure import ranges
from powerparts._boltzmann.model import Boltzmann
from powerparts._counting import series
from powerparts._counting.count import size_if_quick
from powerparts._counting.normal_form import normal, proof_of, reduced
from powerparts._counting.space import LENGTH, WEIGHT, Lengths, Space, Window
from powerparts._counting.tuning import log_size, tuned
from powerparts._family.family import Family
from powerparts._search import thresholds
from powerparts._search.paper import Algorithm2
from powerparts._search.proposals import ByLength, ByScheme, NoAttempts, Proposal
from powerparts._support import draws, rates
from powerparts._support.errors import ParameterError, check_choice
from powerparts._support.lazy import cached_property
from powerparts._support.numbers import typeset
from powerparts._uniform.sampling.choice import MOST_PARTS

METHODS = (*draws.METHODS, "any")
_COUNT_SECONDS = 0.1
_USUAL_HITS = 2
_LONGEST_IN_A_SCAN = 10**4
_TIME_UNITS = {1e-3: "ms", 1: "s", 60: "minutes", 3600: "hours", 86_400: "days", 31_557_600: "years"}


@dataclass(frozen=True)
class Task:
    """A checked question for the search. A `scan` asks about each weight of the window by itself."""

    n: int | None
    m: Lengths
    family: Family
    theta: Window = 1
    delta: float = 1e-3
    method: str = "fast"
    threshold: str = "guaranteed"
    mean_weight: float | None = None
    scan: bool = False
    most_cells: float = 5e7  # in Algorithm 2's table, and fifty times the weights of a scan
    most_parts: float = MOST_PARTS  # that its partitions may have on average
    block: range | None = None  # the weights of a scan that this piece of it takes

    def __post_init__(self) -> None:
        ranges.DELTA.check(self.delta)
        check_choice("method", self.method, METHODS)
        check_choice("threshold", self.threshold, thresholds.THRESHOLDS)
        if self.threshold != "guaranteed" and (self.method != "paper" or self.n is None):
            cause = "the paper's thresholds are for its own method and a weight"
            raise ParameterError("threshold", cause, "guaranteed")
        if self.threshold != "guaranteed" and not self._normal.family.is_the_papers:
            cause = "the paper's thresholds are for distinct powers of all the integers"
            raise ParameterError("threshold", cause, "guaranteed")
        if self.threshold == "window" and self.scan:
            instead = "corrected" if len(self.space.lengths) == 1 else "guaranteed"
            raise ParameterError("threshold", "the threshold of task T3 is not for a scan", instead)
        if self.n is not None and self.mean_weight is not None:
            raise ParameterError("mean_weight", "it is for a search by the length alone, without n")
        if self.n is None and (self.mean_weight is None or self.scan):
            raise ParameterError("n", "give a weight, or a mean weight for a search by the length alone")
        if self.n is None and self.method == "any":
            raise ParameterError("method", "a search by the length alone is a Boltzmann draw", "fast")
        if self.n is None and self.m is None:
            raise ParameterError("mean_weight", "a search for any weight needs a length")
        if self.scan:
            weights, most = len(self.space.weights), most_weights(self.space, self.most_cells)
            if weights > most:
                cause = f"{weights:,} weights are too many for one scan, which here takes {most:,}"
                raise ParameterError("theta", f"{cause}; narrow the window")

    @cached_property
    def space(self) -> Space:
        if self.n is None:
            lengths = Space.of(0, self.m, self.family)
            # Any weight, as far as the parts are known.
            heaviest = min(WEIGHT.high, self.family.source.limit**self.family.q)
            return replace(lengths, low=1, high=int(heaviest))
        return replace(self._window, low=self.block[0], high=self.block[-1]) if self.block else self._window

    @cached_property
    def _window(self) -> Space:
        assert self.n is not None
        return Space.of(self.n, self.m, self.family, self.theta)

    @cached_property
    def _normal(self) -> Space:
        """Return the space's normal form. A search by the length alone keeps the family as it was given."""
        return self.space if self.n is None else normal(self.space)

    @cached_property
    def reduced(self) -> tuple[Space, int]:
        """Return the space that is searched, and the factor from its parts to those asked for."""
        return reduced(self.space) if self._may_reduce else (self._normal, 1)

    @cached_property
    def proof(self) -> str | None:
        """Return why the space is empty, if that takes no search."""
        return (
            proof_of(self.space) if self._may_reduce else self.space.why_empty() or self._normal.why_empty()
        )

    @property
    def _may_reduce(self) -> bool:
        return self.method != "paper" and not self.scan and self.n is not None

    @cached_property
    def proposal(self) -> Proposal:
        space = self.reduced[0]
        if self.n is None:
            return ByLength(self._model_for_the_length(), space, self.method)
        if self.method == "paper" and space.high:
            return Algorithm2(space, max(int(self.n), 1), self.most_cells)
        try:
            if self.scan:
                return ByScheme(space, len(space.weights), min(self.most_parts, _LONGEST_IN_A_SCAN))
            return ByScheme(space, _USUAL_HITS, self.most_parts)
        except ParameterError:
            if self.method != "any":
                raise
            return NoAttempts()  # a typical partition is too long to draw, but a short one will do

    def _model_for_the_length(self) -> Boltzmann:
        """Return the Boltzmann model that a search by the length alone draws from, or refuse its weight."""
        space, family, weight = self.space, self.family, self.mean_weight or 0
        is_open = space.longest == LENGTH.high
        middle = ranges.MEAN_LENGTH.clamp(space.shortest if is_open else (space.shortest + space.longest) / 2)
        if not ranges.staircase_weight(family, middle) < weight and not family.is_bounded:
            lightest = ranges.lightest_weight(family, middle)
            nearest = lightest if lightest <= ranges.MEAN_WEIGHT.high else None
            raise ParameterError("mean_weight", "it is too light for so many parts", nearest)
        calibration = "crude" if self.method == "paper" and family.is_the_papers else "exact"
        try:
            model = Boltzmann(
                mean_weight=weight,
                mean_length=middle,
                delta=self.delta,
                calibration=calibration,
                **family.arguments,
            )
        except ParameterError as error:
            if error.argument != ranges.MEAN_LENGTH.argument:
                raise
            raise ParameterError("m", error.cause) from None
        if model._sampled.measure.room < space.shortest:
            cause = "its cutoff leaves too few parts for this length; raise it or lower δ"
            raise ParameterError("mean_weight", cause)
        return model

    @property
    def shared_delta(self) -> float:
        """Return δ for one weight.

        A scan shares it among its weights, by Bonferroni's rule as the paper has it.
        """
        return self.delta / (len(self._window.weights) if self.scan else 1)

    @cached_property
    def rarest_weight(self) -> int:
        """Return the searched weight whose partitions are hit most rarely: the lightest if z₁ is above 1."""
        space = self.reduced[0]
        return min(space.high, space.low, key=self.proposal.log_chance)

    def log_chance(self, weight: int) -> float:
        """Return the proposal's bound for one partition. Its formula may pass 0 where there is none."""
        return min(self.proposal.log_chance(weight), 0.0)

    def guaranteed(self, weight: int) -> float:
        """Return the number of attempts that miss a lone partition of this weight with
        probability δ at most.
        """
        return thresholds.attempts_for(self.log_chance(weight), self.shared_delta)

    def attempts_allowed(self, weight: int) -> float:
        """Return the number of attempts after which this task's threshold gives up on a weight."""
        if self.threshold == "guaranteed" or not self.n or not weight:
            return self.guaranteed(weight)
        return thresholds.paper_threshold(self.threshold, self.space, int(self.n), weight, self.shared_delta)

    def hit_chance(self, weight: int | None = None) -> float | None:
        """Return the true chance that an attempt hits the space, or one weight of it,
        unless counting is slow.
        """
        space = self.reduced[0]
        if self.n is None or (self.method == "paper" and len(space.lengths) > 1 and not space.any_length):
            return None
        if weight is None and (self.method != "paper" or len(space.weights) == 1):
            size = size_if_quick(space, _COUNT_SECONDS)
            return size and math.exp(math.log(size) + self.proposal.log_chance(space.high))
        if self._counts is None:
            return None
        weights = space.weights if weight is None else [weight]
        return sum(self._counts[each - space.low] * math.exp(self.log_chance(each)) for each in weights)

    def forecast(self) -> str:
        """Return the expected cost, in words."""
        if self.proof or self.n is None:
            return ""
        space, proposal = self.reduced[0], self.proposal

        def cost(attempts: float) -> str:
            if not attempts < 1e250:
                return "more attempts than can be made"
            seconds = attempts * proposal.steps_per_attempt / rates.SAMPLER_STEPS
            number = typeset(max(attempts, 1), 2)
            return f"{number} {'attempt' if number == '1' else 'attempts'}, {_duration(seconds)}"

        giving_up = f"It would give up after {cost(self.attempts_allowed(self.rarest_weight))}."
        if self.scan:
            return giving_up
        chance = self.hit_chance()
        if chance == 0:
            return f"The count is 0, so no attempt can hit. {giving_up}"
        if chance:
            return f"A hit takes about {cost(1 / chance)}. {giving_up}"
        estimate = math.exp(min(-log_size(space, tuned(space)) - proposal.log_chance(space.high), 600))
        return f"A hit takes roughly {cost(estimate)}. {giving_up}"

    @cached_property
    def _counts(self) -> np.ndarray | None:
        """Return the number of partitions of each weight in the window, if one quick table has them."""
        space = self._normal
        quick = series.seconds(space, floats=True) < _COUNT_SECONDS and space.log_bound(space.longest) < 600
        return series.table(space)[space.low :] if quick and len(space.weights) < 1e5 else None


def most_weights(space: Space, most_cells: float) -> int:
    """Return how many weights one scan may take. It keeps a partition for each, so long ones allow fewer."""
    return int(most_cells / 5 / np.clip(min(space.longest, space.most_parts), 10, _LONGEST_IN_A_SCAN))


def _duration(seconds: float) -> str:
    size = max((size for size in _TIME_UNITS if 2 * size <= seconds), default=min(_TIME_UNITS))
    return f"{typeset(seconds / size, 2)} {_TIME_UNITS[size]}"
