"""Random visitors, who never wait for a reply. At rest, all that the page shows and hands out must agree.

POWERPARTS_TEST_VISITORS sets how many come. Each has its number as its seed.
"""

import json
import os
import random
import signal
import time
from dataclasses import dataclass, field, replace
from urllib.parse import urlsplit

import pytest
from browsing import Dashboard
from frames import finished
from selenium.webdriver import Keys

from powerparts._web.state.controls import CONTROLS
from powerparts._web.state.settings import read

pytestmark = pytest.mark.usefixtures("in_app")

VISITORS = int(os.environ.get("POWERPARTS_TEST_VISITORS", "8"))
ACTS = 10
PAGES = ["/", "/distributions", "/shape", "/joint"]  # they all show the four sliders
TEXTS = {
    "q": ["1", "2", "3"],
    "N": ["12500", "5000", "2e7", "3,000,000", "10^9"],
    "M": ["2", "5", "12.5", "40"],
    "delta": ["0.1", "1e-4", "0,02"],
}
MAY_MOVE = {"q": {"q", "N", "M"}, "M": {"M", "N"}, "N": {"N"}, "delta": {"delta"}}
QUICK_TABS = ".heading button:not([data-value=convergence], [data-value=surface], [data-value=levels])"
# The middle of the first few matches that show and are not covered.
WITHIN_REACH = """[...document.querySelectorAll(arguments[0])].flatMap((each) => {
    const { left, top, width, height } = each.getBoundingClientRect();
    const point = { x: left + width / 2, y: top + height / 2 };
    return width && each.contains(document.elementFromPoint(point.x, point.y)) ? [point] : [];
})"""
NOTE_THE_NEXT = """(window.noted = null,
    addEventListener(arguments[0], ({ target }) => (window.noted = target), { once: true }))"""
BACK = "addEventListener('popstate', () => arguments[0](), { once: true }); history.back()"
BOXES = """Object.fromEntries([...document.querySelectorAll(".box input")]
    .filter((box) => box.checkVisibility()).map((box) => [box.name, box.value]))"""
PLOTTED = """Object.fromEntries(powerparts.plots.visible()
    .map((graph) => [graph.id, graph.data.map(({ name, x, y }) => [name, x, y])]))"""


@dataclass(frozen=True)
class Wish:
    """What a visitor may count on, after what they have done."""

    path: str
    seed: int = 1
    typed: dict = field(default_factory=dict)  # texts that must still hold
    dragged: dict = field(default_factory=dict)  # values that must, which typing may move as well


def without(texts, names):
    return {name: text for name, text in texts.items() if name not in names}


class Visitor:
    def __init__(self, dashboard, server, seed):
        self.page, self.server, self.random = dashboard, server, random.Random(seed)
        self.latency = self.random.choice([0, 30, 120, 250, 500])
        self.wishes = [Wish(self.random.choice(PAGES))]  # one for each step of Back
        self.story = [f"latency {self.latency}"]
        self.has_draft = False

    def go_through_a_visit(self):
        self.page.open(f"{self.wishes[0].path}?size=300&diagrams=3")
        self.page.delay(self.latency)
        acts = [self.type] * 6 + [
            self.drag,
            self.resample,
            self.change_tab,
            self.change_page,
            self.go_back,
        ] * 2
        try:
            for _ in range(ACTS):
                self.random.choice([*acts, self.lose_the_network, self.lose_the_server, self.get_both_back])()
                time.sleep(self.random.choice([0, 0, 0, 0.05, 0.2, 0.6]))
        finally:
            self.get_both_back()

    def wish(self, story, **changes):
        self.story.append(story)
        self.wishes.append(replace(self.wishes[-1], **changes))
        self.has_draft = False

    def click(self, selector):
        """Whatever is there at this moment."""
        if points := self.page.js(WITHIN_REACH, selector):
            self.page.pointer = self.random.choice(points)
            self.page.mouse("mousePressed")
            self.page.mouse("mouseReleased")
        return bool(points)

    def type(self):
        name = self.random.choice(list(TEXTS))
        text, ending = self.random.choice(TEXTS[name]), self.random.choice(["", "", Keys.ENTER, Keys.TAB])
        if self.page.js("document.activeElement.name") == name:
            self.page.keys(Keys.ENTER)  # which selects its text
        else:
            self.click(f"[data-control={name}] .box input")
        for key in text + ending:
            self.page.keys(key)
            time.sleep(self.random.choices([0, 0.08, 1.2], [20, 9, 1])[0])
        wish = self.wishes[-1]
        dragged = without(wish.dragged, MAY_MOVE[name])
        self.wish(f"{name} = {text} {ending!r}", typed=wish.typed | {name: text}, dragged=dragged)
        self.has_draft = not ending

    def drag(self):
        name, way = self.random.choice(list(TEXTS)), self.random.choice([-1, 1])
        position = f"document.querySelector('[data-control={name}] [type=range]').value"
        self.page.js(NOTE_THE_NEXT, "input")
        self.page.grab(name)
        for _ in range(self.random.randint(2, 5)):
            self.page.pointer["x"] += 7 * way
            self.page.mouse("mouseMoved")
        self.page.mouse("mouseReleased")
        self.has_draft = False
        if self.page.js("noted?.type") == "range":
            control, wish = CONTROLS[name], self.wishes[-1]
            value = control.write(control.value_at(int(self.page.js(position))))
            typed, dragged = (without(texts, MAY_MOVE[name]) for texts in (wish.typed, wish.dragged))
            self.wish(f"drag {name} to {value}", typed=typed, dragged=dragged | {name: value})

    def resample(self):
        self.page.js(NOTE_THE_NEXT, "click")
        self.click("[data-action=resample]")
        if self.page.js("noted?.dataset.action") == "resample":
            self.wish("New sample", seed=self.wishes[-1].seed + 1)

    def change_tab(self):
        self.page.js(NOTE_THE_NEXT, "click")
        self.click(QUICK_TABS)
        if self.page.js("noted?.dataset.name") == "tab":  # the page may have changed under the pointer
            self.wish("a tab")

    def change_page(self):
        path = self.random.choice(PAGES)
        assert self.click(f"nav .wide a[href^='{path}?'], nav .wide a[href^='{self.page.address}{path}?']")
        self.wish(f"to {path}", path=path)

    def go_back(self):
        self.has_draft = False
        if len(self.wishes) > 1:
            self.page.driver.execute_async_script(BACK)
            self.story.append("Back")
            self.wishes.pop()

    def lose_the_network(self):
        self.story.append("offline")
        self.page.delay(self.latency, offline=True)

    def lose_the_server(self):
        if hasattr(signal, "SIGSTOP"):
            self.story.append("hung")
            os.kill(self.server.pid, signal.SIGSTOP)

    def get_both_back(self):
        self.story.append("online")
        self.page.delay(self.latency)
        if hasattr(signal, "SIGCONT"):
            os.kill(self.server.pid, signal.SIGCONT)


@pytest.mark.parametrize("seed", range(1, VISITORS + 1))
def test_at_rest_everything_is_what_the_visitor_meant(server, dash_duo, seed):
    page = Dashboard(dash_duo.driver, server.address)
    visitor = Visitor(page, server, seed)
    visitor.go_through_a_visit()
    wish, story = visitor.wishes[-1], "; ".join(visitor.story)
    shares_at_once = seed % 2 == 0  # with whatever is half typed or on its way
    if shares_at_once:
        assert visitor.click("header [data-action=share]")
    elif visitor.has_draft:
        time.sleep(1.1)  # then it applies by itself
    page.settle()

    address = urlsplit(page.driver.current_url)
    settings, rejected = read(address.query)
    assert (address.path, settings[CONTROLS["seed"]], rejected) == (wish.path, wish.seed, []), story
    for name, text in (wish.typed | wish.dragged).items():
        assert settings[CONTROLS[name]] == CONTROLS[name].parse(text), story
    for name, text in page.js(BOXES).items():
        assert CONTROLS[name].parse(text) == settings[CONTROLS[name]], story

    expected = finished(f"{address.path}?{address.query}")
    assert page.stale == expected["stale"], story
    if not page.stale:
        figures = json.loads(json.dumps(expected["figures"]))
        traces = {
            name: [[each["name"], each["x"], each["y"]] for each in figure["data"]]
            for name, figure in figures.items()
        }
        are_the_same = page.js(PLOTTED) == traces  # a diff of them would take minutes
        assert are_the_same, story
        assert page.text("answer").replace("\u00a0", " ") == expected["text"]["answer"], story

    if not shares_at_once:
        page.find("header [data-action=share]").click()
    page.until(lambda: page.find("#shared-code").get_attribute("src"))
    assert page.find("#shared-link").get_property("textContent") == page.driver.current_url, story
    sample = urlsplit(page.find("[data-export]").get_property("href")).query
    assert read(sample)[0].query == settings.query, story
    program = page.find("#program").get_property("textContent")
    assert (f"rng={wish.seed}" in program) != page.stale, story
    faults = [each for each in dash_duo.get_logs() if "ERR_INTERNET_DISCONNECTED" not in each["message"]]
    assert faults == [], story
