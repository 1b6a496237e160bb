"""Going through a lesson with a clicker, in the dashboard and by the same rules in its own page."""

import itertools

from frames import finished, lesson_step, link_of, place_after
from node import evaluate

from powerparts._web.lessons.lesson import holds_back
from powerparts._web.state.controls import HIDE, LESSON, POWER, PRESENT, SCENE, SLIDE

LINKS = ["/shape?q=3&N=1e9&hide=1&slide=q", "/joint?q=1", "/shap?q=4&hide=1", "/search?n=50&hide=1"]


def after(*ways, link="/?present=1"):
    return place_after(link, *(lesson_step(way, "own", LINKS) for way in ways))


def state(place):
    return place.settings[SCENE], bool(place.settings[HIDE])


def test_one_press_reveals_and_the_next_goes_on():
    forward = [state(after(*["next"] * presses)) for presses in range(1, 8)]
    assert forward == [(1, True), (1, False), (2, False), (3, False), (4, True), (4, False), (4, False)]
    back = [state(after(*["next"] * 6, *["back"] * presses)) for presses in range(1, 7)]
    assert back == [(4, True), (3, False), (2, False), (1, False), (1, True), (1, True)]


def test_revealing_keeps_what_the_lecturer_has_moved():
    place = place_after(link_of(after(1)), ("q", "2"), lesson_step("next", "own", LINKS))
    assert (state(place), place.settings[POWER], place.settings[PRESENT]) == ((1, False), 2, True)


def test_a_bad_link_keeps_the_settings_and_the_other_scenes_work():
    assert [after(2, *["next"] * presses).path for presses in range(3)] == ["/joint", "/joint", "/search"]


def test_a_scenes_manner_stays_on_its_page():
    settings = place_after(link_of(after(1)), ("page", "/joint")).settings
    assert (settings[HIDE], settings[SLIDE], settings[POWER]) == (False, (), 3)


def test_only_our_pages_and_lessons_are_places():
    for links in (["https://example.org/shape"], ["/_export/sample.csv"], ["//example.org"]):
        assert place_after("/joint", lesson_step(1, "own", links)).path == "/joint"
    assert place_after("/joint", lesson_step(1, "other", LINKS)).settings[LESSON] == "tour"


def test_holding_back_changes_no_draw():
    link = "/distributions?N=12500&M=5&size=300"
    assert finished(f"{link}&hide=1")["figures"] == finished(link)["figures"]


def test_a_lessons_own_page_steps_as_the_server_does():
    runs = [["next", *ways] for ways in itertools.product(["next", "back"], repeat=6)]
    script = """globalThis.powerparts = {};
        globalThis.document = { body: { dataset: {} }, addEventListener() {} };
        const { stepFrom } = await import("./assets/lesson/bar.mjs");
        const result = given.runs.map((ways) => {
          let at = { number: 0, isHeldBack: false };
          for (const way of ways) {
            document.body.dataset.hide = String(Number(at.isHeldBack));
            at = stepFrom(given, at.number, way) ?? at;
          }
          return [at.number, at.isHeldBack];
        });"""
    found = evaluate(script, {"runs": runs, "scenes": [{"hides": holds_back(link)} for link in LINKS]})
    assert found == [list(state(after(*ways))) for ways in runs]
