"""Running cases in a worker, under caps on time and memory, and judging what comes back."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path

import psutil

MOST_UNHEEDED = 1.0  # seconds; Ctrl-C is heard as soon
# A server's process, as the manual allows for it; and the library's, with a table of the largest size.
MOST_MEGABYTES = {"links": 700, "calls": 1100}
_MOST_FOR_A_SIEVE = 3000  # `exceptions` has a limit of its own
_HUNG_SECONDS = 120  # beyond a case's patience, with room for compiling a kernel
_RUNAWAY_MEGABYTES = 4000


@dataclass
class Outcome:
    """A case was "answered", "refused", "stopped" by the server's clock, "left" unfinished, or a "fault"."""

    case: str
    status: str
    seconds: float
    megabytes: float  # of the process, at most
    message: str = ""
    unheeded: float = 0.0  # the longest stretch of work without a checkpoint
    place: str = ""  # where that was spent
    first_frame: float = 0.0
    longest_frame: float = 0.0


@dataclass(frozen=True)
class Sweep:
    kind: str  # "calls" or "links"
    patience: float  # seconds after which a case is left, as by a visitor who goes
    max_seconds: float = 1.0  # the server's limit

    def outcomes(self, cases: Iterable[int | str]) -> Iterator[Outcome]:
        """A case is its number or its text. A worker that had to be killed is replaced."""
        to_come = list(cases)
        while to_come:
            with self._start() as worker, ThreadPoolExecutor(1) as reader:
                try:
                    while to_come and worker.poll() is None:
                        yield self._outcome(worker, reader, to_come.pop(0))
                finally:
                    worker.kill()

    def faults(self, outcome: Outcome) -> list[str]:
        faults = [outcome.message] if outcome.status == "fault" else []
        if outcome.unheeded > MOST_UNHEEDED:
            faults.append(f"{outcome.unheeded:.1f} s without a checkpoint, in {outcome.place}")
        if outcome.longest_frame > 1.5 * self.max_seconds:
            faults.append(f"a frame took {outcome.longest_frame:.1f} s")
        budget = re.search(r"budget=([\d.]+)", outcome.case)
        if budget and outcome.seconds > float(budget[1]) + MOST_UNHEEDED:
            faults.append(f"it took {outcome.seconds:.1f} s")
        is_a_sieve = outcome.case.startswith("pp.exceptions")
        if outcome.megabytes > (_MOST_FOR_A_SIEVE if is_a_sieve else MOST_MEGABYTES[self.kind]):
            faults.append(f"the process took {outcome.megabytes:.0f} MB")
        return faults

    def _start(self) -> subprocess.Popen[str]:
        return subprocess.Popen(
            [sys.executable, "-m", "benchmarks.sweep.worker", self.kind, str(self.patience)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            cwd=Path(__file__).parents[2],
            env=os.environ | {"POWERPARTS_MAX_SECONDS": str(self.max_seconds)},
        )

    def _outcome(self, worker: subprocess.Popen[str], reader: ThreadPoolExecutor, case: int | str) -> Outcome:
        assert worker.stdin
        assert worker.stdout
        print(case, file=worker.stdin, flush=True)
        text = json.loads(worker.stdout.readline())["case"]
        process, began, reply = (
            psutil.Process(worker.pid),
            time.monotonic(),
            reader.submit(worker.stdout.readline),
        )
        peak = process.memory_info().rss / 1e6
        while wait([reply], timeout=0.01).not_done:
            peak = max(peak, process.memory_info().rss / 1e6)
            if peak > _RUNAWAY_MEGABYTES or time.monotonic() - began > self.patience + _HUNG_SECONDS:
                worker.kill()
        if not reply.result():
            worker.wait()
            return Outcome(text, "fault", time.monotonic() - began, peak, "it crashed, or had to be killed")
        return Outcome(text, megabytes=peak, **json.loads(reply.result()))
