"""How far Young diagrams lie from the limit shape (Theorems 5.4 to 5.7).

Places x are in units of the scale.
"""

import math

import numpy as np

from powerparts._boltzmann import Boltzmann
from powerparts._model.quadrature import Floats, Integers


def sup_distance(model: Boltzmann, parts: Integers) -> float:
    """sup |Ỹ(x) − ω*_q(x)| for one diagram, whose parts decrease. It is reached at a corner."""
    shape = model.limit.shape(np.append(parts, 0) / model.limit.scale)
    below = np.arange(len(parts) + 1) / model._length
    return float(max(np.abs(below - shape).max(), np.abs(below[1:] - shape[:-1]).max(initial=0)))


def mean_distance(model: Boltzmann) -> float:
    """The same for the exact mean diagram, on both sides of a few hundred of its steps."""
    last = model._sampled.measure.last
    levels = np.append(np.geomspace(1, last, 200), np.linspace(1, last, 200)).round().astype(np.int64)
    parts = model._measure.parts(np.unique(levels))
    means = model.exact.boundary_mean(np.stack([parts, parts + 1]))
    gaps = np.append(means - model.limit.boundary_mean(parts), means[0, 0] - model._length)
    return float(np.abs(gaps).max() / model._length)


def fluctuation(model: Boltzmann, parts: Integers, x: Floats, means: Floats) -> Floats:
    """√⟨M⟩ · (Ỹ(x) − E Ỹ(x)), from the exact means of Y at these places."""
    heights = len(parts) - parts[::-1].searchsorted(x * model.limit.scale)
    return (heights - means) / math.sqrt(model._length)
