"""Quadrature rules, and the uncertainty of a result from its change under refinement."""

import numpy as np
from scipy.stats import norm


def compared(solve, coarse, fine):
    """The finer result, and its relative distance from the coarser."""
    rough, value = solve(coarse), solve(fine)
    return value, abs(rough / value - 1)


def extrapolated(solve, size, ratio=2):
    """Richardson's limit of a second-order scheme on three grids, and its distance from that on two."""
    values = np.array([solve(size * ratio**level) for level in range(3)])
    rough, value = values[1:] + np.diff(values) / (ratio**2 - 1)
    return value, abs(rough / value - 1)


def legendre(low, high, size):
    nodes, weights = np.polynomial.legendre.leggauss(size)
    return low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2


def normal_rule(size, reach=10):
    """The trapezoid rule for a mean over a standard normal, which stays accurate far into the tails."""
    nodes, step = np.linspace(-reach, reach, size, retstep=True)
    return nodes, step * norm.pdf(nodes)


def trapezoid_weights(size, step):
    weights = np.full(size, float(step))
    weights[[0, -1]] /= 2
    return weights
