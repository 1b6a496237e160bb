"""The dialogs for sharing and for the glossary. `assets/sharing.mjs` fills the first."""

from dash import html
from dash.development.base_component import Component

from powerparts._web.layout import widgets
from powerparts._web.layout.glossary import GLOSSARY
from powerparts._web.layout.widgets import action, aria, data, row

FILES = {"table.csv": "CSV", "sample.csv": "CSV with # line", "sample.json": "JSON"}  # of the sample
KEYS = (
    "While presenting: S steps, Space plays, R draws a new sample, → or Page Down goes to the next scene, "
    "← or Page Up back, and Esc leaves."
)
_ABOUT_TABLES = (
    "A CSV opens as it is in Excel, pandas and R, and has the settings in its name. "
    "A # line has them inside the file instead, above the table."
)


def share_dialog() -> Component:
    images = [action(f"save-{kind}", kind.upper(), "Save each plot") for kind in ("svg", "png")]
    points = [
        action("save-table", "CSV", "A plain table"),
        action("save-csv", "CSV with # line", "The points under a line with the link"),
    ]
    samples = [
        html.A(label, className="button", href="#", **data(export=file)) for file, label in FILES.items()
    ]
    copies = [
        action("copy-link", "Copy link", "It restores this view"),
        action("copy-embed", "Copy iframe", "For a course page"),
        action("copy-program", "Copy Python", "It recomputes these numbers"),
    ]
    words = [
        html.P(id="share-notice"),
        html.P(id="shared-link", className="notranslate"),
        row("buttons", *copies),
        widgets.labelled("Plots", row("buttons", *images)),
        widgets.labelled("Plotted points", row("buttons", *points)),
        widgets.on_panel("model", widgets.labelled("Sample", row("buttons", *samples))),
        widgets.on_panel("fixed", widgets.labelled("Sample of the fixed ensemble", row("buttons", *samples))),
        html.Small(_ABOUT_TABLES),
        html.P(id="share-status", role="status"),
    ]
    code = html.Img(id="shared-code", alt="A QR code of the link")
    program = html.Pre(id="program", className="notranslate", tabIndex=0)
    return _dialog("share", "Share and export", row("sharing", code, html.Div(words)), program)


def glossary_dialog() -> Component:
    entries = [part for symbol, meaning in GLOSSARY.items() for part in (html.Dt(symbol), html.Dd(meaning))]
    return _dialog("glossary", "Symbols and keys", html.Dl(entries), html.P(KEYS))


def _dialog(name: str, title: str, *children: Component) -> Component:
    head = row("labelled", html.H2(title), action("close", "Close", "Or press Esc"))
    return html.Dialog([head, *children], id=name, **aria(label=title))
