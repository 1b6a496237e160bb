"""The tour as one file: its size, its first picture, its drags, and what writing it costs other visitors."""

import itertools
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from selenium import webdriver

from benchmarks.drag import IDLE_SECONDS, METER, READING, ROUNDS, SWEEP_SECONDS
from benchmarks.mouse import drag_through
from benchmarks.timing import Row
from tests.browsing import THUMB, Dashboard, browser_options
from tests.offline import IS_PAINTED
from tests.remote import Remote
from tests.serving import POWERPARTS, ask, serving

MOST_MEGABYTES = 5
SCENES = 10
FIRST_SCENE = "/?q=2&N=300&M=4&scene=1"
SLOW_PHONE = 4  # times slower than this processor
VISITS, THINKING_SECONDS = 100, 0.1
# The painter begins each picture with `setTransform`.
FIRST_PICTURE = """{
  const { setTransform } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
    setTransform.apply(this, matrix);
    setTimeout(() => (window.firstPicture ??= performance.now()));
  };
}"""
_seeds = itertools.count(1)  # so that the server has nothing cached


def first_picture(address: str, slowdown: int) -> float:
    """Return the seconds from asking for a page to its first picture, in a browser that has just started."""
    with webdriver.Chrome(options=browser_options()) as driver:
        page = Dashboard(driver, "")
        page.before_each_page(FIRST_PICTURE)
        time.sleep(IDLE_SECONDS)
        driver.execute_cdp_cmd("Emulation.setCPUThrottlingRate", {"rate": slowdown})
        driver.get(address)
        page.until_js("window.firstPicture")
        return float(page.js("firstPicture")) / 1000


def drag(page: Any, remote: Any, address: str) -> tuple[float, float]:
    """Return the pictures in a second of a drag along the whole last slider, and the idle frame rate."""
    page.driver.get("about:blank")
    page.driver.get(address)
    page.until_js(IS_PAINTED)
    page.js(METER)
    time.sleep(IDLE_SECONDS)
    idle = page.js(READING)[0]
    control = page.js("[...document.querySelectorAll('.control')].at(-1).dataset.control")
    ends = page.js(
        f"['min', 'max'].map((end) => document.querySelector('[data-control={control}] input')[end])"
    )
    drag_through(
        page, remote, [page.js(f"({THUMB})(...arguments)", control, end) for end in ends], SWEEP_SECONDS
    )
    pictures = page.js(READING)[1]
    page.mouse("mouseReleased")
    return pictures, idle


def waits_of_a_visitor(address: str) -> list[float]:
    """Return the seconds that each of a run of first frames takes."""
    waits = []
    for _ in range(VISITS):
        began = time.perf_counter()
        ask(address, f"/distributions?N=1e7&M=50&seed={next(_seeds)}")
        waits.append(time.perf_counter() - began)
        time.sleep(THINKING_SECONDS)
    return waits


def write_on_the_server(address: str, seed: int) -> None:
    """Ask for the tour's pieces as the button does, with a seed that the server has not cached."""
    tour = files("powerparts._web.lessons").joinpath("tour.md").read_bytes()
    for number in range(SCENES + 1):
        with urlopen(
            f"{address}/_export/lesson/{number}", tour.replace(b"?q=", b"?seed=%d&q=" % seed)
        ) as piece:
            piece.read()


def rows_of_waits(address: str) -> Iterator[Row]:
    alone = waits_of_a_visitor(address)
    for writers in (1, 4):
        with ThreadPoolExecutor(writers) as pool:
            writing = [pool.submit(write_on_the_server, address, 10 * next(_seeds)) for _ in range(writers)]
            beside = waits_of_a_visitor(address)
            assert not any(each.done() for each in writing)
        what = f"first frame beside {writers} exports of the tour, against an idle server"
        yield Row(f"The median {what}", statistics.median(beside), statistics.median(alone))
        yield Row(f"The slowest {what}", max(beside), max(alone))


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder, serving() as server:
        file = Path(folder) / "tour.html"
        subprocess.run([*POWERPARTS, "lesson", "--out", file], check=True, capture_output=True)
        yield Row("The tour as one file, against its limit", file.stat().st_size / 1e6, MOST_MEGABYTES, "MB")
        for slowdown in (1, SLOW_PHONE):
            stored, live = (
                statistics.median(first_picture(address, slowdown) for _ in range(ROUNDS))
                for address in (file.as_uri(), server.address + FIRST_SCENE)
            )
            yield Row(
                f"Its first picture, {slowdown}× slower, against the dashboard's on loopback", stored, live
            )
        with webdriver.Chrome(options=browser_options()) as driver:
            page, remote = Dashboard(driver, ""), Remote.to_page_of(driver)
            for scene in range(1, SCENES + 1):
                rounds = [drag(page, remote, f"{file.as_uri()}#{scene}") for _ in range(ROUNDS)]
                pictures, idle = map(statistics.median, zip(*rounds, strict=True))
                yield Row(
                    f"A drag in its scene {scene}: pictures, against the idle page",
                    pictures,
                    idle,
                    "a second",
                )
        yield from rows_of_waits(server.address)
