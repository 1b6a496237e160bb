"""The arguments that narrow a family down, checked against its parts: a least part, and multiplicities."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from powerparts._family import powers
from powerparts._family.copies import at_most
from powerparts._family.reading import RepeatedMemberError
from powerparts._family.reading_copies import ARGUMENT, MOST_OWN_SETS, GivenSets, sets_of
from powerparts._support.errors import ParameterError
from powerparts._support.numbers import format_number

if TYPE_CHECKING:
    from powerparts._family.family import Family

_MOST_SPELT = 200  # characters of a ready value
_LARGEST_KEY = 10**15


def from_least_part(family: "Family", least: int) -> "Family":
    """Return the family without the parts below this one, or refuse a bound that leaves none."""
    if not family.is_known_up_to(least) or least >= family.known_part:
        listed = f"the {family.source.noun} are listed up to {format_number(family.source.limit)} only"
        raise ParameterError("min_part", f"{listed}; lower it")
    if not (below := family.level_of(least - 1)):
        return family
    if below >= family.top_level:
        largest = family.part(family.top_level)
        raise ParameterError(
            "min_part", f"the largest of these parts is {largest:,}, so none would be left", largest
        )
    return replace(family, source=family.source.without_first(below), min_part=least)


def check_named_parts(family: "Family", given: GivenSets) -> None:
    """Refuse a set for a number that is no part at all. A part beyond the family's bounds is merely idle."""
    endless = replace(family, max_part=None)
    named = np.array([part for part in given.own if part <= endless.known_part], np.int64)
    strays = named[endless.parts(endless.levels_of(named)) != named]
    if strays.size:
        stray = int(strays[0])
        cause = f"{stray:,} is not one of the {endless.noun}"
        if family.q != 1 and _is_a_member(endless, stray) and stray**family.q <= _LARGEST_KEY:
            part = int(powers.parts_of(strays[:1], family.q)[0])
            raise ParameterError(ARGUMENT, f"{cause}; name the part {part:,}, and not its root")
        raise ParameterError(ARGUMENT, f"{cause}; name only parts, or change q or the source")


def _is_a_member(family: "Family", number: int) -> bool:
    source = family.source
    return number <= source.limit and source.members(source.levels(np.array([number])))[0] == number


def with_given_sets(family: "Family", given: GivenSets) -> "Family":
    """Return the family with these sets. Its first and its last level can always hold a part."""
    usual = given.usual or at_most(family.cap)
    if 1 < family.cap < usual.most:
        most = "any number of" if usual.most == math.inf else f"{usual.most:,}"
        cause = f"it stops at {family.cap:,}, but the multiplicities allow {most} copies; leave it at 1"
        raise ParameterError("max_multiplicity", cause, 1)
    family = family.with_sets(usual, given.own)
    if not family.sets:
        return family
    usable = [piece for piece, copies in family.stretches(range(1, family.last_level + 1)) if copies.runs]
    if not usable:
        raise ParameterError(ARGUMENT, "no part could occur; allow some part a number of copies above 0")
    if usable[-1][-1] < family.last_level:
        family = replace(family, max_part=family.part(usable[-1][-1]))
    if usable[0][0] > 1:
        family = from_least_part(family, family.part(usable[0][0]))
    return family.with_sets(usual, given.own)


def caps_by_part(times: Mapping[int, int], q: float) -> dict[int, int] | None:
    """Return the multiplicities that a list's repeats stand for, unless they are out of range."""
    roots = sorted(member for member in times if times[member] > 1)
    if len(roots) > MOST_OWN_SETS or roots[-1] ** q > _LARGEST_KEY:
        return None
    parts = powers.parts_of(np.array(roots, np.int64), q).tolist()
    return {part: times[root] for part, root in zip(parts, roots, strict=True)}


def pointed_to_multiplicities(error: RepeatedMemberError, q: float, *, as_text: bool) -> ParameterError:
    """Return the error of a list with a repeated member, with the arguments that say what it means."""
    way = "list each member once, and give the number of copies of each part as its multiplicities"
    if caps := caps_by_part(error.times, q):
        members = sorted(error.times)
        spelt = f"source={members}, multiplicities={caps}"
        if as_text:
            spelt = f"{','.join(map(str, members))} with the multiplicities {sets_of(caps).text}"
        way = f"use {spelt}" if len(spelt) <= _MOST_SPELT else way
    return ParameterError(error.argument, f"{error.cause}; {way}")
