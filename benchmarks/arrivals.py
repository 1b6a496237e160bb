"""A class arrives and downloads, on loopback. `arrivals.mjs` plays its browsers, under Node.

`python -m benchmarks.arrivals ADDRESS PID` measures a server that is already running, such as the image's.
"""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

import numpy as np

from benchmarks.load import megabytes
from benchmarks.timing import Row
from tests.serving import serving, with_files

BROWSERS, SECONDS = 300, 60


def lecture(name: str, address: str, pid: int) -> Iterator[Row]:
    words = ["node", Path(__file__).with_name("arrivals.mjs"), address, BROWSERS, SECONDS]
    memory = [megabytes(pid)]
    with ThreadPoolExecutor(1) as pool:
        browsers = pool.submit(subprocess.check_output, [*map(str, words)])
        while wait([browsers], timeout=2).not_done:
            memory.append(megabytes(pid))
    seen = json.loads(browsers.result())
    assert not seen["errors"], seen["errors"]

    def longest(what: str, waits: list[float]) -> Row:
        return Row(f"{what}, against the median", max(waits), float(np.median(waits)))

    yield longest(f"{name}: the longest wait of {BROWSERS} browsers for a page", seen["pages"])
    yield longest("The longest for its finished picture", seen["pictures"])
    yield Row("All their downloads, against the time in which they arrived", seen["downloads"], SECONDS)
    yield longest("The longest wait for a finished picture meanwhile", seen["latecomers"]["pictures"])
    yield Row("Peak memory, against the idle server", max(memory), memory[0], unit="MB")


def rows() -> Iterator[Row]:
    servers: dict[str, dict[str, object]] = {
        "One process": {},
        "One process with at most 256 files": {"command": with_files(256, 256)},
        "Two workers": {"env": os.environ | {"POWERPARTS_WORKERS": "2"}},
    }
    for name, options in servers.items():
        with serving(**options) as server:
            yield from lecture(name, server.address, server.pid)


if __name__ == "__main__":
    for row in lecture("This server", sys.argv[1], int(sys.argv[2])):
        print(row)
