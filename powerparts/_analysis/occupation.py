"""How the levels are occupied: level j holds the copies of the part ⌊j^q⌋ (Lemma 2.1)."""

import numpy as np

from powerparts._arrays import Floats, Integers
from powerparts._boltzmann import Boltzmann
from powerparts._laws.hazards import log_odds_at
from powerparts._model.cutoffs import upper_level


def level_of(model: Boltzmann, parts: Integers) -> Integers:
    return model._sampled.measure.level_of(parts)


def usual_last_level(model: Boltzmann, chance: float) -> int:
    """A draw goes beyond it with at most this chance."""
    return min(upper_level(model._measure, chance), model._sampled.measure.last)


def keep_chances(model: Boltzmann, levels: Integers) -> Floats:
    """That each level's part is kept at least once."""
    measure = model._measure
    return -np.expm1(-measure.level_hazard(log_odds_at(measure, levels)))


def mean_copies(model: Boltzmann, parts: Floats) -> Floats:
    """How often each of these parts, up to the cutoff, occurs in a draw. It is the mean diagram's step."""
    copies = model._measure.mean_count(model._measure.log_odds(parts))
    return np.where(parts <= (model.lower_cutoff or 0), copies / (1 - model._sampled.late_chance), copies)


def maxwell_boltzmann(model: Boltzmann, parts: Floats) -> Floats:
    """The limit of `mean_copies` where copies are rare."""
    return np.exp(model._measure.log_odds(parts).clip(-600, 30))


def level_edges(model: Boltzmann) -> Integers:
    """Runs of levels, single at first, and short enough for the occupation to be nearly flat across one."""
    measure = model._sampled.measure
    stop = measure.reach(9) + 1
    edges = np.append(np.geomspace(1, stop, 30), np.linspace(1, stop**measure.q, 30) ** (1 / measure.q))
    return np.unique(np.append(edges.round(), 2).astype(np.int64))
