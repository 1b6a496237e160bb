"""The dialog in which a lecturer writes a lesson. `assets/lesson/editor.mjs` fills it and makes it work."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from powerparts._support.wording import counted
from powerparts._web.layout.dialogs import dialog
from powerparts._web.layout.widgets import aria, data, row
from powerparts._web.lessons.lesson import MOST_BYTES, MOST_SCENES
from powerparts._web.lessons.shipped import SHIPPED, shipped
from powerparts._web.state.controls import SLIDE

_HOW_TO_START = (
    "Set up a view that you want to show, and press Add this view. Or drop a lesson's file anywhere on the "
    f"page. A lesson may have {MOST_SCENES} scenes and {MOST_BYTES // 1000} kB of text and links."
)
_AS_A_PAGE = "One HTML file that works without a server, for a course page"


def lesson_button(name: str, label: str, title: str | None = None, **options: Any) -> Component:
    """Return a button for the command of this name in `assets/lesson/editor.mjs`."""
    return html.Button(label, title=title, **data(lesson=name), **options)


def lesson_dialog() -> Component:
    tools = [
        lesson_button("add", "Add this view", "The view behind this dialog becomes the last scene"),
        lesson_button("present", "Present", "Go through the scenes, large enough for a projector"),
        lesson_button("undo", "Undo", "Take back the last change"),
    ]
    files = [
        lesson_button("new", "New", "Start an empty lesson"),
        lesson_button("pick", "Open…", "A lesson in Markdown or plain text"),
        lesson_button("save", "Save", "As a Markdown file, which you can open here again"),
        lesson_button("copy-link", "Copy link", "The link holds the whole lesson"),
        lesson_button("write", "Save as web page", _AS_A_PAGE),
    ]
    choices = [
        lesson_button("save-first", "Save it first"),
        lesson_button("replace", "Replace it"),
        lesson_button("keep", "Keep it"),
    ]
    progress = [html.Span(), html.Progress(**aria(label="Writing the page")), lesson_button("stop", "Stop")]
    limits = data(bytes=str(MOST_BYTES), scenes=str(MOST_SCENES), sliders=str(SLIDE.most))
    draft = [html.Div(id="lesson-words"), html.Ol(id="scenes"), html.P(_HOW_TO_START, id="no-scenes")]
    ready = [_ready_made(name) for name in ("received", *SHIPPED)]
    return dialog(
        "lessons",
        "My lesson",
        row("labelled", row("buttons", *tools), row("buttons", *files)),
        html.Div([html.P(), row("buttons", *choices)], id="unsaved", role="alert", hidden=True),
        html.Div(progress, id="writing", hidden=True),
        html.P(id="lesson-status", role="status"),
        html.Div([*draft, html.H3("Other lessons"), *ready], id="draft", **limits),
    )


def _ready_made(name: str) -> Component:
    """Return the row of a shipped lesson, or the empty one for a lesson that has come in a link."""
    lesson = shipped(name) if name in SHIPPED else None
    words = [html.B(lesson and lesson.title), html.Small(lesson and counted(len(lesson.scenes), "scene"))]
    buttons = [
        lesson_button("start", "Start"),
        lesson_button("copy", "Edit a copy", "It takes the place of your lesson"),
        lesson_button("write", "Save as web page", _AS_A_PAGE),
    ]
    parts = [html.Span(words), row("buttons", *buttons)]
    return html.Div(parts, className="labelled", hidden=lesson is None, **data(ready=name))
