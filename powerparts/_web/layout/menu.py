"""The order of the pages, and the header that leads to them."""

from typing import Any, NamedTuple

import dash
from dash import html
from dash.development.base_component import Component

from powerparts._web.layout import widgets
from powerparts._web.layout.lesson_dialog import lesson_button
from powerparts._web.layout.widgets import action, data, row
from powerparts._web.lessons.shipped import shipped
from powerparts._web.state import controls


class Chapter(NamedTuple):
    """A page's place in the menu, which the Next links follow too."""

    position: int  # the pages are sorted by it
    path: str
    invitation: str  # how the page before it leads here


_IN_THE_BAR = 5
_PRESENTING = "Large plots for a projector. Page Down starts the tour, Q shows a QR code, and Esc leaves."


def page_at(path: str) -> dict[str, Any]:
    """Return Dash's record of the page at a path. An unknown path gets the page that says so."""
    pages = {page["path"]: page for page in dash.page_registry.values()}
    return pages.get(path, pages["/404"])


def story() -> list[Chapter]:
    """Return the pages of the menu in their order. The app must exist."""
    return sorted(page["chapter"] for page in dash.page_registry.values() if page["chapter"])


def page_after(path: str) -> Chapter | None:
    """Return the page that the Next link leads to, or None from a page outside the menu."""
    chapters = story()
    paths = [chapter.path for chapter in chapters]
    return chapters[(paths.index(path) + 1) % len(chapters)] if path in paths else None


def header() -> Component:
    """Return the header. A narrow screen has no bar, and its menu holds every page."""
    first, others = story()[:_IN_THE_BAR], story()[_IN_THE_BAR:]
    entries = [
        row("narrow", *map(_link, first)),
        *map(_link, others),
        lesson_button("open", "Lessons"),
        lesson_button("add", "Add this view to my lesson"),
        html.Button("Symbols and keys", **data(action="glossary")),
    ]
    names = [html.Span("More", className="wide"), html.Span("Menu", className="narrow")]
    menu = html.Details([html.Summary(names), row("entries", *entries)], className="menu")
    about_the_tour = f"{len(shipped('tour').scenes)} short scenes"
    tools = [
        lesson_button("open", "My lesson", hidden=True),  # until it has a scene
        html.A("Tour", className="button", **data(link="tour", tour="first", tip=about_the_tour)),
        widgets.switch(controls.PRESENT, **data(tip=_PRESENTING)),
        action("share", "Share", "Copy the link, show its QR code, or export"),
        widgets.theme_button(),
    ]
    icon = html.Img(src=dash.get_asset_url("icon.svg"), alt="")
    brand = html.H1([icon, html.Span("powerparts", className="notranslate")])
    return html.Header([brand, html.Nav([row("wide", *map(_link, first)), menu]), *tools])


def _link(chapter: Chapter) -> Component:
    return widgets.page_link(chapter.path, page_at(chapter.path)["name"])
