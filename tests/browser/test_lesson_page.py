"""A lesson's own page in a browser, with no server."""

import base64
import io
import json
from html import escape

import numpy as np
import pytest
from browsing import PATIENCE, THUMB, Dashboard
from dash.testing.wait import until
from engines import Driven
from frames import SCENES, answer
from geometry import FAULTS_ON_SCREEN
from offline import COLOURS, IS_PAINTED, LINK_SHOWN, write_page
from PIL import Image
from pixels import strays
from selenium.webdriver import Keys

HOSTILE = "<img src=x onerror=window.ran=1></script><!--<script>window.ran=1</script> \"$script' &amp;"
LESSON = f"""# {HOSTILE}
{HOSTILE}

## Which curve will fit?
/distributions?q=2&N=12500&M=5&size=200&hide=1&slide=q

## {HOSTILE}
/shap

{HOSTILE}

## Is 50 a sum?
/search?n=50&m=2&hide=1&slide=none

## What does the old curve do?
/distributions?size=200&pin=M%3D30%26size%3D10&slide=none

Press Play, and New sample.
"""
CURVES_SHOW = """powerparts.plots.figureOf(document.getElementById("weight")).data
    .some((trace) => trace.visible && trace.meta === "limit")"""
QUESTION = "document.querySelector('[data-tour=question]').textContent"
# Where two places suit a curve's name equally well, rounding may choose the other, so names are left out.
PAINT_ALIKE = """(() => {
    const { show } = powerparts.Plot.prototype;
    powerparts.Plot.prototype.show = function (figure, motion) {
        figure.layout.meta.labels = [];
        show.call(this, figure, motion);
    };
    const size = "flex: none !important; width: 500px; height: 400px; min-height: 0 !important";
    document.head.insertAdjacentHTML("beforeend", `<style>.frame { ${size} }</style>`);
})()"""
HAS_THAT_SIZE = """[...document.querySelectorAll(".frame")].filter((frame) => frame.offsetParent)
    .every((frame) => frame.querySelector(":scope > canvas").width === 500)"""
CANVASES = """[...document.querySelectorAll(".frame")].filter((frame) => frame.offsetParent)
    .map((frame) => frame.querySelector(":scope > canvas").toDataURL().split(",")[1])"""
pytestmark = pytest.mark.usefixtures("in_app")


@pytest.fixture(scope="module")
def small_page(tmp_path_factory):
    return write_page(tmp_path_factory.mktemp("lesson"), LESSON)


@pytest.fixture
def page(dash_duo):
    yield Dashboard(dash_duo.driver, "")
    dash_duo.driver.execute_script("localStorage.clear()")
    assert dash_duo.get_logs() == []  # a request that the page's policy has refused would be here


def show(page, file, scene=1):
    page.driver.get(f"{file.as_uri()}#{scene}")
    page.until_js(f"{QUESTION}.startsWith('{scene}/') && {IS_PAINTED}")
    page.next_paint()


def use_the_small_page(browser, file):
    """A drag, the reveal, the other scenes and the theme, from a file and then in a course page's frame."""

    def wait(expression):
        until(lambda: browser.js(expression), PATIENCE, poll=0.05)

    def press(key):
        browser.keys({"type": "keyDown", "value": key}, {"type": "keyUp", "value": key})

    def move(point, **options):
        return {"type": "pointerMove", "x": round(point["x"]), "y": round(point["y"]), **options}

    down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
    browser.go(file.as_uri())
    wait(IS_PAINTED)
    assert browser.js(COLOURS) > 100
    start, end = (browser.js(f"({THUMB})('q', {at})") for at in (2, 4))
    browser.mouse(move(start), down, move(end, duration=300), up)
    wait(f"{LINK_SHOWN}.includes('q=4&')")
    assert not browser.js(CURVES_SHOW)
    press(Keys.PAGE_DOWN)
    wait(CURVES_SHOW)
    shown = browser.js("document.querySelector('.answer').innerText").replace("\u00a0", " ")
    assert shown == answer(browser.js(LINK_SHOWN)).replace("\u00a0", " ")
    press(Keys.PAGE_DOWN)
    wait("document.querySelector('.tour mark')?.textContent.includes('is not a page')")
    assert browser.js(f"[document.title, {QUESTION}, window.ran]") == [HOSTILE, f"2/4  {HOSTILE}", None]
    browser.js("document.querySelector('[data-action=theme]').click()")
    assert browser.js("document.documentElement.dataset.theme") == "dark"
    assert browser.js("performance.getEntriesByType('resource')") == []
    assert browser.js("document.querySelector('.old-browser').offsetHeight") == 0

    course = file.with_name("course.html")
    inside = escape(file.read_text(encoding="utf-8-sig"))
    course.write_text(
        f'<meta charset="utf-8"><iframe width="900" height="600" srcdoc="{inside}"></iframe>',
        encoding="utf-8",
    )
    browser.go(course.as_uri())
    in_frame = "frames[0].document.querySelector"
    wait(f"{in_frame}('[data-surface=canvas]') !== null")
    browser.js(f"{in_frame}('[data-scene=\"3\"]').click()")
    wait(f"{in_frame}('.page-search') !== null")


@pytest.mark.quick
def test_it_works_in_chromium_with_no_network(page, small_page):
    page.delay(0, offline=True)
    use_the_small_page(Driven(page.driver), small_page)


def test_it_works_in_firefox(firefox, small_page):
    use_the_small_page(firefox, small_page)
    assert [event for event in firefox.remote.events if event["params"]["level"] == "error"] == []


def test_it_works_in_webkit(webkit, small_page):
    use_the_small_page(webkit, small_page)


def test_it_works_in_a_frame_that_allows_scripts_alone(page, small_page):
    course = small_page.with_name("strict.html")
    course.write_text('<iframe src="page.html#3" sandbox="allow-scripts" width="900" height="600"></iframe>')
    page.driver.get(course.as_uri())
    page.driver.switch_to.frame(0)
    page.until_js(IS_PAINTED)
    assert not page.find(".answer").is_displayed()
    page.find(".frame").click()  # a tap on the covered plot
    page.until(page.find(".answer").is_displayed)
    page.find("[data-tour=next]").click()
    page.until_js(f"{QUESTION}.startsWith('4/') && {IS_PAINTED}")
    page.driver.switch_to.default_content()


def test_play_samples_and_pinned_curves(page, small_page):
    show(page, small_page, 4)
    page.until_js(
        "powerparts.plots.figureOf(document.getElementById('length')).data.at(-1).name.endsWith('pinned')"
    )
    page.find("[data-name=present]").click()
    page.keys("r")
    assert "seed=2" in page.js(LINK_SHOWN)
    page.keys(" ")
    page.until(lambda: page.text("progress") == "3 of 200 draws")
    page.keys(" ")
    assert page.find("[data-action=play]").text == "Play"
    page.keys(Keys.ESCAPE)
    assert page.find("header").is_displayed()


def test_a_file_that_is_cut_short_keeps_its_first_scenes(page, small_page, tmp_path):
    (tmp_path / "short.html").write_bytes(small_page.read_bytes()[:-100])
    show(page, tmp_path / "short.html", 3)
    page.find("#contents [data-scene='4']").click()
    assert page.find(".tour mark").text.startswith("This scene is missing from the file")


def test_each_scene_is_painted_as_the_dashboard_paints_its_link(page, address, tour_page):
    def canvases():
        page.js(PAINT_ALIKE)
        page.until_js(HAS_THAT_SIZE)
        pictures = (Image.open(io.BytesIO(base64.b64decode(each))) for each in page.js(CANVASES))
        return [np.array(picture.convert("RGB"), np.int16) for picture in pictures]

    found = {}
    for number in range(1, len(SCENES) + 1):
        show(page, tour_page, number)
        page.find("[type=range]").send_keys(Keys.ARROW_RIGHT)
        link, stored = page.js(LINK_SHOWN), canvases()
        Dashboard(page.driver, address).open(link)
        found[link] = max(strays(*pair) for pair in zip(stored, canvases(), strict=True))
    assert max(found.values()) <= 40, json.dumps(found, indent=1)


@pytest.mark.parametrize("screen", [(1024, 768), (1280, 720), (1920, 1080)], ids=str)
def test_every_scene_fits_the_projector(page, tour_page, screen):
    page.resize(*screen)
    show(page, tour_page)
    page.find("[data-name=present]").click()
    faults = {}
    for number in range(1, len(SCENES) + 1):
        page.until_js(f"{QUESTION}.startsWith('{number}/') && {IS_PAINTED}")
        faults[number] = page.js(FAULTS_ON_SCREEN)
        page.keys(Keys.PAGE_DOWN)
    assert {number: each for number, each in faults.items() if each} == {}


def test_a_finger_drags_on_a_phone_with_the_plot_in_view(page, tour_page):
    page.resize(390, 844, 2)
    page.driver.execute_cdp_cmd("Emulation.setTouchEmulationEnabled", {"enabled": True})
    for number in range(1, len(SCENES) + 1):
        show(page, tour_page, number)
        before = page.js(LINK_SHOWN)
        thumb = page.js(f"({THUMB})(document.querySelector('.control').dataset.control)")
        for kind, pixels in [("touchStart", 0), *(("touchMove", 10 * step) for step in range(1, 6))]:
            touch = {"type": kind, "touchPoints": [thumb | {"x": thumb["x"] + pixels}]}
            page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", touch)
        page.driver.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.until_js(f"{LINK_SHOWN} !== arguments[0]", before)
        tops = page.js(
            "[...document.querySelectorAll('.frame')].map((each) => each.getBoundingClientRect().top)"
        )
        assert min(tops) + 200 < page.js("document.querySelector('.panel').getBoundingClientRect().top")
        assert page.js("document.documentElement.scrollWidth") == 390


def test_a_screen_reader_gets_each_plot_and_each_slider(page, tour_page):
    problems = []
    for number in range(1, len(SCENES) + 1):
        show(page, tour_page, number)
        page.find("[data-action=theme]").click()
        before = page.find(".graph").get_attribute("aria-label")
        slider = page.find("[type=range]")
        slider.send_keys(Keys.ARROW_LEFT, Keys.ARROW_LEFT)
        assert slider.get_attribute("aria-valuetext") == page.find("output").text
        assert before != page.find(".graph").get_attribute("aria-label")
        assert before.startswith("Across: ")
        problems += page.serious_violations()
    assert sorted(set(problems)) == []
