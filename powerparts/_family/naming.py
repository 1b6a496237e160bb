"""The parts of a family and their multiplicities, in words."""

import math
from dataclasses import fields
from typing import Any

from powerparts._family.copies import CopyRules, CopyRun, CopySet
from powerparts._family.sources import Source
from powerparts._support.wording import listed

# In words, because a number of parts often stands before them.
_POWER_NAMES: dict[float, str] = {
    2: "squares",
    3: "cubes",
    4: "fourth powers",
    5: "fifth powers",
    6: "sixth powers",
    7: "seventh powers",
    8: "eighth powers",
    9: "ninth powers",
    10: "tenth powers",
}
_RARE = ("multiplicities", "min_part")
_MOST_NAMED = 3  # parts with a set of their own
_MOST_ITEMS = 6  # of one set


def model_in_python(model: Any) -> str:
    """Return the call that makes a model. It leaves out the two rarest arguments unless they are given."""
    given = {field.name: getattr(model, field.name) for field in fields(model) if field.repr}
    named = [f"{name}={value!r}" for name, value in given.items() if value is not None or name not in _RARE]
    return f"{type(model).__name__}({', '.join(named)})"


def noun_of(q: float, source: Source, min_part: int | None, max_part: int | None) -> str:
    """Return the name of the parts, such as "squares" or "cubes of primes up to 1,000"."""
    noun = _POWER_NAMES.get(q, f"parts ⌊j^{q:g}⌋")
    if q == 1:
        noun = source.noun
    elif not source.is_consecutive:
        noun += f" of {source.noun}"
    if min_part is None:
        return noun if max_part is None else f"{noun} up to {max_part:,}"
    return f"{noun} from {min_part:,} " + ("up" if max_part is None else f"to {max_part:,}")


def with_sets(noun: str, rules: CopyRules) -> str:
    """Return the parts' name with their sets in brackets, such as "squares (each used 2 or 3 times)"."""
    return f"{noun} (each used {how_often_each(rules)})"


def how_often_each(rules: CopyRules) -> str:
    """Return how often the parts are used, such as "at most once, but the part 5 any number of times"."""
    own = listed(
        [f"the part {part:,} {how_often(copies)}" for part, copies in rules.own[:_MOST_NAMED]] or [""]
    )
    if len(rules.own) > _MOST_NAMED:
        own = f"{len(rules.own):,} of them as often as their own multiplicities allow"
    return how_often(rules.usual) + (own and f", but {own}")


def how_often(copies: CopySet) -> str:
    """Return how often a part is used if it is used at all, such as "at most 3 times" or "2 or 5 times"."""
    if copies.is_cap:
        named = {0: "never", 1: "at most once", math.inf: "any number of times"}
        return named.get(copies.most) or f"at most {copies.most:,} times"
    if copies.runs in ((CopyRun(1, 2, math.inf),), (CopyRun(2, 2, math.inf),)):
        return f"an {'odd' if copies.least == 1 else 'even'} number of times"
    items = [item for run in copies.runs for item in _items_of(run)]
    if len(items) > _MOST_ITEMS:
        return "an allowed number of times"
    if len(items) > 1:
        return f"{', '.join(items[:-1])} or {items[-1]} times"
    return f"exactly {items[0]} times" if copies.least == copies.most else f"{items[0]} times"


def _items_of(run: CopyRun) -> list[str]:
    start, step, last = run
    if run.size <= 3:
        return [f"{copies:,}" for copies in run.up_to(int(last))]
    if step == 1:
        return [f"at least {start:,}" if last == math.inf else f"{start:,} to {last:,}"]
    end = "" if last == math.inf else f", {last:,}"
    return [f"{start:,}, {start + step:,}, {start + 2 * step:,}, …{end}"]
