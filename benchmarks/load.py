"""A lecture hall on loopback. `hall.mjs` plays the visitors with the page's own scripts, under Node."""

import json
import os
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import psutil

from benchmarks.timing import Row
from tests.serving import serving

VISITORS, CYCLES = 100, 10
DURATION = 10 * (CYCLES + 1)  # seconds; the visitors arrive during the first ten


def megabytes(pid: int) -> float:
    family = [psutil.Process(pid), *psutil.Process(pid).children()]
    return sum(process.memory_full_info().pss for process in family) / 1e6


def hall(address: str, pid: int, first_seed: int, searchers: int) -> Iterator[Row]:
    words = ["node", Path(__file__).with_name("hall.mjs"), address, VISITORS, CYCLES, first_seed, searchers]
    with subprocess.Popen([*map(str, words)], stdout=subprocess.PIPE) as visitors:
        time.sleep(DURATION / 2)
        halfway = megabytes(pid)
        seen = json.loads(visitors.communicate()[0])
    assert not seen["errors"], seen["errors"]
    frames = seen["frames"] / seen["drags"]
    company = " and the heaviest search" if searchers else ""
    yield Row(
        f"95th percentile of the wait for a resting picture, {VISITORS} visitors{company} "
        f"({frames:.1f} frames a drag), against the median wait",
        float(np.percentile(seen["waits"], 95)),
        float(np.median(seen["waits"])),
    )
    what = "Memory of its processes at the end, against halfway"
    yield Row(what, megabytes(pid), halfway, unit="MB")


def rows() -> Iterator[Row]:
    with serving(env=os.environ | {"POWERPARTS_WORKERS": "2"}) as server:
        yield from hall(server.address, server.pid, first_seed=1, searchers=0)
        yield from hall(server.address, server.pid, first_seed=1 + VISITORS, searchers=1)
