"""Finding the link to a scene's view among the lines under its question."""

import re
from itertools import islice
from typing import NamedTuple
from urllib.parse import urlencode

from powerparts._support.errors import ParameterError
from powerparts._web.lessons.lines import WRAPPED_FROM, NumberedLine
from powerparts._web.state.addresses import page_and_query
from powerparts._web.state.links import parameters
from powerparts._web.state.settings import read

_START = r"(?:https?://|(?:localhost|[\w-]+(?:\.[\w-]+)+)(?::\d+)?/|/|[a-z]+(?=\?\w+=))"
_ADDRESS = rf"{_START}(?:[^\s<>()`\[\]]|\([^\s()]*\))*"  # with any brackets of its own, as in 10^(7)
_LINK = re.compile(
    rf"^(?P<spaced>{_START}[^\s?]*\?\S* [^/]*&\w+=\S*)$"  # as with source=2,3 mod 5
    rf"|\[(?P<label>[^\[\]]*)\]\( ?<?(?P<inline>{_ADDRESS})>?(?: \"[^\"]*\")? ?\)"
    rf"|(?<![^\s:])[(<\[`*\"“'‘]*(?P<bare>{_ADDRESS})[)>\]`*.]*",
    re.IGNORECASE,
)
_MOST_LINKS = 20  # of a scene, that are looked at
_REST_OF_A_LINK = re.compile(r"[\w.,%&=?+^;:/~-]+[)>]?")
_A_WORD = re.compile(r"[A-Z][a-z]+[.?:]?")


class _Candidate(NamedTuple):
    """Something that looks like a link, and how surely it is the scene's view. Rank 0 is the surest."""

    rank: int
    line: int
    link: str
    rest: str  # of its line, without the link


def view_among(lines: list[NumberedLine]) -> tuple[NumberedLine | None, list[NumberedLine]]:
    """Return the first link to one of our pages, with the number of its line, and the lines without it.

    If there is none, a link that seems meant as one is returned as it was written.
    """
    lines = _with_links_joined([_without_spaces_around_and(line) for line in lines])
    matches = ((line, match) for line in lines for match in _LINK.finditer(line.text) if _is_a_link(match))
    found = [candidate for each in islice(matches, _MOST_LINKS) if (candidate := _candidate(*each))]
    if not found:
        return None, lines
    _, number, link, rest = min(found, key=lambda each: each.rank)
    others = [line for line in lines if line.number != number]
    has_words = any(character.isalnum() for character in rest)
    return NumberedLine(number, link), sorted([*others, NumberedLine(number, rest)]) if has_words else others


def _without_spaces_around_and(line: NumberedLine) -> NumberedLine:
    """Return a line, in which a link that is typed as “/shape?q=1 & M=5” is closed up."""
    is_a_link = re.match(rf"{_START}\S*\?", line.text)
    return line._replace(text=re.sub(r" ?& ?(?=\w+=)", "&", line.text)) if is_a_link else line


def _is_a_link(match: re.Match[str]) -> bool:
    """Return whether a match is more than the slash of a fraction."""
    return match[0] != "/" or match.string == "/"


def _candidate(line: NumberedLine, match: re.Match[str]) -> _Candidate | None:
    """Return a link with its rank, or None if it plainly leads elsewhere."""
    written = match["spaced"] or match["inline"] or match["bare"]
    rest = _without_the_link(match)
    has_host = not written.startswith("/")
    try:
        path, query = page_and_query(written)
    except ParameterError:
        if read(written.partition("?")[2])[0].values:
            return _Candidate(0, line.number, written, rest)
        return _Candidate(1, line.number, written, rest) if match["inline"] or not rest else None
    # Other sites have a first page too, or a /search?q=…, or a /wiki/Shape.
    is_whole_path = re.sub(r"^(https?://)?[^/]*", "", written).rstrip("/.,") == path
    is_surely_ours = not has_host or is_whole_path or bool(read(query)[0].values)
    plain = urlencode(parameters(query), safe=",:^")  # so that the editor can change one parameter
    link = f"{path}?{plain}" if plain else path
    return _Candidate(0 if is_surely_ours else 1, line.number, link, rest)


def _without_the_link(match: re.Match[str]) -> str:
    """Return a line without its link. The words of a link in brackets stay if they are part of a sentence."""
    before, after = match.string[: match.start()], match.string[match.end() :]
    is_in_a_sentence = any(character.isalnum() for character in before + after)
    if match["label"] and is_in_a_sentence and not re.match(_START, match["label"]):
        return before + match["label"] + after
    return f"{before.rstrip()} {after.lstrip()}".strip()


def _with_links_joined(lines: list[NumberedLine]) -> list[NumberedLine]:
    """Return the lines with each link that mail has broken over several of them in one piece again."""
    joined: list[NumberedLine] = []
    last_piece = ""
    for line in lines:
        if joined and _continues_a_link(joined[-1].text, last_piece, line.text):
            joined[-1] = NumberedLine(joined[-1].number, joined[-1].text + line.text)
        else:
            joined.append(line)
        last_piece = line.text
    return joined


def _continues_a_link(before: str, last_piece: str, text: str) -> bool:
    """Return whether a line is the rest of a link, with which the text `before` it ends."""
    if not before or not _REST_OF_A_LINK.fullmatch(text) or _A_WORD.fullmatch(text):
        return False
    last_word = before.split()[-1]
    if "/" not in last_word or last_word.endswith((")", ">", "\\")) or re.match(_START, text):
        return False
    return len(last_piece) >= WRAPPED_FROM or before.endswith(("&", "?", "=")) or text.startswith("&")
