"""The argument `multiplicities` as people give it: a set, a dict by part, or text such as "2,3; 1:any"."""

import math
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

from powerparts._family.copies import CopyRules, CopyRun, CopySet, at_most
from powerparts._family.reading import plain_text
from powerparts._support.errors import ParameterError, Range
from powerparts._support.memory import kept
from powerparts._support.numbers import parse_number, quote

CopiesArgument = int | None | str | Iterable[int]
MultiplicitiesArgument = str | Iterable[int] | Mapping[int, CopiesArgument] | None

ARGUMENT = "multiplicities"
MOST_OWN_SETS = 1000
_MOST_RUNS = 100
_MOST_MIXED = 10_000  # a set of several runs is spelt out while it is read
_LONGEST_TEXT = 100_000  # characters
_COPIES = Range(ARGUMENT, 0, 10**6, whole=True)
_STEP = replace(_COPIES, low=1)
_PART = Range(ARGUMENT, 1, 10**15, whole=True)
_WAYS = "use a set such as 0,2,3 or 2..any for every part, or limits by part such as 1:2; 5:any"

_NO_LIMIT = ("any", "none", "null", "inf", "∞")
_NAMED = {"odd": "1..any_2", "even": "2..any_2", **dict.fromkeys(_NO_LIMIT, "1..any")}
_QUOTES = "\"'`" + "".join(map(chr, (0x2018, 0x2019, 0x201C, 0x201D)))  # with the curly ones
_KEY = re.compile(r"([^\s,;:={}\[\]()]*)\s*(?::|(?<![<>])=|->|\N{RIGHTWARDS ARROW})")
_SPELLINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (rf"[{_QUOTES}]|\btimes?\b", " "),
        (r"(?:≥|>=|\bat least\b)\s*(\d+)|(\d+)\s*(?:\+|\bor more\b)", r"\1\2..any"),
        (r"(?:≤|<=|\bat most\b|(?<!\d )\bup to\b)\s*(\d+)", r"0..\1"),
        (r"(?<=\d)\s*(?:\.\.+|\b(?:up )?to\b|-(?= ?\d))\s*", ".."),
        (r"\s*\bby\b\s*", "_"),
    )
]
_BETWEEN = re.compile(r"(?:[\s,;|{}\[\]()]|\band\b|\bor\b)+")


class GivenSets(NamedTuple):
    """The set for every part, if one was given, and the sets that were given by part."""

    usual: CopySet | None
    own: dict[int, CopySet]

    @property
    def text(self) -> str:
        """Return the one text that a link has for these sets."""
        own = CopyRules(at_most(1), tuple(sorted(self.own.items()))).text
        return "; ".join(filter(None, (self.usual.text if self.usual else "", own)))


def sets_of(given: Any) -> GivenSets:
    """Return the sets that an argument names, or refuse it with a way out."""
    if given is None:
        return GivenSets(None, {})
    if isinstance(given, str):
        if len(given) > _LONGEST_TEXT:
            raise _refusal(f"the text may have up to {_LONGEST_TEXT:,} characters; shorten it")
        return _read(given)
    if hasattr(given, "items"):  # a dict, a Counter, or what pandas counts
        pairs = islice(given.items(), MOST_OWN_SETS + 1)
        return GivenSets(None, _by_part([(part, _own_set(copies)) for part, copies in pairs]))
    if not _is_a_collection(given):
        way = "use a set such as {0, 2, 3}, a dict such as {1: 2}, or max_multiplicity for one limit on all"
        raise _refusal(f"{quote(given)} is not a set of multiplicities; {way}")
    return GivenSets(_usual(_from_members(given)), {})


@kept(32)
def _read(given: str) -> GivenSets:
    text = plain_text(given)
    head, *keyed = _KEY.split(text)
    has_usual = bool(_BETWEEN.sub("", _respelt(head)))
    if has_usual and keyed and not re.search(r"[;\n}\])]\W*$", head):
        cause = f"{quote(given)} can be read in two ways"
        raise _refusal(f"{cause}; name one part before each colon, and put a semicolon after each set")
    if has_usual and (number := _lone_number(head)) and number > 1:
        ways = f"write 0,{number} for exactly {number} copies, or 0..{number} for at most {number}"
        raise _refusal(f"{number} alone can be read in two ways; {ways}")
    parts = [_number(key.strip(_QUOTES), _PART) for key in keyed[::2]]
    own = _by_part(list(zip(parts, map(_own_set, keyed[1::2]), strict=True)))
    return GivenSets(_usual(_from_text(head)) if has_usual else None, own)


def _usual(copies: CopySet) -> CopySet:
    if not copies.runs:
        raise _refusal(
            "the set for every part has only 0; allow more copies, or list the parts as the source"
        )
    return copies


def _by_part(pairs: list[tuple[Any, CopySet]]) -> dict[int, CopySet]:
    if len(pairs) > MOST_OWN_SETS:
        raise _refusal(f"up to {MOST_OWN_SETS:,} parts may have multiplicities of their own; name fewer")
    own: dict[int, CopySet] = {}
    for key, copies in pairs:
        part = _number(key, _PART) if isinstance(key, str) else _whole(key, _PART)  # JSON has text as keys
        if part in own:
            raise _refusal(f"the part {part:,} is named more than once; name it once")
        own[part] = copies
    return own


def _own_set(given: Any) -> CopySet:
    """Return the set of one part. A lone number is its cap, and None is no limit."""
    if given is None:
        return at_most(math.inf)
    if isinstance(given, str):
        text = plain_text(given)
        return _from_text(text) if (cap := _lone_number(text)) is None else at_most(cap)
    if _is_a_collection(given):
        return _from_members(given)
    return at_most(_whole(given, _COPIES, is_limit=True))


def _is_a_collection(given: object) -> bool:
    return (
        isinstance(given, Iterable)
        and not isinstance(given, bytes | Mapping)
        and getattr(given, "ndim", 1) == 1
    )


def _lone_number(text: str) -> int | None:
    """Return the number that a text consists of, unless it stands in brackets, which make it a set."""
    words = _words(text)
    if len(words) != 1 or re.search(r"[{\[(]", text) or ".." in words[0]:
        return None
    return _number(words[0], _COPIES)


def _respelt(text: str) -> str:
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _words(text: str) -> list[str]:
    return [_NAMED.get(word, word) for word in _BETWEEN.split(_respelt(text)) if word]


def _from_text(text: str) -> CopySet:
    """Return the set of the numbers and the runs in a text, such as "2, 5..9, 12..any by 3"."""
    words, singles, runs = _words(text), [], []
    if not words:
        raise _refusal(f"a colon needs the multiplicities after it; {_WAYS}")
    for word in words:
        if ".." not in word:
            singles.append(_number(word, _COPIES))
            continue
        start, _, rest = word.partition("..")
        end, _, step = rest.partition("_")
        if not (start and end):
            raise _refusal(
                "a run needs both ends, as in 2..9 or 2..any, and may have a step, as in 2..any by 2"
            )
        last = math.inf if end in _NO_LIMIT else _number(end, _COPIES)
        runs.append(CopyRun(_number(start, _COPIES), _number(step or "1", _STEP), last))
        if runs[-1].start > last:
            raise _refusal(f"the run {start}..{end} goes downwards; swap its ends")
    return _joined(singles, runs)


def _from_members(given: Iterable[Any]) -> CopySet:
    members = [_whole(each, _COPIES) for each in islice(given, int(_COPIES.high) + 2)]
    return _joined(members, [])


def _joined(singles: list[int], runs: list[CopyRun]) -> CopySet:
    """Return the set of these numbers and runs, unless it looks like counts or is too ragged."""
    if singles and (commonest := Counter(singles).most_common(1)[0])[1] > 1:
        way = "list it once, or give each part its own limit, as in 1:2; 5:3"
        raise _refusal(f"{commonest[0]:,} is listed more than once, but a set has each number once; {way}")
    endless = [run for run in runs if run.last == math.inf]
    if len(endless) > 1:
        raise _refusal("a set may have one run without end; give the others an end")
    if len(runs) == 1 and not any(singles):
        return CopySet.of_run(runs[0])
    finite = [run for run in runs if run not in endless]
    greatest = max([*singles, *(run.last for run in finite)], default=0)
    if not (runs and greatest > _MOST_MIXED):
        copies = CopySet.of(set(singles).union(*(run.up_to(_MOST_MIXED) for run in finite)), *endless)
        if len(copies.runs) <= (1 if greatest > _MOST_MIXED else _MOST_RUNS):
            return copies
    limits = f"up to {_MOST_RUNS} evenly spaced runs, and only one if it names a number above {_MOST_MIXED:,}"
    raise _refusal(f"a set may consist of {limits}; shorten it")


def _number(word: str, allowed: Range) -> int:
    if re.fullmatch(r"0\d\d|\d{1,3}\.000", word):
        raise _refusal(f"{quote(word)} can be read in two ways; write thousands without separators")
    if (number := parse_number(word)) is None:
        what = f"{quote(word)} is not a number" if word else "a colon needs a part before it"
        raise _refusal(f"{what}; {_WAYS}")
    return _whole(number, allowed)


def _whole(number: object, allowed: Range, *, is_limit: bool = False) -> int:
    """Return a number after checking it. The error offers no nearest value, which would stand for the set."""
    try:
        return int(allowed.check_limit(number) if is_limit else allowed.check(number))
    except ParameterError as error:
        raise _refusal(error.cause) from None


def _refusal(cause: str) -> ParameterError:
    return ParameterError(ARGUMENT, cause)
