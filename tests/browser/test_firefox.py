"""A drag and Present in Firefox."""

from browsing import PATIENCE, THUMB
from dash.testing.wait import until
from geometry import FAULTS_IN_PLOTS, FAULTS_ON_SCREEN

import powerparts as pp


def test_a_drag_paints_on_the_canvas_and_ends_on_its_links_picture(firefox, address):
    firefox.do(
        "browsingContext.navigate", url=f"{address}/distributions?N=12500&M=5&size=300", wait="complete"
    )
    firefox.wait_for("plotly")
    start, end = ({"type": "pointerMove"} | firefox.js(f"({THUMB})('M', {at})") for at in (14, 26))
    firefox.mouse(start, {"type": "pointerDown", "button": 0}, end | {"duration": 600})
    firefox.wait_for("canvas")
    colours = (
        "new Set(new Uint32Array(c.getContext('2d').getImageData(0, 0, c.width, c.height).data.buffer)).size"
    )
    assert firefox.js(f"((c) => {colours})(document.querySelector('#length + canvas'))") > 100
    firefox.mouse({"type": "pointerUp", "button": 0})
    firefox.wait_for("plotly")

    link = firefox.js("Object.fromEntries(new URLSearchParams(location.search))")
    assert link["M"] == "20"
    bars = firefox.js("document.getElementById('length').data[0]")
    lengths = pp.Boltzmann(2, float(link["N"]), 20).sample(300, rng=1).length
    assert bars["y"] == [(lengths == length).mean() for length in bars["x"]]
    assert not firefox.js("document.querySelector('.old-browser').offsetHeight")
    assert [event for event in firefox.remote.events if event["params"]["level"] == "error"] == []


def test_a_rectangle_selects_its_draws(firefox, address):
    firefox.do("browsingContext.navigate", url=f"{address}/overview?size=300", wait="complete")
    firefox.wait_for("plotly", "cloud")
    box = firefox.js("document.querySelector('.brush').getBoundingClientRect()")
    start, end = (
        {
            "type": "pointerMove",
            "x": box["left"] + across / 48 * box["width"],
            "y": box["bottom"] - up / 32 * box["height"],
        }
        for across, up in [(20.5, 10.5), (29.5, 19.5)]  # in cells
    )
    firefox.mouse(
        start,
        {"type": "pointerDown", "button": 0},
        end | {"duration": 400},
        {"type": "pointerUp", "button": 0},
    )
    until(
        lambda: firefox.js("location.search").endswith("select=N9000000..13499999,M40..59"),
        PATIENCE,
        poll=0.05,
    )
    firefox.wait_for("plotly", "cloud")
    sample = pp.Boltzmann(2, 1e7, 50).sample(300, rng=1)
    inside = (sample.weight >= 9e6) & (sample.weight < 1.35e7) & (sample.length >= 40) & (sample.length < 60)
    assert firefox.js("document.querySelector('.answer').textContent").startswith(f"{inside.sum()} of 300")


def test_present_fits_and_a_plot_is_drawn_for_print(firefox, address):
    firefox.do("browsingContext.setViewport", viewport={"width": 1024, "height": 768})
    link = f"{address}/distributions?N=12500&M=5&size=300&scene=3&present=1"
    firefox.do("browsingContext.navigate", url=link, wait="complete")
    firefox.wait_for("plotly")
    assert firefox.js(FAULTS_ON_SCREEN) + firefox.js(FAULTS_IN_PLOTS) == []
    assert firefox.js("document.getElementById('length').clientHeight") > 400
    firefox.js("dispatchEvent(new Event('beforeprint'))")
    assert firefox.js("document.querySelectorAll('#printed > svg .legendtext').length") == 9
