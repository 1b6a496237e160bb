"""Counts for every weight up to a bound, as the coefficients of a generating function.

Only additions and subtractions are needed. So the tables hold residues, one modulus at a time, and the
Chinese remainder theorem restores the counts. With the modulus 0 they hold floats instead, for plots of
distinct parts.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from powerparts._counting.space import Space, staircase
from powerparts._jit import kernel

ADDITIONS_A_SECOND = 1.2e9
MOST_CELLS = 6e7  # 480 MB
_BITS = 62
_CHAINED = 2.5  # an addition that waits for an earlier one costs this many


def table(space: Space, modulus: int = 0) -> np.ndarray:
    """The number of partitions of each weight from 0 to `high` that have one of the space's lengths."""
    kind, size, q = np.int64 if modulus else float, space.high + 1, space.q
    limit, lengths = kind(modulus or np.inf), space.lengths
    rows = np.zeros((_row_count(space), size), kind)
    rows[0, 0] = 1
    if q == 1 and space.cap > 1 and space.any_length:
        return _all_lengths(rows, space.cap, limit)
    if _by_conjugates(space):  # less its lightest shape, a partition has columns of at most its length
        for length in range(lengths.stop):
            offset = _lightest(space, length)
            if length:
                _accumulate(rows[0, : size - max(offset, _lightest(space, lengths.start))], length, limit)
            if length in lengths:
                _add(rows[1, offset:], rows[0, : size - offset], limit)
        return rows[1]
    if space.any_length:
        for level in range(1, space.last_level + 1):
            rows[1] = rows[0]
            if space.cap == 1:
                _add(rows[0, level**q :], rows[1, : size - level**q], limit)
                continue
            if (excess := (space.cap + 1) * level**q) < size:  # (1 − x^excess) / (1 − x^part)
                _add(rows[0, int(excess) :], limit - rows[1, : size - int(excess)], limit)
            _accumulate(rows[0], level**q, limit)
        return rows[0]
    for level in range(1, space.last_level + 1):
        part = level**q
        if space.cap > 1:
            _repeat(rows, part, space.cap, limit)
            continue
        for length, (start, stop) in reversed(list(enumerate(_spans(space, level).tolist(), 1))):
            if start < stop:
                _add(rows[length, start:stop], rows[length - 1, start - part : stop - part], limit)
    for length in lengths[1:]:
        _add(rows[lengths.start], rows[length], limit)
    return rows[lengths.start]


def exact(space: Space, read: Callable[[np.ndarray], list[int]]) -> list[int]:
    """What `read` takes from the table, in full. It may add entries up."""
    counts, product = [0], 1
    for modulus in _moduli(space):
        residues, inverse = read(table(space, modulus)), pow(product, -1, modulus)
        counts = counts * len(residues) if product == 1 else counts
        counts = [
            old + product * ((new - old) * inverse % modulus)
            for old, new in zip(counts, residues, strict=True)
        ]
        product *= modulus
    return counts


def at_weights(space: Space, weights: np.ndarray, *, cumulative: bool) -> np.ndarray:
    """The counts as floats, for a space without the weight 0. A cumulative one has the empty partition."""
    if space.cap > 1 or not space.lengths:  # repeats need subtractions, which floats would not survive
        return np.array(exact_at_weights(space, weights, cumulative=cumulative), float)
    counts = table(space)
    counts[0] = cumulative and space.shortest == 0
    return (counts.cumsum() if cumulative else counts)[weights]


def exact_at_weights(space: Space, weights: np.ndarray, *, cumulative: bool) -> list[int]:
    """The same counts, in full."""
    empty = int(cumulative and space.shortest == 0)
    if not space.lengths:
        return [empty] * len(weights)

    def read(residues: np.ndarray) -> list[int]:
        if not cumulative:
            return residues[weights].tolist()
        residues[0] = empty
        return running_totals(residues, weights)

    return exact(space, read)


def running_totals(residues: np.ndarray, places: np.ndarray | list[int]) -> list[int]:
    """The sum up to and with each of these places. In halves, so that it does not overflow."""

    def totals(half: np.ndarray) -> list[int]:
        return half.cumsum(out=half)[places].tolist()

    high, low = totals(residues >> 31), totals(residues & (2**31 - 1))
    return [(upper << 31) + lower for upper, lower in zip(high, low, strict=True)]


def seconds(space: Space, *, floats: bool = False) -> float:
    """Roughly; infinite if the table would be too large."""
    if _row_count(space) * (space.high + 1) > MOST_CELLS:
        return math.inf
    if space.q == 1 and space.cap > 1 and space.any_length:
        additions = 8 * space.high**1.5
    elif _by_conjugates(space):
        additions = (
            _CHAINED * space.lengths.stop * (space.high - _lightest(space, space.lengths.start) * 2 / 3)
        )
    elif space.any_length:
        additions = (1.5 if space.cap == 1 else 4) * space.last_level * space.high
    elif space.cap > 1:
        additions = space.last_level * space.lengths.stop * (1.5 * space.high + 2000)
    else:
        levels = np.linspace(1, space.last_level, 40).astype(int).tolist()
        additions = space.last_level * np.mean(
            [np.diff(_spans(space, level)).clip(0).sum() for level in levels]
        )
    return float(additions + space.high) * (1 if floats else len(_moduli(space))) / ADDITIONS_A_SECOND


def far_coefficient(length: int, weight: int, *, cumulative: bool) -> int:
    """For q = 1 and few parts, at any weight: Bostan and Mori's halving of x^staircase / Π (1 − x^i)."""
    index = weight - staircase(1, length)
    if index < 0:
        return 0
    numerator = denominator = np.ones(1, object)
    steps = range(1, length + 1)
    for step in [*steps, 1] if cumulative else steps:
        denominator = np.convolve(denominator, np.array([1, *[0] * (step - 1), -1], object))
    while index and len(numerator):
        mirrored = denominator.copy()
        mirrored[1::2] *= -1
        numerator = np.convolve(numerator, mirrored)[index % 2 :: 2]
        denominator, index = np.convolve(denominator, mirrored)[::2], index // 2
    return int(numerator[0]) if len(numerator) else 0


def _row_count(space: Space) -> int:
    return 2 if _by_conjugates(space) or space.any_length else space.lengths.stop


def _by_conjugates(space: Space) -> bool:
    return space.q == 1 and (space.cap == 1 or space.cap >= space.lengths[-1])


def _lightest(space: Space, length: int) -> int:
    return staircase(1, length) if space.cap == 1 else length


def _repeat(rows: np.ndarray, part: int, cap: float, limit: Any) -> None:
    """Multiply by (1 − w^(cap+1)) / (1 − w), where w adds this part and one to the length."""
    size = rows.shape[1]
    if cap < len(rows) and (excess := int(cap + 1) * part) < size:
        for length in range(len(rows) - 1, int(cap), -1):
            _add(rows[length, excess:], limit - rows[length - int(cap + 1), : size - excess], limit)
    for length in range(1, len(rows)):
        _add(rows[length, part:], rows[length - 1, : size - part], limit)


def _all_lengths(rows: np.ndarray, cap: float, limit: Any) -> np.ndarray:
    """For q = 1: p(n) by Durfee squares, and then the cap by Euler's pentagonal series in x^(cap+1)."""
    size, series = rows.shape[1], rows[0]
    for side in range(math.isqrt(size - 1), 0, -1):
        head = series[: size - side**2]
        _accumulate(head, side, limit)
        _accumulate(head, side, limit)
        series[2 * side - 1 : 2 * side - 1 + len(head)] = head.copy()
        series[: 2 * side - 1] = np.eye(1, 2 * side - 1)
    rows[1], negated, index = series, limit - series, 1
    while (cap + 1) * index * (3 * index - 1) / 2 < size:
        for offset in (int(cap + 1) * index * (3 * index + side) // 2 for side in (-1, 1)):
            _add(rows[1, offset:], negated if index % 2 else series, limit)
        index += 1
    return rows[1]


def _spans(space: Space, level: int) -> np.ndarray:
    """For each length from 1, the weights at which this level may be the largest so far, as (start, stop)."""
    lengths, part = np.arange(1, space.lengths.stop), level**space.q
    still_to_come = (space.lengths.start - lengths).clip(0) * part  # each of those parts is larger
    return np.column_stack(
        [np.full_like(lengths, part), np.minimum(lengths * part, space.high - still_to_come) + 1]
    )


def _moduli(space: Space) -> list[int]:
    """Coprime, with a product above any sum of the counts."""
    lengths = space.lengths
    bound = space.log_bound(None)
    if len(lengths) < 8:
        bound = min(bound, max(map(space.log_bound, lengths)) + math.log(len(lengths)))
    moduli, candidate = [2**_BITS], 2**_BITS - 1
    while math.log(math.prod(moduli)) < bound + 1:
        if math.gcd(candidate, math.prod(moduli)) == 1:
            moduli.append(candidate)
        candidate -= 2
    return moduli


@kernel
def _add(target: np.ndarray, source: np.ndarray, modulus: int) -> None:
    for index in range(target.size):
        total = target[index] + source[index]
        target[index] = total - modulus if total >= modulus else total


@kernel
def _accumulate(series: np.ndarray, step: int, modulus: int) -> None:
    """Divide by 1 − x^step."""
    for index in range(step, series.size):
        total = series[index] + series[np.uint64(index - step)]
        series[index] = total - modulus if total >= modulus else total
