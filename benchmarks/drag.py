"""Motion in Chromium: a drag of a slider or a selection, and Play, against the idle page's frame rate."""

import itertools
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from selenium import webdriver

from benchmarks.mouse import drag_through, sweep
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
    "/overview",
    "/overview?select=M1..any&scaling=own",
]
SWEEPS = {"M": "M=0.5&N=10", "N": "M=50&N=1e6"}  # where each thumb starts; it ends at the far end
SLIDERS = {"M": LENGTH, "N": WEIGHT}
FIXED_SLIDERS = {"M": FIXED_LENGTH, "N": FIXED_WEIGHT}
# The link, the axes of the panel, and the shares of it through which the mouse goes.
SELECTIONS = {
    "Drawing a rectangle on the cloud": ("/overview", "xy", [(0.1, 0.1), (0.95, 0.7), (0.3, 0.95)]),
    "Moving a rectangle, with the diagrams' own scaling": (
        "/overview?select=N4500000..7649999,M36..45&scaling=own",
        "xy",
        [(0.28, 0.33), (0.75, 0.8), (0.7, 0.3), (0.25, 0.6)],
    ),
    "Drawing a range on the histogram of N": ("/overview", "x", [(0.02, 0.5), (0.98, 0.5)]),
}
SELECTION_SECONDS = (
    2.0  # at this speed the mouse crosses as many cells in a second as the server allows frames
)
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


def while_held(page: Any, idle: float, latency: int, gesture: Callable[[], None]) -> Rates:
    """Return the rates during a gesture that leaves the mouse's button held."""
    page.driver.set_network_conditions(latency=latency, throughput=-1)
    gesture()
    rates = Rates(idle, *page.js(READING)[1:])
    page.mouse("mouseReleased")
    page.driver.delete_network_conditions()
    return rates


def drag(page: Any, remote: Any, path: str, slider: str, latency: int) -> Rates:
    idle = open_idle(page, path, SWEEPS[slider])
    control = (FIXED_SLIDERS if "fixed=" in path else SLIDERS)[slider]
    return while_held(
        page, idle, latency, partial(sweep, page, remote, control.name, control.ends[1], SWEEP_SECONDS)
    )


def select(page: Any, remote: Any, what: str, latency: int) -> Rates:
    link, axes, shares = SELECTIONS[what]
    idle = open_idle(page, link, "M=50")
    points = [page.point_in(axes, *each) for each in shares]
    return while_held(page, idle, latency, partial(drag_through, page, remote, points, SELECTION_SECONDS))


def play(page: Any, path: str) -> Rates:
    idle = open_idle(page, path, "M=50&upto=1")
    page.find("[data-action=play]").click()
    time.sleep(PLAY_SECONDS)
    return Rates(idle, *page.js(READING)[1:])


def median(rounds: Iterator[Rates]) -> Rates:
    return Rates(*map(statistics.median, zip(*rounds, strict=True)))


def rows_of_drag(what: str, measure: Callable[[int], Rates]) -> Iterator[Row]:
    """Yield the rows of one gesture, which `measure` makes at a latency."""
    for latency in LATENCIES:
        rates = median(measure(latency) for _ in range(ROUNDS))
        if not latency:
            yield Row(f"{what}: pictures, against the idle page", rates.pictures, rates.idle, "a second")
        where = f"with {latency} ms of latency" if latency else "on loopback"
        yield Row(f"{what}: new frames {where}, against the quickest pace", rates.frames, PACE, "a second")


def rows() -> Iterator[Row]:
    with serving() as server, webdriver.Chrome(options=browser_options()) as driver:
        page, remote = Dashboard(driver, server.address), Remote.to_page_of(driver)
        for what in SELECTIONS:
            yield from rows_of_drag(what, partial(select, page, remote, what))
        for path in PAGES:
            for slider in SWEEPS:
                what = f"A drag of ⟨{slider}⟩ on `{path}`"
                yield from rows_of_drag(what, partial(drag, page, remote, path, slider))
            rates = median(play(page, path) for _ in range(ROUNDS))
            yield Row(
                f"Play on `{path}`: pictures, against the idle page", rates.pictures, rates.idle, "a second"
            )
