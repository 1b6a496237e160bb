"""Motion in Chromium: a continuous drag with the mouse, and Play, against the idle page's frame rate."""

import itertools
import statistics
import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from selenium import webdriver

from benchmarks.mouse import sweep
from benchmarks.timing import Row
from powerparts._web.state.controls import FIXED_LENGTH, FIXED_WEIGHT, LENGTH, WEIGHT
from tests.browsing import Dashboard, browser_options
from tests.remote import Remote
from tests.serving import serving

PAGES = [
    "/",
    "/distributions",
    "/shape",
    "/joint",
    "/extremes",
    "/?fixed=1",
    "/shape?fixed=both",
    "/extremes?fixed=1",
]
SWEEPS = {"M": "M=0.5&N=10", "N": "M=50&N=1e6"}  # where each thumb starts; it ends at the far end
SLIDERS = {"M": LENGTH, "N": WEIGHT}
FIXED_SLIDERS = {"M": FIXED_LENGTH, "N": FIXED_WEIGHT}
SWEEP_SECONDS, PLAY_SECONDS, IDLE_SECONDS = 2.5, 3.0, 1.0
ROUNDS = 3
LATENCIES = (0, 100)  # milliseconds
PACE = 25  # the most frames that the server allows in a second

# The painter begins each picture with `setTransform`. A beat of the display counts once for all the plots.
METER = """(() => {
  const restart = () => {
    window.meter = { began: performance.now(), beats: 0, pictures: 0, frames: new Set() };
  };
  addEventListener("pointerdown", restart);
  restart();
  const { setTransform } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
    if (meter.paintedBeat !== meter.beats) meter.pictures++;
    meter.paintedBeat = meter.beats;
    setTransform.apply(this, matrix);
  };
  const { show } = powerparts.plots;
  powerparts.plots.show = (figures, ...rest) => {
    meter.frames.add(figures);
    show(figures, ...rest);
  };
  requestAnimationFrame(function beat() {
    meter.beats++;
    requestAnimationFrame(beat);
  });
})()"""
READING = """[meter.beats, meter.pictures, meter.frames.size]
  .map((count) => 1000 * count / (performance.now() - meter.began))"""
_seeds = itertools.count(1)  # so that the server has nothing cached


class Rates(NamedTuple):
    """All in one second."""

    idle: float
    pictures: float
    frames: float


def open_idle(page: Any, path: str, query: str) -> float:
    page.open(f"{path}{'&' if '?' in path else '?'}{query}&seed={next(_seeds)}")
    page.js(METER)
    time.sleep(IDLE_SECONDS)
    return float(page.js(READING)[0])


def drag(page: Any, remote: Any, path: str, slider: str, latency: int) -> Rates:
    idle = open_idle(page, path, SWEEPS[slider])
    page.driver.set_network_conditions(latency=latency, throughput=-1)
    control = (FIXED_SLIDERS if "fixed=" in path else SLIDERS)[slider]
    sweep(page, remote, control.name, control.ends[1], SWEEP_SECONDS)
    rates = Rates(idle, *page.js(READING)[1:])
    page.mouse("mouseReleased")
    page.driver.delete_network_conditions()
    return rates


def play(page: Any, path: str) -> Rates:
    idle = open_idle(page, path, "M=50&upto=1")
    page.find("[data-action=play]").click()
    time.sleep(PLAY_SECONDS)
    return Rates(idle, *page.js(READING)[1:])


def median(rounds: Iterator[Rates]) -> Rates:
    return Rates(*map(statistics.median, zip(*rounds, strict=True)))


def rows() -> Iterator[Row]:
    with serving() as server, webdriver.Chrome(options=browser_options()) as driver:
        page, remote = Dashboard(driver, server.address), Remote.to_page_of(driver)
        for path in PAGES:
            for slider in SWEEPS:
                what = f"A drag of ⟨{slider}⟩ on `{path}`"
                for latency in LATENCIES:
                    rates = median(drag(page, remote, path, slider, latency) for _ in range(ROUNDS))
                    if not latency:
                        yield Row(
                            f"{what}: pictures, against the idle page", rates.pictures, rates.idle, "a second"
                        )
                    where = f"with {latency} ms of latency" if latency else "on loopback"
                    yield Row(
                        f"{what}: new frames {where}, against the quickest pace",
                        rates.frames,
                        PACE,
                        "a second",
                    )
            rates = median(play(page, path) for _ in range(ROUNDS))
            yield Row(
                f"Play on `{path}`: pictures, against the idle page", rates.pictures, rates.idle, "a second"
            )
