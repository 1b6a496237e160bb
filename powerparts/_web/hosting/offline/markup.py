"""The dashboard's own layouts as HTML, without the parts that need a server."""

from collections.abc import Iterator
from html import escape
from typing import Any

from dash import html
from dash.development.base_component import Component

from powerparts._web.hosting.offline.dials import Dial
from powerparts._web.layout import widgets
from powerparts._web.layout.menu import page_at
from powerparts._web.layout.widgets import action, row, slot
from powerparts._web.schema import PictureReply
from powerparts._web.state.control_kinds import Slider
from powerparts._web.state.controls import SCALING, SELECT

_NEED_A_SERVER = {"try", "presets", "onward", "fold", "brush", "brushed"}  # by class
_WITHOUT_END = {"img", "hr"}
_MOST_MARKS = 5


def to_html(part: Any) -> str:
    """Return the HTML of a component from `dash.html`, of a list of them, or of a text."""
    if not isinstance(part, Component):
        return "".join(map(to_html, part)) if isinstance(part, list | tuple) else escape(str(part))
    tag, attributes = type(part).__name__.lower(), ""
    for name, value in _properties(part).items():
        if name == "style":
            value = "; ".join(f"{rule}: {setting}" for rule, setting in value.items())
        if name != "children" and value is not False:
            attribute = "class" if name == "className" else name.lower()
            attributes += f" {attribute}" if value is True else f' {attribute}="{escape(str(value))}"'
    start = f"<{tag}{attributes}>"
    return start if tag in _WITHOUT_END else f"{start}{to_html(widgets.children_of(part))}</{tag}>"


def page_of(reply: PictureReply) -> tuple[str, list[str]]:
    """Return the HTML of the page as it shows beside a picture, and the names of its slots."""
    (page,) = _working_parts(page_at(reply["path"])["layout"](), reply)
    return to_html(page), list(_slots_in(page))


def _properties(part: Component) -> dict[str, Any]:
    return part.to_plotly_json()["props"]


def _working_parts(part: Any, reply: PictureReply) -> Iterator[Any]:
    """Yield a copy of a part with only what shows and works, or nothing if it does not itself."""
    if not isinstance(part, Component):
        yield part
    elif _shows(_properties(part), reply) and not _needs_a_server(part, reply):
        properties = _properties(part)
        inner = [each for child in widgets.children_of(part) for each in _working_parts(child, reply)]
        is_conditional = {"data-when", "data-needs"} & set(properties)
        yield type(part)(**properties | {"children": inner} | ({"hidden": False} if is_conditional else {}))


def _shows(properties: dict[str, Any], reply: PictureReply) -> bool:
    """Return whether `assets/paint.js` would show a part."""
    if "data-when" in properties:
        return reply["controls"][properties["data-when"]]["value"] in properties["data-values"].split(" ")
    return "data-needs" not in properties or bool(set(properties["data-needs"].split()) & set(reply["shown"]))


def _needs_a_server(part: Component, reply: PictureReply) -> bool:
    properties = _properties(part)
    if isinstance(part, html.Button):
        return properties.get("data-action") != "reveal" and properties.get("data-name") != SCALING.name
    if properties.get("data-text") == "selection":  # it says how to select, if nothing is selected
        return not reply["controls"][SELECT.name]["value"]
    return isinstance(part, html.A | html.H2) or properties.get("className") in _NEED_A_SERVER


def _slots_in(part: Any) -> Iterator[str]:
    if name := getattr(part, "data-text", None):
        yield name
    for child in widgets.children_of(part):
        yield from _slots_in(child)


def panel_of(dials: list[Dial]) -> str:
    """Return the HTML of the sliders and the buttons of these dials, and of the settings in words."""
    sliders = [row("offered", _slider(dial)) for dial in dials if dial.kind == "slider"]
    kinds = {dial.kind for dial in dials}
    buttons = {
        "samples": action("resample", "New sample", "Shows the next of a few stored samples."),
        "play": action("play", "Play", "Goes through the draws."),
    }
    transport = [row("transport", *(buttons[kind] for kind in buttons if kind in kinds))]
    words = [slot("caption", html.Small)]
    if "play" in kinds:
        words.insert(0, slot("progress", html.Small))
    drawing = [*(transport if kinds & set(buttons) else []), row("progress", *words)]
    return to_html([html.Section(sliders, className="targets"), html.Section(drawing, className="drawing")])


def _slider(dial: Dial) -> Component:
    """Return a slider over the stored stops, with marks at its ends and at the round values between."""
    assert isinstance(dial.control, Slider)
    first, *inner, last = sorted(dial.stored)
    room = (last.position - first.position) / _MOST_MARKS
    marked = [first]
    for stop in inner:
        is_round = (
            f"{stop.value:e}".startswith("1.0000") if dial.control.decade_steps else stop.value % 1 == 0
        )
        if is_round and min(stop.position - marked[-1].position, last.position - stop.position) >= room:
            marked.append(stop)
    return widgets.slider(dial.control, [*marked, last])
