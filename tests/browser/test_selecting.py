"""Selecting draws on the overview, with a mouse, a finger and the keys."""

from functools import partial

import pytest
from frames import finished, trace
from selenium.webdriver import ActionChains, Keys

from powerparts._web.state.controls import SELECT

pytestmark = pytest.mark.usefixtures("in_app")

PAGE = "/overview?size=5000"
# Its cells are 450,000 wide and 2 high, from N = 0 and M = 20. There are 48 across and 32 up.
COLUMNS, ROWS = 48, 32
BOXES = "[...document.querySelectorAll('.graph')].map((graph) => graph.getBoundingClientRect().toJSON())"


def cell(dashboard, column, row, axes="xy"):
    """The pixel in the middle of a cell, or of its bar."""
    across, up = (column + 0.5) / COLUMNS, (row + 0.5) / ROWS
    return dashboard.point_in(axes, across if "x" in axes else 0.3, up if "y" in axes else 0.3)


def mouse(dashboard, event, point):
    dashboard.pointer = point
    dashboard.mouse(event)


def drag(dashboard, start, end):
    for event, point in [("mousePressed", start), ("mouseMoved", end), ("mouseReleased", end)]:
        mouse(dashboard, event, point)


def swipe(dashboard, start, end, steps=6):
    def touch(kind, *points):
        dashboard.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", start)
    for step in range(1, steps + 1):
        touch("touchMove", {axis: start[axis] + (end[axis] - start[axis]) * step / steps for axis in "xy"})
    touch("touchEnd")


def assert_shows(dashboard, text):
    """The page rests on the picture that a link with this selection has."""
    dashboard.until(lambda: dashboard.link.get("select", "") == text)
    dashboard.settle()
    reply = finished(dashboard.driver.current_url.removeprefix(dashboard.address))
    assert dashboard.text("answer").replace("\u00a0", " ") == reply["text"]["answer"]
    assert dashboard.text("sum") == reply["text"]["sum"]
    assert dashboard.trace("shapes", "Earlier draws")["x"] == trace(reply, "shapes", "Earlier draws")["x"]
    assert not dashboard.find(".brushed").is_displayed()


@pytest.mark.quick
def test_the_other_plots_follow_a_rectangle_while_it_is_drawn_and_moved(dashboard):
    dashboard.open(PAGE)
    places, diagrams = dashboard.js(BOXES), [dashboard.trace("shapes", "Diagram")["x"]]
    mouse(dashboard, "mousePressed", cell(dashboard, 30, 20))
    for column, row in [(27, 17), (24, 12)]:
        dashboard.act(partial(mouse, dashboard, "mouseMoved", cell(dashboard, column, row)))
        diagrams.append(dashboard.trace("shapes", "Diagram")["x"])
        assert min(dashboard.trace("cloud", "Selection")["x"]) == 450_000 * column - 0.5
    assert diagrams[0] != diagrams[1] != diagrams[2]
    dashboard.release()
    assert_shows(dashboard, "N10800000..13949999,M44..61")
    drag(dashboard, cell(dashboard, 26, 15), cell(dashboard, 16, 11))
    assert_shows(dashboard, "N6300000..9449999,M36..53")
    assert dashboard.js(BOXES) == places
    dashboard.driver.back()
    assert_shows(dashboard, "N10800000..13949999,M44..61")
    dashboard.click("[data-resets=select]")
    assert_shows(dashboard, "")
    assert not dashboard.find("[data-resets=select]").is_displayed()


def test_a_range_on_a_histogram_a_click_and_the_other_scaling(dashboard):
    dashboard.open(PAGE)
    beyond = dashboard.point_in("x", 1.1, 0.5)
    drag(dashboard, cell(dashboard, 30, 0, "x"), beyond)
    assert_shows(dashboard, "N13500000..any")
    drag(dashboard, cell(dashboard, 0, 10, "y"), cell(dashboard, 0, 7, "y"))
    assert_shows(dashboard, "M34..41")
    drag(dashboard, *[cell(dashboard, 22, 15)] * 2)
    assert_shows(dashboard, "N9900000..10349999,M50..51")
    (weight,), (length,) = (dashboard.trace("cloud", "Highlighted draw")[axis] for axis in "xy")
    assert (weight // 450_000, length // 2) == (22, 25)
    assert f"M = {length} and N = {weight:,} = " in dashboard.find(".plot-shapes h3").text
    places = dashboard.js(BOXES)
    dashboard.choose("scaling", "own")
    assert (dashboard.trace("shapes", "Diagram")["y"][-1], dashboard.js(BOXES)) == (1, places)
    drag(dashboard, *[cell(dashboard, 45, 1)] * 2)
    dashboard.until(lambda: dashboard.text("answer").startswith("The selection is empty"))


def test_a_finger_selects_and_can_still_scroll(dashboard):
    dashboard.resize(390, 844)
    dashboard.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    dashboard.open(PAGE)
    scrolled = "document.querySelector('.stage').scrollTop"
    swipe(dashboard, cell(dashboard, 16, 24), cell(dashboard, 28, 6))
    assert_shows(dashboard, "N7200000..13049999,M32..69")
    swipe(dashboard, cell(dashboard, 20, 20), cell(dashboard, 20, 15))  # it holds the rectangle
    assert_shows(dashboard, "N7200000..13049999,M22..59")
    swipe(dashboard, cell(dashboard, 0, 22, "y"), cell(dashboard, 0, 29, "y"))
    assert_shows(dashboard, "M64..79")
    swipe(dashboard, *[cell(dashboard, 22, 15)] * 2, steps=0)
    assert_shows(dashboard, "N9900000..10349999,M50..51")
    assert dashboard.js(scrolled) == 0
    assert not dashboard.find(".panel").is_displayed()
    assert dashboard.js("document.getElementById('shapes').getBoundingClientRect().bottom") < 844
    swipe(dashboard, cell(dashboard, 8, 3), cell(dashboard, 9, 28))
    dashboard.until(lambda: dashboard.js(scrolled) > 50)
    assert_shows(dashboard, "N9900000..10349999,M50..51")


def test_the_keys_select_and_leave_the_clicker_its_own(dashboard):
    dashboard.open(f"{PAGE}&present=1")
    dashboard.find(".plot-cloud h3 a:last-child").send_keys(Keys.TAB)
    assert "arrow keys" in dashboard.find("#tip").text
    dashboard.keys(Keys.RIGHT, Keys.RIGHT, Keys.DOWN)
    ActionChains(dashboard.driver).key_down(Keys.SHIFT).send_keys(Keys.UP * 2).key_up(Keys.SHIFT).perform()
    assert_shows(dashboard, "N10350000..10799999,M48..53")
    dashboard.keys(Keys.ESCAPE, Keys.TAB, Keys.TAB, Keys.UP, Keys.UP)
    assert_shows(dashboard, "M52..53")
    assert (dashboard.link["present"], "scene" in dashboard.link) == ("1", False)
    drag(dashboard, cell(dashboard, 20, 10), cell(dashboard, 25, 12))
    dashboard.keys(Keys.RIGHT)
    dashboard.until(lambda: dashboard.link.get("scene") == "1")


def test_on_a_bad_network_the_outline_leads_and_nothing_is_lost(dashboard):
    dashboard.open(PAGE)
    dashboard.driver.execute_cdp_cmd("Log.disable", {})  # the lost requests are meant
    dashboard.delay(400, offline=True)
    start, end = cell(dashboard, 20, 10), cell(dashboard, 29, 19)
    drag(dashboard, start, end)
    outline = dashboard.find(".brushed").rect
    assert outline["x"] < start["x"] < end["x"] < outline["x"] + outline["width"] < end["x"] + 10
    drag(dashboard, cell(dashboard, 22, 12), cell(dashboard, 24, 12))
    dashboard.reach("[data-name=scaling][data-value=own]").click()
    dashboard.delay(400)
    assert_shows(dashboard, "N9900000..14399999,M40..59")
    assert dashboard.link["scaling"] == "own"


def test_a_click_just_after_typing_selects_that_place_in_the_new_cloud(dashboard):
    dashboard.open(PAGE)
    dashboard.delay(300)
    dashboard.fill("M", "200")
    drag(dashboard, *[cell(dashboard, 22, 15)] * 2)
    dashboard.until(lambda: "select" in dashboard.link)
    dashboard.settle()
    assert (dashboard.link["M"], "of middling weight and length" in dashboard.text("answer")) == ("200", True)


def test_a_slider_takes_the_selection_along_and_each_plot_leads_to_its_page(dashboard):
    dashboard.open(f"{PAGE}&select=N12150000..any,M56..any")
    dashboard.grab("M")
    dashboard.pull(30)
    dashboard.release()
    assert SELECT.parse(dashboard.link["select"]).length.low > float(dashboard.link["M"]) > 100
    assert "heavy and long" in dashboard.text("answer")
    link = dashboard.link
    for path in ("/distributions", "/joint", "/shape"):
        dashboard.click(f".plot h3 a[href*='{path}?']")
        assert (dashboard.js("location.pathname"), dashboard.link["M"]) == (path, link["M"])
        dashboard.act(dashboard.driver.back)
        assert_shows(dashboard, link["select"])
    drag(dashboard, *[dashboard.point_in("xy", 0.5, 0.5)] * 2)
    dashboard.until(lambda: "any" not in dashboard.link["select"])
