"""The dialogs for sharing and for the glossary. `assets/share.js` fills and opens them."""

from dash import html
from dash.development.base_component import Component

from powerparts._web import widgets
from powerparts._web.glossary import GLOSSARY
from powerparts._web.widgets import action, aria, data, row

KEYS = (
    "While presenting: S steps, Space plays, R draws a new sample, → or Page Down goes to the next scene, "
    "← or Page Up back, and Esc leaves."
)


def share_dialog() -> Component:
    figures = [
        action(f"save-{kind}", kind.upper(), about)
        for kind, about in [
            ("svg", "Save each plot"),
            ("png", "Save each plot"),
            ("csv", "Save the plotted numbers"),
        ]
    ]
    samples = [
        html.A(kind.upper(), className="button", href="#", **data(export=kind)) for kind in ("csv", "json")
    ]
    copies = [
        action("copy-link", "Copy link", "It restores this view"),
        action("copy-embed", "Copy iframe", "For a course page"),
        action("copy-program", "Copy Python", "It recomputes these numbers"),
    ]
    words = [
        html.P(id="shared-link"),
        row("buttons", *copies),
        widgets.labelled("Plots", row("buttons", *figures)),
        widgets.on_panel("model", widgets.labelled("Sample", row("buttons", *samples))),
        html.Small(id="share-status", role="status"),
    ]
    code = html.Img(id="shared-code", alt="A QR code of the link")
    return _dialog(
        "share", "Share and export", row("sharing", code, html.Div(words)), html.Pre(id="program", tabIndex=0)
    )


def glossary_dialog() -> Component:
    entries = [part for symbol, meaning in GLOSSARY.items() for part in (html.Dt(symbol), html.Dd(meaning))]
    return _dialog("glossary", "Symbols and keys", html.Dl(entries), html.P(KEYS))


def _dialog(name: str, title: str, *children: Component) -> Component:
    head = row("labelled", html.H2(title), action("close", "Close", "Or press Esc"))
    return html.Dialog([head, *children], id=name, **aria(label=title))
