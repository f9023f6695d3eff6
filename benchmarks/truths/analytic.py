"""The passage law of Brownian motion, and Laplace inversion."""

import numpy as np
from scipy import special, stats
from scipy.special import ndtr


def brownian_hit(distance, drift, variance, t):
    """Chance that Brownian motion from `distance` reaches zero by t."""
    d, s = np.maximum(distance, 0), np.sqrt(variance * t)
    return ndtr(-(d + drift * t) / s) + np.exp(
        -2 * drift * d / variance + special.log_ndtr((drift * t - d) / s)
    )


def invert_laplace(transform, t):
    """Laplace inversion by Euler summation."""

    def total(n):
        k = np.arange(n + 16)
        terms = (-1.0) ** k * transform((11 + 1j * np.pi * k) / t).real
        terms[0] /= 2
        return np.exp(11) / t * np.cumsum(terms)[n:] @ stats.binom.pmf(np.arange(16), 15, 0.5)

    return total(200), abs(total(100) / total(200) - 1)
