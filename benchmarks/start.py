"""A warm start against importing the libraries, and the first plot with MathJax against without it."""

import subprocess
import sys
import time
from collections.abc import Iterator
from typing import Any

from selenium import webdriver

from benchmarks.timing import Row
from tests.browsing import browser_options
from tests.serving import serving

ROUNDS = 7
IMPORTS = "import dash, numba, scipy.stats; print(flush=True)"
WATCH = """window.plotted = new Promise((resolve) => (function look() {
  requestAnimationFrame(document.querySelector(".graph .main-svg") ? () => resolve(performance.now()) : look);
})())"""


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


def first_plot(driver: Any, address: str, blocked: list[str]) -> float:
    driver.get("about:blank")
    driver.execute_cdp_cmd("Network.clearBrowserCache", {})
    driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": blocked})
    driver.get(f"{address}/distributions")
    return float(driver.execute_async_script("plotted.then(arguments[0])")) / 1000


def rows() -> Iterator[Row]:
    ours, theirs = map(min, zip(*((start_up(), importing()) for _ in range(ROUNDS)), strict=True))
    yield Row("A warm start, against importing dash, numba and scipy.stats", ours, theirs, at_most=1.5)
    with serving() as server, webdriver.Chrome(options=browser_options()) as driver:
        driver.execute_cdp_cmd("Network.enable", {})
        driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH})
        visits = [
            [first_plot(driver, server.address, blocked) for blocked in ([], ["*mathjax*"])]
            for _ in range(ROUNDS)
        ]
    ours, theirs = map(min, zip(*visits, strict=True))
    yield Row("A first visit's first plot, against one with MathJax blocked", ours, theirs, at_most=1.1)
