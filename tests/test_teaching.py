"""Links, the tour, presenting, pinning, exports and accessibility."""

from importlib.resources import files

import numpy as np
import pytest
from frames import finished, number
from selenium.webdriver import ActionChains, Keys

from powerparts._web.controls import SCENE
from powerparts._web.teaching import SCENES


def press(dashboard, key):
    dashboard.act(ActionChains(dashboard.driver).send_keys(key).perform)


@pytest.mark.usefixtures("in_app")
def test_every_scene_opens():
    assert SCENE.allowed.high == len(SCENES)
    assert {finished(f"{scene.link}&size=10")["notice"] for scene in SCENES} == {""}


@pytest.mark.parametrize(
    ("link", "same"),
    [
        (
            "/distributions?N=900&M=3&size=999&seed=5&repeats=2&lower=1&delta=0.1",
            lambda names, text: (
                names["sample"].length.mean() == pytest.approx(number(text["moments1-sample-0"]), abs=6e-4)
            ),
        ),
        (
            "/distributions?given=1&size=999",
            lambda names, text: f"{len(names['values'])}" == f"{np.sum(names['sample'].length == 50)}",
        ),
        (
            "/joint?size=999&alpha=0.3",
            lambda names, text: 100 * names["inside"] == pytest.approx(number(text["coverage-0-1"]), abs=0.5),
        ),
        (
            "/extremes?size=99&q=1.5&free=1&N=1e4",
            lambda names, text: names["model"].kappa == pytest.approx(number(text["kappa"]), rel=1e-3),
        ),
        (
            "/?upto=7&seed=9007199254740993",
            lambda names, text: text["sum"].startswith(f"N = {sum(names['parts']):,} ="),
        ),
        (
            "/search?tab=scan&theta=1.01&m=3",
            lambda names, text: (
                f"{sum(r.status == 'found' for r in names['results'].values())} found" in text["verdict-map"]
            ),
        ),
    ],
)
def test_the_snippet_recomputes_the_view(app, link, same):
    shared = (
        app.server.test_client()
        .post("/_share", json={"link": f"http://localhost{link}", "path": link.partition("?")[0]})
        .json
    )
    names = {}
    exec(shared["snippet"], names)
    assert same(names, finished(link)["text"])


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
        if index == 0:
            press(dashboard, "s")
            press(dashboard, "r")
            assert (dashboard.link["upto"], dashboard.link["seed"]) == ("2", "3")
    assert dashboard.js("document.getElementById('largest').layout.font.size") == 18
    press(dashboard, Keys.ESCAPE)
    assert dashboard.find("header").is_displayed()


def test_sharing_and_saving(dashboard, tmp_path):
    dashboard.driver.execute_cdp_cmd(
        "Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)}
    )
    dashboard.open("/shape?diagrams=1&seed=9007199254740993")
    dashboard.find("header [data-action=share]").click()
    dashboard.until(lambda: dashboard.js("document.getElementById('shared-code').naturalWidth"))
    assert dashboard.find("#shared-link").text == dashboard.driver.current_url
    dashboard.js("navigator.clipboard.writeText = async (text) => (window.copied = text)")
    dashboard.find("[data-action=copy-embed]").click()
    assert all(word in dashboard.js("copied") for word in ("<iframe", "seed=9007199254740993", "embed=1"))
    for kind, name, mark in [
        ("svg", "shapes", b"Limit shape"),
        ("png", "shapes", b"PNG"),
        ("csv", "plotted", b'shapes,"Limit shape",0,1'),
    ]:
        dashboard.find(f"[data-action=save-{kind}]").click()
        saved = tmp_path / f"powerparts-{name}.{kind}"
        dashboard.until(saved.exists)
        assert mark in saved.read_bytes()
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
    def serious():
        found = dashboard.driver.execute_async_script(
            "axe.run().then((result) => arguments[0](result.violations))"
        )
        return [
            (each["id"], each["nodes"][0]["html"][:150])
            for each in found
            if each["impact"] in ("serious", "critical")
        ]

    dashboard.open("/?size=100&scene=1")
    dashboard.driver.execute_script((files("axe_core_python") / "axe.min.js").read_text(encoding="utf-8"))
    problems = serious()
    for path in dashboard.js("[...document.querySelectorAll('nav a')].map((link) => link.pathname)")[1:]:
        dashboard.click(f"nav a[href*='{path}?']")
        dashboard.find("[data-action=theme]").click()
        problems += serious()
        assert all(
            len(words) > 40
            for words in dashboard.js("powerparts.plots.visible().map((graph) => graph.ariaLabel)")
        )
    for name in ("share", "glossary"):
        dashboard.find(f"header [data-action={name}]").click()
        problems += serious()
        dashboard.find(f"#{name} [data-action=close]").click()
    assert sorted(set(problems)) == []


def test_the_snippets_of_views_with_a_model_or_a_quantity_of_their_own(app):
    def run(link):
        request, names = {"link": f"http://localhost{link}", "path": link.partition("?")[0]}, {}
        exec(app.server.test_client().post("/_share", json=request).json["snippet"], names)
        return names, finished(link)

    names, reply = run("/ensembles?N=5000&q=1&upto=3")
    assert f"N = {sum(names['parts']):,}<" in reply["figures"]["strict"]["layout"]["annotations"][0]["text"]
    names, reply = run("/ensembles?tab=occupation&N=6e4&size=9")
    assert f"lowest level: {100 * names['lowest']:.3g}%" in reply["text"]["verdict-bosons"]
    names, reply = run("/shape?tab=height&size=300")
    bars = reply["figures"]["height"]["data"][0]
    assert np.dot(bars["x"], bars["y"]) == pytest.approx(names["heights"].mean())
