"""What /overview says of the selected draws. Every word is read off their numbers."""

import math

import numpy as np

from powerparts._analysis import diagrams as analysis
from powerparts._analysis.ensemble import limit_moments
from powerparts._support.numbers import typeset, typeset_sum
from powerparts._support.wording import counted
from powerparts._web.frames import Run
from powerparts._web.shared import advice
from powerparts._web.state.controls import SCALING, SELECT, UPTO
from powerparts._web.state.settings import Settings
from powerparts._web.topics.overview.quantities import INSIDE, LinkedSample

_UNUSUAL = 0.5  # standard deviations from the mean, beyond which draws are called heavy, short and so on
_ADJECTIVES = [("light", "of middling weight", "heavy"), ("short", "of middling length", "long")]
_ROUGH_CORNERS = 2500  # at which a drag measures the gaps, in all diagrams together
_MOST_TERMS, _FEWEST_TERMS = 30, 6
_LONGEST_SUM = 66  # characters
_HOW_TO_SELECT = "Drag across the cloud or a histogram to select draws, or click a cell."


def words(run: Run, sample: LinkedSample, *, rough: bool) -> dict[str, str]:
    """Return the text of every slot. If `rough`, the gaps are estimates."""
    selection = run.settings[SELECT]
    text = {"answer": _answer(run, sample, rough), "try": _suggestion(run, sample), "sum": _sum(run, sample)}
    if selection.is_everything:
        return text | {"selection": _HOW_TO_SELECT}
    is_unseen = sample.selected.size and not sample.selected.counts[INSIDE].any()
    ranges = (
        f"{sample.selected.size:,} selected{', off the plot' if is_unseen else ''}: {SELECT.show(selection)}"
    )
    return text | {"selection": ranges, "only-selected": ", selected draws only"}


def speaks_of_gaps(settings: Settings) -> bool:
    """Return whether the answer measures the diagrams against the limit shape, and not by their size."""
    return settings.has_limits and (settings[SCALING] == "own" or settings[SELECT].is_everything)


def _answer(run: Run, sample: LinkedSample, rough: bool) -> str:
    """Return the sentence on how many draws are selected, and on their diagrams."""
    count, draws = sample.selected.size, counted(sample.size, "draw")
    if run.settings[SELECT].is_everything:
        start = f"The plots show one sample of {draws}, with nothing selected"
        if speaks_of_gaps(run.settings):
            return f"{start}; {_gaps(run, sample, rough)}."
        weight, length = (typeset(mean, 3) for mean in sample.selected.mean)
        return f"{start}; in it N averages {weight} and M averages {length}."
    if not count:
        none = f"none of the {draws} has" if sample.size > 1 else "the only draw does not have"
        return f"The selection is empty: {none} such a weight and length."
    start = f"{count:,} of {draws} {'are' if count > 1 else 'is'} selected"
    if not sample.selected.mean.any():
        return f"{start}: {'each' if count > 1 else 'it'} is the empty partition, which has no diagram."
    kind = f"{'on average they are' if count > 1 else 'it is'} {_kind(run, sample)}"
    if speaks_of_gaps(run.settings):
        return f"{start}: {kind}, and {_gaps(run, sample, rough)}."
    return f"{start}: {kind}, and {_stretch(run, sample)}."


def _kind(run: Run, sample: LinkedSample) -> str:
    """Return such words as "heavy and short" for the mean of the selected draws."""
    exact = run.model.moments()
    excesses, margins = sample.selected.mean - exact.mean, _UNUSUAL * np.maximum(exact.deviation, 1e-6)
    found = []
    for (less, middling, more), excess, margin in zip(_ADJECTIVES, excesses, margins, strict=True):
        found.append(more if excess > margin else less if excess < -margin else middling)
    return " and ".join(found).replace("weight and of middling", "weight and")


def _stretch(run: Run, sample: LinkedSample) -> str:
    """Return the clause on how much wider and higher than usual the selected draws' mean diagram is."""
    limit = limit_moments(run.model)
    usual, name = (limit, "the limit shape ω*") if limit else (run.model.moments(), "the exact mean")
    wide, high = map(_times, analysis.stretch(sample.selected.mean, usual.mean))
    diagram = "their mean diagram" if sample.selected.size > 1 else "its diagram"
    undone = ", before rescaling" if run.settings[SCALING] == "own" else ""
    return f"{diagram} is {wide} times as wide and {high} times as high as {name}{undone}"


def _times(factor: float) -> str:
    return f"{factor:.2f}" if 0.1 <= factor < 100 else typeset(factor, 2)


def _gaps(run: Run, sample: LinkedSample, rough: bool) -> str:
    """Return the clause on the widest gap from the limit shape, averaged over the diagrams that are shown."""
    diagrams = [parts for parts in sample.partitions if len(parts)]
    if not diagrams:
        return "only the empty partition is shown, which has no diagram"
    stride = math.ceil(sum(map(len, diagrams)) / _ROUGH_CORNERS) if rough else 1

    def gap(*, is_own: bool) -> str:
        mean = analysis.mean_sup_distance(run.ensemble, diagrams, is_own=is_own, stride=stride)
        return ("≈ " if stride > 1 else "") + typeset(mean, 2)

    shown, have, whose = f"the {len(diagrams)} diagrams shown", "have on average", "their"
    if len(diagrams) == 1:
        shown, have, whose = "the diagram shown", "has", "its"
    usual = gap(is_own=False)
    if run.settings[SCALING] == "means":
        return f"{shown} {have} a gap of {usual} from the limit shape ω*"
    own = gap(is_own=True)
    verb, change = ("leaves", f"at {own}") if own == usual else ("takes", f"from {usual} to {own}")
    return (
        f"scaling by {whose} own N and M {verb} the gap between {shown} and ω* {change} "
        "(the paper does not prove that it vanishes for many parts)"
    )


def _sum(run: Run, sample: LinkedSample) -> str:
    """Return the highlighted draw as an equation, with as many of its terms as there is room for."""
    if not sample.partitions:
        return ""
    if not (parts := sample.partitions[-1].tolist()):
        return "The highlighted draw is the empty partition."
    for most in range(_MOST_TERMS, _FEWEST_TERMS - 1, -3):
        if len(terms := typeset_sum(parts, run.model.q, most)) <= _LONGEST_SUM:
            break
    return f"Highlighted: M = {len(parts):,} and N = {terms}"


def _suggestion(run: Run, sample: LinkedSample) -> str:
    settings = run.settings
    if not sample.selected.size:
        first = "let Play make more draws" if settings[UPTO] else "press Clear"
        return f"{first}, or select a part of the cloud that has draws."
    if settings[SELECT].is_everything or not sample.selected.mean.any():
        return "select a part of the cloud far from its middle, and see what becomes of the diagrams."
    if settings[SCALING] == "means":
        return "scale the diagrams by their own N and M, and see how alike they become."
    way = advice.suggest_other_length(settings, 20, 200)
    return advice.obstacle(settings) or f"{way}, and watch the gap. The selection follows the cloud."
