"""The dashboard's figures without its server, for notebooks and scripts."""

import re
from collections import deque
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import dash
import plotly.graph_objects as go

from powerparts._support.errors import ParameterError
from powerparts._support.isolation import IsolatedProcess
from powerparts._support.numbers import quote
from powerparts._support.offers import with_offers_confirmed_by
from powerparts._web.hosting.app import create_app
from powerparts._web.hosting.frame import frames_until_finished, referred_query
from powerparts._web.hosting.showing import Figure as ShowableFigure
from powerparts._web.hosting.standalone.figure import Surroundings, light_theme, standalone
from powerparts._web.layout.menu import page_at
from powerparts._web.layout.widgets import children_of
from powerparts._web.schema import FigureDict, PictureReply, RefusalReply
from powerparts._web.state.addresses import EXAMPLE, page_and_query
from powerparts._web.state.controls import LIMIT_LAYERS
from powerparts._web.state.links import parameters

__all__ = ["figures"]

# Dash's pages, our cache and the hosting limits are global to a process, and the caller's may be in use.
_process = IsolatedProcess(hidden_prefixes=("POWERPARTS_", "DASH_"))

_ABOUT_THE_PAGE = re.compile(r"^In the link, | Using .*| The picture is .*")


def figures(link: str) -> dict[str, go.Figure]:
    """The finished plots of a view of the dashboard, with the page's numbers, as Plotly figures.

    The work is done in a second Python process, which the first call starts and later calls share. It opens
    no port, and ignores the `POWERPARTS_*` variables. The dashboard's usual limits on work apply, and a
    search pauses where the page would, unless the link allows more `rounds`.

    Parameters
    ----------
    link
        A page's path with any settings, or a whole address as copied from the browser. Its host is never
        contacted.

    Returns
    -------
    dict
        A new figure for each plot, by name, without the layers that the link switches off. It is empty for
        a page that has no plots. A figure shows in a notebook even without nbformat. In a script, `show()`
        opens it in a browser, or else saves it as an HTML file and prints the path.

    Raises
    ------
    ParameterError
        If the link names no page, or has a setting that is mistyped, out of range or impossible. Its
        `nearest` is a mended link, if there is one.

    Examples
    --------
    >>> from powerparts.dashboard import figures
    >>> plots = figures("/distributions?q=2&N=12500&M=5&size=1000")
    >>> list(plots)
    ['weight', 'length']
    >>> plots["length"].layout.title.text
    'Length M, the number of parts'
    """
    if not isinstance(link, str):
        raise ParameterError("link", f"{quote(link)} is not a string; give one such as {EXAMPLE}")
    link = link.encode(errors="backslashreplace").decode()  # a lone surrogate cannot be written into a link
    return {name: ShowableFigure(figure) for name, figure in _process.call(_figures_at, link).items()}


def _check_link(link: str) -> None:
    """Raise a ParameterError unless the first frame of a link is drawn without a complaint."""
    path, query = _path_and_query(link)
    _check_tab(path, query, _checked(next(frames_until_finished(path, query))))


@with_offers_confirmed_by(_check_link)
def _figures_at(link: str) -> dict[str, FigureDict]:
    """Return the figures of `figures` as plain data. This runs in the second process."""
    path, query = _path_and_query(link)
    reply = _finished(path, query)
    _check_tab(path, query, reply)
    if not reply["figures"]:
        return {}
    pinned, locked = _referred(path, reply, "pin"), _referred(path, reply, "lock")
    surroundings = Surroundings(
        theme=light_theme(Path(_app().config.assets_folder, "theme.css").read_text(encoding="utf-8")),
        switched_off={name for name, state in reply["controls"].items() if state["value"] == "0"},
        limits=reply["limits"],
        conjecture=reply["text"].get("conjecture", ""),
        limit_layers=[switch.name for switch in LIMIT_LAYERS],
        layer_names={
            slot.removeprefix("layer-"): name
            for slot, name in reply["text"].items()
            if slot.startswith("layer-")
        },
    )
    plots = {
        name: standalone(reply["figures"][name], title, surroundings, pinned.get(name), locked.get(name))
        for name, title in _titles(page_at(path)["layout"](), reply["text"])
        if name in reply["figures"]
    }
    for name, workings in reply["workings"].items():
        plots[name]["layout"]["meta"] = workings
    return plots


@cache
def _app() -> dash.Dash:
    return create_app()


def _path_and_query(link: str) -> tuple[str, str]:
    _app()  # it registers the pages
    return page_and_query(link)


def _finished(path: str, query: str) -> PictureReply:
    """Return a link's finished picture."""
    return deque(map(_checked, frames_until_finished(path, query)), maxlen=1).pop()


def _checked(reply: PictureReply | RefusalReply) -> PictureReply:
    """Return a frame, or raise a ParameterError where the page would show a notice and carry on."""
    if reply["notice"]:
        causes = [_ABOUT_THE_PAGE.sub("", line) for line in reply["notice"].splitlines()]
        nearest = reply["path"] + reply["offers"][0]["query"] if reply["offers"] else None
        raise ParameterError("link", " ".join(causes).removesuffix("."), nearest)
    assert "drawn" in reply  # a refusal has a notice
    return reply


def _check_tab(path: str, query: str, reply: PictureReply) -> None:
    """Refuse a link that names another page's tab. A browser would silently get the first tab instead."""
    asked, shown = dict(parameters(query)).get("tab"), reply["controls"]["tab"]["value"]
    if asked and asked.strip().lower() != shown:
        tabs = ", ".join(page_at(path)["views"].views)
        cause = f"{path} has no tab {quote(asked)}; use one of {tabs}"
        raise ParameterError("link", cause, path + reply["query"])


def _referred(path: str, reply: PictureReply, name: str) -> dict[str, FigureDict]:
    """Return the figures of the settings that the parameter `pin` or `lock` holds."""
    if not (query := referred_query(reply, name)):
        return {}
    try:
        return _finished(path, query)["figures"]
    except ParameterError as error:
        cause = f"the settings in {name} cannot be drawn, so mend or remove them. {error.cause}"
        raise ParameterError("link", cause) from None


def _titles(part: Any, text: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the name and the title of each plot in a part of a page."""
    if isinstance(part, dash.html.Figure):
        heading, surfaces, *_ = part.children
        yield surfaces.children[0].id, _words(heading.children[0], text)
    else:
        for child in children_of(part):
            yield from _titles(child, text)


def _words(part: Any, text: dict[str, str]) -> str:
    """Return the words of a part of a page, with its slots filled from a picture's text."""
    if isinstance(part, str):
        return part
    if slot := getattr(part, "data-text", None):
        return text.get(slot, "")
    return "".join(_words(child, text) for child in children_of(part))
