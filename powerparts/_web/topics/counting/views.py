"""Counts beside their formulas: exact where that is quick, and estimated elsewhere."""

import math
from functools import partial

import numpy as np

from powerparts._analysis.count_curves import ANSWER_SECONDS, Count, CountCurve, Zeros
from powerparts._analysis.counts import Formula, formula_at, lattice_points, lattice_region
from powerparts._counting.space import Space, log_volume
from powerparts._family.family import Family
from powerparts._support.numbers import typeset, typeset_exp
from powerparts._support.wording import listed, sentence
from powerparts._web.frames import Picture, Run
from powerparts._web.schema import LimitStatus
from powerparts._web.shared.listing import count_and_list, listing_text, parts_in_words
from powerparts._web.state.controls import POWER, TAB, TARGET_LENGTH, TARGET_WEIGHT
from powerparts._web.state.settings import Settings
from powerparts._web.topics.counting.figures import PlottedCounts, count_figures, lattice_figure

_MOST_ROOT = 120  # beyond it lattice points run together
_CLOSE = 0.1  # the error up to which an estimate is given as one number
_USEFUL = 5.0  # and up to which it is given at all
_MANY, _FAR_OFF = math.log(1e4), math.log(100)  # further than bands could take a count from its formula
_UNKNOWN = Count(math.nan, 0.0)
_OUT_OF_REACH = Count(0.0, math.inf)
_BANDS = (
    "The formula is at best right on average, and for a large n. The count also depends on n modulo small "
    "numbers, which can split it into bands."
)
_UNPROVED_FORMULA = dict.fromkeys(("conjecture", "unproved"), "The formula is a conjecture here.")
_SINGULAR = "Remainders of n make bands. The first plot's orange dots allow for them by a singular series."


def curve_of(settings: Settings) -> CountCurve:
    space = Space.of(settings[TARGET_WEIGHT], settings[TARGET_LENGTH], settings.family)
    return CountCurve(space, settings[TAB] == "cumulative")


def pairs_of(settings: Settings) -> Space:
    """Return the space of the partitions into two distinct powers that weigh at most n."""
    return Space(Family(settings[POWER]), 1, settings[TARGET_WEIGHT], 2, 2)


def counts_in_full(settings: Settings) -> dict[str, dict[str, list[str]]]:
    """Return the plotted counts with all their digits, by plot and curve."""
    return {"values": {"Exact": [str(count) for count in curve_of(settings).counts_in_full()]}}


def counts(run: Run) -> Picture:
    """Return the picture of the counts up to n, beside their formula."""
    curve = curve_of(run.settings)
    space, cumulative, n = curve.space, curve.cumulative, curve.space.high
    which = f"of the numbers up to {n:,}" if cumulative else f"of {n:,}"
    text, at_n, logs = _answer(run, curve.at(n), which)
    far = {
        weight: run.deferred(
            f"{curve.at(weight)} point", partial(curve.far_count, weight), too_slow=_OUT_OF_REACH
        )
        for weight in curve.far_weights
    }
    if curve.tabled.high < n:
        far[n] = at_n
    weights = np.append(curve.weights, list(far)).astype(np.int64)
    formula = formula_at(space, weights, cumulative=cumulative)
    zeros = curve.zeros()
    plotted = _plotted(curve, weights, [count or _UNKNOWN for count in far.values()], formula, zeros)
    title = "partitions up to this weight" if cumulative else "partitions of this weight"
    ragged = not cumulative and (space.family.q > 1 or not space.family.source.is_all_integers)
    figures = count_figures(plotted, title, ragged=ragged, wide=curve.is_wide)

    remarks = [_on_zeros(zeros)] if zeros and zeros.size else []
    if formula is not None:
        if space.lengths and not (at_n and at_n.log == -math.inf):  # a count of 0 needs no approximation
            text["answer"] += _what_the_formula_gives(formula, at_n)
            logs["formula"] = formula.logs[-1]
            if formula.singular is not None:
                logs["singular"] = formula.best_logs[-1]
        if formula.singular is not None:
            remarks.append(_SINGULAR)
            if space.family.is_the_papers and space.shortest <= (fewest := 2**space.family.q):
                remarks.append(f"Its classical proof needs over {fewest:,} parts; here it is a conjecture.")
                text["unproved"] = "The singular series is a conjecture here."
        elif ragged and formula.kind == "volume" and _has_few_parts(space):
            remarks.append(_BANDS)
    if far:
        remarks.append(f"Beyond {curve.tabled.high:,} only a few weights are plotted.")
    at = "each weight" if len(curve.weights) == n else "a sample of weights"
    text["counted"] = "The counts, added up to each weight" if cumulative else f"The count at {at}"
    text |= {"bands": " ".join(remarks), "try": _suggestion(curve, formula)}
    is_conjecture = formula is not None and not formula.is_proved
    if is_conjecture:
        text |= _UNPROVED_FORMULA
    limits: LimitStatus = "conjecture" if is_conjecture else "proved"
    return Picture(run.goal, figures, text, limits=limits, workings={"values": _as_text(logs)})


def lattice(run: Run) -> Picture:
    """Return the picture of the partitions into two parts as points of the plane (Figure 2)."""
    space = pairs_of(run.settings)
    family, n = space.family, space.high
    text, _, logs = _answer(run, space, f"of the numbers up to {n:,}")
    area = typeset(math.exp(log_volume(family.q, 2, n)))
    verb, where = "is" if space.lengths else "would be", "in or just beside" if family.is_rounded else "of"
    text["answer"] += f" Each {verb} a point {where} the shaded region, whose area is {area}."
    way = "raise n" if n == 400 else "set n to 400, raise it"
    text["try"] = f"{way} step by step, and compare the count with the area."
    densest = family.part(_MOST_ROOT + 1) - 1
    pairs = lattice_points(family, n) if n <= densest else None
    figure = lattice_figure(*lattice_region(family.q, n), pairs, space.last_level, densest)
    if family.is_rounded:
        text |= _UNPROVED_FORMULA
    limits: LimitStatus = "conjecture" if family.is_rounded else "proved"
    return Picture(run.goal, {"lattice": figure}, text, limits=limits, workings={"lattice": _as_text(logs)})


def estimate(run: Run, space: Space) -> Count | None:
    """Return the estimated count of a space, or None until a later frame."""
    return run.deferred(f"{space} estimate", partial(Count.estimated, space), too_slow=_OUT_OF_REACH)


def _as_text(logs: dict[str, float]) -> dict[str, str]:
    """Return logarithms as text, since JSON has no number for that of 0, which a singular series may be."""
    return {name: "-inf" if math.isnan(log) else repr(float(log)) for name, log in logs.items()}


def _plotted(
    curve: CountCurve, weights: np.ndarray, far: list[Count], formula: Formula | None, zeros: Zeros | None
) -> PlottedCounts:
    """Return the table's counts and the `far` ones as a plot takes them. Useless estimates are left out."""
    table = curve.counts()
    known = [count if count.error <= _USEFUL else _UNKNOWN for count in far]
    logs = np.log(table, out=np.full(len(table), -np.inf), where=table > 0)
    return PlottedCounts(
        weights,
        table,
        np.append(logs, [count.log for count in known]),
        np.append(np.zeros(len(table)), [count.error for count in known]),
        formula and formula.logs,
        None if formula is None or formula.singular is None else formula.best_logs,
        curve.rough_log,
        zeros.marked if zeros else weights[:0],
    )


def _answer(run: Run, space: Space, weights: str) -> tuple[dict[str, str], Count | None, dict[str, float]]:
    """Return the answer with its list, the count once it is known, and the logarithms of any estimates."""
    found, count = count_and_list(run, space, ANSWER_SECONDS), None
    logs: dict[str, float] = {}
    kind = f"{weights} into {parts_in_words(space)}"
    answer = f"Counting the partitions {kind}…"
    if found is not None and found.size is not None:
        count = Count.exactly(found.size)
        answer = f"There {'is' if found.size == 1 else 'are'} {found.words} {kind}."
        if space.low == space.shortest == 0:
            answer += " That includes the empty one."
        if proof := space.why_empty():
            answer += f" {sentence(proof.partition(': ')[2])}"
    elif found is not None and (count := estimate(run, space)):
        answer = _estimate_in_words(count, kind)
        if count.error <= _USEFUL:
            logs = {"estimate": count.log, "error": count.error}
        if count.error > _USEFUL and space.low == space.high:
            mean = run.deferred(f"{space} average", partial(Count.averaged, space), too_slow=_OUT_OF_REACH)
            if mean and mean.error <= _CLOSE:
                logs["average"] = mean.log
                answer += (
                    f" The weights just below it have about {typeset_exp(mean.log, 2)} each, on average."
                )
    return listing_text(found, space) | {"answer": answer}, count, logs


def _estimate_in_words(count: Count, kind: str) -> str:
    value, error = count
    if error <= _CLOSE:
        digits = int(np.clip(-math.log10(error) + 1, 2, 4))
        share = typeset(100 * max(math.expm1(error), 1e-3), 2)
        estimate = f"There are about {typeset_exp(value, digits)} partitions {kind}"
        return f"{estimate}. This estimate should be within {share}%."
    if error > _USEFUL:
        return f"This page is too slow to count the partitions {kind}, and no estimate is reliable here."
    least, most = (typeset_exp(each, 2) for each in (value - error, value + error))
    span = f"between {least} and {most}" if value > error else f"at most {most}"
    return f"By a rough estimate there are {span} partitions {kind}."


def _on_zeros(zeros: Zeros) -> str:
    """Return the sentence that says how many weights have no partition, and names the last."""
    if zeros.size == zeros.reach:
        return f"Up to {zeros.reach:,}, every count is 0."
    which = "only at" if zeros.size == 1 else f"at {zeros.size:,} weights, the last"
    return f"Up to {zeros.reach:,}, the count is 0 {which} {zeros.marked[-1]:,}."


def _what_the_formula_gives(formula: Formula, count: Count | None) -> str:
    plain = f" The approximate formula gives {_from_log(formula.logs[-1])}"
    if (
        count
        and count.log - count.error > _MANY
        and abs(count.log - formula.logs[-1]) > count.error + _FAR_OFF
    ):
        return f"{plain}, but it is meant for a much larger n."
    if formula.singular is None:
        return f"{plain}."
    corrected = _from_log(formula.best_logs[-1]) if formula.singular[-1] else "0"
    return f"{plain}, or {corrected} with its singular series."


def _from_log(log: float) -> str:
    """Return the number that has this logarithm, as text."""
    return "almost 0" if log < -20 else typeset_exp(float(log))


def _has_few_parts(space: Space) -> bool:
    """Return whether there are too few parts for a singular series, so that the counts stay in bands."""
    return not space.family.is_rounded and 1 < space.shortest <= 2 * (space.family.exponent or 0)


def _suggestion(curve: CountCurve, formula: Formula | None) -> str:
    """Return the line on what to try next, which depends on the formula that is plotted."""
    space, family = curve.space, curve.space.family
    if formula is None and family.exponent is None:
        return f"set m to {3 if space.shortest == 2 else 2}, and see how the counts change."
    if formula is None:
        steps = [] if space.shortest == space.longest > 0 else ["set m to 5"]
        steps += ["allow any largest part"] if family.max_part else []
        steps += ["turn the multiplicities off"] if family.rules.usual.least > 1 else []
        return f"{listed(steps)}, for a formula to compare with."
    if formula.kind != "volume":
        return "drag n, and see how fast the ratio in the second plot nears 1 as n grows."
    if curve.cumulative:
        return "change m, and see how fast the ratio in the second plot settles."
    if formula.singular is not None:
        return "drag n, and see the ratio with the singular series close in on 1 as n grows."
    if family.q == 1:
        return "raise q to 2, and see whether the counts still lie on one curve."
    if family.source.is_all_integers and _has_few_parts(space):
        return f"raise m to {2 * family.q + 1}. From there on, a singular series allows for the bands."
    return "open the Cumulative view, which adds up the counts of all weights up to n."
