"""Truths from the backward equation of a diffusion with one mode and no jumps."""

import math

import numpy as np
from scipy import interpolate, sparse

from grids import committor, crank_nicolson, diffusion, hit, richardson, stencil, value_at


def _ou_hit(rate, variance, level, horizon, k):
    """Chance that an Ornstein-Uhlenbeck process from zero reaches a level, at refinement k."""
    x = np.linspace(-level, level, 400 * k + 1)
    return hit(diffusion(x, -rate * x, variance), x == x[-1], horizon, 300 * k)[200 * k]


def cir():
    """Backward equation."""
    return crank_nicolson(0, 1.5, 0.04, 2, [lambda t, x: (1.5 * (0.04 - x), 0.25 * x)], nodes=375)


def double_well():
    """Backward equation."""
    return crank_nicolson(-2.2, 0.8, -1, 20, [lambda t, x: (x - x**3, 0.16**2)], nodes=600)


def seasonal():
    """Backward equation in y = x - 0.1 t, where the barrier stands still."""

    def mode(t, y):
        return math.sin(3 * t) - y - 0.1 * t - 0.1, (0.6 + 0.3 * math.cos(5 * t)) ** 2

    return crank_nicolson(-3, 3, 0, 4, [mode], steps=800)


def sphere():
    """The squared radius is a diffusion of its own: backward equation."""
    return crank_nicolson(0, 5.5**2, 0, 3, [lambda t, u: (6 - 2 * u, 4 * u)])


def spread():
    """One backward equation for each side, since reaching both is far too unlikely to count."""
    sides = [
        crank_nicolson(
            -4, barrier, 0, 5, [lambda t, x: (-x, 0.8)], nodes=5 * round(10 * (4 + barrier))
        )
        for barrier in (4.2, 4.3)
    ]
    return sides[0][0] + sides[1][0], sides[0][1]


def batch_runaway(sigma):
    """Backward equation."""

    def solve(k):
        x = np.linspace(-1, 6, 700 * k + 1)
        heat, variance = np.exp(x / (1 + 0.05 * x)), sigma**2 * (1 + 0.1 * x * x)

        def L(t):
            return diffusion(
                x, (0.15 + 0.3 * np.exp(-(((t - 6) / 1.5) ** 2))) * heat - 1.5 * x, variance
            )

        return value_at(x, hit(L, x == 6, 10, 400 * k), 0.1)

    return richardson(solve)


def hover_containment(radius):
    """The scaled offset is a radial diffusion: backward equation."""

    def solve(k):
        r = np.linspace(0, radius, 400 * k + 1)[1:]

        def L(t):
            variance = (0.8 + 0.6 * np.exp(-((t - 5) ** 2) / 2)) ** 2
            return diffusion(r, variance / r - 2 * r / np.sqrt(1 + r * r / 9), variance)

        return value_at(r, hit(L, r == radius, 8, 400 * k), 1)

    return richardson(solve)


def curved_envelope(limit):
    """The excess is an Ornstein-Uhlenbeck process: backward equation."""
    return richardson(lambda k: _ou_hit(1, 1, limit, 100, k))


def two_of_three(limit):
    """The drops are independent Ornstein-Uhlenbeck processes: one backward equation each."""

    def solve(k):
        a, b, c = (_ou_hit(r, 2 * r, limit, 10, k) for r in (0.5, 1, 2))
        return a * b + a * c + b * c - 2 * a * b * c

    return richardson(solve)


def flutter(sigma):
    """The amplitude is a diffusion of its own: backward equation."""

    def solve(k):
        r = np.linspace(0.02, 4, 398 * k + 1)
        q = diffusion(r, -0.5 * r + 0.05 * r**3 + 1.5 * sigma**2 / r, sigma**2)
        return hit(q, r == r[-1], 40, 200 * k)[48 * k]

    return richardson(solve)


def slewing_crane(reach):
    """In the turning frame the radial swing is a diffusion of its own: backward equation."""

    def solve(k):
        x = np.linspace(-reach, reach, 400 * k + 1)

        def q(t):
            return diffusion(x, 0.8 * np.sin(2 * t) - x - 0.1 * x**3, 1)

        return hit(q, abs(x) >= reach - 1e-9, 10, 400 * k)[200 * k]

    return richardson(solve)


def read_disturb(D):
    """The polar angle is a diffusion of its own: backward equation."""

    def solve(k):
        x = (np.arange(300 * k + 1) + 0.5) * 2 * np.pi / 3 / (300 * k + 0.5)

        def q(t):
            return diffusion(
                x,
                (0.45 * np.exp(-(((t - 8) / 3) ** 2)) - np.cos(x)) * np.sin(x) + D / np.tan(x),
                2 * D,
            )

        return interpolate.CubicSpline(x, hit(q, x == x[-1], 20, 500 * k))(np.arccos(0.96))

    return richardson(solve)


def compressor_surge(sigma):
    """Stationary backward equation in two dimensions."""

    def solve(k):
        x, y = np.linspace(-1, 0.5, 120 * k + 1), np.linspace(-0.8, 0.8, 300 * k + 1)
        X = np.repeat(x, len(y))
        order = np.arange(X.size).reshape(len(y), len(x)).T.ravel()
        across = sparse.block_diag(
            [diffusion(x, x - x**3 - 10 * x * b * b, sigma**2) for b in y], "csr"
        )
        L = across[order][:, order] + sparse.block_diag(
            [diffusion(y, 0.005 - (1 + a * a) * y, sigma**2) for a in x]
        )
        u = committor(L, X == 0.5, X == -1, "MMD_AT_PLUS_A")
        return u.reshape(len(x), len(y))[16 * k, 150 * k]

    return richardson(solve)


def volatile_reserve(start):
    """Stationary backward equation in two dimensions."""

    def solve(k):
        x, y = (
            np.linspace(0, start + 2, round(8 * k * (start + 2)) + 1),
            np.linspace(-3, 6, 54 * k + 1),
        )
        vol, ones = 0.8 + 0.4 * np.tanh(y), np.ones(len(y), bool)
        dx, dy = diffusion(x, 1, 0), diffusion(y, 1, 0)
        q = sparse.kron(dx, sparse.identity(len(y))) + sparse.kron(
            diffusion(x, 0, 1), sparse.diags(vol**2)
        )
        q += sparse.kron(sparse.identity(len(x)), diffusion(y, -y, 1)) - 0.6 * sparse.kron(
            dx, sparse.diags(vol) @ dy
        )
        u = committor(q, np.outer(x == 0, ones).ravel(), np.outer(x == x[-1], ones).ravel())
        return u.reshape(len(x), -1)[round(8 * k * start), 18 * k]

    return richardson(solve)


def kramers(temperature):
    """Backward equation in position and velocity, with high-order upwind differences."""

    def solve(nx, nv):
        x, v = np.linspace(-1.8, 0.8, 13 * nx + 1), np.linspace(-1.2, 1.2, 2 * nv + 1)
        force = (x - x**3)[:, None] - 0.5 * v
        q = sparse.kron(sparse.identity(len(x)), temperature / 2 * stencil(v, range(-4, 5), 2))
        q += sparse.diags(force.ravel()) @ sparse.kron(
            sparse.identity(len(x)), stencil(v, range(-4, 5), 1)
        )
        for clip, offsets in (np.maximum, range(-4, 6)), (np.minimum, range(-5, 5)):
            q += sparse.kron(stencil(x, offsets, 1), sparse.diags(clip(v, 0)))
        target = np.repeat(x == x[-1], len(v))
        return hit(q, target, 30, 20 * nx).reshape(len(x), -1)[4 * nx, nv]

    coarse, fine = solve(10, 45), solve(14, 63)
    return fine, abs(fine / coarse - 1) / 3
