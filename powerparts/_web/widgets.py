"""The pieces that layouts are made of. They hold no values: `assets/paint.js` fills them from each frame."""

import re
from collections.abc import Iterable
from typing import Any

from dash import dcc, get_relative_path, html
from dash.development.base_component import Component

from powerparts._numbers import raised, typeset
from powerparts._web.control_kinds import Choice, Control, Number, Several, Slider, Switch
from powerparts._web.controls import GROW, TAB, WITHIN

CONVERGENCE_CAPTION = (
    "The widest gap between the exact and the limit CDF. A curve ends where the gap is too small to measure."
)


def data(**attributes: str) -> dict[str, Any]:
    return {f"data-{name}": value for name, value in attributes.items()}


def aria(**attributes: str) -> dict[str, Any]:
    return {f"aria-{name}": value for name, value in attributes.items()}


def slot(name: str, tag: Any = html.Span, **options: Any) -> Component:
    """A place for a line of a picture's text."""
    return tag(**data(text=name), **options)


def verdict(name: str) -> Component:
    """The lines under a plot that say how its layers compare."""
    return slot(f"verdict-{name}", html.P, className="verdict")


def prose(text: str, **options: Any) -> Component:
    # A line may break right after a formula, so its punctuation goes inside.
    text = re.sub(r"\$([^$]+)\$([.,;:]?)", r"$\1{\2}$", text)
    return dcc.Markdown(text, mathjax=True, **options)


def plot(name: str, title: Component | str, caption: str | dict[str, str], *below: Component) -> Component:
    """A card with a figure, a line on what to look at (or one for each tab), and whatever goes below."""
    lines = (
        [prose(caption)]
        if isinstance(caption, str)
        else [on_tab(tab, prose(line)) for tab, line in caption.items()]
    )
    graph = html.Div(id=name, className="graph")
    return html.Figure(
        [html.H2(title), html.Div(graph, className="frame"), html.Figcaption(lines), *below],
        className="card plot",
    )


def when(control: Control, values: str, *children: Component) -> Component:
    """Shown while the control has one of these values, which are separated by spaces."""
    return html.Div(list(children), hidden=True, **data(when=control.name, values=values))


def on_panel(panels: str, *children: Component) -> Component:
    """Shown beside the pages that name one of these panels."""
    return when(Control("panel", "", None), panels, *children)


def on_tab(tabs: str, *children: Component) -> Component:
    return when(TAB, tabs, *children)


def row(kind: str, *children: Component) -> Component:
    return html.Div(list(children), className=kind)


def presets(links: Iterable[tuple[str, str, str]]) -> Component:
    """Buttons from a name, a few words and a link."""
    buttons = [
        html.A([html.B(name), html.Small(about)], href=get_relative_path(link), **data(link="preset"))
        for name, about, link in links
    ]
    return row("presets", *buttons)


def table(headings: list[str], rows: dict[str, Any], prefix: str) -> Component:
    """Rows keyed by name. The cell in column i of a row is the slot "prefix-name-i"."""
    body = [
        html.Tr(
            [
                html.Th(label, scope="row"),
                *(slot(f"{prefix}-{name}-{i}", html.Td) for i in range(len(headings) - 1)),
            ]
        )
        for name, label in rows.items()
    ]
    return html.Table([html.Thead(html.Tr([html.Th(h, scope="col") for h in headings])), html.Tbody(body)])


def box(control: Number, *beside: Component) -> Component:
    name = html.Span([html.B(control.label), html.Small(control.meaning)], className="name")
    field = dcc.Input(
        id={"role": "box", "name": control.name}, debounce=True, spellCheck=False, className="box"
    )
    return html.Div([html.Label([name, field]), *beside], className="control", **data(control=control.name))


def slider(control: Slider) -> Component:
    low, high = control.ends
    marks: Any = {control.position(mark): _mark(mark) for mark in control.marks}
    return box(
        control,
        dcc.Slider(
            low,
            high,
            1,
            marks,
            id={"role": "slider", "name": control.name},
            updatemode="drag",
            allow_direct_input=False,
        ),
    )


def choice(control: Choice, values: Iterable[str] = ()) -> Component:
    buttons = [
        _option(control.name, "choice", value, control.options[value]) for value in values or control.options
    ]
    return html.Div(buttons, className="segments", role="group", **aria(label=control.label))


def several(control: Several) -> Component:
    values = map(str, range(int(control.allowed.low), int(control.allowed.high) + 1))
    buttons = [_option(control.name, "several", value, value) for value in values]
    group = html.Div(buttons, className="segments", role="group", **aria(label=control.label))
    return labelled(control.label, group)


def switch(control: Switch, label: Any = None, **options: Any) -> Component:
    return _option(control.name, "switch", "1", label or control.label, **options)


def check(control: Switch, hint: str) -> Component:
    return switch(control, className="check", title=hint)


def swatch(layer: str, label: str) -> list[Any]:
    return [html.I(className=f"swatch swatch-{layer}"), label]


def legend(*layers: Switch | tuple[Switch, str]) -> Component:
    """The key to a page's plots. Each entry turns its layer on and off, and may go by another name."""
    named = [layer if isinstance(layer, tuple) else (layer, layer.label) for layer in layers]
    entries = [switch(control, swatch(control.name, label)) for control, label in named]
    return html.Div(entries, className="legend", role="group", **aria(label="Layers"))


def action(name: str, label: str, title: str) -> Component:
    return html.Button(label, title=title, **data(action=name, control=name))


def labelled(label: str, *children: Component) -> Component:
    return html.Div([html.B(label), *children], className="labelled")


def growth_choice() -> Component:
    return on_tab("convergence", labelled(GROW.label, choice(GROW)), box(WITHIN))


def _option(name: str, kind: str, value: str, label: Any, **options: Any) -> Component:
    return html.Button(label, **options, **data(name=name, kind=kind, value=value))


def _mark(value: float) -> str:
    mantissa, exponent = f"{value:.0e}".split("e")
    return f"10{raised(int(exponent))}" if mantissa == "1" and abs(int(exponent)) > 2 else typeset(value)
