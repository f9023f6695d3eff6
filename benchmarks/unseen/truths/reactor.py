"""The stirred reactor: two coupled backward equations in two variables."""

import numpy as np
from scipy import sparse
from scipy.interpolate import RectBivariateSpline
from scipy.sparse.linalg import splu

from refinement import compared


def differences(grid, order, behind, ahead):
    """The matrix of a derivative on an uneven grid, from a stencil that is cut short at the ends."""
    matrix = np.zeros((len(grid), len(grid)))
    for node in range(len(grid)):
        below, above = node, len(grid) - 1 - node
        near = np.arange(node - min(behind, below, above + 1), node + min(ahead, above, below + 1) + 1)
        if len(near) > order:
            powers = np.vander(grid[near] - grid[node], increasing=True)
            matrix[node, near] = order * np.linalg.inv(powers)[order]
    return sparse.csr_array(matrix)


def motion(grid, drift, variance, lift):
    """The generator along one axis, which `lift` extends to the plane. The drift is upwind, of order 5."""
    rising = sparse.diags_array(np.maximum(drift, 0)) @ lift(differences(grid, 1, 2, 3))
    falling = sparse.diags_array(np.minimum(drift, 0)) @ lift(differences(grid, 1, 3, 2))
    return rising + falling + variance / 2 * lift(differences(grid, 2, 3, 3))


def agitator_restart(p):
    """The difference b - a is constant, which leaves log a and the temperature in each mode."""

    def solve(size):
        logs = np.linspace(np.log(0.02), np.log(2.5), size + 1)
        share = np.linspace(1, 0, size + 1)
        temperatures = p.limit - (p.limit + 2) * share * (0.15 + 0.85 * share)  # Finest at the target.
        a, temperature = (axis.ravel() for axis in np.meshgrid(np.exp(logs), temperatures, indexing="ij"))
        same = sparse.eye_array(size + 1)

        def generator(mixing):
            reaction = mixing * p.pace * a * (a + p.excess) * np.exp(temperature / (1 + 0.1 * temperature))
            feeding = (1 - a - reaction) / a - p.dosing**2 / 2
            heating = p.heat * reaction - p.cooling * (temperature - p.coolant)
            along_a = motion(logs, feeding, p.dosing**2, lambda d: sparse.kron(d, same, "csr"))
            return along_a + motion(temperatures, heating, p.sigma**2, lambda d: sparse.kron(same, d, "csr"))

        switching = np.array([[-p.stalls, p.stalls], [p.restarts, -p.restarts]])
        whole = sparse.block_diag([generator(1), generator(p.unmixed)])
        whole = (whole + sparse.kron(switching, sparse.eye_array(len(a)))).tocsr()
        free = np.tile(temperature < p.limit, 2)
        source = whole[free] @ (~free).astype(float)

        # An L-stable two-stage Runge-Kutta scheme, whose stages share one factorisation.
        steps, diagonal = size // 2, 1 - np.sqrt(0.5)
        weight = diagonal * p.duration / steps
        system = (sparse.eye_array(free.sum()) - weight * whole[free][:, free]).tocsc()
        factors = splu(system, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0)
        value = np.zeros(free.sum())
        for _ in range(steps):
            stage = factors.solve(value + weight * source)
            value = factors.solve(value + (1 / diagonal - 1) * (stage - value) + weight * source)
        stirred = value.reshape(2, size + 1, size)[0]
        return RectBivariateSpline(logs, temperatures[:-1], stirred)(np.log(0.3), 0)[0, 0]

    return compared(solve, 140, 180)
