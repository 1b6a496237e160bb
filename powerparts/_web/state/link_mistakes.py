"""What a link may have meant, where that is not certain enough to act on."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from urllib.parse import urlencode

from powerparts._support.numbers import quote
from powerparts._web.state.control_kinds import Control, Snapshot
from powerparts._web.state.controls import ALWAYS_LINKED, LINKED, argument_of
from powerparts._web.state.links import Parameter, parameters
from powerparts._web.state.settings import is_bare, read

_MOST_UNKNOWN = 12  # names that are looked into
_LIKENESS = 0.75  # one wrong letter in four
# Other sites add names of their own. These would pass for typing errors.
_FOREIGN = re.compile(r"utm_.*|_.*|(?!hid$).*id|site|feed|brand|login|logo|loc|lang|embedded", re.IGNORECASE)
_IN_WORDS = {"power": "q", "weight": "N", "meann": "N", "meanm": "M"}
_TWINS = {"n": "N", "N": "n", "m": "M", "M": "m"}


@dataclass(frozen=True)
class LikelyMistakes:
    """The doubts about a link, and our guess at what it meant."""

    messages: list[str]
    meant: list[Control]  # by the names that are in doubt, at a guess
    likely_query: str  # the link with every guess taken


def likely_mistakes(query: str, used: Collection[Control]) -> LikelyMistakes:
    """Return what seems wrong with a query, for a page or a download that responds to the `used` controls."""
    given = parameters(query)
    names = list(dict.fromkeys(name for name, _ in given))
    messages, guesses = [], {}
    for name in [name for name in names if name not in LINKED][:_MOST_UNKNOWN]:
        if meant := _near_miss(name[:40]):
            guesses[name] = meant
            messages.append(f"In the link, {quote(name)} is not a parameter. Did you mean {meant}?")
    if twins := _mistaken_twins(names, used):
        guesses |= twins
        written, meant = " and ".join(twins), " and ".join(twins.values())
        messages.append(f"The link sets {written}, but this view uses {meant}. Capitals matter.")
    if not guesses and _is_cut_short(given):
        messages.append("The link seems to be cut short, so settings may be missing. Copy it anew.")
    for name, text in dict(given).items():
        if isinstance(LINKED.get(name), Snapshot) and text and _is_damaged_snapshot(text, given, used):
            messages.append(f"In the link, the settings of {name} were changed on the way. Copy it anew.")
    likely_query = "?" + urlencode([(guesses.get(name, name), text) for name, text in given])
    guessed = [control for control in LINKED.values() if control.name in guesses.values()]
    return LikelyMistakes(messages, guessed, likely_query)


@lru_cache(maxsize=256)
def _near_miss(name: str) -> str | None:
    """Return the parameter that an unknown name seems to mistype, or None."""
    if _FOREIGN.fullmatch(name):
        return None
    if name[:1] in LINKED and re.fullmatch(r"(.)(\1|[\d:].*)", name):  # a doubled letter, or a lost =
        return name[0]
    word = name.lower().replace("-", "_")
    # A reader of the manual may well try the library's names.
    spellings = {argument_of(control): own for own, control in LINKED.items()}
    spellings |= _IN_WORDS | {own: own for own in LINKED}
    for own in LINKED:
        if len(own) > 2 and sorted(own) == sorted(word):  # letters were swapped
            return own
    long_enough = [spelling for spelling in spellings if len(spelling) > 2]
    close = get_close_matches(word, long_enough, n=1, cutoff=_LIKENESS)
    return spellings[close[0]] if close else None


def _mistaken_twins(names: list[str], used: Collection[Control]) -> dict[str, str]:
    """Return the name that was probably meant for each of n, N, m and M that has the wrong case.

    A link that we wrote carries other pages' settings along, so it is left alone. It is known by the
    parameters that it always has.
    """
    if all(control.name in names for control in ALWAYS_LINKED):
        return {}
    return {
        name: twin
        for name, twin in _TWINS.items()
        if name in names and twin not in names and LINKED[twin] in used and LINKED[name] not in used
    }


def _is_cut_short(given: tuple[Parameter, ...]) -> bool:
    """Return whether a link ends in the start of a name, or in dots."""
    if not given or given[-1][1] or (last := given[-1][0]) in LINKED:
        return False
    return ".." in last or (last.isalpha() and any(name.startswith(last) for name in LINKED))


def _is_damaged_snapshot(text: str, given: tuple[Parameter, ...], used: Collection[Control]) -> bool:
    """Return whether the settings inside `pin` or `lock` seem to have been changed on the way."""
    inner = parameters(text)
    if is_bare(text) or read(text)[1] or _is_cut_short(inner):
        return True
    # Decoded once too often, it keeps its first setting, and its others repeat those of the link.
    ours = [name for name, _ in given if name in LINKED]
    has_spilt = len(inner) == 1 and len(ours) > len(set(ours))
    return has_spilt or bool(_mistaken_twins([name for name, _ in inner], used))
