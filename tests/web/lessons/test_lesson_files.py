"""Lesson files as people write, save and mail them."""

import base64
import json
import quopri
import textwrap
import zlib
from email.message import EmailMessage
from pathlib import Path

import pytest
from frames import SCENES
from hypothesis import given
from hypothesis import strategies as st
from node import evaluate

from powerparts import ParameterError
from powerparts._web.frames.scenes import check_scene, chosen_sliders, located
from powerparts._web.lessons.lesson import MOST_BYTES
from powerparts._web.lessons.reading import read_lesson
from powerparts._web.lessons.shipped import SHIPPED, shipped

VERSION_1 = Path(__file__).with_name("version-1")
LONG_LINK = "/overview?q=2&N=1e7&M=50&delta=1e-8&size=100000&seed=1&select=N15750000..19349999,M52..65&hide=1"
CLEAN = f"""# Café mathematics

## Which curve will fit?
/distributions?q=2&N=12500&M=5&hide=1&slide=M

Decide, then reveal. The “normal” law is late, as Poincaré knew, and 3² + 4² = 5² has nothing to do with it.

## Who is heavy?
http://127.0.0.1:8050{LONG_LINK}

Look.
"""
WORDS = (
    "Café mathematics",
    "",
    [
        ("Which curve will fit?", "/distributions?q=2&N=12500&M=5&hide=1&slide=M", CLEAN.splitlines()[5]),
        ("Who is heavy?", LONG_LINK, "Look."),
    ],
)


def words_in(file):
    lesson = read_lesson(file if isinstance(file, bytes) else file.encode())
    return lesson.title, lesson.introduction, [scene[:3] for scene in lesson.scenes]


def wrapped(text):
    return "\n".join(textwrap.fill(line, 72, break_on_hyphens=False) for line in text.splitlines())


def mail(text, **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "lecturer@example.org", "The lesson"
    message.set_content(f"Here it is.\n\n{text}\n-- \nThe department", **options)
    message.add_alternative("<p>Another text</p>", subtype="html")
    return message.as_bytes()


SAVED = {
    "clean": CLEAN,
    "Notepad's UTF-8": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "Notepad's Unicode": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "Word's plain text": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "an old Mac": CLEAN.replace("\n", "\r"),
    "Word's spaces": CLEAN.replace("# ", "#\u00a0").replace("\n", " \t\n").replace("Look", "Lo\u00adok"),
    "no space after the marks": CLEAN.replace("# ", "#"),
    "indented": textwrap.indent(CLEAN, "    "),
    "from a terminal": CLEAN.replace("## Who is heavy?", "\x1b[32m## Who is heavy?\x1b[0m"),
    "wrapped": wrapped(CLEAN),
    "a reply": "Thanks!\n\nYou wrote:\n" + textwrap.indent(wrapped(CLEAN), "> ", lambda line: True),
    "quoted-printable": quopri.encodestring(CLEAN.encode()),
    "a mail": mail(CLEAN, cte="quoted-printable"),
    "a mail in Base64": mail(CLEAN, cte="base64", charset="cp1252"),
    "with entities": CLEAN.replace("&", "&amp;"),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_reads_alike_however_it_was_saved(how):
    assert words_in(SAVED[how]) == WORDS


@pytest.mark.parametrize(
    ("question", "encoding"),
    [
        ("Quelle courbe va très bien à côté ?", "cp1252"),
        ("Какая кривая подойдёт для разбиений?", "cp1251"),
        ("Ποια καμπύλη ταιριάζει στις διαμερίσεις;", "cp1253"),
        ("Does a question that a mail has wrapped at seventy-two columns keep its last words?", "ascii"),
    ],
)
def test_a_question_stays_whole(question, encoding):
    assert words_in(wrapped(f"## {question}\n/shape").encode(encoding))[2] == [(question, "/shape", "")]


def test_version_1_opens_as_a_file_as_a_link_and_as_a_draft():
    expected = (
        "The normal law arrives late",
        "Three scenes for a café's blackboard, on the law of the weight N. They take five minutes.",
        [
            (
                "Which curve will fit, with five parts?",
                "/distributions?q=2&N=12500&M=5&hide=1&slide=M",
                "Decide, then reveal. Raise ⟨M⟩ until you cannot tell the two curves apart.",
            ),
            (
                "Is there a typical shape?",
                "/shape?q=2&N=1e7&M=50&slide=q,M",
                "Look at the diagrams and at ω*.\nA **bold** guess: <b>yes</b>.\n\n"
                "- first for q = 1\n- then for q = 3",
            ),
            (
                "Is 50 a sum of #2 squares?",
                "/search?q=2&n=50&m=2&slide=none",
                "# is short for “number”.\n\n## not a question\n7² + 1²",
            ),
        ],
    )
    assert words_in((VERSION_1 / "lesson.md").read_bytes()) == expected
    packed = (VERSION_1 / "lesson.link").read_text().strip().partition("#lesson=")[2]
    assert words_in(zlib.decompress(base64.urlsafe_b64decode(packed + "=="))) == expected
    script = """import { Draft } from "./assets/lesson/draft.mjs";
        import { markdownOf } from "./assets/lesson/markdown.mjs";
        const result = markdownOf(new Draft(() => ({ getItem: (key) => given[key] })).lesson);"""
    assert words_in(evaluate(script, json.loads((VERSION_1 / "storage.json").read_bytes()))) == expected


@pytest.mark.parametrize(
    ("line", "link", "text"),
    [
        ("/", "/", ""),
        ("[view](/shape?q=3)", "/shape?q=3", ""),
        ("<https://example.org/tools/powerparts/shape?q=3>", "/shape?q=3", ""),
        ("localhost:8050/shape?q=3", "/shape?q=3", ""),
        ("shape?q=3", "/shape?q=3", ""),
        ("/shape?q=3 & M=5 &N=1e9", "/shape?q=3&M=5&N=1e9", ""),
        ("(/shape?q=3)", "/shape?q=3", ""),
        ("See [the diagrams](/shape?q=3) first.", "/shape?q=3", "See the diagrams first."),
        ("Take 1/2 / 3 of it. /joint", "/joint", "Take 1/2 / 3 of it."),
        ("/shape?q=3\nThen /joint?q=2", "/shape?q=3", "Then /joint?q=2"),
        ("https://example.org/wiki/Shape\n\n/joint", "/joint", "https://example.org/wiki/Shape"),
        ("/counting?n=9&source=2,3 mod 5&m=any", "/counting?n=9&source=2,3+mod+5&m=any", ""),
    ],
)
def test_the_first_link_to_our_pages_is_the_view(line, link, text):
    assert words_in(f"## Why?\n{line}")[2] == [("Why?", link, text)]


@pytest.mark.parametrize(
    ("link", "fault", "has_a_view"),
    [
        ("/shap?q=2", "line 5: '/shap' is not a page. Did you mean /shape?", False),
        ("", "line 4: It has no link to one of our pages.", False),
        ("javascript:alert(1)", "line 4: It has no link to one of our pages.", False),
        ("https://example.org/video", "line 5: ", False),
        ("/_export/sample.csv?q=2", "line 5: ", False),
        ("/shape?q=two", "line 5: In the link, q", True),
        ("/shape?hid=1", "line 5: In the link, 'hid' is not a parameter. Did you mean hide?", True),
        ("/shape\n### Why?\n/joint?q=2", "line 5: Its text has a heading with a link under it.", True),
        ("/shape?tab=heat", "line 5: /shape has no tab 'heat'", True),
        ("/shape?slide=risk", "line 5: In the link, slide names risk, but this view has no such", True),
        ("/shape?slide=q,M,N,delta", "line 5: In the link, slide", True),
    ],
)
def test_a_bad_link_is_named_with_its_scene_and_line(link, fault, has_a_view):
    scenes = read_lesson(f"## One\n/joint\n\n## Two\n{link}\n\n## Three\n/shape".encode()).scenes
    first, bad, last = map(check_scene, scenes)
    assert located(bad.fault, 2, scenes[1]).startswith(f"Scene 2, {fault}")
    assert (bad.place is not None) == has_a_view
    assert [(each.place.path, each.fault) for each in (first, last)] == [("/joint", ""), ("/shape", "")]


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (b"", "no scene"),
        (b"# A title\n/shape", "no scene"),
        (b"## Why?\n" * 101, "at most 100 scenes, and this one 101"),
        (b"## Why?\n".ljust(MOST_BYTES + 1), "at most 60,000 bytes"),
        (b"PK\x03\x04" + bytes(10**5), "not plain text"),
        (b"%PDF-1.7\n## Why?", "not plain text"),
        (rb"{\rtf1 ## Why?}", "not plain text"),
        ("<!DOCTYPE html>".ljust(10**5).encode("utf-8-sig"), "a web page"),
    ],
    ids=range(8),
)
def test_what_is_no_lesson_is_refused_with_its_cause(file, cause):
    with pytest.raises(ParameterError, match=cause):
        read_lesson(file)


def test_a_file_may_reach_its_limits():
    assert len(read_lesson((b"## Why?\n/shape\n" * 100).ljust(MOST_BYTES)).scenes) == 100


_PIECES = [
    *"#\\/[]()<>*`&?=- \n\r\x00é",
    "## ",
    "```",
    "\n\n",
    "/shape",
    "?q=2",
    "http://",
    "=3D",
    "word",
    "1. ",
]


@given(st.lists(st.sampled_from(_PIECES) | st.text(max_size=3), max_size=40).map("".join) | st.binary())
def test_any_file_is_read_or_refused(file):
    file = file if isinstance(file, bytes) else f"## Why?\n{file}".encode()
    try:
        scenes = read_lesson(file).scenes
    except ParameterError:
        return
    assert all(checked.place or checked.fault for checked in map(check_scene, scenes))


def test_whatever_the_editor_writes_is_read_as_it_was_typed():
    script = """import { markdownOf } from "./assets/lesson/markdown.mjs";
        let state = 1;
        const below = (count) => (state = (state * 48271) % 2147483647) % count;
        const some = (most, make) => Array.from({ length: below(most) + 1 }, make);
        const line = () => some(4, () => given[below(given.length)]).join(below(2) ? " " : "");
        const text = () => some(3, () => some(3, line).join("\\n")).join("\\n\\n");
        const scene = () => ({ question: line(), link: "/shape?q=2&M=5", text: text() });
        const lesson = () => ({ title: line(), introduction: text(), scenes: some(3, scene) });
        const result = Array.from({ length: 300 }, lesson).map((each) => [each, markdownOf(each)]);"""
    pieces = [
        "#",
        "##",
        "###",
        "\\",
        "```",
        "-",
        "--",
        ">",
        "1.",
        "word",
        "⟨M⟩",
        "<b>",
        "/joint?q=3",
        "&",
        "*",
    ]
    pieces.append("a line so long that it might have been wrapped on its way here")
    for typed, file in evaluate(script, pieces):
        scenes = [tuple(scene.values()) for scene in typed["scenes"]]
        assert words_in(file) == (typed["title"], typed["introduction"], scenes), file


def test_the_tour_keeps_its_links():
    assert [scene.link for scene in SCENES] == [
        "/?q=2&N=300&M=4",
        "/?q=2&N=1e7&M=50",
        "/distributions?q=2&N=12500&M=5&upto=1",
        "/distributions?q=2&N=12500&M=5&zoom=1",
        "/joint?q=2&N=1e7&M=50",
        "/shape?q=2&N=1e7&M=50",
        "/shape?q=2&N=8e10&M=1000&tab=fluctuations",
        "/extremes?q=2&N=1e7&M=50&tab=convergence&grow=length&within=0.07",
        "/shape?q=1&N=1e7&M=300&tab=fluctuations&fixed=both",
        "/overview?q=2&N=1e7&M=50&select=N15750000..19349999,M52..65",
    ]


@pytest.mark.parametrize("name", SHIPPED)
def test_a_shipped_lesson_has_no_fault_and_fits_into_half_a_link(name):
    lesson = shipped(name).to_json()
    assert {check_scene(scene).fault for scene in shipped(name).scenes} == {""}
    script = """import { markdownOf } from "./assets/lesson/markdown.mjs";
        import { deflated } from "./assets/lesson/zipping.mjs";
        const result = [markdownOf(given), await deflated(markdownOf(given))];"""
    file, packed = evaluate(script, lesson)
    assert words_in(file)[2] == [scene[:3] for scene in shipped(name).scenes]
    assert len(packed) < 3800


@pytest.mark.parametrize(
    ("link", "text", "labels"),
    [
        ("/shape", "", ["⟨M⟩"]),
        ("/shape?slide=N,q", "Drag ⟨M⟩.", ["q", "⟨N⟩"]),
        ("/shape?slide=none", "Drag ⟨M⟩.", []),
        ("/shape", "Raise ⟨N⟩, and then drag δ.", ["⟨N⟩", "δ"]),
        ("/shape", "Move on.", ["⟨M⟩"]),
        ("/ensembles?tab=morph", "", ["κ"]),
        ("/counting?n=100&m=4", "", ["n"]),
    ],
)
def test_a_scenes_sliders_come_from_its_link_its_text_or_its_view(link, text, labels):
    (scene,) = read_lesson(f"## Why?\n{link}\n\n{text}".encode()).scenes
    assert [slider.label for slider in chosen_sliders(check_scene(scene).place, scene.text)] == labels
