"""How many copies of each part a Boltzmann partition has (Lemma 2.1).

The parts are taken independently. With r = z₂·exp(−γℓ), the part ℓ has c copies with a chance proportional to
r^c, for each allowed c. So its mean number of copies is

    r/(1 + r)  for distinct parts (Fermi–Dirac),
    r/(1 − r)  for any number of repeats (Bose–Einstein),

and both are close to r where copies are rare (Maxwell–Boltzmann). If a part that occurs has at least k
copies, these come and go together like one particle, and the limit is k·r^k.
"""

from itertools import islice

import numpy as np

from powerparts._boltzmann.laws.hazards import log_odds_at
from powerparts._boltzmann.measure.cutoffs import upper_level
from powerparts._boltzmann.model import Boltzmann
from powerparts._family.copies import OPEN
from powerparts._support.arrays import Floats, Integers


def level_of(model: Boltzmann, parts: Integers) -> Integers:
    """Return the level of each of these parts, which must belong to the model's family."""
    return model._family.levels_of(parts)


def usual_last_level(model: Boltzmann, chance: float) -> int:
    """Return a level beyond which a draw has a part with at most this chance, even without the cutoff."""
    return upper_level(model._measure, chance)


def keep_chances(model: Boltzmann, levels: Integers) -> Floats:
    """Return the chance that each level's part is taken at least once, were there no cutoff."""
    measure = model._measure
    parts = measure.parts(levels) if measure.family.has_sets else None
    return -np.expm1(-measure.level_hazard(log_odds_at(measure, levels), parts))


def mean_copies(model: Boltzmann, parts: Floats) -> Floats:
    """Return the mean number of copies of each of these parts, which must not exceed the cutoff."""
    copies = model._measure.mean_count(model._measure.log_odds(parts), parts)
    return np.where(parts <= (model.lower_cutoff or 0), copies / (1 - model._sampled.rejected_chance), copies)


def maxwell_boltzmann(model: Boltzmann, parts: Floats) -> Floats:
    """Return k·r^k for each part, which is the limit of `mean_copies` where copies are rare."""
    measure = model._measure
    fewest = measure.sets_at(parts).values(lambda copies: copies.least if copies.runs else 0, len(parts))
    return fewest * np.exp((fewest * measure.log_odds(parts)).clip(-600, 30))


def chances_of_copies(model: Boltzmann, part: int, count: int) -> dict[int, float]:
    """Return the chance r^c / Σ r^c of each of a part's first few allowed numbers c, were there no cutoff."""
    measure, copies = model._measure, model._family.rules.of_part(part)
    parts = np.array([float(part)])
    log_odds = measure.log_odds(parts)
    numbers = np.array([0, *islice(copies.members(OPEN), count - 1)])
    chances = np.exp(numbers * log_odds - measure.level_hazard(log_odds, parts))
    return dict(zip(numbers.tolist(), chances.tolist(), strict=True))


def level_edges(model: Boltzmann) -> Integers:
    """Return the first level of each bin, and the level after the last.

    The first bins hold one level each, and all are so narrow that the mean number of copies is nearly flat
    across one. So a part with multiplicities of its own has a bin to itself.
    """
    measure = model._sampled.measure
    last = measure.reach(9)
    even = measure.level_of(np.linspace(0, measure.part(last), 30).astype(np.int64)) + 1
    own = np.array([level for level in measure.family.own_levels if level <= last], np.int64)
    edges = np.concatenate([np.geomspace(1, last + 1, 30).round(), even, [2], own, own + 1])
    return np.unique(edges.astype(np.int64))
