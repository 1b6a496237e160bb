"""The three main pictures of one sample."""

import math
from typing import Any

import numpy as np

from powerparts._analysis import diagrams as analysis
from powerparts._analysis.selection import Interval
from powerparts._web.frames import Picture, Run
from powerparts._web.schema import FigureDict
from powerparts._web.shared.comparison import Comparison, exact_so_far
from powerparts._web.shared.figures import young
from powerparts._web.shared.law_plots import law_figure
from powerparts._web.shared.programs.writing import most_listed
from powerparts._web.state.controls import ALPHA, MODEL, SCALING, SELECT, SIZE
from powerparts._web.topics.joint.figures import joint_figure
from powerparts._web.topics.joint.quantities import cloud_of
from powerparts._web.topics.overview import answers
from powerparts._web.topics.overview.figures import Picked, overview_figure
from powerparts._web.topics.overview.quantities import (
    INSIDE,
    LinkedSample,
    linked_sample,
    margins,
    plain_histograms,
)
from powerparts._web.topics.shape.figures import COARSE_STEPS, shape_figure
from powerparts._web.topics.shape.quantities import own_scaling_of, panel_of

_HEADROOM = 3.3  # standard deviations of M
_OWN_HEIGHT = 1.6  # the most for diagrams that are all 1 high
_MOVE_THE_CLOUD = (*MODEL, SIZE)  # δ may be shared out over the draws


def overview(run: Run) -> Picture:
    """Return the picture of the cloud with its histograms, and of the diagrams of the selected draws."""
    sample = linked_sample(run)
    coarse = run.browser.dragging and sum(map(len, sample.partitions)) > COARSE_STEPS
    run.pending |= coarse
    figures = {"cloud": _cloud_figure(run, sample), "shapes": _diagrams_figure(run, sample, coarse=coarse)}
    if run.browser.figures_only:
        return Picture(sample.size, figures)
    picture = Picture(sample.size, figures, answers.words(run, sample, rough=coarse))
    if run.goal > most_listed(run.settings) and not run.browser.dragging:  # too many for a program to list
        picture.workings["shapes"] = {"partitions": [parts.tolist() for parts in sample.partitions]}
    return picture


def _cloud_figure(run: Run, sample: LinkedSample) -> FigureDict:
    """Return the cloud of all draws with its two histograms, and the selected draws in front of them."""
    settings = plain_histograms(run.settings)
    quantities = margins(settings, sample.bins)
    weight, length = (
        law_figure(settings, Comparison(each, sample.counts.sum(axis=which), exact_so_far(run, each)))
        for which, each in enumerate(quantities)
    )
    cloud = cloud_of(run.model, sample.counts[INSIDE], sample.size, [ALPHA.default])
    points = np.array([[parts.sum(), len(parts)] for parts in sample.partitions], np.int64).reshape(-1, 2)
    return overview_figure(
        joint_figure(cloud, view="heat", standardised=False),
        (weight, length),
        points,
        _picked(run, sample),
        _cells(run, sample),
    )


def _picked(run: Run, sample: LinkedSample) -> Picked | None:
    """Return what the cloud and the histograms show of the selection, or None if there is none."""
    selection, counts = run.settings[SELECT], sample.selected.counts
    if selection.is_everything:
        return None
    weights, lengths = (counts.sum(axis=which)[1:-1] / sample.size for which in (0, 1))
    borders = _borders(selection.weight), _borders(selection.length)
    return Picked(counts[INSIDE], (weights, lengths), borders)


def _borders(interval: Interval) -> np.ndarray:
    """Return the places halfway between an interval's ends and their neighbours outside it."""
    if interval.is_everything:
        return np.array([-math.inf, math.inf])
    return np.array([interval.low - 0.5, math.inf if interval.high is None else interval.high + 0.5])


def _cells(run: Run, sample: LinkedSample) -> dict[str, Any]:
    """Return the two variables' bins for the browser, and the query of the settings that decide them."""
    settings = run.settings
    strips = [
        {"first": str(bins.first), "width": str(bins.width), "count": bins.count, "mean": mean}
        for bins, mean in zip(sample.bins, run.model.moments().mean.tolist(), strict=True)
    ]
    return {
        "strips": strips,
        "query": settings.spelt(each for each in settings.linked if each in _MOVE_THE_CLOUD),
    }


def _diagrams_figure(run: Run, sample: LinkedSample, *, coarse: bool) -> FigureDict:
    """Return the diagrams that are shown, in the chosen scaling."""
    ensemble, is_own = run.ensemble, run.settings[SCALING] == "own"
    x = young.dense_near_zero(analysis.scaled_width(ensemble))
    # In their own units, the diagrams are held against the exact mean only for want of a limit shape.
    exact = None if is_own and ensemble.limit else analysis.exact_band(ensemble, x)
    panel = panel_of(run, x, sample.partitions, exact)
    if is_own:
        panel = panel._replace(scaling=own_scaling_of(run))
    if is_own or not sample.partitions:  # the cutoff has no one place, or its name would meet the remark
        panel = panel._replace(cutoff=None)
    figure = shape_figure(
        [panel], x, len(sample.partitions), coarse=coarse, filled=True, why_none="The selection is empty."
    )
    # Only the longest draws move the axis, and with many parts the scaling does not.
    length, heights = ensemble.length, figure["layout"]["yaxis"]["range"]
    longest = max([length + _HEADROOM * math.sqrt(length), *map(len, sample.partitions)])
    top = max(heights[1], 1.02 * longest / length)
    heights[1] = min(top, _OWN_HEIGHT) if is_own else top
    return figure
