"""Solvers on grids and chains: generators, backward equations and Richardson extrapolation."""

import numpy as np
from scipy import interpolate, linalg, sparse
from scipy.sparse.linalg import splu


def richardson(f):
    """Extrapolate log f over refinements 1, 2, 4 of a second-order scheme."""
    a, b, c = np.log([f(1), f(2), f(4)])
    coarse, fine = (4 * b - a) / 3, (4 * c - b) / 3
    return np.exp(fine), abs(fine - coarse) / 3


def diffusion(x, drift, variance):
    """Central-difference generator with reflecting ends."""
    h = x[1] - x[0]
    up, down = ((variance / h + s * drift) / (2 * h) + 0 * x for s in (1, -1))
    up[0] = down[0] + up[0]
    down[-1] = down[-1] + up[-1]
    up[-1] = down[0] = 0
    return sparse.diags([down[1:], -up - down, up[:-1]], [-1, 0, 1], format="csr")


def stencil(x, offsets, order):
    """Finite-difference derivative of a function that is constant beyond the ends."""
    offsets, i = np.array(offsets), np.arange(len(x))
    weights = np.linalg.solve(
        np.vander(offsets, increasing=True).T, order * np.eye(len(offsets))[order]
    )
    shifts = (sparse.identity(len(x), format="csr")[np.clip(i + o, 0, i[-1])] for o in offsets)
    return sum(w * s for w, s in zip(weights, shifts)) / (x[1] - x[0]) ** order


def switching(blocks, rates):
    """Join the generators of the modes by rates {(from, to): rate}."""
    n = blocks[0].shape[0]
    grid = [[b if i == j else None for j in range(len(blocks))] for i, b in enumerate(blocks)]
    for (i, j), rate in rates.items():
        grid[i][j] = sparse.diags(rate * np.ones(n))
        grid[i][i] = grid[i][i] - grid[i][j]
    return sparse.bmat(grid)


def guarded(generator, forced, switches):
    """Replace the forced rows of a generator by all but instant switches between modes."""
    swap = sparse.kron(switches, sparse.identity(len(forced) // len(switches)))
    return sparse.diags(1.0 - forced) @ generator + sparse.diags(1e10 * forced) @ swap


def downward_jumps(x, stop_loss):
    """Generator of unit-rate jumps, stopped at x[0], from the stop-loss transform of their size."""
    h = x[1] - x[0]
    tail = np.r_[1, -np.diff(stop_loss(h * np.arange(len(x) + 1) + 1e-300)) / h]
    matrix = linalg.toeplitz(-np.diff(tail), np.zeros(len(x)))
    matrix[:, 0] = tail[:-1]
    return matrix - np.eye(len(x))


def chain(states, moves):
    """Generator of a Markov chain; moves(state) yields (rate, new state)."""
    index = {s: i for i, s in enumerate(states)}
    rate, i, j = zip(
        *[(r, index[s], index[n]) for s in states for r, n in moves(*s) if r and n in index]
    )
    q = sparse.csr_matrix((rate, (i, j)), shape=(len(states),) * 2, dtype=float)
    return q - sparse.diags(q @ np.ones(len(states)))


def factorise(matrix, ordering="COLAMD"):
    """Sparse LU without pivoting, which would swamp the tiny probabilities."""
    return splu(sparse.csc_matrix(matrix), ordering, diag_pivot_thresh=0)


def hit(generator, target, horizon, steps, kill=False, jumps=None):
    """Chance of reaching the target by the horizon, from every node, by BDF2.

    The generator is a matrix or a function of time. The term jumps(t, u) is taken explicitly,
    because its matrix is dense.
    """
    h, eye = horizon / steps, sparse.identity(len(target))
    free = 1.0 - (target | kill)
    old = u = target.astype(float)
    for k in range(steps):
        t, weight = horizon - (k + 1) * h, 2 * h / 3 if k else h
        if k < 2 or callable(generator):
            q = generator(t) if callable(generator) else generator
            solver = factorise(eye - sparse.diags(weight * free) @ q)
        known = (4 * u - old) / 3
        if jumps:
            known += weight * free * jumps(t, 2 * u - old)
        old, u = u, solver.solve(known)
    return u


def committor(generator, target, kill, ordering="COLAMD"):
    """Chance of reaching the target before the kill set, from every node."""
    fixed = (target | kill).astype(float)
    matrix = sparse.diags(fixed) - sparse.diags(1 - fixed) @ generator
    return factorise(matrix, ordering).solve(target.astype(float))


def value_at(x, u, start):
    """Interpolate the first mode of a solution at the start."""
    return float(interpolate.CubicSpline(x, u[: len(x)])(start))


def crank_nicolson(low, high, start, horizon, modes, rates=None, nodes=400, steps=1000):
    """The chance of reaching `high`, by Crank-Nicolson on two grids, Richardson-extrapolated.

    Each mode is a function (t, x) -> (drift, variance). The lower end reflects.
    """

    def solve(size, count):
        x = np.linspace(low, high, size + 1)
        dx, dt = x[1] - x[0], horizon / count
        coupling = np.zeros((len(modes),) * 2) if rates is None else np.array(rates, float)
        coupling -= np.diag(coupling.sum(axis=1))
        switches = sparse.kron(coupling, sparse.identity(size))

        def generator(t):
            blocks, sources = [], []
            for mode in modes:
                drift, variance = (np.broadcast_to(part, size) for part in mode(t, x[:-1]))
                up = variance / (2 * dx * dx) + drift / (2 * dx)
                down = variance / (2 * dx * dx) - drift / (2 * dx)
                block = sparse.diags([down[1:], -up - down, up[:-1]], [-1, 0, 1]).tolil()
                # The value below the lower end: a mirror, or a parabola where there is no noise.
                ghost = [3, -3, 1] if variance[0] == 0 else [0, 1, 0]
                for k, factor in enumerate(ghost):
                    block[0, k] += factor * down[0]
                blocks.append(block)
                sources.append(np.append(np.zeros(size - 1), up[-1]))
            return sparse.block_diag(blocks) + switches, np.concatenate(sources)

        changing = any(
            not np.array_equal(a, b)
            for mode in modes
            for a, b in zip(mode(0, x[:-1]), mode(horizon / 3, x[:-1]))
        )
        chance, one = np.zeros(size * len(modes)), sparse.identity(size * len(modes))
        for n in range(count):
            if changing or n == 0:
                matrix, source = generator(horizon - (n + 0.5) * dt)
                factors = splu((one - dt / 2 * matrix).tocsc())
            half = factors.solve(chance + dt / 2 * source)
            # Implicit half steps at first damp the jump at the barrier.
            chance = factors.solve(half + dt / 2 * source) if n < 2 else 2 * half - chance
        return np.interp(start, x[:-1], chance[:size])

    coarse, fine = solve(2 * nodes, steps), solve(4 * nodes, 2 * steps)
    return (4 * fine - coarse) / 3, max(1e-4, abs(fine / coarse - 1) / 10)
