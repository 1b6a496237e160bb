"""The laws by Fourier inversion: a mixture over the circle method's pieces, each with its settled parts.

The error is an estimate: the pieces' own errors, plus three times the widest gap to a coarser grid at some
probes.
"""

import math
from dataclasses import replace

import numpy as np

from powerparts._counting.circle_method.pieces import Effort, Piece, pieces_of
from powerparts._counting.space import Space
from powerparts._counting.subspace import Subspace
from powerparts._laws.tail_moments import moments_by_index
from powerparts._support.arrays import Floats, Integers
from powerparts._support.lazy import cached_property
from powerparts._uniform.laws.arc_laws import ArcLaws, OutOfReachError
from powerparts._uniform.laws.method import LARGEST, LENGTH, SMALLEST, LawMethod, Question, log_shares

_FALL = 31.0  # at most; shares of the integral below exp(−_FALL) are left out
_LEVELS_ASKED = 50  # at which the law of a part is in doubt, in a typical use
_LEAST_SET_UP = 1.0  # seconds, since no other method is left
_AT_ONCE = 256  # levels


class Inversion(LawMethod):
    is_exact = False

    def __init__(self, space: Space, seconds: float, *, follows_the_length: bool = False) -> None:
        self._space, self._seconds, self._follows_the_length = space, seconds, follows_the_length
        self._errors: dict[Question, float] = {}

    def error(self, question: Question) -> float:
        """Return the estimated error of a distribution function,
        which is infinite where it is out of reach.
        """
        if self._space.family.has_sets:  # the circle method takes one cap for all parts
            return math.inf
        if question == LENGTH and self._of_length is not self:
            return self._of_length.error(question)
        if question not in self._errors:
            try:
                self._errors[question] = self._error(question)
            except OutOfReachError:
                self._errors[question] = math.inf
        return self._errors[question]

    def log_tails(self, question: Question, points: Integers) -> tuple[Floats, Floats]:
        if question == LENGTH and self._of_length is not self:
            return self._of_length.log_tails(question, points)
        below = self._chances(question, points)[:, 0].clip(0, 1)
        return log_shares(below, 1 - below)

    def moments(self, levels: Integers) -> tuple[Floats, Floats]:
        shares = np.array([share for share, _ in self._mixture])
        found = [[part.moments(some) for some in _batches(levels)] for _, part in self._mixture]
        means, variances = np.stack([np.hstack(each) for each in found], axis=1)
        mean = shares @ means
        return mean, (shares @ (variances + (means - mean) ** 2)).clip(0)

    @cached_property
    def _of_length(self) -> "Inversion":
        """Return an inversion that has an angle for the length,
        which a free length otherwise does without.
        """
        is_ignored = self._space.any_length and not self._follows_the_length
        return Inversion(self._space, self._seconds, follows_the_length=True) if is_ignored else self

    @cached_property
    def _pieces(self) -> list[Piece]:
        subspace = Subspace.of(self._space)
        if self._follows_the_length:
            subspace = replace(subspace, lengths=self._space.lengths)
        # Few parts leave few digits anyway, and fewer still if they are not evenly spaced.
        fall = 10 + self._space.lengths[-1] * (1 if subspace.family.exponent == 1 else 0.5)
        return pieces_of(subspace, Effort(min(fall, _FALL), covering_seconds=0))

    @cached_property
    def _shares(self) -> Floats:
        """Return each piece's share of the partitions."""
        if len(self._pieces) == 1:
            return np.ones(1)
        values = np.array([piece.estimate[0] for piece in self._pieces])
        if values.max(initial=-math.inf) == -math.inf:
            raise OutOfReachError
        return np.exp(values - np.logaddexp.reduce(values))

    @cached_property
    def _mixture(self) -> list[tuple[float, "_PieceLaws"]]:
        pairs = zip(self._shares.tolist(), self._pieces, strict=True)
        seconds = max(self._seconds, _LEAST_SET_UP)
        return [(share, _PieceLaws(piece, seconds)) for share, piece in pairs if share > 1e-11]

    @cached_property
    def _common_error(self) -> float:
        """Return the part of the error that does not depend on the question."""
        error = 1e-12 + sum(share * part.error for share, part in self._mixture)
        if len(self._pieces) > 1:
            doubts = np.array([min(piece.estimate[1], 50) for piece in self._pieces])
            error += 2 * float((self._shares * (1 - self._shares)) @ doubts) + 1e-11 * len(self._pieces)
        return error

    def _error(self, question: Question) -> float:
        if self._common_error > 1:
            return math.inf
        if question.kind == "moments":
            return max(self.error(LARGEST), self.error(SMALLEST))
        laws = max(self._mixture, key=lambda pair: pair[0])[1]
        if question == LENGTH:
            probes = laws.length_probes
        elif question.kind == "count":
            mean, variance = np.ravel(self.moments(np.array([question.number])))
            probes = (mean + math.sqrt(variance) * np.linspace(-3, 3, 9)).clip(0).astype(np.int64)
        else:
            probes = laws.probes
        seconds = min(self._seconds, 2.0) / (1 if question.kind == "count" else _LEVELS_ASKED)
        fine, coarse = self._chances(question, probes, seconds).T
        return self._common_error + 3 * float(np.abs(fine - coarse).max())

    def _chances(self, question: Question, points: Integers, seconds: float = math.inf) -> Floats:
        batches = [points] if question.kind == "count" else _batches(points)
        found = [
            [share * part.chances(question, some, seconds) for share, part in self._mixture]
            for some in batches
        ]
        return np.concatenate([np.sum(each, axis=0) for each in found])


class _PieceLaws:
    """The laws on one piece: those of its open levels, with its settled parts added."""

    def __init__(self, piece: Piece, seconds: float) -> None:
        self._piece, self._error_of_arcs = piece, _error_of_arcs(piece)
        self._laws = piece.arc and ArcLaws(
            piece.arc, max(min(1e-5 * self._error_of_arcs, 1e-7), 1e-16), seconds
        )
        self._settled = [(run, copies) for run, copies in piece.subspace.settled if copies]

    @cached_property
    def error(self) -> float:
        return self._error_of_arcs + (self._laws.interpolation_error if self._laws else 0.0)

    @property
    def probes(self) -> Integers:
        return self._laws.probes if self._laws else np.zeros(1, np.int64)

    @property
    def length_probes(self) -> Integers:
        lengths = self._laws.lengths if self._laws else range(1)
        return np.array(lengths[:: len(lengths) // 24 + 1]) + self._settled_above(np.zeros(1, np.int64))

    def chances(self, question: Question, points: Integers, seconds: float) -> Floats:
        """Return P(X ≤ point), with a coarser value beside each."""
        chances = np.zeros((len(points), 2))
        if question.kind == "smallest":
            is_open = points < min((run[0] for run, _ in self._settled), default=math.inf)
            if is_open.any():
                chances[is_open] = self._laws.none_up_to(points[is_open]) if self._laws else 1.0
            return 1 - chances
        if question.kind == "count":
            room = points - self._settled_above(np.array([question.number]))
            if (is_open := room >= 0).any():
                chances[is_open] = (
                    self._laws.at_most(question.number, room[is_open], seconds) if self._laws else 1.0
                )
            return chances
        ranks = question.number - self._settled_above(points)
        if (is_open := ranks > 0).any():
            chances[is_open] = (
                self._laws.fewer_than(ranks[is_open], points[is_open], seconds) if self._laws else 1.0
            )
        return chances

    def moments(self, levels: Integers) -> Floats:
        moments, subspace = np.zeros((2, len(levels))), self._piece.subspace
        if self._laws:
            moments[:] = self._laws.moments(levels)
            is_all = levels < subspace.levels[0]
            if subspace.lengths and len(subspace.lengths) == 1:
                moments[:, is_all] = [[subspace.lengths[0]], [0]]
            elif is_all.any() and self._piece.arc and self._piece.arc.reservoir_level:
                moments[:, is_all] = np.array(self._length_moments)[:, None]
        moments[0] += self._settled_above(levels)
        return moments

    @cached_property
    def _length_moments(self) -> tuple[float, float]:
        laws = self._laws
        assert laws
        lengths = laws.lengths

        def tail(indices: Integers) -> Floats:
            return 1 - laws.at_most(0, lengths.start + lengths.step * indices, math.inf)[:, 0]

        return moments_by_index(
            tail, lambda indices: lengths.start + lengths.step * indices, 0, len(lengths) - 1, 600
        )

    def _settled_above(self, levels: Integers) -> Integers:
        counts = (copies * (run[-1] - levels).clip(0, len(run)) for run, copies in self._settled)
        return sum(counts, np.zeros(len(levels), np.int64))


def _error_of_arcs(piece: Piece) -> float:
    """Estimate by how much a piece's integral may move a chance, or raise if that is above 1."""
    if piece.log_guess is not None:
        raise OutOfReachError
    if not (arc := piece.arc):
        return 0.0
    if arc.error >= arc.total:
        raise OutOfReachError
    error = arc.error / arc.total + arc.rounding / 4 + arc.smoothing_error
    if minor := piece.minor_arcs:
        error += minor.effect_on_chances() + minor.scatter(arc.log_scale + math.log(arc.total))
    if error > 1:
        raise OutOfReachError
    return error


def _batches(levels: Integers) -> list[Integers]:
    return np.array_split(levels, len(levels) // _AT_ONCE + 1)
