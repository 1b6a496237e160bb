"""Reading a lesson in version 1 of its format, which `docs/lessons.md` describes.

The format takes only headings and one link from Markdown. It is read more leniently than CommonMark would,
where a lost space or an indented paste turns a heading into something else.
`assets/lesson/markdown.mjs` writes it.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from powerparts._web.lessons.lesson import MOST_SCENES, Lesson, Scene, refusal
from powerparts._web.lessons.lines import WRAPPED_FROM, NumberedLine, lines_of
from powerparts._web.lessons.scene_links import view_among

UNTITLED = "A lesson"
_HEADING = re.compile(r"(#+)(.*)")
_CLOSING_MARKS = re.compile(r" #+$")
_FENCE = "```"
_ITEM = re.compile(r"([-*+•>]|\d+[.)]|#{3,})\s")
_ESCAPED_START = re.compile(r"^\\(?=\\*(#|```))")
_NO_SCENE = "this file has no scene; start each with a line such as “## Which curve will fit?”"


class _Section(NamedTuple):
    """A heading with its number of # signs, and the lines up to the next."""

    level: int
    heading: NumberedLine
    lines: list[NumberedLine]


def read_lesson(data: bytes) -> Lesson:
    """Return the lesson in a file, or refuse it with a ParameterError. A bad link is no reason for that."""
    sections = list(_sections(lines_of(data)))
    questions = [section for section in sections if section.level == 2]
    if not questions:
        raise refusal(_NO_SCENE)
    if len(questions) > MOST_SCENES:
        raise refusal(f"a lesson has at most {MOST_SCENES} scenes, and this one {len(questions)}; split it")
    scenes = tuple(map(_scene, questions))
    if sections[0].level == 2:
        return Lesson(UNTITLED, "", scenes)
    return Lesson(sections[0].heading.text or UNTITLED, _paragraphs(sections[0].lines), scenes)


def _sections(lines: list[NumberedLine]) -> Iterator[_Section]:
    """Yield the title's section if it comes first, and those of the questions. A greeting is dropped."""
    in_code = _fenced(lines)
    section = None
    for line in lines:
        found = None if line.number in in_code else _HEADING.fullmatch(line.text)
        if found and (found[1] == "##" or (found[1] == "#" and section is None)):
            if section:
                yield section
            words = _CLOSING_MARKS.sub("", " ".join(found[2].split()))
            section = _Section(len(found[1]), NumberedLine(line.number, words.replace("\\#", "#")), [])
        elif section:
            section.lines.append(line)
    if section:
        yield section


def _fenced(lines: list[NumberedLine]) -> set[int]:
    """Return the numbers of the lines in blocks of code, with their fences. An unclosed fence opens none."""
    fences = [line.number for line in lines if line.text.startswith(_FENCE)]
    blocks = zip(fences[::2], fences[1::2], strict=False)
    return {number for first, last in blocks for number in range(first, last + 1)}


def _scene(section: _Section) -> Scene:
    number, question = section.heading
    link, others = view_among(section.lines)
    may_be_wrapped = len(question) >= WRAPPED_FROM and question[-1] not in ".?!"
    if may_be_wrapped and others and others[0].number == number + 1 and others[0].text.endswith("?"):
        question, others = f"{question} {others[0].text}", others[1:]
    link = link or NumberedLine(number, "")
    return Scene(question, link.text, _paragraphs(others), link.number)


def _paragraphs(lines: list[NumberedLine]) -> str:
    """Return a text whose wrapped lines are joined. Paragraphs, items and code keep their line breaks."""
    in_code = _fenced(lines)
    text, joint, before = "", "", ""
    for number, written in lines:
        words = _ESCAPED_START.sub("", " ".join(written.split()))
        if not words:
            joint = "\n\n"
        elif not (number in in_code and written.startswith(_FENCE)):
            starts_a_line = number in in_code or _is_an_item(words, before, text.rpartition("\n")[2])
            text += ("\n" if starts_a_line and joint == " " else joint) + words.removesuffix("\\").rstrip()
            joint = "\n" if number in in_code or words.endswith("\\") else " "
        before = words
    return text.strip()


def _is_an_item(words: str, line_before: str, joined_before: str) -> bool:
    """Return whether a line starts an item of a list. After a wrapped line, “+ 4²” goes on with a sum."""
    may_be_wrapped = len(line_before) >= WRAPPED_FROM and not line_before.endswith(tuple(".:;?!"))
    return bool(_ITEM.match(words) and (_ITEM.match(joined_before) or not may_be_wrapped))
