"""Visitors who skip Enter, act before the reply has come, and lose the network."""

import os
import signal
from contextlib import contextmanager

import pytest
from browsing import Dashboard
from selenium.webdriver import ActionChains, Keys
from serving import serving

import powerparts as pp

SMALL = "/distributions?size=100"
SPY_ON_THE_CLIPBOARD = "navigator.clipboard.writeText = async (text) => (window.copied = text)"
WATCH_THE_BUTTONS_OF_SHARE = """(() => {
    const own = (window.placesOfButtons = {});
    const look = () => {
        for (const button of document.querySelectorAll("#share[open] :is(button, a):not(:has(img))")) {
            const { x, y, width } = button.getBoundingClientRect();
            if (width) (own[button.dataset.action ?? button.dataset.export] ??= new Set()).add(`${x} ${y}`);
        }
        if (own === window.placesOfButtons) requestAnimationFrame(look);
    };
    look();
})()"""
needs_signals = pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="a process cannot be stopped here")


@pytest.fixture
def distant(dashboard):
    """The dashboard, 120 ms away."""
    dashboard.open(SMALL)
    dashboard.delay(120)
    return dashboard


@contextmanager
def outage(dashboard):
    dashboard.delay(0, offline=True)
    yield
    dashboard.delay(0)


def status(dashboard):
    return dashboard.find("#share-status").text


@pytest.mark.quick
def test_two_means_are_typed_from_box_to_box_in_either_order(distant):
    distant.fill("M", "2")
    distant.fill("N", "")
    distant.until(lambda: distant.box("N") == "640")  # the reply has come to the focused box
    assert distant.find("[data-control=N] .moved").text == "was 10⁷"
    distant.keys("5000", Keys.ENTER)
    distant.settle()
    assert (distant.link["N"], distant.link["M"], distant.box("N")) == ("5000", "2", "5,000")
    distant.visit(SMALL)
    distant.fill("N", "12500", Keys.ENTER)
    distant.fill("M", "5", Keys.ENTER)
    distant.settle()
    assert (distant.link["N"], distant.link["M"], distant.notice) == ("12500", "5", "")


@pytest.mark.quick
def test_a_value_without_enter_goes_along_to_the_next_page_and_back(distant):
    distant.fill("M", "7")
    distant.find("a.next").click()
    distant.settle()
    assert (distant.js("location.pathname"), distant.link["M"], distant.driver.title) == (
        "/shape",
        "7",
        "Shape · powerparts",
    )
    distant.act(distant.driver.back)
    assert (distant.js("location.pathname"), distant.box("M")) == ("/distributions", "7")


@pytest.mark.quick
def test_a_value_without_enter_is_in_all_that_share_hands_out(distant, tmp_path):
    distant.save_into(tmp_path)
    distant.js(SPY_ON_THE_CLIPBOARD)
    distant.fill("M", "7")
    distant.find("header [data-action=share]").click()
    distant.find("[data-export='table.csv']").click()
    distant.find("[data-action=copy-program]").click()
    assert "mean_length=7.0" in distant.until(lambda: distant.js("window.copied"))
    (saved,) = distant.until(lambda: list(tmp_path.glob("*_M=7_*.csv")))
    weights = [int(line.split(",")[0]) for line in saved.read_text().splitlines()[1:]]
    assert weights == pp.Boltzmann(2, 27_440, 7).sample(100, rng=1).weight.tolist()
    assert distant.find("#shared-link").text == distant.driver.current_url

    code = distant.until(lambda: distant.find("#shared-code").get_attribute("src"))
    distant.act(distant.driver.back)
    distant.until(lambda: "mean_length=50.0" in distant.find("#program").text)
    assert distant.find("#shared-link").text == distant.driver.current_url
    assert distant.until(lambda: distant.find("#shared-code").get_attribute("src")) != code


@pytest.mark.parametrize("ending", ["", Keys.ENTER])
def test_a_reload_keeps_what_was_just_typed(distant, ending):
    distant.delay(400)
    distant.fill("N", "123456", ending)
    distant.driver.refresh()
    distant.delay(0)
    distant.settle()
    assert distant.link["N"] == "123456"


def test_a_finger_that_scrolls_over_a_slider_leaves_it_alone(dashboard):
    def swipe(across, up):
        track = dashboard.find("[data-control=M] [type=range]").rect
        x, y = track["x"] + 20, track["y"] + 22
        path = [[{"x": x + across * step / 8, "y": y - up * step / 8}] for step in range(9)]
        events = [("touchStart", path[0]), *(("touchMove", each) for each in path[1:] if across or up)]
        for kind, points in [*events, ("touchEnd", [])]:
            dashboard.driver.execute_cdp_cmd(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": points}
            )
        dashboard.settle()
        return float(dashboard.link["M"])

    dashboard.resize(360, 560)
    dashboard.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    dashboard.open("/shape?diagrams=1")
    assert swipe(0, 0) < 2  # a tap
    dragged = swipe(60, 0)
    assert dragged > 20
    position = dashboard.find("[data-control=M] [type=range]").get_property("value")
    assert swipe(0, 60) == dragged
    assert dashboard.find("[data-control=M] [type=range]").get_property("value") == position
    assert dashboard.js("document.querySelector('.panel').scrollTop") > 0


def test_share_stops_play_and_a_new_tab_gets_the_typed_value(distant):
    distant.find("[data-action=play]").click()
    distant.until(lambda: "upto" in distant.link)
    distant.find("header [data-action=share]").click()
    distant.settle()
    assert distant.find("[data-action=play]").get_property("textContent") == "Play"
    assert distant.find("#shared-link").text == distant.driver.current_url

    distant.find("#share [data-action=close]").click()
    distant.js("window.open = () => ({ location: { replace: (link) => (window.opened = link) } })")
    distant.fill("M", "9")
    ActionChains(distant.driver).key_down(Keys.CONTROL).click(distant.find("a.next")).key_up(
        Keys.CONTROL
    ).perform()
    assert "/shape?q=2&N=58320&M=9" in distant.until(lambda: distant.js("window.opened"))


def test_quick_presses_all_count_and_a_held_key_keeps_within_webkits_limit(dashboard):
    dashboard.before_each_page("""window.changes = 0;
        for (const name of ["pushState", "replaceState"]) {
            const own = history[name].bind(history);
            history[name] = (...parts) => {
                if (++changes > 100) throw new DOMException("Too many changes", "SecurityError");
                own(...parts);
            };
        }""")
    dashboard.open("/?present=1")
    for _ in range(120):
        dashboard.keys("s")
    dashboard.settle()
    assert dashboard.link["upto"] == "121"
    dashboard.delay(300)
    dashboard.keys(Keys.ARROW_RIGHT * 5, Keys.ARROW_LEFT, Keys.ESCAPE * 2)
    dashboard.settle()
    assert (dashboard.link["scene"], "present" in dashboard.link) == ("4", False)
    assert dashboard.js("changes") < 100


def test_a_page_that_is_asked_for_in_an_outage_comes_after_it(address, dash_duo):
    dashboard = Dashboard(dash_duo.driver, address)
    dashboard.open(SMALL)
    for go, here, there in [
        (dashboard.find("a.next").click, "/distributions", "/shape"),
        (dashboard.driver.back, "/distributions", "/distributions"),
    ]:
        with outage(dashboard):
            go()
            dashboard.until(lambda: "not answering" in dashboard.notice)
            assert (dashboard.stale, dashboard.js("location.pathname")) == (True, here)
        dashboard.settle()
        assert (dashboard.notice, dashboard.js("location.pathname")) == ("", there)
        assert dashboard.find(f".page-{there[1:]}").is_displayed()


@needs_signals
def test_a_hung_server_is_reported_and_the_page_goes_on_with_it(dash_duo):
    with serving() as server:
        dashboard = Dashboard(dash_duo.driver, server.address)
        dashboard.open("/?present=1")
        os.kill(server.pid, signal.SIGSTOP)
        try:
            dashboard.keys(Keys.PAGE_DOWN * 3)
            dashboard.until(lambda: "not answering" in dashboard.notice)
        finally:
            os.kill(server.pid, signal.SIGCONT)
        dashboard.settle()
        assert (dashboard.notice, dashboard.link["scene"]) == ("", "3")


def test_a_refused_or_failed_download_leaves_the_dashboard_in_place(address, dash_duo, tmp_path):
    dashboard = Dashboard(dash_duo.driver, address)
    dashboard.save_into(tmp_path)
    dashboard.open("/?M=10000&N=1e14&size=1e7")  # the page shows one draw, and the sample is too large
    dashboard.find("header [data-action=share]").click()
    dashboard.find("[data-export='table.csv']").click()
    dashboard.until(lambda: "The nearest value that works" in status(dashboard))
    with outage(dashboard):
        dashboard.find("[data-export='table.csv']").click()
        dashboard.until(lambda: "nothing was saved" in status(dashboard))
    dashboard.until(lambda: not dashboard.find("#share-notice").text)
    assert (dashboard.js("location.pathname"), list(tmp_path.iterdir())) == ("/", [])


def test_impossible_settings_hand_out_nothing_but_their_link(distant, tmp_path):
    distant.save_into(tmp_path)
    distant.js(SPY_ON_THE_CLIPBOARD)
    distant.fill("N", "12500")
    distant.find("header [data-action=share]").click()
    for button in ("action=save-png", "action=save-table", "action=copy-program", "export='table.csv'"):
        distant.js("document.getElementById('share-status').textContent = ''")
        distant.find(f"[data-{button}]").click()
        distant.until(lambda: "nothing to hand out" in status(distant))
    assert "need a mean weight above" in distant.find("#share-notice").text
    assert (distant.js("window.copied"), list(tmp_path.iterdir())) == (None, [])
    distant.find("[data-action=copy-link]").click()
    assert "N=12500" in distant.until(lambda: distant.js("window.copied"))


@pytest.mark.parametrize("screen", [(1366, 768), (390, 600)])
def test_no_button_of_share_moves_while_its_replies_come(distant, screen):
    def shown(selector):
        return distant.js("document.querySelector(arguments[0]).checkVisibility()", selector)

    distant.resize(*screen)
    long_list = ",".join(map(str, range(1, 600, 3)))
    for link, weight, last_to_come in [
        (SMALL, "2e7", "#program"),
        (SMALL, "12500", "#share-notice"),
        (f"{SMALL}&M=4&N=3000&source={long_list}", "4000", "#share [data-doubt=long]"),
    ]:
        distant.visit(link)
        distant.js(WATCH_THE_BUTTONS_OF_SHARE)
        distant.fill("N", weight)
        distant.js("powerparts.share.share()")
        distant.until(lambda late=last_to_come: shown(late))
        distant.settle()
        places = distant.js("Object.values(placesOfButtons).map((each) => each.size)")
        assert places == [1] * 12
        distant.find("#share [data-action=close]").click()


def test_points_are_saved_once_the_whole_sample_has_come(dashboard, tmp_path):
    dashboard.save_into(tmp_path)
    dashboard.open("/joint?size=10")
    dashboard.fill("size", "3e6")
    dashboard.find("header [data-action=share]").click()
    dashboard.find("[data-action=save-table]").click()
    (saved,) = dashboard.until(lambda: list(tmp_path.glob("*size=3000000*.csv")))
    cells = [line.rpartition(",")[2] for line in saved.read_text("utf-8").splitlines() if '"Sample"' in line]
    assert 0.999 * 3e6 < sum(int(cell or 0) for cell in cells) <= 3e6


def test_a_fractional_q_keeps_the_focus_and_an_arrow_always_moves(dashboard):
    dashboard.open("/?q=1&N=60&M=2&fixed=1")
    dashboard.fill("q", "1.2")
    dashboard.until(lambda: dashboard.link["q"] == "1.2")  # after a pause, with the fine slider in q's place
    dashboard.keys("5", Keys.ENTER)
    dashboard.settle()
    assert (dashboard.link["q"], dashboard.js("document.activeElement.value")) == ("1.25", "1.25")
    slider = dashboard.find("[data-control=fixedlength] [type=range]")
    lengths = []
    for key in [Keys.ARROW_RIGHT] * 3 + [Keys.ARROW_LEFT] * 4:
        dashboard.act(lambda key=key: slider.send_keys(key))
        lengths.append(dashboard.link["M"])
    assert lengths == list("3454321")


def test_an_example_keeps_the_modes_and_fifty_parts_keep_the_source(dashboard):
    dashboard.open("/search?embed=1&scene=2")
    assert dashboard.find(".presets a").get_property("href").endswith("&embed=1&scene=2")
    dashboard.click(".presets a")
    assert [dashboard.link[name] for name in ("n", "embed", "scene")] == ["1729", "1", "2"]
    dashboard.visit("/?M=4&N=900&source=odd&fixed=1")
    dashboard.click("[data-link=further]")
    assert [dashboard.link[name] for name in ("M", "source", "fixed")] == ["50", "odd", "1"]


@pytest.mark.parametrize("size", [(1280, 800), (800, 700), (390, 844)], ids=str)
def test_a_sum_of_few_parts_is_written_out(dashboard, size):
    dashboard.resize(*size)
    dashboard.open("/?q=2&N=300&M=4&seed=4")
    assert dashboard.text("sum") == "N = 703 = 16² + 14² + 9² + 8² + 7² + 6² + 4² + 2² + 1²"
    title = "document.querySelector('.plot-diagram h3 > span')"
    assert dashboard.js(
        f"[{title}.scrollWidth - {title}.clientWidth, {title}.scrollHeight - {title}.clientHeight]"
    ) <= [0, 1]


def test_a_low_phone_shows_a_plot_and_can_put_the_sheet_away(dashboard):
    def plot_in_sight():
        top, stage = dashboard.find(".frame").rect["y"], dashboard.find(".stage").rect
        return stage["y"] + stage["height"] - top

    dashboard.resize(360, 560)
    dashboard.open("/")
    assert dashboard.find("[data-control=delta] [type=range]").rect["height"] >= 44
    for _ in range(2):
        assert plot_in_sight() >= 100
        dashboard.click("a.next")  # which scrolls down to it
        assert dashboard.js("document.querySelector('.stage').scrollTop") == 0
    with_sheet = plot_in_sight()
    dashboard.find(".handle").click()
    assert not dashboard.find("[data-control=M]").is_displayed()
    assert plot_in_sight() > with_sheet + 150
    dashboard.find(".handle").click()
    assert dashboard.find("[data-control=M]").is_displayed()


def test_a_range_is_typed_from_box_to_box_and_its_exceptions_are_listed(distant):
    distant.visit("/search?tab=scan&q=3&m=any")
    distant.fill("rangestart", "12000")
    distant.fill("rangeend", "2,000,000")
    distant.find("[data-unfolds=list]").click()
    distant.settle()
    assert (distant.box("rangestart"), distant.box("rangeend"), distant.notice) == ("12,000", "2×10⁶", "")
    expected = [f"{each:,}" for each in pp.exceptions(q=3).tolist() if each >= 12_000]
    assert distant.find("[data-text=listing]").text.split(" · ") == expected


@pytest.mark.parametrize(("screen", "mode"), [((1366, 768), 0), ((390, 844), 0), ((1024, 768), 1)])
def test_a_box_shows_all_fifteen_digits_of_a_weight(dashboard, screen, mode):
    boxes = "[...document.querySelectorAll('.box input')].filter((box) => box.offsetWidth)"
    dashboard.resize(*screen)
    for view, long_ones in [("tab=find", 1), ("tab=scan&theta=0.99999999999999", 2)]:
        dashboard.open(f"/search?{view}&n=888888888888888&m=1&present={mode}")
        assert dashboard.js(f"{boxes}.filter((box) => box.value.length === 19).length") == long_ones
        assert dashboard.js(f"{boxes}.filter((box) => box.scrollWidth > box.clientWidth).length") == 0


def test_multiplicities_and_a_least_part_are_typed_from_box_to_box(distant):
    distant.visit("/counting?q=1&n=30&m=any")
    distant.fill("multiplicities", "2, 3")
    top = distant.find("[data-control=multiplicities]").rect["y"]
    distant.until(lambda: "exactly 69 partitions" in distant.text("answer"))
    assert distant.find("[data-control=multiplicities]").rect["y"] == top
    distant.fill("minpart", "2")
    distant.fill("multiplicities", "2 or more")
    distant.find("[data-unfolds=list]").click()
    distant.settle()
    assert (distant.box("multiplicities"), distant.box("minpart"), distant.notice) == ("0,2..any", "2", "")
    expected = pp.count(30, multiplicities="2..any", min_part=2)
    assert f"exactly {expected} partitions" in distant.text("answer")


def test_a_list_of_coins_with_a_repeat_is_mended_by_its_button(distant):
    distant.visit("/counting?n=5&m=any")
    distant.find("[data-unfolds=settings]").click()
    distant.fill("source", "1, 1, 2, 3, 5", Keys.ENTER)
    distant.settle()
    distant.driver.find_element("xpath", "//*[starts-with(text(), 'Set q = 1')]").click()
    distant.settle()
    assert (distant.box("source"), distant.box("multiplicities"), distant.notice) == ("1,2,3,5", "1:2", "")
    assert "exactly 3 partitions" in distant.find(".answer").text
    distant.find("[data-name=multiplicities][data-value='']").click()
    distant.settle()
    assert "exactly 2 partitions" in distant.find(".answer").text
