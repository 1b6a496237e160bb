"""Links, the tour, presenting, pinning, exports and accessibility."""

import pytest
from browsing import PLOTS
from frames import SCENES, finished
from selenium.webdriver import ActionChains, Keys

from powerparts._web.layout.menu import story


def press(dashboard, key):
    dashboard.act(ActionChains(dashboard.driver).send_keys(key).perform)


@pytest.mark.usefixtures("in_app")
def test_every_scene_opens():
    assert len(SCENES) == 10
    assert {finished(f"{scene.link}&size=10")["notice"] for scene in SCENES} == {""}


def test_a_drag_is_one_step_back_and_the_link_restores_pins_and_locks(dashboard):
    dashboard.open("/distributions?size=200&normal=0")
    before, entries = dashboard.trace("length", "Poisson"), dashboard.js("history.length")
    dashboard.press("pin")
    dashboard.grab("M")
    for _ in range(3):
        dashboard.pull(4)
    dashboard.release()
    assert dashboard.js("history.length") == entries + 2
    dashboard.press("lock")
    axis = "document.getElementById('length').layout.xaxis.range.join()"
    dashboard.type("M", "20")
    dashboard.until(lambda: float(dashboard.js(axis).split(",")[0]) > 20)
    locked = dashboard.js(axis)
    dashboard.driver.refresh()
    dashboard.settle()
    dashboard.until(
        lambda: (
            dashboard.js(axis) == locked
            and dashboard.js("document.getElementById('length').data.at(-1).name").endswith("pinned")
        )
    )
    assert dashboard.trace("length", "Poisson, pinned")["x"] == before["x"]
    assert not dashboard.trace("length", "Normal")["visible"]
    for _ in range(3):
        dashboard.act(dashboard.driver.back)
    assert dashboard.box("M") == "50"


def test_the_tour_by_keyboard_while_presenting(dashboard):
    dashboard.resize(1280, 720)
    dashboard.open("/?present=1")
    for index, scene in enumerate(SCENES):
        press(dashboard, Keys.PAGE_DOWN)
        assert scene.question in dashboard.find(".tour").text
        assert (
            dashboard.js(
                "document.querySelector('.stage').scrollHeight - "
                "document.querySelector('.stage').clientHeight"
            )
            == 0
        )
        assert set(dashboard.js(f"{PLOTS}.map((graph) => graph.layout.font.size)")) == {18}
        if index == 0:
            press(dashboard, "s")
            press(dashboard, "r")
            assert (dashboard.link["upto"], dashboard.link["seed"]) == ("2", "2")
    press(dashboard, Keys.ESCAPE)
    assert dashboard.find("header").is_displayed()


def test_a_presenters_link_can_be_played_on_a_phone(dashboard):
    dashboard.resize(390, 844)
    dashboard.open("/?present=1&scene=2")
    plot, panel = (dashboard.find(selector).rect for selector in ("#diagram", ".panel"))
    assert plot["y"] + plot["height"] < panel["y"]
    dashboard.press("step")
    assert dashboard.link["upto"] == "2"


def test_sharing_and_saving(dashboard, tmp_path):
    dashboard.save_into(tmp_path)
    dashboard.open("/shape?diagrams=1&compare=1&seed=9007199254740993")
    dashboard.find("header [data-action=share]").click()
    dashboard.until(lambda: dashboard.js("document.getElementById('shared-code').naturalWidth"))
    assert dashboard.find("#shared-link").text == dashboard.driver.current_url
    dashboard.js("navigator.clipboard.writeText = async (text) => (window.copied = text)")
    dashboard.find("[data-action=copy-embed]").click()
    assert all(word in dashboard.js("copied") for word in ("<iframe", "seed=9007199254740993", "embed=1"))
    dashboard.find("[data-action=save-csv]").click()
    saved = tmp_path / "powerparts-plotted.csv"
    dashboard.until(saved.exists)
    assert saved.read_text("utf-8").startswith(f"# {dashboard.driver.current_url}\nplot,curve,x,y,z\n")
    assert 'shapes,"Limit shape",0,1' in saved.read_text("utf-8")
    dashboard.open("/shape?embed=1")
    assert not dashboard.find("header").is_displayed()
    assert "embed" not in dashboard.find("[data-link=whole]").get_property("href")


def test_play_advances_with_two_seconds_of_latency(dashboard):
    dashboard.open("/distributions?size=50&upto=1")
    dashboard.driver.set_network_conditions(latency=2000, throughput=-1)
    dashboard.find("[data-action=play]").click()
    dashboard.until(lambda: dashboard.text("progress") == "3 of 50 draws")
    assert not dashboard.stale


def test_axe_finds_nothing_serious(dashboard):
    dashboard.open("/?size=100&scene=1")
    problems = dashboard.serious_violations()
    for fold in ("settings", "model", "theorem"):
        dashboard.find(f"[data-unfolds={fold}]").click()
    for chapter in story()[1:]:
        dashboard.click(f"nav a[href*='{chapter.path}?']")
        dashboard.find("[data-action=theme]").click()
        problems += dashboard.serious_violations()
        assert all(
            len(words) > 40
            for words in dashboard.js("powerparts.plots.visible().map((graph) => graph.ariaLabel)")
        )
    for name in ("share", "glossary"):
        dashboard.reach(f"header [data-action={name}]").click()
        problems += dashboard.serious_violations()
        dashboard.find(f"#{name} [data-action=close]").click()
    assert sorted(set(problems)) == []
