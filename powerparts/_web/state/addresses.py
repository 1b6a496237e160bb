"""Which of our pages a whole address names, whatever its host and prefix, and however mail has wrapped it."""

import re
from difflib import get_close_matches
from urllib.parse import unquote

import dash

from powerparts._support.errors import ParameterError
from powerparts._support.numbers import quote
from powerparts._web.state.links import mended_address

EXAMPLE = "'/joint?q=3&N=1e9&M=20'"
_HOST = re.compile(r"^\W*https?://[^/?]*", re.IGNORECASE)
_WRAPPED = re.compile(r"[^?]*\?url=(http.*)", re.DOTALL)  # by a mail filter, in a link of its own
_FRAGMENT = re.compile(r"#(?!\d+;|x[0-9a-f]+;).*", re.IGNORECASE | re.DOTALL)  # and not the entity &#38;
_LIKENESS = 0.8  # of a mistyped page to its name
_LONGEST_PREFIX = 20  # segments


def page_paths() -> list[str]:
    """Return the paths of the pages, without the one for unknown addresses. The app must exist."""
    return [page["path"] for page in dash.page_registry.values() if page["path"] != "/404"]


def page_and_query(link: str) -> tuple[str, str]:
    """Return the page and the settings that a link names, or raise a ParameterError."""
    if wrapped := _WRAPPED.fullmatch(link):
        link = unquote(wrapped[1])
    address, _, query = _FRAGMENT.sub("", link).strip().partition("?")
    segments = _HOST.sub("/", address).split("/")[-_LONGEST_PREFIX:] if address else []
    # What stands before the page is a URL prefix. The first page's address ends in that prefix's slash.
    for start in range(len(segments)):
        if mended := mended_address("/".join(segments[start:]), "", page_paths()):
            path, _, stray_query = mended.partition("?")
            if path != "/" or not _similar_page(address):
                return path, "&".join(filter(None, [stray_query, query]))
    cause = f"{quote(address or link)} is not a page; use one of {', '.join(page_paths())}"
    if similar := _similar_page(address):
        raise ParameterError("link", cause, f"{similar}?{query}" if query else similar)
    raise ParameterError("link", f"{cause}, as in {EXAMPLE}")


def _similar_page(address: str) -> str | None:
    """Return the path of the page that an address seems to mistype, or None."""
    name = _HOST.sub("", address).rstrip("/").rpartition("/")[2][:40].lower()
    names = [path[1:] for path in page_paths() if path != "/"]
    close = get_close_matches(name, names, n=1, cutoff=_LIKENESS)
    return f"/{close[0]}" if close else None
