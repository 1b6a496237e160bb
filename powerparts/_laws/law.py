"""The one interface of every law, exact or limit, and the general ways to make a law."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from powerparts._arrays import Floats, Integers

BEYOND = 2**62  # more than any part or weight
_PIECE = 2**14  # values evaluated at once, since a law may need many terms for each


class Law(ABC):
    """A law on the line, with vectorised methods named as in `scipy.stats`.

    `error` estimates the largest absolute error of `cdf`.
    """

    error: float = 1e-12

    def cdf(self, x: ArrayLike) -> Floats:
        """P(X ≤ x)."""
        return evaluate(lambda values: self._cdf(values).clip(0, 1), x)

    def sf(self, x: ArrayLike) -> Floats:
        """P(X > x)."""
        return 1 - self.cdf(x)

    def ppf(self, p: ArrayLike) -> Floats:
        """The least x with P(X ≤ x) ≥ p; infinite if there is none, and NaN unless 0 ≤ p ≤ 1."""
        chances = np.asarray(p, float)
        return evaluate(self._ppf, np.where((chances >= 0) & (chances <= 1), chances, np.nan))

    @abstractmethod
    def _cdf(self, x: Any) -> Floats:
        """Takes a flat array of floats without NaN, or of integers."""

    @abstractmethod
    def _ppf(self, p: Floats) -> Floats: ...


class IntegerLaw(Law):
    """A law on the integers from 0 up. It may have mass at infinity."""

    def pmf(self, x: ArrayLike) -> Floats:
        """P(X = x)."""

        def masses(values: Any) -> Floats:
            whole = _floor(values)
            return (self._up_to(whole) - self._up_to(whole - 1)).clip(0, 1) * (whole == values)

        return evaluate(masses, x)

    def _cdf(self, x: Any) -> Floats:
        return np.where(x == np.inf, 1.0, np.where(x < 0, 0.0, self._up_to(_floor(x))))

    def _ppf(self, p: Floats) -> Floats:
        total = self._up_to(np.array([BEYOND]))[0]
        reachable = p <= total + self.error
        least = least_reaching(self._up_to, np.clip(p, np.finfo(float).tiny, total), BEYOND)
        return np.where(reachable, least, np.inf)

    @abstractmethod
    def _up_to(self, x: Integers) -> Floats:
        """P(X ≤ x), for x from −2 up."""


class DensityLaw(Law):
    """A law on [0, ∞] with a density, apart from any mass at 0 or at infinity."""

    def pdf(self, x: ArrayLike) -> Floats:
        """The density of the continuous part."""

        def density(values: Any) -> Floats:
            inside = (values > 0) & (values < BEYOND)
            return np.where(inside, self._pdf(np.where(inside, values, 1.0)), 0.0)

        return evaluate(density, x)

    def _cdf(self, x: Any) -> Floats:
        return np.where(x == np.inf, 1.0, np.where(x < 0, 0.0, self._up_to(np.clip(x, 0.0, BEYOND))))

    def _ppf(self, p: Floats) -> Floats:
        # Positive floats are in the order of their bits, so a search on those finds the very float.
        top = int(np.float64(BEYOND).view(np.int64))
        bits = least_reaching(lambda bits: self._up_to(bits.view(float)), p, top)
        return np.where((bits < top) & (p < 1), bits.view(float), np.inf)

    @abstractmethod
    def _pdf(self, x: Floats) -> Floats: ...

    @abstractmethod
    def _up_to(self, x: Floats) -> Floats: ...


@dataclass(frozen=True)
class Computed(IntegerLaw):
    """A law given by its distribution function."""

    _function: Callable[[Integers], Floats]
    error: float = Law.error

    def _up_to(self, x: Integers) -> Floats:
        return np.where(x < 0, 0.0, self._function(x))


def tabulated(low: int, masses: Floats, error: float = Law.error) -> Computed:
    """The law with these masses on the integers from `low`."""
    table = np.maximum.accumulate(np.append(0.0, masses).cumsum())  # rounding leaves tiny negative masses
    return Computed(lambda x: table[(x - low + 1).clip(0, len(table) - 1)], error)


def without(whole: IntegerLaw, part: IntegerLaw, chance: float) -> IntegerLaw:
    """The law given that an event does not happen. The event has this chance, and leads to the law `part`."""
    return Computed(
        lambda x: (whole._up_to(x) - chance * part._up_to(x)) / (1 - chance),
        (whole.error + chance * part.error) / (1 - chance),
    )


class NonEmpty(Law):
    """A law given that the partition is not empty. The empty one has this chance, and lies at 0 or at ∞."""

    def __init__(self, law: Any, empty_chance: float, *, at_zero: bool = True) -> None:
        self._law, self._below, self._rest = law, empty_chance * at_zero, max(1 - empty_chance, 1e-300)
        self.error = 2 * law.error / self._rest

    def pdf(self, x: ArrayLike) -> Floats:
        return self._law.pdf(x) / self._rest

    def _cdf(self, x: Any) -> Floats:
        return (self._law.cdf(x) - self._below) / self._rest

    def _ppf(self, p: Floats) -> Floats:
        return self._law.ppf(self._below + p * self._rest)


def evaluate(function: Callable[[Any], Floats], x: ArrayLike) -> Floats:
    """Apply a function of flat arrays to anything array-like. Integers stay exact, and NaN stays NaN."""
    values = np.asarray(x)
    if values.dtype.kind != "i":
        values = values.astype(float)
    known = ~np.isnan(values)
    flat = values[known]
    result = np.full(values.shape, np.nan)
    if flat.size:
        result[known] = np.concatenate([function(flat[i : i + _PIECE]) for i in range(0, flat.size, _PIECE)])
    return result[()]


def _floor(x: Any) -> Integers:
    whole = x.astype(np.int64) if x.dtype.kind == "i" else np.floor(x)
    return whole.clip(-1, BEYOND).astype(np.int64)


def least_reaching(rising: Callable[[Integers], Floats], targets: Floats, top: int) -> Integers:
    """By bisection, the least integer from 0 to `top` at which a function reaches each target."""
    below, above = np.full(targets.shape, -1), np.full(targets.shape, top)
    while (open_ := above - below > 1).any():
        middle = np.where(open_, below + (above - below) // 2, above)
        reached = rising(middle) >= targets
        below, above = np.where(reached | ~open_, below, middle), np.where(reached, middle, above)
    return above
