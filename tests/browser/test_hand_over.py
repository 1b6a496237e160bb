"""The canvas and Plotly draw the same picture, so nothing jumps when one takes over from the other."""

import numpy as np
import pytest
from frames import every_view
from pixels import plots_on_screen, strays

pytestmark = pytest.mark.usefixtures("in_app")

MOST_STRAYS = 40  # CSS pixels, of half a million: less than one letter
SCREENS = [("light", 1), ("dark", 1), ("light", 2), ("dark", 2)]
# Between them: bars, text, fills, dashes, markers, a logarithmic axis, panels and a heat map.
ON_EVERY_SCREEN = ["/?", "/distributions?N=12500&M=5&log=1", "/shape?compare=1&delta=0.1", "/joint?tab=heat"]
# An axis that ends just after one of its numbers, and a law that reaches far beyond its plot.
AT_THE_EDGE = ["/distributions?M=11&N=111000", "/distributions?tab=qq&q=5&M=1&N=6124&zoom=1"]
# Sideways bars, dots with rims, and one heat map on another.
ON_EVERY_SCREEN.append("/overview?select=N1.17e7..any,M44..57")
NOT_PAINTED = ("/paper", "/joint?tab=levels", "/joint?tab=surface")
SHOW = "document.querySelectorAll('.frame').forEach((frame) => (frame.dataset.surface = arguments[0]))"


def both_renderings(dashboard):
    """The canvas keeps its last picture while Plotly's shows."""
    pictures = []
    for surface in ("canvas", "plotly"):
        dashboard.js(SHOW, surface)
        pictures.append(plots_on_screen(dashboard))
    return pictures


@pytest.mark.parametrize(("theme", "ratio"), SCREENS)
def test_the_two_renderings_agree(dashboard, theme, ratio):
    others = AT_THE_EDGE + [
        link for link in every_view() if link not in ON_EVERY_SCREEN and not link.startswith(NOT_PAINTED)
    ]
    share = others[SCREENS.index((theme, ratio)) :: len(SCREENS)]
    dashboard.prefer("color-scheme", theme)
    dashboard.resize(1366, 768, ratio)
    dashboard.open("/404")
    found = {}
    for link in ON_EVERY_SCREEN + share:
        dashboard.visit(f"{link}&size=2000")
        canvas, plotly = both_renderings(dashboard)
        found[link] = strays(canvas, plotly, ratio)
    assert max(found.values()) <= MOST_STRAYS, found
    assert (
        strays(np.roll(canvas, 2 * ratio, axis=0), plotly, ratio) > 20 * MOST_STRAYS
    )  # the measure has teeth


def test_what_is_left_to_plotly_shows(dashboard):
    def blue_share():
        red, _, blue = plots_on_screen(dashboard).T
        return np.mean(blue - red > 30)

    dashboard.open("/joint?size=2000&tab=surface")
    assert dashboard.until(lambda: blue_share() > 0.01)
    dashboard.choose("tab", "levels")
    assert blue_share() > 0.01


def test_they_agree_on_a_phone_and_at_a_projector(dashboard):
    dashboard.resize(390, 844, 2)
    dashboard.open("/")
    assert strays(*both_renderings(dashboard), 2) <= MOST_STRAYS
    dashboard.resize(1280, 720)
    dashboard.open("/distributions?size=2000&present=1&pin=M%3D30%26size%3D10")
    dashboard.until(
        lambda: dashboard.js("document.getElementById('length').data.at(-1).name").endswith("pinned")
    )
    dashboard.settle()
    assert strays(*both_renderings(dashboard)) <= MOST_STRAYS
