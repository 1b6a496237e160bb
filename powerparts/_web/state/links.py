"""Links as mail, chat and slides deliver them: escaped, encoded again, in other case, or ending a sentence.

What has one meaning is undone here in silence. `link_mistakes.py` speaks up about the rest.
"""

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator
from functools import lru_cache
from html.entities import html5
from urllib.parse import quote, unquote, unquote_plus

from powerparts._web.state.control_kinds import Snapshot, SourceText
from powerparts._web.state.controls import LINKED

Parameter = tuple[str, str]  # a name and its text

_MOST_LAYERS = 5  # of escaping or encoding
_ENTITY = re.compile(r"&((?:#|%23)(?:\d{1,7}|x[0-9a-f]{1,6})|[a-z]{2,8})(?:;|%(?:25)*3B)", re.IGNORECASE)
_STAND_INS = {
    "\\u0026": "&",  # JSON
    "\\u003d": "=",
    "\\&": "&",  # LaTeX and Markdown
    "＆": "&",
    "＝": "=",
    "δ=": "&delta=",  # a lenient reader of HTML takes these names for entities
    "θ=": "&theta=",
    "α=": "&alpha=",
}
_SEPARATOR = re.compile(r"&|[;?](?=\w+=)")
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl"})  # of text copied from a PDF
_MARKUP = re.compile(r'^([^"<>|]+?)(?:["<>|]|\]\().*')  # the rest of an attribute, a tag or a chat's link
_OPENING = '([{<"“‘-'
_PUNCTUATION = " \u00a0.,;:!?)]}'`*_~/\\’”“»«›。，、；：！？）」】"
_BY_LOWER_CASE = {name.lower(): name for name in LINKED}


@lru_cache(maxsize=64)  # each frame reads its link several times
def parameters(query: str) -> tuple[Parameter, ...]:
    """In their order. Ours have their proper names, and texts without what was added on the way.

    >>> parameters("?Q=3&amp;N%3D1e9%26seed%3D7).")
    (('q', '3'), ('N', '1e9'), ('seed', '7'))
    """
    query = query.lstrip("?")
    if query.count("=") == query.count("=3D") > 1:  # the quoted-printable text of a mail
        query = query.replace("=3D", "=")
    return tuple(_split(query, _MOST_LAYERS))


def mended_address(path: str, query: str, known_paths: Iterable[str]) -> str | None:
    """The address that a changed path stands for, if it stands for one of these.

    >>> mended_address("/Shape/?q=3", "seed=7", ["/", "/shape"])
    '/shape?q=3&seed=7'
    """
    path, *stray_query = re.split(r"[?&#？]|%(?:25)*3F", path, maxsplit=1, flags=re.IGNORECASE)
    wanted = _comparable(path)
    for known in known_paths:
        if _comparable(known) == wanted:
            queries = [part for part in (*stray_query, query) if part]
            return known + "?" + quote("&".join(queries), safe="&=%+,") if queries else known
    return None


def _comparable(path: str) -> list[str]:
    plain = _without_markup(unquote(path)).rstrip(_PUNCTUATION)
    return [segment for segment in plain.lower().split("/") if segment]


def _split(query: str, layers: int) -> Iterator[Parameter]:
    for piece in filter(None, _SEPARATOR.split(_unescaped(query))):
        written_name, _, written_text = piece.partition("=")
        name, text = _proper_name(unquote_plus(written_name)), unquote_plus(written_text)
        if isinstance(LINKED.get(name), Snapshot):
            yield name, _without_ending(_snapshot(text))
        elif layers and _hides_more(name, text) and (inner := _unescaped(unquote(piece))) != piece:
            yield from _split(inner, layers - 1)
        elif isinstance(LINKED.get(name), SourceText):
            yield name, _without_ending(_column_on_one_line(text))
        else:
            yield name, _without_ending(text)


def _column_on_one_line(text: str) -> str:
    """Dropping its line breaks would join its numbers. In a list with commas they come from wrapping."""
    if re.search(r",\d+,", _visible(text)):
        return text
    return re.sub(r"(?<=\d)[\r\n\t]+(?=\d)", "; ", text)


def _hides_more(name: str, text: str) -> bool:
    """Another site's parameter may hold a whole link, and that is none of our business."""
    if name in LINKED:
        return re.search(r"[&=%＆]", text) is not None
    return re.search(r"[&=%＝]", name) is not None


def _unescaped(query: str) -> str:
    for _ in range(_MOST_LAYERS):
        query = _ENTITY.sub(_character_of, query)
    for stand_in, meant in _STAND_INS.items():
        query = query.replace(stand_in, meant).replace(quote(stand_in, safe="&="), meant)
    return query


def _character_of(entity: re.Match[str]) -> str:
    name = unquote(entity[1]).lower()
    return html.unescape(f"&{name};") if name.startswith("#") or f"{name};" in html5 else entity[0]


def _proper_name(name: str) -> str:
    """N and n are two parameters, and so are M and m. For all others the case says nothing."""
    name = unicodedata.normalize("NFKC", _visible(name))
    bare = re.sub("^(amp)+", "", name.strip(_OPENING + _PUNCTUATION))
    return bare if bare in LINKED else _BY_LOWER_CASE.get(bare.lower(), name)


def _snapshot(text: str) -> str:
    for _ in range(_MOST_LAYERS):
        if "=" not in text:
            text = unquote(text)
    return text


def _visible(text: str) -> str:
    """Without line breaks, soft hyphens, marks of direction and their like."""
    return "".join(each for each in text if unicodedata.category(each) not in ("Cc", "Cf"))


def _without_markup(text: str) -> str:
    return _MARKUP.sub(r"\1", _visible(text).translate(_LIGATURES))


def _without_ending(text: str) -> str:
    text = _without_markup(text)
    bare = text.rstrip(_PUNCTUATION)
    ending = text[len(bare) :]
    if ".." in ending:  # the link was cut short, perhaps inside this number
        return text
    for opening, closing in ("()", "{}"):
        if opening in bare and closing not in bare and ending.startswith(closing):
            return bare + closing  # of 10^(7)
    return bare
