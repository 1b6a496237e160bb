"""The dashboard in Chromium. Each test also checks that the console stays clean."""

import numpy as np
import pytest
from browsing import Dashboard
from frames import every_page, has_plots
from selenium.webdriver import ActionChains, Keys
from serving import serving

import powerparts as pp


def plotted_lengths(dashboard):
    bars = dashboard.trace("length", "Sample")
    return {round(x): y for x, y in zip(bars["x"], bars["y"], strict=True) if y}


def drawn_lengths(size, *targets, seed=1, method="fast", **options):
    lengths = pp.Boltzmann(*targets, **options).sample(size, rng=seed, method=method).length
    values, counts = np.unique(lengths, return_counts=True)
    return dict(zip(values.tolist(), (counts / size).tolist(), strict=True))


def test_each_slider_redraws_while_its_thumb_is_held(dashboard):
    dashboard.open("/distributions?q=2&N=12500&M=5&size=300")
    for name in ("q", "N", "M", "delta"):
        dashboard.grab(name)
        for _ in range(2):
            before = dashboard.link[name]
            dashboard.pull(30 if name in ("q", "delta") else 12)
            link = dashboard.link
            assert float(link[name]) > float(before)
            targets = int(link["q"]), float(link["N"]), float(link["M"])
            assert plotted_lengths(dashboard) == drawn_lengths(300, *targets, delta=float(link["delta"]))
        dashboard.release()


@pytest.mark.quick
def test_holding_kappa_survives_a_drag_of_q_to_its_end_and_back(dashboard):
    dashboard.open("/?M=50")
    dashboard.grab("q")
    dashboard.pull(210)
    assert (dashboard.box("q"), dashboard.box("N"), dashboard.text("kappa")) == ("10", "10¹⁵", "0.0125")
    assert float(dashboard.box("M")) == pytest.approx((0.0125 * 1e15) ** (1 / 11), rel=1e-3)
    dashboard.pull(-210)
    dashboard.release()
    assert [dashboard.box(name) for name in "qNM"] == ["2", "10⁷", "50"]


def test_an_impossible_setting_keeps_the_picture_and_offers_a_way_out(dashboard):
    dashboard.open("/distributions?hold=0&size=500")
    before = plotted_lengths(dashboard)
    dashboard.type("q", "4")
    assert dashboard.stale
    assert "50 distinct fourth powers need a mean weight above 65,666,665" in dashboard.notice
    assert plotted_lengths(dashboard) == before
    dashboard.press("offer")
    assert (dashboard.stale, dashboard.notice, dashboard.box("N")) == (False, "", "6.57×10⁷")
    assert plotted_lengths(dashboard) == drawn_lengths(500, 4, 6.57e7, 50)


def test_boxes_show_what_they_understood_and_keep_what_they_did_not(dashboard):
    dashboard.open("/distributions?size=100&utm_source=slide&delta=<img src=x>")
    assert "In the link, delta: '<img src=x>' is not a number" in dashboard.notice
    dashboard.press("dismiss")
    assert dashboard.notice == ""
    dashboard.type("N", "2,5·10^8")
    assert (dashboard.box("N"), dashboard.link["N"]) == ("2.5×10⁸", "2.5e8")
    dashboard.find("[data-control=M] input").click()
    assert dashboard.js("getSelection().toString()") == "50"
    dashboard.type("N", "lots")
    assert (dashboard.box("N"), dashboard.link["N"], dashboard.stale) == ("lots", "2.5e8", False)
    assert "'lots' is not a number" in dashboard.notice
    dashboard.type("seed", "9007199254740992")
    dashboard.press("resample")
    assert dashboard.box("seed") == dashboard.link["seed"] == "9007199254740993"
    assert plotted_lengths(dashboard) == drawn_lengths(100, 2, 2.5e8, 50, seed=9007199254740993)


def test_a_histogram_builds_from_one_draw(dashboard):
    dashboard.open("/distributions?N=12500&M=5&size=12")
    for action, size in [("reset", 1), ("step", 2), ("step", 3), ("all", 12), ("reset", 1)]:
        dashboard.press(action)
        assert plotted_lengths(dashboard) == drawn_lengths(size, 2, 12500, 5)
    dashboard.find("[data-action=play]").click()
    seen = set()
    dashboard.until(lambda: seen.add(dashboard.text("progress")) or "12 draws" in seen)
    dashboard.settle()
    assert len(seen) > 5
    assert dashboard.find("[data-action=play]").text == "Play"
    assert plotted_lengths(dashboard) == drawn_lengths(12, 2, 12500, 5)


def test_a_large_sample_refines_to_its_full_size(dashboard):
    dashboard.open("/distributions?N=12500&M=5&size=10")
    dashboard.js("""new MutationObserver(([{ target }]) => (window.seen ??= []).push(target.value))
        .observe(document.querySelector("progress"), { attributeFilter: ["value"] })""")
    dashboard.type("size", "1e7")
    progress = dashboard.js("seen")
    assert progress == sorted(progress)
    assert progress[0] < 0.5
    assert dashboard.text("progress") == "10,000,000 draws"
    assert not dashboard.find("progress").is_displayed()


def test_choices_layers_and_theme(dashboard):
    dashboard.open("/distributions?N=12500&M=5&size=200")
    dashboard.choose("calibration", "crude")
    dashboard.choose("method", "paper")
    assert plotted_lengths(dashboard) == drawn_lengths(200, 2, 12500, 5, calibration="crude", method="paper")
    dashboard.choose("normal")
    assert [dashboard.trace("length", name)["visible"] for name in ("Normal", "Poisson")] == [False, True]
    colour = dashboard.trace("length", "Poisson")["line"]["color"]
    dashboard.find("[data-action=theme]").click()
    dashboard.until(lambda: dashboard.trace("length", "Poisson")["line"]["color"] != colour)


def test_settings_follow_between_pages_and_through_back_and_reload(dashboard):
    dashboard.open("/?M=50")
    dashboard.find("[data-unfolds=examples]").click()
    dashboard.click("a[href*='N=12500']")
    dashboard.type("seed", "7")
    dashboard.click("nav a[href*='/joint']")
    assert (dashboard.box("N"), dashboard.box("seed")) == ("12,500", "7")
    dashboard.type("seed", "8")
    dashboard.act(dashboard.driver.back)
    assert (dashboard.js("location.pathname"), dashboard.box("seed")) == ("/joint", "7")
    dashboard.act(dashboard.driver.back)
    assert (dashboard.js("location.pathname"), dashboard.box("seed")) == ("/distributions", "7")
    before = plotted_lengths(dashboard)
    dashboard.driver.refresh()
    dashboard.settle()
    assert plotted_lengths(dashboard) == before
    dashboard.act(dashboard.driver.back)
    dashboard.act(dashboard.driver.back)
    dashboard.click("a[href^='/?q=1'][data-link=preset]")
    assert dashboard.box("q") == "1"
    assert dashboard.trace("diagram", "Cells")["x"]
    dashboard.act(dashboard.driver.back)
    assert dashboard.box("q") == "2"


def test_pointing_at_a_diagram_names_its_part(dashboard):
    dashboard.open("/shape?diagrams=1")
    ActionChains(dashboard.driver).move_to_element(dashboard.find("#shapes .nsewdrag")).perform()
    root, value = dashboard.find(".hovertext").text.replace(",", "").split("² = ")
    assert int(root) ** 2 == int(value) in pp.Boltzmann(2, 1e7, 50).partitions(1, rng=1)[0]


def test_the_joint_views_hold_the_same_draws(dashboard):
    dashboard.open("/joint?size=200")
    for view, kind in [("levels", "contour"), ("surface", "surface"), ("heat", "heatmap")]:
        dashboard.choose("tab", view)
        cells = dashboard.trace("joint", "Sample")
        assert (cells["type"], np.nansum(np.array(cells["z"], float))) == (kind, 200)
    dashboard.grab("holds")
    dashboard.pull(40)
    dashboard.release()
    assert float(dashboard.text("coverage-0")[:-1]) == pytest.approx(
        100 - 100 * float(dashboard.link["alpha"])
    )
    assert float(dashboard.link["alpha"]) < 0.05


def test_late_layers_follow_a_drag_and_tabs_swap_the_plots(dashboard):
    dashboard.open("/extremes?size=100")
    dashboard.choose("tab", "convergence")
    assert len(dashboard.trace("largest", "Gumbel")["y"]) == 11
    dashboard.grab("M")
    dashboard.pull(-40)
    dashboard.release()
    law = pp.Boltzmann(2, float(dashboard.link["N"]), float(dashboard.link["M"])).exact.smallest
    assert dashboard.trace("smallest", "Theorem 4.4, now")["y"] == pytest.approx([law.cdf(1)], rel=0.1)
    dashboard.choose("tab", "growth")
    assert [dashboard.find(f"#{name}").is_displayed() for name in ("growth", "largest")] == [True, False]
    dashboard.click("nav a[href*='/paper']")
    assert "0.1 68,555 ✓ 1,890,625 ✓ 1,962,801 ✓" in dashboard.find(".page").text


def test_a_page_reached_by_the_menu_has_its_own_formulas(dashboard):
    def formulas():
        if not dashboard.find("[data-fold=theorem]").is_displayed():
            dashboard.find("[data-unfolds=theorem]").click()
        glyphs = "[...document.querySelectorAll('.theorem use')].map((glyph) => glyph.dataset.c)"
        dashboard.until(lambda: dashboard.js(glyphs))
        dashboard.next_paint()
        return dashboard.js(glyphs)

    dashboard.open("/counting")
    own = formulas()
    dashboard.open("/search")
    assert formulas() != own
    dashboard.click("nav a[href*='/counting']")
    dashboard.until(lambda: formulas() == own)
    dashboard.visit("/counting?n=77")  # Dash builds the same page anew
    dashboard.until(lambda: formulas() == own)


def test_a_long_search_shows_its_cost_runs_and_stops_with_its_results_kept(dashboard):
    dashboard.open("/search?tab=scan&method=paper&n=100000&m=4&theta=1.03")
    assert dashboard.text("forecast").startswith("It would give up after")
    assert dashboard.text("progress").endswith("paused")

    def found():
        return sum(row.count(3) for row in dashboard.trace("map", "Weights")["z"])

    before = found()
    dashboard.find("[data-action=run]").click()
    dashboard.until(lambda: found() > 2 * before)
    dashboard.press("stop")
    kept = found()
    assert int(dashboard.link["rounds"]) < 2500
    dashboard.driver.refresh()
    dashboard.settle()
    assert found() == kept > 2 * before
    dashboard.click("a[href*='n=61917364224']")
    assert dashboard.text("title") == "61,917,364,224 = 133⁵ + 110⁵ + 84⁵ + 27⁵"


def test_other_ensembles_label_or_hide_the_limit_laws(dashboard):
    dashboard.open("/distributions?N=3000&M=5&size=300")
    assert "conjecture" not in dashboard.find(".page").text
    dashboard.type("repeats", "any")
    assert plotted_lengths(dashboard) == drawn_lengths(300, 2, 3000, 5, max_multiplicity=None)
    assert "conjecture" in dashboard.find(".page").text
    dashboard.choose("real")
    dashboard.grab("fineq")
    dashboard.pull(-12)
    dashboard.release()
    assert 1 < float(dashboard.link["q"]) < 2
    dashboard.choose("free")
    plotted = dashboard.js("powerparts.plots.figureOf(document.getElementById('weight')).data")
    assert {each["meta"] for each in plotted} == {"sample", "exact"}


def test_pages_fit_their_screens_and_ask_no_other_host(dashboard):
    dashboard.open("/no/such/page?q=1")
    assert "There is no page at this address" in dashboard.find(".stage").text
    overflow = "[...document.querySelectorAll('html, .stage, .panel')].map((e) => e.scroll{0} - e.client{0})"
    for path in every_page(has_plots):
        dashboard.resize(1366, 768)
        dashboard.click(f"nav a[href*='{path}?']")
        assert dashboard.link["q"] == "1"
        assert dashboard.js(overflow.format("Height")) == [0, 0, 0], path
        dashboard.resize(390, 844)
        dashboard.until(lambda: dashboard.js(overflow.format("Width")) == [0, 0, 0])
    dashboard.find("[data-unfolds=theorem]").click()
    dashboard.find("mjx-container")
    fetched = dashboard.js("performance.getEntriesByType('resource').map((entry) => entry.name)")
    assert fetched
    assert [name for name in fetched if not name.startswith(dashboard.address)] == []


def test_the_page_recovers_when_the_server_comes_back(dash_duo):
    with serving() as server:
        dashboard = Dashboard(dash_duo.driver, server.address)
        dashboard.open("/distributions?size=100")
    dashboard.find("[data-action=resample]").click()
    dashboard.until(lambda: "not answering" in dashboard.notice)
    with serving("--port", server.address.rpartition(":")[2]):
        dashboard.until(lambda: not dashboard.stale)
        dashboard.settle()
        assert plotted_lengths(dashboard) == drawn_lengths(100, 2, 1e7, 50, seed=2)


def test_a_pasted_column_becomes_a_source(dashboard):
    dashboard.open("/?q=1&N=100&M=9&repeats=any")
    box = dashboard.reach("[data-control=source] input")
    paste = """(() => {
        const clipboardData = new DataTransfer();
        clipboardData.setData("text", arguments[1]);
        arguments[0].focus();
        arguments[0].dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
    })()"""
    dashboard.js(paste, box, "50\r\n1\r\n5\r\n1,000\r\n")
    dashboard.act(lambda: box.send_keys(Keys.ENTER))
    assert dashboard.link["source"] == dashboard.box("source") == "1,5,50,1000"
    dashboard.js("arguments[0].select()", box)
    dashboard.js(paste, box, "\n".join(map(str, range(1, 20_000))))  # more than a request may hold
    dashboard.act(lambda: box.send_keys(Keys.ENTER))
    assert "too long for a link" in dashboard.notice
    dashboard.choose("source", "primes")
    assert (dashboard.box("source"), dashboard.notice) == ("primes", "")


def test_fixing_renames_the_sliders_and_an_empty_space_has_a_way_out(dashboard):
    dashboard.open("/?q=2&N=1007&M=3")
    dashboard.choose("fixed")
    assert "7 modulo 8" in dashboard.notice
    assert [dashboard.find(f"[data-control={name}]").is_displayed() for name in ("N", "fixedweight")] == [
        False,
        True,
    ]
    dashboard.press("offer")
    assert (dashboard.box("fixedweight"), dashboard.stale) == ("1,006", False)
    assert sum(dashboard.trace("diagram", "Parts")["x"]) == 1006
    dashboard.grab("fixedlength")
    dashboard.pull(20)
    dashboard.release()
    parts = dashboard.trace("diagram", "Parts")["x"]
    assert (sum(parts), len(parts)) == (float(dashboard.link["N"]), int(dashboard.link["M"]))
