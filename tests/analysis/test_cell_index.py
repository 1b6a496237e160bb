"""The index of cells, against going through the sample."""

from functools import reduce

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import powerparts as pp
from powerparts._analysis.draws import Bins, Draws, sampler_of
from powerparts._analysis.selection import CellIndex, Interval, Selection
from powerparts._support.streams import key_of

MODEL, SIZE = pp.Boltzmann(2, 300, 4), 2000
WEIGHTS, LENGTHS = Bins(100, 50, 9), Bins(2, 2, 3)  # many draws lie beyond them, on every side


def intervals(most):
    ends = st.integers(0, most)
    return st.one_of(
        st.builds(Interval, ends), st.tuples(ends, ends).map(lambda pair: Interval(*sorted(pair)))
    )


def is_inside(value, interval):
    return interval.low <= value and (interval.high is None or value <= interval.high)


def histogram(weights, lengths):
    edges = [[-np.inf, *bins.edges, np.inf] for bins in (LENGTHS, WEIGHTS)]
    return np.histogram2d(lengths, weights, edges)[0].tolist()


@given(intervals(900), intervals(12), st.integers(1, 30), st.integers(50, SIZE))
def test_any_rectangle_has_its_draws_however_the_sample_is_sliced(weights, lengths, kept, stride):
    index, sample = CellIndex(WEIGHTS, LENGTHS, Selection(weights, lengths), kept), MODEL.sample(SIZE, rng=3)
    slices = [range(SIZE)[start : start + stride] for start in range(0, SIZE, stride)]
    draws = [Draws(sampler_of(MODEL, "fast"), key_of(3), each) for each in slices]
    records = reduce(index.merged, map(index.records_of, draws))
    found = index.selected(records)

    pairs = zip(sample.weight.tolist(), sample.length.tolist(), strict=True)
    numbers = [i for i, (n, m) in enumerate(pairs) if is_inside(n, weights) and is_inside(m, lengths)]
    assert (found.first.tolist(), found.last.tolist()) == (numbers[:kept], numbers[-1:])
    assert found.counts.tolist() == histogram(sample.weight[numbers], sample.length[numbers])
    assert index.all_counts(records).tolist() == histogram(sample.weight, sample.length)
    if numbers:
        assert found.mean == pytest.approx([sample.weight[numbers].mean(), sample.length[numbers].mean()])


def test_selections_of_whole_bins_share_their_records():
    def name(*intervals):
        return CellIndex(WEIGHTS, LENGTHS, Selection(*intervals), 20).name

    assert name() == name(Interval(150, 299), Interval(4)) == name(Interval(0, 99), Interval(8))
    assert name() != name(Interval(150, 300))


@pytest.mark.parametrize(
    ("interval", "moved"),
    [
        (Interval(110, 129), Interval(1200, 1599)),  # from 0.95 to 2.95 deviations above the mean
        (Interval(0, 89), Interval(0, 799)),
        (Interval(120), Interval(1400)),
        (Interval(102, 102), Interval(1000, 1099)),  # it keeps one bin
        (Interval(10, 20), Interval(0, 99)),  # no value lies so far below the new mean
        (Interval(), Interval()),
    ],
)
def test_an_interval_keeps_its_distance_from_the_mean(interval, moved):
    assert interval.moved((100, 10), (1000, 200), 100) == moved
