"""Truths from the backward equations of diffusions with modes or jumps."""

import numpy as np
from scipy import interpolate, linalg, sparse
from scipy.special import ndtr

from grids import (
    committor,
    crank_nicolson,
    diffusion,
    downward_jumps,
    guarded,
    hit,
    richardson,
    switching,
    value_at,
)


def cascade():
    """Coupled backward equations."""
    modes = [lambda t, x, load=load: (load - x, 0.25) for load in (0, 0.5, 4)]
    return crank_nicolson(-3.5, 3.5, 0, 10, modes, [[0, 1e-4, 0], [1, 0, 1e-4], [3, 0, 0]])


def sump_overflow(trip, rim):
    """Coupled backward equations."""

    def solve(k):
        x = np.linspace(-2, rim, 200 * k + 1)
        rates = {(0, 1): 2 * trip, (1, 0): 1, (1, 2): trip * (1 + x * x), (2, 1): 1.5}
        base = switching([diffusion(x, 1 - c * np.tanh(x), 0.25) for c in (4, 2, 0)], rates)
        tide = sparse.block_diag([diffusion(x, 1.5, 0.25) - diffusion(x, 1, 0.25)] * 3)
        full = np.tile(x == rim, 3)
        return value_at(
            x, hit(lambda t: base + np.sin(np.pi * t / 3) * tide, full, 12, 300 * k), 0.3
        )

    return richardson(solve)


def beacon_strike(loss, size, standoff):
    """The range is a switching diffusion: stationary backward equations in its logarithm."""

    def solve(k):
        x = np.linspace(np.log(size), np.log(3), 1000 * k + 1)
        r = np.exp(x)
        L = switching(
            [diffusion(x, push / r + 0.125 / r**2, 0.25 / r**2) for push in (1.5, 0)],
            {(0, 1): loss / (0.1 + r * r), (1, 0): 1},
        )
        u = committor(L, np.tile(x == x[0], 2), np.tile(x == x[-1], 2))
        return value_at(x, u, np.log(standoff))

    return richardson(solve)


def slug_flow(limit):
    """Coupled backward equations, absorbing in one mode only."""

    def solve(k):
        x = np.arange(-400 * k, round(100 * k * (limit + 2)) + 1) / (100 * k)
        q = sparse.block_diag([diffusion(x, 2 - x, 1.21), diffusion(x, -3 - x, 0.25)])
        q += sparse.kron([[-40, 40], [60, -60]], sparse.identity(len(x)))
        return hit(q, np.r_[x > np.inf, x >= limit - 1e-9], 10, 200 * k)[400 * k]

    return richardson(solve)


def vapour_ignition(leak, isolation):
    """Coupled backward equations with an absorbing mode."""

    def solve(k):
        x = np.linspace(-4, 14, 450 * k + 1)
        q = sparse.block_diag([diffusion(x, s - x, 0.16 * (1 + 0.2 * x**2)) for s in (0, 4, 0, 0)])
        q += sparse.kron(
            [[-leak, leak, 0, 0], [0, -isolation, isolation, 0], [0] * 4, [0] * 4],
            sparse.identity(len(x)),
        )
        q += sparse.kron(
            [[0] * 4, [0, -1, 0, 1], [0, 0, -1, 1], [0] * 4],
            sparse.diags(0.01 * np.maximum(x - 3, 0) ** 2),
        )
        return hit(q, np.repeat([False, False, False, True], len(x)), 20, 200 * k)[100 * k]

    return richardson(solve)


def cycle_slip(fade):
    """Coupled backward equations."""

    def solve(k):
        x = np.linspace(-2 * np.pi, 2 * np.pi, 400 * k + 1)

        def q(t):
            rate = fade * (1 + 0.8 * np.cos(0.3 * t))
            moves = [
                diffusion(x, 0.4 * np.sin(0.4 * t) - g * np.sin(x), s**2)
                for g, s in ((3, 0.55), (1.2, 0.7))
            ]
            return sparse.block_diag(moves) + sparse.kron(
                [[-rate, rate], [1, -1]], sparse.identity(len(x)), "csr"
            )

        u = hit(q, np.tile(abs(x) > 2 * np.pi - 1e-9, 2), 20, 150 * k)
        return interpolate.CubicSpline(x, u[: len(x)]).integrate(-0.5, 0.5)

    return richardson(solve)


def vent_cycle(blockage, burst):
    """Coupled backward equations, with the guards as instant switches."""

    def solve(k):
        x = np.arange(-120 * k, round(burst * 40 * k) + 1) / (40 * k)
        n = len(x)
        L = switching(
            [diffusion(x, 1.2 - 0.1 * x - v * np.sqrt(x.clip(0)), 0.64) for v in (0, 1.4, 0)],
            {(1, 2): blockage, (2, 1): 2},
        )
        opens, shuts, never = x >= 3, x <= 1.5, np.zeros(n, bool)
        L = guarded(L, np.r_[opens, shuts, never], [[-1, 1, 0], [1, -1, 0], [0, 0, 0]])
        u = hit(L, np.r_[never, x == burst, x == burst], 20, 500 * k)
        return u[200 * k]

    return richardson(solve)


def station_keeping(stall, tether):
    """The range is a switching diffusion: backward equations, with guards as instant switches."""

    def solve(k):
        r = np.arange(20 * k, round(40 * k * tether) + 1) / (40 * k)
        q = sparse.block_diag([diffusion(r, 0.36 / r - pull, 0.36) for pull in (0, 1.5, 0)])
        q += sparse.kron([[0, 0, 0], [0, -1, 1], [0, 0, 0]], sparse.diags(stall * r))
        q += sparse.kron([[0, 0, 0], [0, 0, 0], [0, 1, -1]], sparse.identity(len(r)))
        forced = np.r_[r >= 2, r <= 1, r < 0]
        q = guarded(q, forced, [[-1, 1, 0], [1, -1, 0], [0, 0, 0]])
        return hit(q, np.tile(r == r[-1], 3), 20, 200 * k, kill=np.tile(r <= 0.5, 3))[40 * k]

    return richardson(solve)


def cold_store(freeze, spoil):
    """Coupled backward integro-differential equations, with the guards as instant switches."""

    def solve(k):
        x = np.arange(round(15 * k * freeze), round(15 * k * spoil) + 1) / (15 * k)
        n, r = len(x), (x[1] - x[0]) / 0.5
        beyond = np.r_[1, np.exp(-r * np.arange(n - 1)) * -np.expm1(-r) / r]
        door = np.triu(linalg.toeplitz(beyond - np.r_[beyond[1:], 0]))
        door[:, -1] = beyond[::-1]
        door = sparse.csr_matrix(door - np.eye(n))
        q = sparse.block_diag(
            [diffusion(x, 0.2 * (12 - x), 0.81) + door, diffusion(x, -0.5 * (6 + x), 0.81) + door]
        )
        forced = np.r_[x >= 5, x <= 2]
        q = guarded(q, forced, [[-1, 1], [1, -1]])
        return hit(q, np.tile((x == x[0]) | (x == x[-1]), 2), 24, 100 * k)[np.argmin(abs(x - 3))]

    return richardson(solve)


def storm_season(capital):
    """Backward integro-differential equation."""

    def solve(k):
        x = np.linspace(0, capital + 6, 420 * k + 1)
        J, L = (
            downward_jumps(x, lambda z: (1 + z) * np.exp(-2 * z)),
            diffusion(x, 4 + 0.03 * x, 0.49 + (0.04 * x) ** 2),
        )
        u = hit(
            L,
            x == 0,
            5,
            500 * k,
            kill=x == x[-1],
            jumps=lambda t, u: 3 * (1 + 0.8 * np.sin(2 * np.pi * t)) * (J @ u),
        )
        return value_at(x, u, capital)

    return richardson(solve)


def liability_group(capital):
    """The total is a jump diffusion of its own: stationary backward equation."""

    def stop_loss(z):
        lognormal = np.exp(0.32) * ndtr(0.8 - np.log(z) / 0.8) - z * ndtr(-np.log(z) / 0.8)
        return (lognormal + 2 * np.exp(-z / 2)) / 2

    def solve(k):
        x = np.linspace(0, 1.5 * capital, 900 * k + 1)
        L = diffusion(x, 5, 1.2**2 + 0.6**2 + 0.5**2).toarray() + 2 * downward_jumps(x, stop_loss)
        return np.linalg.solve(L[1:-1, 1:-1], -L[1:-1, 0])[600 * k - 1]

    return richardson(solve)


def claims_contagion(cover):
    """The total is a square-root diffusion with jumps: backward equation."""

    def solve(k):
        x = np.linspace(-cover, -0.3, 400 * k + 1)  # minus the total, so that jumps point down
        J = downward_jumps(x, lambda z: 0.5 * np.exp(-2 * z))

        def L(t):
            return diffusion(x, -5 - 2 * np.sin(2 * np.pi * t) - x, -0.49 * x)

        return value_at(x, hit(L, x == -cover, 3, 300 * k, jumps=lambda t, u: 0.5 * (J @ u)), -5)

    return richardson(solve)
