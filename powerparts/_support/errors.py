"""The errors that the library raises, and the checks on arguments."""

import math
import numbers
import re
import sys
import warnings
from collections.abc import Collection
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

import numpy as np

from powerparts._support.numbers import format_number, parse_number, parse_ratio, quote

_NO_LIMIT = ("any", "none", "inf", "∞")
_OPEN_SPAN = re.compile(r"(.+?)\s*(?:\+|or more|(?:\.\.+|…|to)\s*(?:any|none|inf|∞))|(?:≥|>=)\s*(.+)")


class ParameterError(ValueError):
    """An argument that cannot be used.

    Attributes
    ----------
    argument
        Its name.
    cause
        What is wrong with it.
    nearest
        The nearest value that works, or None where nearness has no meaning.

    Examples
    --------
    >>> import powerparts as pp
    >>> try:
    ...     pp.Boltzmann(q=11, mean_weight=1e15, mean_length=5)
    ... except pp.ParameterError as error:
    ...     print(error)
    q: 11 is out of range; use a value from 1 to 10. The nearest value that works is 10.
    """

    def __init__(self, argument: str, cause: str, nearest: float | str | None = None) -> None:
        super().__init__(argument, cause, nearest)
        self.argument = argument
        self.cause = cause
        self.nearest = nearest

    def __str__(self) -> str:
        return explain(self, self.argument)


class EmptySpaceError(ValueError):
    """There is no partition with the weight and length asked for. The message gives the proof.

    Examples
    --------
    >>> import powerparts as pp
    >>> try:
    ...     pp.sample_uniform(1007, 3, q=2)
    ... except pp.EmptySpaceError as error:
    ...     print(error)
    there is no such partition, by congruence: no sum of at most 3 squares is 7 modulo 8
    """


def warn(message: str) -> None:
    """Give a `RuntimeWarning` that points at the caller's own line, however deep in the library it arose."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in (
        "powerparts",
        "functools",
    ):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def explain(error: ParameterError, name: str) -> str:
    """Return an error's message, with the argument under the name that this reader knows it by."""
    if error.nearest is None:
        return f"{name}: {error.cause}."
    nearest = repr(error.nearest) if isinstance(error.nearest, str | bool) else format_number(error.nearest)
    return f"{name}: {error.cause}. The nearest value that works is {nearest}."


@dataclass(frozen=True)
class Range:
    """The numbers that an argument may take."""

    argument: str
    low: float
    high: float
    whole: bool = False

    def check(self, value: object) -> float:
        """Return the value as a float, or as an exact int if the range is whole."""
        if self.whole and type(value) is int and self.low <= value <= self.high:  # the usual case, quickly
            return value
        if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal) or value != value:
            raise ParameterError(self.argument, f"{quote(value)} is not a number; {self._advice()}")
        if isinstance(value, np.float16 | np.float32) and not self.whole:
            value = float(str(value))  # widened bit by bit, 1.3 would be 1.29999995
        # Whole numbers are compared exactly. Others become floats, so that a typed 1e-15 meets the bound.
        exact = Decimal(int(value)) if isinstance(value, numbers.Integral) else value
        number = exact if self.whole and isinstance(exact, Decimal) else float(exact)
        if not self.low <= number <= self.high:
            raise self._out_of_range(format_number(exact if isinstance(exact, Decimal) else number), number)
        if not self.whole:
            return float(number)
        if number != math.floor(number):
            raise ParameterError(self.argument, f"{format_number(number)} is not whole", round(number))
        return int(number)

    def check_limit(self, value: object) -> float:
        """Check an argument that takes None for no limit,
        and refuse other ways to say that by naming None.
        """
        is_word = isinstance(value, str) and value.strip().lower() in _NO_LIMIT
        if is_word or (isinstance(value, float) and value == math.inf):
            raise ParameterError(self.argument, f"for no limit, pass None in place of {quote(value)}")
        return self.check(value)

    def parse(self, text: str) -> float:
        """Check a number as a person typed it."""
        number = parse_number(text) if self.whole else parse_ratio(text)
        if number is not None and number.is_infinite():  # too large even for a Decimal
            raise self._out_of_range(text.strip(), number)
        return self.check(text if number is None else number)

    def parse_or_any(self, text: str) -> Any:
        """Check a typed number, or return None for a word such as "any"."""
        return None if text.strip().lower() in _NO_LIMIT else self.parse(text)

    def parse_span(self, text: str, *, may_be_open: bool = False) -> Any:
        """Return one typed number, or a pair from two with ".." or "to" or a dash between them.

        The pair for an open span, such as 10..any or 10+, ends with None.
        """
        if may_be_open and (match := _OPEN_SPAN.fullmatch(text.strip().lower())):
            return self.parse(match[1] or match[2]), None
        ends = re.split(r"\.\.+|…|\bto\b|(?<=\d)\s*[-–]\s*(?=\d)", text.strip(), maxsplit=1)
        return self.parse(text) if len(ends) == 1 else tuple(self.parse(end.strip()) for end in ends)

    def clamp(self, value: float) -> float:
        return min(max(value, self.low), self.high)

    def _out_of_range(self, given: str, number: float | Decimal) -> ParameterError:
        cause = f"{given} is out of range; {self._advice()}"
        return ParameterError(self.argument, cause, self.low if number < self.low else self.high)

    def _advice(self) -> str:
        kind = "a whole number" if self.whole else "a value"
        return f"use {kind} from {format_number(self.low)} to {format_number(self.high)}"


def check_choice(argument: str, value: object, choices: Collection[str]) -> str:
    """Return the value if it is one of the choices, and otherwise refuse it and offer the closest."""
    if isinstance(value, str) and value in choices:
        return value
    close = get_close_matches(str(value)[:40].lower(), choices, n=1)
    cause = f"{quote(value)} is not one of {', '.join(choices)}"
    raise ParameterError(argument, cause, close[0] if close else None)
