"""The dashboard's figures without its server, for notebooks and scripts."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import dash
import plotly.graph_objects as go

from powerparts._support.errors import ParameterError
from powerparts._support.isolation import IsolatedProcess
from powerparts._support.numbers import quote
from powerparts._support.offers import with_offers_confirmed_by
from powerparts._web.hosting.app import create_app
from powerparts._web.hosting.frame import Request, frame
from powerparts._web.hosting.showing import Figure as ShowableFigure
from powerparts._web.hosting.standalone.figure import Surroundings, light_theme, standalone
from powerparts._web.schema import FigureDict, PictureReply
from powerparts._web.state.controls import LIMIT_LAYERS
from powerparts._web.state.links import mended_address, parameters

__all__ = ["figures"]

# Dash's pages, our cache and the hosting limits are global to a process, and the caller's may be in use.
_process = IsolatedProcess(hidden_prefixes=("POWERPARTS_", "DASH_"))

_EXAMPLE = "'/joint?q=3&N=1e9&M=20'"
_HOST = re.compile(r"^\W*https?://[^/?]*", re.IGNORECASE)
_WRAPPED = re.compile(r"[^?]*\?url=(http.*)", re.DOTALL)  # by a mail filter, in a link of its own
_FRAGMENT = re.compile(r"#(?!\d+;|x[0-9a-f]+;).*", re.IGNORECASE | re.DOTALL)  # and not the entity &#38;
_ABOUT_THE_PAGE = re.compile(r"^In the link, | Using .*| The picture is .*")
_LIKENESS = 0.8  # of a mistyped page to its name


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
        raise ParameterError("link", f"{quote(link)} is not a string; give one such as {_EXAMPLE}")
    link = link.encode(errors="backslashreplace").decode()  # a lone surrogate cannot be written into a link
    return {name: ShowableFigure(figure) for name, figure in _process.call(_figures_at, link).items()}


def _check_link(link: str) -> None:
    """Raise a ParameterError unless the first frame of a link is drawn without a complaint."""
    path, query = _path_and_query(link)
    _check_tab(path, query, _checked_frame(path, query))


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
        for name, title in _titles(_pages()[path]["layout"](), reply["text"])
        if name in reply["figures"]
    }
    for name, workings in reply["workings"].items():
        plots[name]["layout"]["meta"] = workings
    return plots


@cache
def _app() -> dash.Dash:
    return create_app()


def _pages() -> dict[str, dict[str, Any]]:
    """Return the registered pages by their paths, without the one for unknown addresses."""
    _app()  # it registers them
    return {page["path"]: page for page in dash.page_registry.values() if page["path"] != "/404"}


def _path_and_query(link: str) -> tuple[str, str]:
    """Return the page and the settings that a link names, however it was wrapped or prefixed."""
    if wrapped := _WRAPPED.fullmatch(link):
        link = unquote(wrapped[1])
    address, _, query = _FRAGMENT.sub("", link).strip().partition("?")
    segments = _HOST.sub("/", address).split("/") if address else []
    # What stands before the page is a URL prefix. The first page's address ends in that prefix's slash.
    for start in range(len(segments)):
        if mended := mended_address("/".join(segments[start:]), "", _pages()):
            path, _, stray_query = mended.partition("?")
            if path != "/" or not _similar_page(address):
                return path, "&".join(filter(None, [stray_query, query]))
    cause = f"{quote(address or link)} is not a page; use one of {', '.join(_pages())}"
    if similar := _similar_page(address):
        raise ParameterError("link", cause, f"{similar}?{query}" if query else similar)
    raise ParameterError("link", f"{cause}, as in {_EXAMPLE}")


def _similar_page(address: str) -> str | None:
    """Return the path of the page that an address seems to mistype, or None."""
    name = _HOST.sub("", address).rstrip("/").rpartition("/")[2][:40].lower()
    close = get_close_matches(name, [path[1:] for path in _pages() if path != "/"], n=1, cutoff=_LIKENESS)
    return f"/{close[0]}" if close else None


def _finished(path: str, query: str) -> PictureReply:
    """Ask for frames as a browser does, and return the last one."""
    drawn = stage = 0
    while True:
        reply = _checked_frame(path, query, drawn, stage)
        if reply["drawn"] >= reply["goal"] and not reply["pending"]:
            return reply
        drawn, stage = reply["drawn"], stage + 1


def _checked_frame(path: str, query: str, drawn: int = 0, stage: int = 0) -> PictureReply:
    """Return one frame, or raise a ParameterError where the page would show a notice and carry on."""
    reply = frame(Request(path, query, shown=drawn, stage=stage, blank=False))
    assert "notice" in reply  # no drag was asked for
    if reply["notice"]:
        causes = [_ABOUT_THE_PAGE.sub("", line) for line in reply["notice"].splitlines()]
        nearest = path + reply["offers"][0]["query"] if reply["offers"] else None
        raise ParameterError("link", " ".join(causes).removesuffix("."), nearest)
    assert "drawn" in reply  # a refusal has a notice
    return reply


def _check_tab(path: str, query: str, reply: PictureReply) -> None:
    """Refuse a link that names another page's tab. A browser would silently get the first tab instead."""
    asked, shown = dict(parameters(query)).get("tab"), reply["controls"]["tab"]["value"]
    if asked and asked.strip().lower() != shown:
        tabs = ", ".join(_pages()[path]["views"].views)
        cause = f"{path} has no tab {quote(asked)}; use one of {tabs}"
        raise ParameterError("link", cause, path + reply["query"])


def _referred(path: str, reply: PictureReply, name: str) -> dict[str, FigureDict]:
    """Return the figures of the settings that the parameter `pin` or `lock` holds."""
    query, tab, scaling = (reply["controls"][each]["value"] for each in (name, "tab", "scaling"))
    if not query or name not in reply["shown"]:
        return {}
    try:
        return _finished(path, f"{query}&tab={tab}&scaling={scaling}")["figures"]
    except ParameterError as error:
        cause = f"the settings in {name} cannot be drawn, so mend or remove them. {error.cause}"
        raise ParameterError("link", cause) from None


def _titles(part: Any, text: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the name and the title of each plot in a part of a page."""
    if isinstance(part, dash.html.Figure):
        heading, surfaces, *_ = part.children
        yield surfaces.children[0].id, _words(heading.children[0], text)
    else:
        for child in _children(part):
            yield from _titles(child, text)


def _words(part: Any, text: dict[str, str]) -> str:
    """Return the words of a part of a page, with its slots filled from a picture's text."""
    if isinstance(part, str):
        return part
    if slot := getattr(part, "data-text", None):
        return text.get(slot, "")
    return "".join(_words(child, text) for child in _children(part))


def _children(part: Any) -> list[Any]:
    children = getattr(part, "children", None)
    if children is None:
        return []
    return children if isinstance(children, list) else [children]
