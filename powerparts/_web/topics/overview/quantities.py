"""One sample in the cells of the cloud, and the draws of it that are selected."""

from dataclasses import dataclass, replace

import numpy as np

from powerparts._analysis.draws import Bins
from powerparts._analysis.selection import CellIndex, Selected
from powerparts._support.arrays import Integers
from powerparts._web.frames import Run
from powerparts._web.shared.quantities import Quantity
from powerparts._web.state import controls
from powerparts._web.state.controls import DIAGRAMS, SELECT, UPTO
from powerparts._web.state.settings import Settings
from powerparts._web.topics.distributions import quantities as laws
from powerparts._web.topics.joint.quantities import cloud_bins

INSIDE = slice(1, -1), slice(1, -1)  # the counts in the cloud's cells, without those beyond them
_OF_OTHER_HISTOGRAMS = (*controls.CONDITIONS, controls.ZOOM, controls.LOG, controls.TAB)


@dataclass(frozen=True)
class LinkedSample:
    """The draws so far. All the plots are made from this, and so show the same ones."""

    bins: tuple[Bins, Bins]  # of the weight and of the length
    counts: Integers  # of all draws, laid out as those of `selected`
    selected: Selected
    partitions: list[Integers]  # those whose diagrams are shown; the last is highlighted

    @property
    def size(self) -> int:
        return int(self.counts.sum())


def linked_sample(run: Run) -> LinkedSample:
    """Return the draws so far, with the parts of the first few selected ones.

    After Step or during Play, the latest selected draw takes the last place among those few.
    """
    settings, bins = run.settings, cloud_bins(run.model)
    index = CellIndex(*bins, settings[SELECT], settings[DIAGRAMS])
    records = run.tally(index.name, index.records_of, index.merged).counts
    selected = index.selected(records)
    numbers = np.append(selected.first[:-1], selected.last) if settings[UPTO] else selected.first
    return LinkedSample(bins, index.all_counts(records), selected, run.partitions_numbered(numbers))


def plain_histograms(settings: Settings) -> Settings:
    """Return the settings without the options that other pages have for their histograms."""
    for control in _OF_OTHER_HISTOGRAMS:
        settings = settings.set(control, control.default)
    return settings


def margins(settings: Settings, bins: tuple[Bins, Bins]) -> list[Quantity]:
    """Return the weight and the length as quantities, in the bins of the cloud.

    The first bin of the weight has the empty partitions too. So the Poisson-Gamma law is drawn by its chance
    of each bin, which takes in its atom at 0, and not by its density.
    """
    found = []
    for quantity, own_bins in zip((laws.weight(settings), laws.length(settings)), bins, strict=True):
        limits = [limit._replace(has_density=limit.layer == "normal") for limit in quantity.compared]
        found.append(replace(quantity, bins=own_bins, limits=limits, fewest_parts=0, has_distances=False))
    return found
