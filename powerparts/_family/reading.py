"""A source as people give it: a name, residues such as "2,3 mod 5", or a list, typed or pasted."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from difflib import get_close_matches
from itertools import islice

from powerparts._family.sources import NAMED, Listed, Residues, Source
from powerparts._support.errors import ParameterError, Range
from powerparts._support.memory import kept
from powerparts._support.numbers import parse_number, quote, with_carets

SourceArgument = str | Iterable[int]

MOST_LISTED = 100_000
MOST_RESIDUES = 100
_LONGEST_TEXT = 30 * MOST_LISTED  # characters; the longest member has 21
_MEMBER = Range("source", 1, 10**15, whole=True)
_MODULUS = Range("source", 1, 10**6, whole=True)
_RESIDUE = replace(_MODULUS, low=-_MODULUS.high)
_WAYS = f"use one of {', '.join(NAMED)}, residues such as '2,3 mod 5', or a list such as '1,5,10'"

_PLAIN = str.maketrans("−–—、", "---,", "\u200b\u200e\u200f\u2060\ufeff")
_WRAPPING = re.compile(r"""^(?:c|list|array|np\.array)?(?=[(\[])|[(){}\[\]"“”‘`]|(?<!\d)['’]|['’](?!\d)""")
_RUN = re.compile(r"\s*(?:\.\.+|\bto\b|(?<=\d)-(?=\d)|(?<=\d )-(?= \d))\s*")
_BETWEEN = re.compile(r"(?:[\s;|]|\band\b|\bor\b|,(?!\d)|(?<!\d),)+")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:,\d{3}){1,5}")
_SPACED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3}){1,5}")
_NO_DECIMAL_COMMA = re.compile(r",(?! ?\d)|(?<!\d),|,\d+,\d|\b(?:and|or)\b")
_QUOTED_WITH_COMMA = re.compile(r"""["'“‘](\d+,\d+)["'”’]""")  # as a CSV file holds such a cell
_ZERO_DECIMALS = re.compile(r"(?<![\d,.])(\d+),00?(?![\d,.e])")


class RepeatedMemberError(ParameterError):
    """A list has a member more than once. `times` tells how often it has each."""

    times: Counter[int]


def source_of(given: object) -> Source:
    """Return the source that an argument names, or refuse it with a way out."""
    if isinstance(given, Source):
        return given
    if isinstance(given, str):
        if len(given) > _LONGEST_TEXT:
            raise _too_long()
        return _read(given)
    if (
        not isinstance(given, Iterable)
        or isinstance(given, bytes | Mapping)
        or getattr(given, "ndim", 1) != 1
    ):
        raise ParameterError("source", f"{quote(given)} is not a source; {_WAYS}")
    return _listed(list(islice(given, MOST_LISTED + 1)))


@kept(32)
def _read(given: str) -> Source:
    plain = plain_text(given)
    text = _with_single_gaps(_WRAPPING.sub(" ", plain))
    if text in NAMED:
        return NAMED[text]
    if text and not re.search(r"\d", text):
        close = get_close_matches(text[:40].split()[0], NAMED, n=1)
        raise ParameterError("source", f"{quote(given)} is not a source; {_WAYS}", *close)
    residues, *modulus = re.split(r"modulo|mod", text, maxsplit=1)
    if not modulus:
        return _listed(_numbers(_without_decimal_commas(text, _QUOTED_WITH_COMMA.findall(plain))))
    both_signs = re.sub(r"(?:±|\+/?-)\s*(\d+)", r" \1 -\1 ", residues.replace("≡", " "))
    return _periodic(_numbers(both_signs), modulus[0].strip())


def plain_text(given: str) -> str:
    """Return typed or pasted text in lower case, with the signs of a keyboard and no invisible ones."""
    return unicodedata.normalize("NFKC", with_carets(given)).translate(_PLAIN).lower().strip()


def _with_single_gaps(text: str) -> str:
    """Turn each stretch of white space into a line break if it has one or a tab, and otherwise a space."""
    cells = (" ".join(cell.split()) for cell in text.replace("\t", "\n").splitlines())
    return "\n".join(filter(None, cells))


def _without_decimal_commas(text: str, quoted: list[str]) -> str:
    """Read 2,0 as 2 where something other than commas separates the numbers, and refuse 2,5 there."""
    if "," not in text or len(words := _words(text)) == 1:
        return text
    cells = quoted if _NO_DECIMAL_COMMA.search(text) else [word for word in words if ".." not in word]
    for cell in cells:
        if "," in cell and not (_ZERO_DECIMALS.fullmatch(cell) or _THOUSANDS.fullmatch(cell)):
            cause = f"{quote(cell)} can be read in two ways, as a decimal or as two numbers"
            way = "write whole numbers in digits alone, and put a space after every comma"
            raise ParameterError("source", f"{cause}; {way}")
    return _ZERO_DECIMALS.sub(r"\1", text) if cells else text


def _check_spaces(text: str) -> None:
    """Refuse a cell such as 1 500, which may be one number or two, unless spaces separate others too."""
    cells = list(filter(None, map(str.strip, re.split(r"[\n;|,]", text))))
    spaced = [cell for cell in cells if " " in cell]
    if len(cells) > 1 and spaced and all(map(_SPACED_THOUSANDS.fullmatch, spaced)):
        raise _unclear(spaced[0])


def _words(text: str) -> list[str]:
    words = [word for word in _BETWEEN.split(_RUN.sub("..", text)) if word]
    if len(words) > MOST_LISTED:
        raise _too_long()
    return words


def _numbers(text: str) -> list[object]:
    """Return the numbers in a text. Commas separate them, unless they can only be grouping thousands."""
    if re.search(r",\s*\.\.|\.\.\s*(?:,|$)", text):
        cause = (
            "a list cannot leave members out; write them all, a run such as 1..9, or residues such as 1 mod 3"
        )
        raise ParameterError("source", cause)
    words = _words(text)
    _check_spaces(text)
    ends = [end for word in words for end in word.split("..")]
    with_commas = [end for end in ends if "," in end]
    may_be_thousands = with_commas and all(map(_THOUSANDS.fullmatch, with_commas))
    if may_be_thousands and ",0" not in text and len(words) > 1:
        raise _unclear(with_commas[0])
    if not (may_be_thousands and ",0" in text):
        words = [piece for word in words for piece in word.split(",")]
    numbers: list[object] = []
    for word in words:
        numbers += _run(*word.split("..", 1)) if ".." in word else [_number(word)]
        if len(numbers) > MOST_LISTED:
            break
    return numbers


def _number(word: str) -> object:
    if re.fullmatch(r"0\d\d|\d{1,3}\.000", word):
        raise _unclear(word)
    if word.isdecimal() and word.isascii() and len(word) < 20:  # the full grammar would slow a long list
        return int(word)
    if (number := parse_number(word)) is None:
        raise ParameterError("source", f"{quote(word)} is not a number; {_WAYS}")
    return number


def _unclear(word: str) -> ParameterError:
    way = "write thousands without separators, and put a comma and a space between two numbers"
    return ParameterError("source", f"{quote(word)} can be read in two ways; {way}")


def _too_long() -> ParameterError:
    return ParameterError("source", f"a list may have up to {MOST_LISTED:,} members; shorten it")


def _run(start: str, end: str) -> range:
    low, high = sorted(_whole(_number(each), _MEMBER) for each in (start, end))
    return range(low, min(high, low + MOST_LISTED) + 1)


def _whole(number: object, allowed: Range) -> int:
    """Return a member after checking it.

    The error offers no nearest value, which would stand for the list.
    """
    try:
        return int(allowed.check(number))
    except ParameterError as error:
        cause = "0 cannot be a part; leave it out" if error.nearest == 1 and number == 0 else error.cause
        raise ParameterError("source", cause) from None


def _listed(numbers: list[object]) -> Listed:
    if not numbers:
        raise ParameterError("source", f"it has no members; {_WAYS}")
    if len(numbers) > MOST_LISTED:
        raise _too_long()
    members = [_whole(number, _MEMBER) for number in numbers]
    if len(times := Counter(members)) < len(members):
        error = RepeatedMemberError("source", f"{times.most_common(1)[0][0]:,} is listed more than once")
        error.times = times
        raise error
    return Listed(tuple(sorted(members)))


def _periodic(numbers: list[object], modulus_text: str) -> Residues:
    """Return the source with these residues, under the least modulus that describes it."""
    if not numbers or (typed := parse_number(modulus_text)) is None:
        raise ParameterError("source", "write residues, 'mod' and one modulus, as in '2,3 mod 5'")
    if typed == 0:
        raise ParameterError("source", "the modulus cannot be 0; write it as in '2,3 mod 5'")
    modulus = _whole(typed, _MODULUS)
    if len(numbers) > MOST_RESIDUES:
        raise ParameterError("source", f"there may be up to {MOST_RESIDUES} residues; use fewer, or a list")
    residues = [(_whole(number, _RESIDUE) - 1) % modulus + 1 for number in numbers]
    twice, times = Counter(residues).most_common(1)[0]
    if times > 1:
        cause = f"the residue {twice % modulus} modulo {modulus} is given more than once; give it once"
        raise ParameterError("source", cause)
    # With its least period, one set of numbers has one name.
    for repeats in range(len(residues), 0, -1):
        period = modulus // repeats
        if modulus % repeats == 0 and {(each + period - 1) % modulus + 1 for each in residues} == set(
            residues
        ):
            break
    return Residues(period, tuple(sorted(each for each in residues if each <= period)))
