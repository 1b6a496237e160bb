"""The law of the weight by fast Fourier transform: on the integers themselves, or on coarser grids.

The weight has the generating function Π (1 + w·x^ℓ + … + (w·x^ℓ)^K) / F, over the parts ℓ with the odds w.
Its logarithm is the series

    Σ_ℓ Σ_(k≥1) c_k·w^k·x^(kℓ) / k − log F,    with c_k = −K if K + 1 divides k, and otherwise 1.

Any other set of multiplicities has a series of its own, which converges only for smaller odds.

One FFT of those terms evaluates it at every root of unity, and an inverse FFT of its exponential gives the
masses. For a given length, each w also carries a factor exp(it), and a sum over the angles t picks that
length out.

On a coarser grid each term is shared between two points, so as to keep its mean. Where few parts are likely,
ever finer grids resolve the lightest weights. What would wrap round such a grid is damped by an exponential
tilt (Grübel and Hermesmeier 1999).
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import fft

from powerparts._boltzmann.laws.weight import power_sums, recurrence, smoothing
from powerparts._boltzmann.laws.weight.problem import Excitations, WeightProblem
from powerparts._boltzmann.measure import level_sets
from powerparts._family.copies import CopySet, at_most
from powerparts._laws.approximation import Approximation, tabulated
from powerparts._support import rates
from powerparts._support.arrays import Floats, Integers
from powerparts._support.budget import heed
from powerparts._support.memory import make_room_for

_MOST_POINTS, _BYTES_A_POINT = 2**24, 40  # about 700 MB
_WORTH_A_PLAN = 0.05  # seconds of work by angles, from which a given length may have a quicker way
_PLANNED_LEVELS = 2e5  # the most levels for which a quicker way is sought, for each second that is allowed
_BINS = (2**11, 2**15, 2**18)  # the fewest grid points, the most, and the most if weights may bunch
_EVEN_ODDS = 0.004  # nearer to log-odds 0 than this, a level's series converges too slowly
_FEW_SLOW, _TERMS_A_SLOW_POINT = 80, 25.0  # such levels are multiplied in, point by point
_SLOWER_WITH_SETS = 2
_ANGLES_FOR_A_TERM = 16  # writing a term down costs as much as using it at so many
_FEW_TERMS = 10**6  # so many terms take some 40 ms to write down, which is not counted
_MOST_TERMS = 10**7  # about 700 MB
_MOST_ANGLES = 1500  # angles of the length, for each second that is allowed
_ZOOM = 32  # from one grid to the next finer one, towards the weight 0
_DAMPING = 16.0  # what wraps round a finer grid is cut by exp(−_DAMPING)


def lattice_law(problem: WeightProblem, seconds: float) -> Approximation | None:
    """Return the law on the integers, exact but for what is neglected,
    or None if the weights are too many.
    """
    if problem.width > min(seconds * rates.GRID_POINTS, _MOST_POINTS):
        return None
    by_angles = problem.width * problem.count_period / rates.GRID_POINTS
    can_plan = problem.length is not None and 0 < problem.level_count < seconds * _PLANNED_LEVELS
    can_plan = can_plan and seconds > _WORTH_A_PLAN and not problem.measure.family.has_sets
    if by_angles > seconds and not can_plan:
        return None
    excitations = problem.excitations()
    low = problem.window[0]
    size = fft.next_fast_len(problem.width, real=True)
    make_room_for(_BYTES_A_POINT * size)
    by_angles = max(by_angles, _series_seconds(problem, excitations, problem.width))
    plans = []
    if can_plan and by_angles > _WORTH_A_PLAN:
        plans = [method.plan(problem, excitations, size) for method in (power_sums, recurrence)]
    plan = min(filter(None, plans), key=lambda each: each.seconds, default=None)
    if plan and plan.seconds < min(by_angles / 2, seconds):  # half of the angles are conjugates
        values = plan.transform()
        masses = np.roll(fft.irfft(values, size), -low) / values[0].real
    elif by_angles <= seconds:
        masses = _masses(problem, excitations, 1, low, size, _log_total(excitations))
    else:
        return None
    heed()
    return tabulated(problem.offset + low, masses, problem.neglected + 1e-11)


def binned_law(problem: WeightProblem, seconds: float) -> Approximation | None:
    """Return the law on a coarser grid, or None if that is too slow. A second grid estimates the error."""
    affordable = seconds * rates.GRID_POINTS / (8 * problem.count_period)
    if problem.count_period > _MOST_ANGLES * max(seconds, 0.2):
        return None
    may_bunch = smoothing.bunching_error(problem, math.inf) > problem.tolerance / 2
    bins = fft.next_fast_len(int(np.clip(affordable, _BINS[0], _BINS[2 if may_bunch else 1])), real=True)
    excitations, measure = problem.excitations(most_lumps=bins), problem.measure
    has_crowded_lump = (excitations.copies != 1) & (
        (excitations.signs < 0) | (_term_counts(problem, excitations) == 0)
    )
    if has_crowded_lump.any() or _series_seconds(problem, excitations, bins) > seconds:
        return None
    # Where few parts are likely, the lightest weights need finer grids, and one part alone needs none.
    sparse = problem.window[0] == 0 and measure.peak < 0
    fine, coarse = (_knots(problem, size, sparse) for size in (bins, bins * 5 // 8))
    empty_chance = math.exp(-measure.hazard()) / problem.chance if sparse else 0.0
    cdf, coarser = (partial(_between_knots, problem, knots, empty_chance) for knots in (fine, coarse))
    everywhere, bends = problem.neglected, _bends(fine)
    blur = problem.width / bins * (1 + math.sqrt(problem.moments.mean[1]))  # each part's sharing adds to it
    everywhere += smoothing.bunching_error(problem, blur)
    if not sparse:
        everywhere += smoothing.scatter_error(problem, problem.width / bins)
    if not (sparse and problem.length == 1):
        everywhere += smoothing.congruence_error(problem, without_singles=sparse)
    error = 3 * np.abs(fine[1] - np.interp(fine[0], *coarse)).max() + 2 * bends.max() + everywhere
    places = fine[0][1:-1] + (problem.offset + problem.window[0])
    return Approximation(cdf, error, coarser, partial(_largest_in_tail, places, 2 * bends + everywhere))


def _bends(knots: tuple[Floats, Floats]) -> Floats:
    """Return the gap from each inner knot to the line through its neighbours. It shows blurred atoms."""
    widths, rises = np.diff(knots[0]), np.diff(knots[1])
    gaps = np.abs(rises[:-1] * widths[1:] - rises[1:] * widths[:-1]) / (widths[:-1] + widths[1:])
    return np.where(widths[1:] > 1, gaps, 0.0)


def _largest_in_tail(places: Floats, values: Floats, x: Integers, upper: bool) -> Floats:
    """Return the largest of the values in the tail at each x, counting from two knots before it."""
    if upper:
        return np.maximum.accumulate(values[::-1])[::-1][(places.searchsorted(x) - 2).clip(0)]
    return np.maximum.accumulate(values)[(places.searchsorted(x) + 2).clip(None, len(values) - 1)]


def _between_knots(
    problem: WeightProblem, knots: tuple[Floats, Floats], empty_chance: float, x: Integers
) -> Floats:
    """Return the distribution function by linear interpolation.

    With an `empty_chance`, the knots leave out the partitions of fewer than two parts, which are added
    exactly.
    """
    x, measure = x - problem.offset, problem.measure
    total = np.interp((x - problem.window[0]) + 0.5, *knots)
    if empty_chance and problem.length in (None, 0):
        total += np.where(x >= 0, empty_chance, 0.0)
    if empty_chance and problem.length in (None, 1):

        def odds_of_one(log_odds: Floats, parts: Floats) -> Floats:
            return measure.sets_at(parts).each(level_sets.odds_of_one, log_odds)

        odds = measure.sums_above(odds_of_one, np.append(0, measure.level_of(x)))
        total += empty_chance * (odds[0] - odds[1:])
    return total


def _knots(problem: WeightProblem, size: int, sparse: bool) -> tuple[Floats, Floats]:
    """Return points of the distribution function from the window's start; if `sparse`,
    for two parts or more.
    """
    spacing, log_total = math.ceil(problem.width / (size - 2)), None
    places, heights = np.empty(0), np.empty(0)
    while True:
        damping = 0.0 if log_total is None else _DAMPING / size
        excitations = problem.excitations(math.inf if log_total is None else spacing * size, most_lumps=size)
        log_total = _log_total(excitations) if log_total is None else log_total
        damped = replace(excitations, log_odds=excitations.log_odds - damping * excitations.steps / spacing)
        masses = _masses(problem, damped, spacing, problem.window[0], size, log_total, without_singles=sparse)
        new_heights = np.cumsum(masses * np.exp(damping * np.arange(size)))
        new_places = (np.arange(size) + 0.5) * spacing
        beyond = places > new_places[-1]
        places, heights = np.append(new_places, places[beyond]), np.append(new_heights, heights[beyond])
        if not sparse or spacing == 1 or new_heights[size // _ZOOM] < problem.tolerance / 10:
            return np.append(-0.5, places), np.append(0.0, np.maximum.accumulate(heights))
        spacing = math.ceil(spacing / _ZOOM)


def _term_counts(problem: WeightProblem, excitations: Excitations) -> Integers:
    """Return how long each level's series is, or 0 where it converges too slowly to be used."""
    depth = problem.fall + np.log1p(np.abs(excitations.copies) * len(excitations.copies))
    falls = _falls(excitations) * _strides(excitations)
    counts = np.ceil(depth / np.maximum(falls, _EVEN_ODDS)).astype(np.int64)
    return np.where(falls < _EVEN_ODDS, 0, counts)


def _strides(excitations: Excitations) -> Integers:
    """Return the step between the orders of each level's terms, which is the common divisor of its set."""
    return excitations.sets.values(lambda copies: copies.divisor or 1, len(excitations.steps)).astype(
        np.int64
    )


def _falls(excitations: Excitations) -> Floats:
    """Return by how much each level's series falls from one order to the next, in logarithms."""
    return excitations.sets.values(level_sets.log_radius, len(excitations.steps)) - excitations.log_odds


def _series_seconds(problem: WeightProblem, excitations: Excitations, size: int) -> float:
    """Return the counted work of the series. Levels near even odds have long ones, or are multiplied in."""
    counts = _term_counts(problem, excitations)
    if problem.measure.family.has_sets and counts.sum() > _MOST_TERMS:  # wide gaps make the series long
        return math.inf
    slow = int((counts == 0).sum())
    slow = _SLOWER_WITH_SETS * slow if problem.measure.family.has_sets else max(slow - _FEW_SLOW, 0)
    terms = counts.sum() + slow * size * _TERMS_A_SLOW_POINT
    writing = _ANGLES_FOR_A_TERM * max(counts.sum() - _FEW_TERMS, 0)
    return float((terms * problem.count_period + writing) / rates.SERIES_TERMS)


def _log_total(excitations: Excitations) -> float:
    """Return log F for the excitations."""
    return float((excitations.copies * excitations.sets.hazard(excitations.log_odds)).sum())


def _masses(
    problem: WeightProblem,
    excitations: Excitations,
    spacing: int,
    low: int,
    size: int,
    log_total: float,
    without_singles: bool = False,
) -> Floats:
    """Return the chances of the weights low, low + spacing, …, wrapped round after `size` of them.

    `without_singles` leaves out the partitions of fewer than two parts.
    """
    counts = _term_counts(problem, excitations)
    slow = counts == 0
    level = np.repeat(np.arange(len(counts)), counts)
    order = np.arange(len(level)) - np.repeat(np.cumsum(counts) - counts, counts) + 1
    order *= _strides(excitations)[level]
    terms = excitations.copies[level] * np.exp(-order * _falls(excitations)[level]) / order
    terms *= excitations.sets.taken(level).each(level_sets.series_factors, order)
    places = order * ((excitations.steps / spacing) % size)[level]
    base = (excitations.base_weight - low) / spacing

    given = problem.length is not None
    transform, period = (fft.fft if given else fft.rfft), problem.count_period
    length = (problem.length or 0) - excitations.base_length
    orders = np.arange(size if given else size // 2 + 1) if slow.any() else np.empty(0)
    orders = np.where(orders > size // 2, orders - size, orders)
    total, length_steps = 0.0, order * excitations.signs[level] % period
    for length_angle in 2 * np.pi * np.arange(period // 2 + 1) / period:  # the other half are conjugates
        heed()
        phases = np.exp(1j * length_angle * np.arange(period))[length_steps] if given else 1.0
        values = transform(_spread(places, terms * phases, size), overwrite_x=True)
        heed()
        values -= log_total
        np.exp(values, out=values)
        for place in np.flatnonzero(slow).tolist():
            heed()
            step, sign, log_odds = (
                each[place] for each in (excitations.steps, excitations.signs, excitations.log_odds)
            )
            share = orders * (step / spacing % size) % size / size + length_angle * -sign / (2 * np.pi)
            values *= _generating(excitations.sets.at(place), log_odds, -2 * np.pi * (share - share.round()))
        total = (
            total + values * ((2 if length_angle else 1) * np.exp(-1j * length_angle * length))
            if given
            else values
        )
    heed()
    masses = (fft.ifft(total).real if given else fft.irfft(total, size, overwrite_x=True)) / (
        period * problem.chance
    )

    if without_singles:
        empty_chance = math.exp(-log_total) / problem.chance
        if problem.length in (None, 0):
            masses[0] -= empty_chance
        if problem.length in (None, 1):
            singles = excitations.copies * excitations.sets.each(level_sets.odds_of_one, excitations.log_odds)
            masses -= empty_chance * _spread(excitations.steps / spacing, singles, size)
    whole, share = math.floor(base), base % 1
    return (1 - share) * np.roll(masses, whole) + share * np.roll(masses, whole + 1) if base else masses


def _generating(copies: CopySet, log_odds: float, angles: Floats) -> np.ndarray:
    """Return a level's generating function F(w·exp(it)) at the angles t. Each run is a geometric series."""
    if not copies.runs:
        return np.ones(len(angles))
    if copies.is_cap:
        power = log_odds + 1j * angles
        return (-1 if copies.most == math.inf else np.expm1((copies.most + 1) * power)) / np.expm1(power)
    total = np.ones(len(angles), complex)
    for run in copies.runs:
        turns = run.step * angles / (2 * np.pi)
        within = _generating(at_most(run.size - 1), run.step * log_odds, 2 * np.pi * (turns - turns.round()))
        total += np.exp(run.start * (log_odds + 1j * angles)) * within
    return total


def _spread(places: Floats, amounts: np.ndarray, size: int) -> np.ndarray:
    """Lay amounts on a circular grid, each shared between two points so as to keep its mean place."""
    below = np.floor(places)
    upper_shares = amounts * (places - below)
    laid = np.zeros(size, amounts.dtype)
    np.add.at(laid, below.astype(np.int64) % size, amounts - upper_shares)
    np.add.at(laid, (below.astype(np.int64) + 1) % size, upper_shares)
    return laid
