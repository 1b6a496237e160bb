"""Gliding, the first picture, and browsers that lack something."""

import pytest
from browsing import Dashboard
from pixels import plots_on_screen
from selenium.webdriver import ActionChains, Keys

from powerparts._web.layout.shell import OLDEST_BROWSERS

# Each picture of the weight plot, as its bars and its words. The clock ticks evenly, on any machine.
RECORD = """(() => {
    const brush = CanvasRenderingContext2D.prototype;
    const { setTransform, fillRect, fillText } = brush;
    const [pictures, canvas] = [(window.pictures = []), document.querySelector("#weight + canvas")];
    const watch = (own, note) => function (...parts) {
        if (this.canvas === canvas) note(parts);
        own.apply(this, parts);
    };
    brush.setTransform = watch(setTransform, () => pictures.push({ boxes: "", words: {} }));
    brush.fillRect = watch(fillRect, (parts) => (pictures.at(-1).boxes += parts));
    brush.fillText = watch(fillText, ([words, x]) => (pictures.at(-1).words[words] = x));
    const nextBeat = requestAnimationFrame;
    let now = performance.now();
    performance.now = () => now;
    window.requestAnimationFrame = (task) => nextBeat(() => task((now += 8)));
})()"""
# Notes what had been asked for by the first picture, and every shift of the layout after it.
OPENING = """(() => {
    const { setTransform } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.setTransform = function (...matrix) {
        window.firstPicture ??= performance.now();
        setTransform.apply(this, matrix);
    };
    window.shifts = [];
    const note = (list) => shifts.push(...list.getEntries().map(({ startTime }) => startTime));
    new PerformanceObserver(note).observe({ type: "layout-shift" });
})()"""
FETCHED = """performance.getEntries().filter(({ transferSize }) => transferSize)
    .map(({ name, transferSize, startTime }) => [name, transferSize, startTime < firstPicture])"""


def pictures_after_typing(dashboard):
    dashboard.open("/distributions?size=300&N=1e7&exact=0")
    dashboard.js(RECORD)
    dashboard.type("N", "3e7")
    return dashboard.js("pictures")


def test_bars_and_axes_glide_and_a_number_in_words_does_not(dashboard):
    pictures = pictures_after_typing(dashboard)
    assert len({picture["boxes"] for picture in pictures}) >= 8
    titles = {words for picture in pictures for words in picture["words"] if "in bins of" in words}
    assert titles == {dashboard.find("#weight .annotation:nth-last-child(2)").text}
    places = [picture["words"]["2×10⁷"] for picture in pictures if "2×10⁷" in picture["words"]]
    assert len(set(places)) >= 8
    assert places == sorted(places, reverse=True)


def test_reduced_motion_turns_gliding_off(dashboard):
    dashboard.prefer("reduced-motion", "reduce")
    assert len({picture["boxes"] for picture in pictures_after_typing(dashboard)}) == 1


@pytest.mark.parametrize("link", ["/distributions?size=20000", "/shape?"])
def test_a_drag_ends_on_the_very_picture_of_its_link(dashboard, link):
    dashboard.open(link)
    dashboard.grab("M")
    for pixels in [-6] * 10 + [8] * 12:
        dashboard.pointer["x"] += pixels
        dashboard.mouse("mouseMoved")
    dashboard.release()
    dragged, words = plots_on_screen(dashboard), dashboard.find(".page").text
    assert float(dashboard.link["M"]) > 150
    dashboard.driver.refresh()
    dashboard.settle()
    assert dashboard.find(".page").text == words
    assert abs(plots_on_screen(dashboard) - dragged).max() <= 2


def test_words_do_not_shake_the_plots_in_a_drag(dashboard):
    dashboard.open("/distributions?size=2000")
    tops = dashboard.js("""(() => {
        const slider = document.querySelector("[data-control=M] [type=range]");
        const answer = document.querySelector(".answer");
        const top = () => document.querySelector(".frame").getBoundingClientRect().top;
        const before = top();
        slider.dispatchEvent(new Event("input"));
        answer.append(answer.textContent);
        return [before, top()];
    })()""")
    assert tops[0] == tops[1]
    dashboard.until(lambda: dashboard.js("document.querySelector('.answer').style.height") == "")


@pytest.mark.parametrize(
    ("screen", "mode"), [((390, 844), ""), ((1366, 768), ""), ((1366, 768), "present=1")]
)
def test_a_new_chip_moves_no_control_from_under_the_pointer(dashboard, screen, mode):
    def top(selector):
        return dashboard.find(selector).rect["y"]

    dashboard.resize(*screen)
    dashboard.open(f"/shape?{mode}")
    before = top("[data-action=resample]")
    dashboard.press("resample")
    chips = "" if mode else "Seed: 2"  # Present has none
    assert (top("[data-action=resample]"), dashboard.find(".chips").text) == (before, chips)
    if not mode:
        dashboard.open("/shape")
        dashboard.grab("diagrams")
        before = top("[data-control=diagrams]")
        dashboard.pull(30)
        assert top("[data-control=diagrams]") == before
        assert dashboard.js("document.querySelector('.chips').childElementCount") == 1


def test_the_first_picture_comes_before_the_libraries_and_nothing_shifts_after_it(dashboard):
    dashboard.before_each_page(OPENING)
    dashboard.driver.execute_cdp_cmd("Network.clearBrowserCache", {})
    dashboard.open("/distributions")
    fetched = dashboard.js(FETCHED)
    assert 200_000 < sum(size for _, size, is_early in fetched if is_early) <= 500_000
    assert [is_early for name, _, is_early in fetched if "_plotly" in name] == [False]
    assert not [name for name, *_ in fetched if "mathjax" in name or "markdown" in name]
    assert dashboard.js("shifts.filter((time) => time > firstPicture + 50)") == []

    dashboard.find("[data-unfolds=theorem]").click()
    height = "document.querySelector('[data-fold=theorem]').offsetHeight"
    reserved = dashboard.js(height)
    dashboard.until(
        lambda: dashboard.js(
            "[...document.querySelectorAll('.theorem')].every((t) => t.querySelector('svg'))"
        )
    )
    dashboard.next_paint()
    assert dashboard.js(height) == reserved


def test_the_page_works_until_plotly_comes_and_then_hands_over(address, dash_duo):
    dashboard = Dashboard(dash_duo.driver, address)
    dashboard.driver.execute_cdp_cmd("Network.enable", {})
    dashboard.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": ["*_plotly*"]})
    dashboard.driver.get(f"{address}/joint?size=500")
    dashboard.find("[data-surface=canvas]")
    before = plots_on_screen(dashboard)
    dashboard.find("[data-control=M] [type=range]").send_keys(Keys.ARROW_LEFT * 9)
    dashboard.until(lambda: dashboard.link.get("M") == "18")
    assert (plots_on_screen(dashboard) != before).mean() > 0.05
    dashboard.find("[data-value=levels]").click()
    dashboard.until(lambda: dashboard.find(".instead").text == "Loading this plot…")
    dashboard.driver.execute_cdp_cmd("Network.setBlockedURLs", {"urls": []})
    dashboard.settle()
    assert dashboard.find("#joint .contour").is_displayed()


def test_a_zoom_gets_ticks_of_its_own_and_a_double_click_undoes_it(dashboard):
    def ticks():
        return dashboard.js(
            "[...document.querySelectorAll('#length g.xtick')].map((tick) => tick.textContent)"
        )

    # A browser without a screen reports no mouse.
    dashboard.before_each_page("""const media = matchMedia;
        matchMedia = (query) => media(query === "(pointer: fine)" ? "all" : query);""")
    dashboard.open("/distributions?size=500&M=20")
    dashboard.type("M", "50")
    area = dashboard.find("#length .nsewdrag")
    assert ticks() == ["20", "40", "60", "80"]
    ActionChains(dashboard.driver).drag_and_drop_by_offset(area, 60, 80).perform()
    dashboard.until(lambda: ticks() == ["52", "54", "56", "58"])
    assert dashboard.driver.execute_async_script(
        "powerparts.plots.atRest().then(arguments[0])"
    )  # as in an export
    assert ticks()[0] == "52"
    ActionChains(dashboard.driver).pause(0.4).double_click(area).perform()
    dashboard.until(lambda: ticks() == ["20", "40", "60", "80"])


def test_a_browser_that_lacks_something_is_told_so_and_still_drags(dashboard):
    dashboard.before_each_page("""
        delete Element.prototype.checkVisibility;
        delete Element.prototype.ariaValueNow;
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, options) {
            return kind.includes("webgl") ? null : getContext.call(this, kind, options);
        };""")
    dashboard.open("/joint?size=100&present=1")
    dashboard.grab("M")
    dashboard.pull(-30)
    dashboard.release()
    dashboard.act(ActionChains(dashboard.driver).send_keys("r").perform)
    assert (float(dashboard.link["M"]) < 50, dashboard.link["seed"]) == (True, "2")
    dashboard.find("[data-value=surface]").click()
    dashboard.until(lambda: "no WebGL" in dashboard.find(".instead").text)
    dashboard.choose("tab", "heat")
    assert not dashboard.find(".instead").is_displayed()

    warning = dashboard.find(".old-browser")
    assert not warning.is_displayed()
    sheet = "[...document.styleSheets].find(({ href }) => href?.includes('support'))"
    dashboard.js(f"{sheet}.deleteRule(1)")  # as a browser does that cannot read the @supports rule
    assert OLDEST_BROWSERS in warning.text
