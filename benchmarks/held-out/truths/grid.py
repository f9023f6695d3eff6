"""Second-order backward equations in one variable, with modes.

A problem is a pair: the generator among the states that have not hit, and each state's rate of hitting.
"""

import numpy as np
from scipy import sparse
from scipy.interpolate import CubicSpline
from scipy.sparse.linalg import splu

from quadrature import gauss


class Grid:
    """Equal cells, whose low end reflects and whose high end is the target."""

    def __init__(self, low, high, cells):
        self.width = (high - low) / cells
        self.centres = low + self.width * (np.arange(cells) + 0.5)

    def diffusion(self, drift, variance):
        """The problem of a diffusion, from the fluxes through the faces of each cell."""
        x = self.centres

        def rate(direction):
            offsets, weights = gauss(0, direction * self.width / 2, 4)
            rise = sum(w * 2 * drift(x + s) / variance(x + s) for s, w in zip(offsets, weights))
            return variance(x) / (2 * self.width**2) * np.exp(rise)

        up, down = rate(1), rate(-1)
        down[0] = 0
        up[-1] *= 2  # The target is half a cell away.
        hitting = np.zeros_like(x)
        hitting[-1] = up[-1]
        return sparse.diags([down[1:], -up - down, up[:-1]], [-1, 0, 1]), hitting

    def read(self, values, x):
        """The value at x, in the first mode."""
        return float(CubicSpline(self.centres, values[: len(self.centres)])(x))


def with_modes(problems, rates):
    """Join one problem for each mode, where rates[i][j] is the rate of switching from i to j."""
    generators, hitting = zip(*problems)
    switching = np.array(rates) - np.diag(np.sum(rates, axis=1))
    generator = sparse.block_diag(generators) + sparse.kron(switching, sparse.identity(len(hitting[0])), "csr")
    return generator, np.concatenate(hitting)


def step_back(problem, duration, steps, later=0.0):
    """The chances of a hit, a duration before they are `later`: one implicit Euler step, then BDF2."""
    generator, hitting = problem
    dt = duration / steps

    def solver(diagonal):
        matrix = diagonal * sparse.identity(len(hitting)) - dt * generator
        return splu(matrix.tocsc(), diag_pivot_thresh=0).solve  # Pivoting would spoil the smallest entries.

    previous, current = later, solver(1)(later + dt * hitting)
    solve = solver(1.5)
    for _ in range(steps - 1):
        previous, current = current, solve(2 * current - 0.5 * previous + dt * hitting)
    return current
