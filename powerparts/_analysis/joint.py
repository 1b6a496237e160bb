"""The weight and the length together: confidence ellipses and signal-to-noise ratios (section 6.1.4).

The pair X = (N, M) has the mean μ, the covariance matrix K and the correlation ρ. In the limit it is normal
(Theorem 5.1), with ρ = 1/√(q + 1) (Theorem 3.9). For a normal pair the squared Mahalanobis distance

    D² = (X − μ) K⁻¹ (X − μ)ᵀ

has the χ² law with two degrees of freedom. So the ellipse D² ≤ −2·log α holds it with the chance 1 − α.
"""

import math
from collections.abc import Sequence

import numpy as np

from powerparts._boltzmann.measure.measure import Moments
from powerparts._support.arrays import Floats, Integers


def squared_radius(alpha: float) -> float:
    """Return the value that D² exceeds with the chance α."""
    return -2 * float(np.log(alpha))


def outline(moments: Moments, alpha: float, points: int = 97) -> Floats:
    """Return the ellipse that leaves α outside, as a closed curve with a row (N, M) for each point."""
    angles = np.linspace(0, 2 * np.pi, points)
    lead, rho = np.cos(angles), moments.correlation
    unit = np.column_stack([lead, rho * lead + np.sqrt(1 - rho**2) * np.sin(angles)])
    return moments.mean + np.sqrt(squared_radius(alpha)) * unit * moments.deviation


def squared_distance(moments: Moments, weight: np.ndarray, length: np.ndarray) -> Floats:
    """Return the squared Mahalanobis distance D² of each draw from the mean."""
    x = (weight - moments.mean[0]) / moments.deviation[0]
    y = (length - moments.mean[1]) / moments.deviation[1]
    rho = moments.correlation
    return x**2 + (y - rho * x) ** 2 / (1 - rho**2)


def count_inside(moments: Moments, weight: Integers, length: Integers, alphas: Sequence[float]) -> Integers:
    """Return how many draws lie in the ellipse for each α."""
    distances = squared_distance(moments, weight, length)
    return np.array([np.count_nonzero(distances <= squared_radius(alpha)) for alpha in alphas])


def peak_density(moments: Moments) -> float:
    """Return the normal law's density at its mean. On the ellipse for α the density is α times this."""
    return float(1 / (2 * np.pi * moments.deviation.prod() * np.sqrt(1 - moments.correlation**2)))


def is_proper(moments: Moments) -> bool:
    """Return whether the pair has an ellipse. It has none if N and M lie on a line, to within rounding."""
    return bool(moments.deviation.min() > 1e-6 and 1 - moments.correlation**2 > 1e-12)


def signal_to_noise(moments: Moments) -> Floats:
    """Return the paper's matrix S = K^(−1/2) μᵀμ K^(−1/2), whose trace is the scalar ratio μ K⁻¹ μᵀ."""
    (var_weight, cross), (_, var_length) = moments.cov
    # A closed form for the 2×2 root keeps its digits where the variances differ by thirty orders.
    root = moments._residual_deviation * moments.deviation[1]
    adjugate = np.array([[var_length + root, -cross], [-cross, var_weight + root]])
    whitened = adjugate @ moments.mean / (root * np.sqrt(var_weight + var_length + 2 * root))
    return np.outer(whitened, whitened)


def limit_spreads(exponent: float, weight: float, length: float) -> list[tuple[float, float]]:
    """Return the mean and the standard deviation of N and of M in the limit.

    Their variances are (q + 1)⟨N⟩²/⟨M⟩ and ⟨M⟩ (Theorem 3.9).
    """
    return [(weight, weight * math.sqrt((exponent + 1) / length)), (length, math.sqrt(length))]


def limit_correlation(exponents: Floats) -> Floats:
    """Return the limit of the correlation of N and M for each exponent q."""
    return 1 / np.sqrt(exponents + 1)


def signal_ratios(moments: Moments) -> list[float]:
    """Return the signal-to-noise ratios of N, of M and of the pair, and then the entries S₁₁, S₁₂ and S₂₂.

    A variable's ratio is its squared mean over its variance. All six are NaN where there is no ellipse.
    """
    if not is_proper(moments):
        return [math.nan] * 6
    matrix = signal_to_noise(moments)
    return [*(moments.mean / moments.deviation) ** 2, matrix.trace(), *matrix[0], matrix[1, 1]]
