"""The keys of a lecture, wherever the lecturer's hand has left the focus."""

import pytest
from selenium.webdriver import Keys


def press(dashboard, *keys):
    dashboard.act(lambda: dashboard.keys(*keys))


def drag(dashboard):
    dashboard.grab("M")
    dashboard.pull(20)
    dashboard.release()


def type_and_pause(dashboard):
    dashboard.act(lambda: dashboard.fill("M", "7"))


HANDS = {
    "a drag": drag,
    "a value and Enter": lambda dashboard: dashboard.type("M", "7"),
    "a value and a pause": type_and_pause,
    "a refused value": lambda dashboard: dashboard.type("M", "-1"),
    "a click on New sample": lambda dashboard: dashboard.press("resample"),
    "a click on a tab": lambda dashboard: dashboard.choose("tab", "cdf"),
    "a click on the answer": lambda dashboard: dashboard.find(".answer").click(),
}


@pytest.fixture
def lecture(dashboard):
    dashboard.resize(1024, 768)
    dashboard.open("/distributions?N=12500&M=5&size=100&scene=3&present=1")
    return dashboard


@pytest.mark.parametrize("hand", HANDS.values(), ids=list(HANDS))
def test_every_key_works_after(lecture, hand):
    start = lecture.js("location.pathname + location.search")
    for key, name, value in [
        (Keys.PAGE_DOWN, "scene", "4"),
        (Keys.PAGE_UP, "scene", "2"),
        (Keys.RIGHT, "scene", "4"),
        ("s", "upto", "1"),
        (Keys.ESCAPE, "present", None),
    ]:
        hand(lecture)
        press(lecture, key)
        assert lecture.link.get(name) == value, key
        lecture.visit(start)
    hand(lecture)
    seed = lecture.link["seed"]
    lecture.keys(Keys.SPACE)
    lecture.until(lambda: "upto" in lecture.link)
    assert lecture.link["seed"] == seed


@pytest.mark.quick
def test_the_page_keys_and_escape_work_in_the_middle_of_a_value(lecture):
    lecture.fill("N", "126 00", Keys.LEFT, "1")
    assert lecture.box("N") == "126 010"
    press(lecture, Keys.ESCAPE)
    assert (lecture.link["N"], "present" in lecture.link) == ("126010", False)
    lecture.fill("M", "6", Keys.PAGE_DOWN)  # on the tour they need no Present
    lecture.until(lambda: lecture.link["scene"] == "4")


def test_a_control_that_tab_has_reached_keeps_its_own_keys(lecture):
    lecture.fill("M", Keys.TAB)
    press(lecture, Keys.RIGHT)
    assert (lecture.link["M"], lecture.link["scene"]) == ("5.6", "3")
    press(lecture, Keys.PAGE_DOWN)
    assert (lecture.link["M"], lecture.link["scene"]) == ("5", "4")
    lecture.act(lambda: lecture.find("[data-action=resample]").send_keys(Keys.SPACE))
    assert (lecture.link["seed"], "upto" in lecture.link) == ("2", False)


def test_a_dialog_does_not_hold_up_the_clicker(lecture):
    lecture.find(".corner [data-action=share]").click()
    lecture.keys(Keys.ESCAPE)
    assert lecture.js("document.querySelector('dialog[open]')") is None
    lecture.keys("q")
    assert lecture.find("#hall-code").is_displayed()
    press(lecture, Keys.PAGE_DOWN)
    assert (lecture.link["scene"], lecture.link["present"]) == ("4", "1")
    assert lecture.js("document.querySelector('dialog[open]')") is None


def test_outside_a_lecture_the_keys_do_nothing(dashboard):
    dashboard.open("/distributions?size=100")
    before = dashboard.link
    dashboard.keys(Keys.PAGE_DOWN, Keys.RIGHT, "r", "s", "q", Keys.SPACE)
    dashboard.settle()
    assert (dashboard.link, dashboard.js("document.querySelector('dialog[open]')")) == (before, None)
