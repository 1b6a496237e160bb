"""From a slider's step to the painted frame in Chromium, against a Dash page with the figures precomputed."""

import statistics
import threading
from collections.abc import Iterator
from typing import Any

import waitress
from dash import Dash, Input, Output, dcc, html
from selenium import webdriver
from selenium.webdriver import Keys

from benchmarks.timing import Row
from tests.browsing import Dashboard, browser_options
from tests.serving import serving

LINKS = ["/", "/distributions", "/shape", "/joint", "/extremes", "/calibration", "/ensembles"]
TARGET_LINKS = ["/search", "/counting"]  # these have n in the place of ⟨N⟩
STEPS = 16
ROUNDS = 3
WARM_UP = 4  # steps that are not counted

GRAPHS = "[...document.querySelectorAll('.js-plotly-plot')].filter((graph) => graph.offsetParent)"
# `painted` resolves to the time from a key press to the first frame after every graph has redrawn.
ARM = f"""
window.painted = new Promise((resolve) => addEventListener("keydown", async (event) => {{
  await Promise.all({GRAPHS}.map((graph) => new Promise((done) => graph.once("plotly_afterplot", done))));
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - event.timeStamp)));
}}, {{ once: true, capture: true }}))"""
COPY = f"""{GRAPHS}.map(({{ data, layout, clientWidth, clientHeight }}) =>
  JSON.parse(JSON.stringify(
    {{ figure: {{ data, layout }}, style: {{ width: clientWidth, height: clientHeight }} }})))"""


def time_step(page: Any, thumb: str) -> float:
    page.driver.execute_script(ARM)
    page.find(thumb).send_keys(Keys.ARROW_RIGHT)
    return (
        page.driver.execute_async_script("painted.then((time) => setTimeout(arguments[0], 150, time))") / 1000
    )


def precomputed(frames: list[list[dict[str, Any]]]) -> str:
    """The address of a page that shows these frames, and any that are added later."""
    app = Dash("precomputed", update_title="")
    graphs = [dcc.Graph(id=f"graph{i}", **graph) for i, graph in enumerate(frames[0])]
    slider = dcc.Slider(0, STEPS, 1, None, value=0, id="slider", updatemode="drag", allow_direct_input=False)
    app.layout = html.Div([slider, html.Div(graphs, style={"display": "flex"})])
    outputs = [Output(graph, "figure") for graph in graphs]
    app.callback(outputs, Input(slider, "value"))(lambda step: [graph["figure"] for graph in frames[step]])
    server = waitress.create_server(app.server, host="127.0.0.1", port=0, threads=8)
    threading.Thread(target=server.run, daemon=True).start()  # it ends with the benchmark
    return f"http://127.0.0.1:{server.effective_port}"


def measure(page: Any, bare: Any, link: str, slider: str) -> Row:
    """The two browsers take turns, so that a busy spell hits both alike."""
    ours: list[float] = []
    theirs: list[float] = []
    for round_ in range(ROUNDS):
        page.open(f"{link}?M={50 + round_}&n=1000&m={4 + round_}")  # new settings, so nothing is cached
        frames = [page.js(COPY)]
        bare.driver.get(precomputed(frames))
        bare.until(lambda frames=frames: len(bare.js(GRAPHS)) == len(frames[0]))
        for step in range(STEPS):
            own = time_step(page, f"[data-control={slider}] [role=slider]")
            page.settle()
            frames.append(page.js(COPY))
            other = time_step(bare, "[role=slider]")
            if step >= WARM_UP:
                ours.append(own)
                theirs.append(other)
    what = f"Slider to painted frame on `{link}`, against precomputed figures"
    return Row(what, statistics.median(ours), statistics.median(theirs), at_most=1.2)


def rows() -> Iterator[Row]:
    with (
        serving() as server,
        webdriver.Chrome(options=browser_options()) as one,
        webdriver.Chrome(options=browser_options()) as other,
    ):
        page, bare = Dashboard(one, server.address), Dashboard(other, "")
        yield from (measure(page, bare, link, "N") for link in LINKS)
        yield from (measure(page, bare, link, "n") for link in TARGET_LINKS)
