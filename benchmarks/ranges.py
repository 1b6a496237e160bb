"""Whole ranges of weights, against a few lines of Python that do the same. The answers must agree."""

import subprocess
import sys
import time
from collections.abc import Iterator
from itertools import count, takewhile
from operator import add

import numpy as np
import psutil

import powerparts as pp
from benchmarks.timing import Row, best_times, label
from powerparts._support.arrays import Integers

# The power, the bound and the length.
_FREE = [(2, 10**7), (4, 10**7), (4, 10**8), (5, 10**8), (5, 10**9)]
SIEVES = [*((q, top, None) for q, top in _FREE), (2, 10**6, 5), (2, 10**7, 3), (3, 10**8, 4)]
COMMANDS = [
    ("7th powers up to 1e9", "--q 7 --up-to 1e9"),
    ("four cubes up to 1e9", "--q 3 --m 4 --up-to 1e9"),
    ("five squares up to 1e9", "--q 2 --m 5 --up-to 1e9"),
    ("all 6th powers", "--q 6"),
]


def powers_up_to(q: int, top: int) -> list[int]:
    return list(takewhile(lambda part: part <= top, (root**q for root in count(1))))


def missing_bits(q: int, top: int, length: int | None) -> int:
    """An integer whose bit w says that w is no sum."""
    mask, rows = (2 << top) - 1, [1] + [0] * (length or 0)
    for part in powers_up_to(q, top):
        if length is None:
            rows[0] |= rows[0] << part & mask
        for parts in range(length or 0, 0, -1):
            rows[parts] |= rows[parts - 1] << part & mask
    return mask ^ (rows[-1] | 1)


def by_big_integers(q: int, top: int, length: int | None) -> Integers:
    """NumPy reads the bits, since Python would be slow at that."""
    missing = missing_bits(q, top, length).to_bytes(top // 8 + 1, "little")
    return np.flatnonzero(np.unpackbits(np.frombuffer(missing, np.uint8), bitorder="little").view(bool))


def sieve(q: int, top: int, length: int | None) -> Row:
    start = time.perf_counter()
    expected = by_big_integers(q, top, length)
    theirs = time.perf_counter() - start
    assert np.array_equal(pp.exceptions(top, length, q=q), expected)
    (ours,) = best_times(lambda: pp.exceptions(top, length, q=q), rounds=3)
    if theirs < 2:
        ours, theirs = best_times(
            lambda: pp.exceptions(top, length, q=q), lambda: by_big_integers(q, top, length), rounds=3
        )
    what = f"The exceptions at {label(q, top, *[length] if length else [])}, against big integers and NumPy"
    return Row(what, ours, theirs, is_race=True)


def sieve_without_numpy(q: int, top: int) -> Row:
    def by_python_alone() -> list[int]:
        digits = f"{missing_bits(q, top, None):b}"[::-1]
        return [weight for weight, digit in enumerate(digits) if digit == "1"]

    assert pp.exceptions(top, q=q).tolist() == by_python_alone()
    ours, theirs = best_times(lambda: pp.exceptions(top, q=q), by_python_alone, rounds=3)
    return Row(f"The exceptions at {label(q, top)}, against big integers alone", ours, theirs, is_race=True)


def in_plain_python(q: int, top: int) -> list[int]:
    counts = [1] + [0] * top
    for part in powers_up_to(q, top):
        counts[part:] = map(add, counts[part:], counts[: top + 1 - part])
    return counts


def all_counts(q: int, top: int) -> Row:
    assert pp.count(range(top + 1), q=q) == in_plain_python(q, top)
    ours, theirs = best_times(
        lambda: pp.count(range(top + 1), q=q), lambda: in_plain_python(q, top), rounds=3
    )
    return Row(f"All the counts at {label(q, top)}, against plain Python", ours, theirs, is_race=True)


def summary_command(words: str) -> tuple[float, float]:
    """The seconds and the peak megabytes of a process that sums up some exceptions."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "powerparts", "exceptions", *words.split(), "--summary"]
    with psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        peak = 0
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.005)
        assert process.wait() == 0
    return time.perf_counter() - start, peak / 1e6


def rows() -> Iterator[Row]:
    yield from (sieve(*each) for each in SIEVES)
    yield from (sieve_without_numpy(q, top) for q, top in ((4, 10**7), (5, 10**8)))
    yield from (all_counts(q, top) for q, top in ((2, 10_000), (1, 3000)))
    least_time, least_memory = summary_command("--q 2")
    for name, words in COMMANDS:
        seconds, megabytes = summary_command(words)
        yield Row(f"The command for {name}, against that for all squares", seconds, least_time)
        yield Row("Its peak memory", megabytes, least_memory, unit="MB")
