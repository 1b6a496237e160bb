"""Timing things side by side, and the rows of the table."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass

from powerparts._numbers import typeset

_UNITS = [(1e-9, "ns"), (1e-6, "µs"), (1e-3, "ms"), (1.0, "s")]


@dataclass(frozen=True)
class Row:
    """With `at_least`, the ratio is a speed-up, baseline ÷ ours. Otherwise it is a cost, ours ÷ baseline."""

    what: str
    ours: float
    baseline: float
    at_least: float | None = None
    at_most: float | None = None
    unit: str = "s"

    def __str__(self) -> str:
        if self.at_least:
            speed_up = self.baseline / self.ours
            ratio, aim, met = (
                f"{typeset(speed_up, 3)}× faster" if speed_up >= 1 else f"{typeset(1 / speed_up, 3)}× slower",
                f"≥ {self.at_least:g}",
                speed_up >= self.at_least,
            )
        else:
            cost = self.ours / self.baseline
            ratio, aim = f"{typeset(cost, 3)}×", f"≤ {self.at_most:g}" if self.at_most else ""
            met = cost <= (self.at_most or math.inf)
        cells = [
            self.what,
            self._show(self.ours),
            self._show(self.baseline),
            ratio,
            aim if met else f"{aim} **missed**",
        ]
        return f"| {' | '.join(cells)} |"

    def _show(self, value: float) -> str:
        size, unit = (1.0, self.unit)
        if self.unit == "s":
            size, unit = max((pair for pair in _UNITS if pair[0] <= value), default=_UNITS[0])
        return f"{typeset(value / size, 3)} {unit}"


@dataclass(frozen=True)
class Rate:
    """Something of which more is better, as a share of the baseline."""

    what: str
    ours: float
    baseline: float
    at_least: float
    unit: str = "a second"

    def __str__(self) -> str:
        share = self.ours / self.baseline
        aim = f"≥ {self.at_least:.0%}" + ("" if share >= self.at_least else " **missed**")
        amounts = [f"{typeset(value, 3)} {self.unit}" for value in (self.ours, self.baseline)]
        return f"| {' | '.join([self.what, *amounts, f'{share:.0%}', aim])} |"


def best_times(*tasks: Callable[[], object], rounds: int = 7) -> list[float]:
    """The least time of each task. They take turns, so that a busy spell hits all alike."""
    best = [math.inf] * len(tasks)
    for task in tasks:
        task()  # compile and warm up
    for _ in range(rounds):
        for index, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def label(*numbers: float) -> str:
    return f"({', '.join(f'{number:g}'.replace('e+0', 'e').replace('e+', 'e') for number in numbers)})"
