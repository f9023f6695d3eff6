"""Gauss-Legendre quadrature."""

from numpy.polynomial.legendre import leggauss


def gauss(low, high, count):
    """The nodes and weights on an interval."""
    nodes, weights = leggauss(count)
    half = (high - low) / 2
    return low + half * (nodes + 1), half * weights
