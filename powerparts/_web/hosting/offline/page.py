"""The pieces of a lesson's HTML file: its opening, and then one element for each scene.

The script stands in the opening, so that the first scene shows while the others are still on their way.
"""

import base64
import hashlib
import json
from collections.abc import Iterator
from html import escape
from pathlib import Path
from string import Template
from typing import NamedTuple
from urllib.parse import quote

import dash
from dash import html
from dash.development.base_component import Component

from powerparts._version import __version__
from powerparts._web.hosting.offline import bundle
from powerparts._web.hosting.offline.markup import to_html
from powerparts._web.hosting.offline.scene import store_scene
from powerparts._web.layout import shell, widgets
from powerparts._web.layout.dialogs import glossary_dialog
from powerparts._web.layout.widgets import action, aria, data, row
from powerparts._web.lessons.lesson import Lesson
from powerparts._web.state import controls

_KEYS = (
    "While presenting: → or Page Down reveals an answer and then goes to the next scene, ← or Page Up goes "
    "back, Space plays, R shows another sample, and Esc leaves."
)
# The byte-order mark outranks whatever encoding a web server names.
_OPENING = """\ufeff<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; script-src 'sha256-$digest'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="powerparts $version">
<title>$title</title>
<link rel="icon" href="$icon">
<style>$styles</style>
<body data-scene="1" data-present="0" data-panel="model">
$warnings
$shell
<script>$script</script>
"""


class PagePiece(NamedTuple):
    """A piece of the file, and a sentence on anything in it that is not as its author wished."""

    html: str
    fault: str = ""


def write_piece(lesson: Lesson, number: int, seconds: float) -> Iterator[float | PagePiece]:
    """Yield the share of the work that is done, again and again, and at last the piece of this number.

    Piece 0 is the opening, and the others are the scenes. The file is all of them in their order. A scene
    gets no further stops once it has taken so many `seconds`.
    """
    if number == 0:
        yield PagePiece(_opening(lesson))
        return
    scene = lesson.scenes[number - 1]
    archive, fault = yield from store_scene(scene, seconds)
    element = f'<data id="scene-{number}" value="{archive}" hidden></data>\n'
    yield PagePiece(element, fault)


def _opening(lesson: Lesson) -> str:
    assets = Path(dash.get_app().config.assets_folder)
    script = bundle.script(assets)
    icon = "data:image/svg+xml," + quote((assets / "icon.svg").read_text(encoding="utf-8").strip())
    return Template(_OPENING).substitute(
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        version=__version__,
        title=escape(lesson.title),
        icon=icon,
        styles=bundle.styles(assets),
        warnings=shell.BROWSER_WARNINGS,
        shell=to_html(_shell(lesson, icon)),
        script=script,
    )


def _shell(lesson: Lesson, icon: str) -> Component:
    tools = [
        html.Button("Symbols", **data(action="glossary", tip="What the symbols mean, and the keys")),
        widgets.switch(controls.PRESENT, **data(tip="Large plots for a projector. Esc leaves.")),
        widgets.theme_button(),
    ]
    header = html.Header([html.H1([html.Img(src=icon, alt=""), html.Span(lesson.title)]), *tools])
    corner = row("corner", action("leave", "Leave", "Or press Esc"))
    stage = row("stage", html.Div(id="page-holder"))
    notice = html.Div(html.P(), className="notice", role="alert")
    content = html.Main([corner, shell.scene_bar(), stage, shell.sheet_handle(), notice])
    contents = [
        html.P(id="introduction"),
        html.Ol(id="contents", **aria(label="Scenes")),
        html.Small(f"Made with powerparts {__version__}, after a paper by Peyen, Bogachev and Martin."),
    ]
    panel = [
        html.Div(id="dials"),
        widgets.fold_button("scenes", "All scenes"),
        widgets.fold("scenes", *contents),
    ]
    parts = [header, content, html.Aside(panel, className="panel"), glossary_dialog(_KEYS), shell.tip()]
    words = json.dumps(lesson.to_json(), ensure_ascii=False)
    return html.Div(parts, className="shell", **data(words=words, painted=""))
