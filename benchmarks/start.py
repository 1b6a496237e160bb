"""A warm start against importing the libraries, and a first picture on a slow link against 0.1.0."""

import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

from selenium import webdriver

from benchmarks.release import first_release
from benchmarks.timing import Row
from tests.browsing import Dashboard, browser_options
from tests.serving import serving

ROUNDS = 7
IMPORTS = "import dash, numba, scipy.stats; print(flush=True)"
SLOW_LINK = {"latency": 100, "throughput": 5e6 / 8}
# Resolves to the time of the first picture.
WATCH = """window.pictured = new Promise((resolve) => (function look() {
  const isThere = document.querySelector("[data-surface=canvas], .graph .main-svg");
  requestAnimationFrame(isThere ? () => resolve(performance.now()) : look);
})())"""
BYTES_BY = """performance.getEntries().filter(({ responseEnd }) => responseEnd < arguments[0])
  .reduce((sum, { transferSize }) => sum + transferSize, 0)"""


def start_up() -> float:
    began = time.perf_counter()
    with serving():
        return time.perf_counter() - began


def importing() -> float:
    began = time.perf_counter()
    with subprocess.Popen([sys.executable, "-c", IMPORTS], stdout=subprocess.PIPE) as process:
        assert process.stdout
        process.stdout.readline()
        return time.perf_counter() - began


def first_picture(page: Any, link: str) -> tuple[float, float]:
    """The seconds and the kilobytes, with an empty cache."""
    page.driver.get("about:blank")
    page.driver.execute_cdp_cmd("Network.clearBrowserCache", {})
    page.driver.get(link)
    milliseconds = page.driver.execute_async_script("pictured.then(arguments[0])")
    return milliseconds / 1000, page.js(BYTES_BY, milliseconds) / 1000


def rows() -> Iterator[Row]:
    ours, theirs = map(min, zip(*((start_up(), importing()) for _ in range(ROUNDS)), strict=True))
    yield Row("A warm start, against importing dash, numba and scipy.stats", ours, theirs)
    with (
        serving() as new,
        first_release() as place,
        serving(**place) as old,
        webdriver.Chrome(options=browser_options()) as driver,
    ):
        page = Dashboard(driver, "")
        page.before_each_page(WATCH)
        driver.set_network_conditions(**SLOW_LINK)
        for path in ("/", "/distributions"):
            visits = [
                [*first_picture(page, new.address + path), *first_picture(page, old.address + path)]
                for _ in range(ROUNDS)
            ]
            seconds, size, old_seconds, old_size = map(statistics.median, zip(*visits, strict=True))
            what = f"The first picture of `{path}` at 5 Mbit/s and 100 ms"
            yield Row(f"{what}, against release 0.1.0", seconds, old_seconds, is_race=True)
            yield Row("What has come by then, against the same", size, old_size, unit="kB")
