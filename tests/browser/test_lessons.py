"""Writing, keeping, presenting and handing on a lesson in the dashboard."""

import json
import re
from pathlib import Path

import pytest
from browsing import Dashboard
from daemons import free_port
from frames import every_view, finished, has_plots
from offline import IS_PAINTED, stored_scenes
from selenium.webdriver import Keys
from serving import serving

from powerparts._web.lessons.reading import read_lesson

VERSION_1 = Path(__file__).parents[1] / "web/lessons/version-1"
SMALL = "/distributions?q=2&N=12500&M=5&size=200"
TWO_SCENES = f"""# Two

## Which curve?
{SMALL}&hide=1&slide=q

## Is 50 a sum?
/search?n=50&m=2&slide=none
"""
HOSTILE = "<img src=/seen onerror=window.ran=1></script><script>window.ran=1</script> ![x](/seen) $title"
pytestmark = pytest.mark.usefixtures("in_app")


class Editor:
    def __init__(self, dashboard, folder):
        self.page, self.folder = dashboard, folder
        dashboard.save_into(folder)

    def from_menu(self, command):
        self.page.reach(f".entries [data-lesson={command}]").click()

    def press(self, command, scene=None):
        within = f"#scenes li:nth-child({scene})" if scene else "#lessons"
        self.page.reach(f"{within} [data-lesson={command}]").click()

    def field(self, name, scene=1):
        return self.page.reach(f"#scenes li:nth-child({scene}) [data-field={name}]")

    def values(self, name):
        return self.page.js(
            f"[...document.querySelectorAll('[data-field={name}]')].map((each) => each.value)"
        )

    def says(self, words):
        self.page.until_js(
            "document.getElementById('lesson-status').textContent.includes(arguments[0])", words
        )
        return self.page.find("#lesson-status").text

    def drop(self, content, name="given.md"):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            event = {"type": kind, "x": 600, "y": 400, "data": data}
            self.page.driver.execute_cdp_cmd("Input.dispatchDragEvent", event)

    def open_with(self, lesson, link=SMALL):
        self.page.open(link)
        self.drop(lesson)
        return self.says("Opened given.md")

    def saved(self, name):
        self.page.until((self.folder / name).exists)
        return self.folder / name


@pytest.fixture
def editor(dashboard, tmp_path):
    return Editor(dashboard, tmp_path)


def bar(dashboard):
    return dashboard.find(".tour p").get_property("textContent")


def layers_shown(dashboard):
    figures = "powerparts.plots.visible().map(powerparts.plots.figureOf)"
    return set(
        dashboard.js(f"{figures}.flatMap(({{ data }}) => data.filter((t) => t.visible).map((t) => t.meta))")
    )


def test_a_lesson_is_written_reordered_saved_and_presented(dashboard, editor):
    dashboard.open(SMALL)
    editor.from_menu("add")
    dashboard.keys("Which curve?")
    editor.field("text").send_keys("Decide.\n## Then reveal.")
    editor.press("hide", 1)
    dashboard.keys(Keys.ESCAPE)
    for link, question in [("/joint?size=200", "Unwanted"), ("/search?n=50&m=2", "Is 50 a sum?")]:
        dashboard.visit(link)
        dashboard.find("header > [data-lesson=open]").click()
        editor.press("add")
        dashboard.keys(question, Keys.PAGE_DOWN, Keys.ESCAPE)
    dashboard.find("header > [data-lesson=open]").click()
    editor.press("up", 3)
    dashboard.keys(Keys.ENTER)  # the focus has moved along with the scene
    editor.press("remove", 2)
    editor.press("undo")
    editor.press("remove", 3)
    assert dashboard.serious_violations() == []
    editor.press("save")
    search, curve = read_lesson(editor.saved("lesson.md").read_bytes()).scenes
    assert (search.question, curve.question, curve.text) == (
        "Is 50 a sum?",
        "Which curve?",
        "Decide.\n## Then reveal.",
    )
    assert curve.link == f"/distributions{finished(SMALL)['query']}&hide=1"

    dashboard.click("#lessons [data-lesson=present]")
    assert (bar(dashboard), dashboard.link["n"], dashboard.link["present"]) == (
        "1/2  Is 50 a sum?",
        "50",
        "1",
    )
    dashboard.act(lambda: dashboard.keys(Keys.PAGE_DOWN))
    assert (layers_shown(dashboard), dashboard.find(".answer").is_displayed()) == ({"sample"}, False)
    assert dashboard.js("powerparts.plots.visible()[0].textContent.includes('parts')")  # the empty draws' dot
    dashboard.act(lambda: dashboard.keys(Keys.PAGE_DOWN))
    assert layers_shown(dashboard) >= {"sample", "exact", "limit"}
    assert (bar(dashboard)[:3], dashboard.find(".answer").is_displayed()) == ("2/2", True)


def test_a_scene_gets_the_view_as_of_the_click_whatever_follows_before_the_reply(dash_duo, address, tmp_path):
    editor = Editor(dashboard := Dashboard(dash_duo.driver, address), tmp_path)
    dashboard.open(SMALL)
    dashboard.delay(0, offline=True)
    dashboard.fill("M", "7")
    editor.from_menu("add")
    dashboard.keys("Seven?", Keys.ESCAPE)
    dashboard.fill("M", "9")
    editor.from_menu("add")
    dashboard.keys("Nine?", Keys.ESCAPE)
    dashboard.reach("nav a[href*='/shape?']").click()
    editor.from_menu("open")
    assert dashboard.find("#scenes .fault").text.startswith("Waiting for the server")
    editor.press("save")
    editor.says("A scene still waits for its view")
    editor.press("up", 2)
    dashboard.js("navigator.clipboard.writeText = async (text) => (window.copied = text)")
    editor.press("copy-link")
    dashboard.delay(300)
    editor.says("Copied")
    assert re.search(r"/distributions\?.*&M=9&", dashboard.js("copied"))
    editor.press("undo")
    assert editor.values("question") == ["Seven?", "Nine?"]
    assert [re.findall(r"^/\w+|M=\d+", link) for link in editor.values("link")] == [
        ["/distributions", "M=7"],
        ["/distributions", "M=9"],
    ]


def test_a_scene_takes_another_view_and_keeps_its_manner(dashboard, editor):
    editor.open_with(TWO_SCENES)
    dashboard.click("#scenes [data-lesson=show]")
    dashboard.click(".reveal")
    dashboard.type("M", "6")
    dashboard.find("header > [data-lesson=open]").click()
    editor.press("retake", 1)
    dashboard.until(lambda: "&M=6&" in editor.values("link")[0])
    dashboard.until_js("document.querySelector('#scenes [value=M]')")
    dashboard.find("#scenes [value=M]").click()
    assert editor.values("link")[0].endswith("seed=1&hide=1&slide=q,M")
    editor.press("down", 1)
    dashboard.act(lambda: dashboard.keys(Keys.ESCAPE))
    assert (bar(dashboard), dashboard.link["n"]) == ("1/2  Is 50 a sum?", "50")


def test_the_draft_outlasts_a_reload_and_the_server(dash_duo, tmp_path):
    port = str(free_port())
    with serving("--port", port) as server:
        editor = Editor(Dashboard(dash_duo.driver, server.address), tmp_path)
        editor.open_with(TWO_SCENES)
    editor.field("question", 2).send_keys(" Really?")
    editor.press("save")
    assert "## Is 50 a sum? Really?" in editor.saved("two.md").read_text()
    editor.field("text").send_keys("Not yet saved")
    with serving("--port", port):
        editor.page.open(f"{SMALL}&lesson=own&scene=1")
        assert bar(editor.page) == "1/2  Which curve?Not yet saved"
        editor.from_menu("open")
        editor.press("new")
        assert editor.page.find("#unsaved").is_displayed()


def test_nothing_replaces_unsaved_work_without_asking(dashboard, editor):
    editor.open_with(TWO_SCENES)
    editor.field("text").send_keys("Mine")
    ways = [lambda: editor.press("new"), lambda: editor.drop("## Other\n/shape")]
    ways.append(dashboard.reach("[data-ready=tour] [data-lesson=copy]").click)
    for replace in ways:
        replace()
        dashboard.until(dashboard.find("#unsaved").is_displayed)
        dashboard.keys(Keys.ENTER)
        assert (editor.values("text"), dashboard.find("#unsaved").is_displayed()) == (["Mine", ""], False)
    editor.drop(b"%PDF-1.7", "slides.pdf")
    assert editor.says("slides.pdf was not opened").endswith("plain text or Markdown, in UTF-8.")
    editor.drop(bytes(10**7), "large.md")
    editor.says("at most 60,000 bytes")
    assert [entry["source"] for entry in dashboard.driver.get_log("browser")] == ["network"] * 2

    dashboard.js("(HTMLInputElement.prototype.click = () => {})")  # a headless browser has no picker to show
    editor.press("pick")
    dashboard.delay(300)
    dashboard.find("#lessons [type=file]").send_keys(str(VERSION_1 / "lesson.md"))
    editor.press("save-first")
    assert "Mine" in editor.saved("two.md").read_text()
    assert editor.values("title") == ["The normal law arrives late"]


def test_two_tabs_share_the_draft(dashboard, editor):
    editor.open_with(TWO_SCENES)
    first = dashboard.driver.current_window_handle
    dashboard.driver.switch_to.new_window("tab")
    dashboard.open("/joint?size=200")
    editor.from_menu("add")
    dashboard.until(lambda: editor.values("link")[2])
    dashboard.driver.close()
    dashboard.driver.switch_to.window(first)
    dashboard.until(lambda: len(editor.values("link")) == 3)
    assert editor.values("link")[2].startswith("/joint?")
    editor.press("undo")
    assert len(editor.values("link")) == 2


def test_a_browser_that_keeps_nothing_says_so(dashboard, editor):
    dashboard.before_each_page("Storage.prototype.setItem = () => { throw new Error('blocked'); }")
    assert "will not keep your lesson" in editor.open_with(TWO_SCENES)
    assert editor.values("question") == ["Which curve?", "Is 50 a sum?"]


def test_a_bad_link_is_named_and_text_stays_text(dashboard, editor):
    lesson = f"# {HOSTILE}\n## {HOSTILE}\n/shap?q=3\n\n{HOSTILE}\n\n## Good\n/search?n=50&m=2"
    assert "Scene 1, line 3: '/shap' is not a page" in editor.open_with(lesson)
    dashboard.click("#lessons [data-lesson=present]")
    dashboard.until(
        lambda: bar(dashboard) == f"1/2  {HOSTILE}'/shap' is not a page. Did you mean /shape?{HOSTILE}"
    )
    assert not dashboard.find(".answer").is_displayed()
    dashboard.act(lambda: dashboard.keys(Keys.PAGE_DOWN))
    assert (dashboard.link["n"], dashboard.find(".answer").is_displayed()) == ("50", True)
    assert dashboard.js("[window.ran, performance.getEntriesByName(`${location.origin}/seen`)]") == [None, []]


def test_a_link_holds_the_lesson_and_leaves_the_draft_alone(dashboard, editor):
    editor.open_with(TWO_SCENES)
    dashboard.js("navigator.clipboard.writeText = async (text) => (window.copied = text)")
    editor.press("copy-link")
    editor.says("works on this computer only")
    link = dashboard.js("copied").removeprefix(dashboard.address)
    editor.field("question").send_keys(" Mine")

    dashboard.open(f"{link}.")  # at the end of a sentence
    dashboard.until(lambda: bar(dashboard) == "1/2  Which curve?")
    for _ in range(2):
        dashboard.act(lambda: dashboard.keys(Keys.PAGE_DOWN))
    bookmark = dashboard.driver.current_url.removeprefix(dashboard.address)
    dashboard.open(link[:-9])
    dashboard.until(lambda: "cut short or damaged" in bar(dashboard))
    dashboard.driver.get(dashboard.address + bookmark.replace("#", "%23"))
    dashboard.until(lambda: "#lesson=" in dashboard.driver.current_url)
    dashboard.until(lambda: bar(dashboard) == "2/2  Is 50 a sum?")
    editor.from_menu("open")
    assert editor.values("question")[0] == "Which curve? Mine"
    assert dashboard.find("[data-ready=received] b").text == "Two"


def test_a_link_and_a_draft_of_version_1_open(dashboard):
    for key, value in json.loads((VERSION_1 / "storage.json").read_bytes()).items():
        dashboard.before_each_page(f"localStorage.setItem({json.dumps(key)}, {json.dumps(value)})")
    for link in [(VERSION_1 / "lesson.link").read_text().strip(), f"{SMALL}&lesson=own&scene=1"]:
        dashboard.open(link)
        dashboard.until(
            lambda: bar(dashboard).startswith("1/3  Which curve will fit, with five parts?Decide")
        )


def test_the_button_writes_the_page_through_an_outage(dash_duo, address, tmp_path):
    editor = Editor(dashboard := Dashboard(dash_duo.driver, address), tmp_path)
    editor.open_with(f"{TWO_SCENES}\n## Bad\n/shap")
    dashboard.delay(0, offline=True)
    for command in ("write", "stop", "write"):
        editor.press(command)
    assert dashboard.find("#writing").text.startswith("Writing scene 1 of 3")
    dashboard.delay(50)
    assert editor.says("Saved two.html").endswith("Scene 3: '/shap' is not a page. Did you mean /shape?")
    scenes = stored_scenes(editor.saved("two.html").read_text(encoding="utf-8"))
    assert [bool(scene["frames"]) for scene in scenes] == [True, True, False]
    assert [path.name for path in tmp_path.glob("*.html")] == ["two.html"]
    dashboard.driver.get((tmp_path / "two.html").as_uri())
    dashboard.until_js(IS_PAINTED)


def test_one_press_reveals_outside_a_lesson_too(dashboard):
    for link in (SMALL, f"{SMALL}&present=1", f"{SMALL}&lesson=own&scene=3"):
        dashboard.open(f"{link}&hide=1")
        dashboard.act(lambda: dashboard.keys(Keys.PAGE_DOWN))
        assert ("limit" in layers_shown(dashboard), dashboard.link["M"]) == (True, "5")


def test_no_view_gives_its_answer_away(dashboard):
    dashboard.open("/404")
    for link in [*every_view(has_plots), "/shape?sample=0"]:
        dashboard.visit(f"{link}&size=200&hide=1")
        assert dashboard.text("answer")[:30] not in dashboard.js("document.body.innerText"), link
        is_covered = dashboard.js("getComputedStyle(powerparts.plots.visible()[0]).visibility") == "hidden"
        layers = layers_shown(dashboard)
        assert is_covered or (layers and not layers & {"exact", "limit", "normal", "band"}), link
    dashboard.visit("/paper?tab=tables&hide=1")
    assert not dashboard.find(".page table").is_displayed()


@pytest.mark.parametrize("screen", [(1366, 768), (1041, 700), (390, 844), (320, 568)], ids=str)
def test_the_dialog_and_its_button_fit_the_screen(dashboard, editor, screen):
    editor.open_with((VERSION_1 / "lesson.md").read_bytes())
    dashboard.resize(*screen)
    dashboard.next_paint()
    too_wide = "[...document.querySelectorAll('html, header, #lessons, #draft, #scenes li')]"
    assert dashboard.js(f"{too_wide}.filter((each) => each.scrollWidth > each.clientWidth)") == []
    assert dashboard.js("document.getElementById('draft').clientHeight") > screen[1] / 2
