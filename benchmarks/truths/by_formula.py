"""Truths from closed forms, series and quadrature."""

import numpy as np
from scipy import integrate, linalg, special, stats
from scipy.special import ndtr

from analytic import brownian_hit


def ball():
    """Closed form for the passage of a three-dimensional Bessel process."""
    return 0.2 / 6 * brownian_hit(5.8, 0, 1, 1), 0


def deep():
    """Closed form by the reflection principle."""
    return brownian_hit(34, 0, 1, 1), 0


def either():
    """Closed form for each variable; both together are too unlikely to count."""
    return brownian_hit(6.2, 0, 1, 1) + brownian_hit(12, 0.5, 4, 1), 0


def far_start():
    """Closed form, integrated over the start."""

    def below(x):
        return stats.norm.pdf(x) * brownian_hit(7 - x, 0, 0.09, 1)

    return integrate.quad(below, 2, 7, epsabs=0)[0] + stats.norm.sf(7), 0


def fatigue_crack(growth, scatter):
    """crack^(-1/2) is a Brownian motion with drift: closed form, integrated over the start."""

    def solve(n):
        z = np.linspace(-9, 9, n)
        w = stats.norm.pdf(z) * (z[1] - z[0])
        start, toughness, total = np.exp(-0.1 * z)[:, None], 4 * np.exp(0.08 * z), 0
        for stress, weight in zip(stats.gamma.isf(ndtr(-z.clip(-8)), 200, scale=0.005), w):
            chance = brownian_hit(start - stress / toughness, -growth * stress**3, scatter**2, 20)
            total += weight * w @ chance @ w
        return total

    fine = solve(181)
    return fine, abs(solve(121) / fine - 1)


def joint_default(first, second):
    """Bessel series for the exit of planar Brownian motion from a reflex wedge."""
    a, b, rho, t = np.log(first) / 0.3, np.log(second) / 0.5, 0.3, 0.04
    x = (a - rho * b) / np.sqrt(1 - rho**2)
    angle, theta = 2 * np.pi - np.arccos(-rho), np.pi - np.arctan2(b, x)
    z, n = (x**2 + b**2) / (4 * t), np.arange(1, 801, 2)
    nu = n * np.pi / angle
    terms = np.sin(nu * theta) / n * (special.ive((nu + 1) / 2, z) + special.ive((nu - 1) / 2, z))
    p = 1 - np.sqrt(8 * z / np.pi) * terms.sum()
    return p, 1e-14 / p


def cable_strike(push, skin):
    """Scale function of the prolate spheroidal coordinate."""

    def scale(low):
        return integrate.quad(
            lambda s: np.exp(-2 * push * s) / (s * s - 1), low, 5, epsabs=0, limit=200
        )[0]

    return scale((np.hypot(1.5, 3) + np.hypot(0.5, 3)) / 2) / scale(skin), 0


def flare_header(volume):
    """Spectral solution of the fluid model's backward equations."""
    q, net = np.array([[-30, 30, 0], [50, -65, 15], [0, 80, -80]]), np.array([-3, 1, 5])
    z, v = np.linalg.eig(-q / net[:, None])

    def basis(x):
        return v * np.exp(z * (x - volume * (z > 1e-9)))

    weights = np.linalg.solve(np.vstack([basis(0)[:1], basis(volume)[1:]]), [0, 1, 1])
    return basis(0.3)[0] @ weights, 0


def critical_speed(centre):
    """First-entry recursion for the Gaussian log speed, with quadrature across the band."""
    t, (z, w) = np.arange(1, 193) / 4, special.roots_legendre(6)
    speed = centre + 0.3 * np.sin(2 * np.pi * t / 24)[:, None] + 0.02 * z
    x, weight, mass = np.log(speed), 0.02 * w / speed, np.zeros_like(speed)

    def density(to, start, lag):
        return stats.norm.pdf(
            to, start * np.exp(-0.7 * lag), np.sqrt(-0.09 / 1.4 * np.expm1(-1.4 * lag))
        )

    for k in range(len(t)):
        earlier = mass[:k, :, None] * density(x[k], x[:k, :, None], (t[k] - t[:k])[:, None, None])
        mass[k] = weight[k] * (density(x[k], 0, t[k]) - earlier.sum((0, 1)))
    return mass.sum(), 0


def pension_funding(ratio):
    """Closed form for the log funding ratio, integrated over both parameters."""
    z, w = special.roots_hermitenorm(120)
    growth, volatility = 0.05 + 0.01 * z[:, None], 0.08 * np.exp(0.15 * z)
    p = brownian_hit(
        np.log(ratio), growth - volatility**2 / 2 - 0.01875, (volatility - 0.03) ** 2 + 0.0016, 5
    )
    return w @ p @ w / (2 * np.pi), 0


def cover_collapse(failure, ratio):
    """Closed forms before and after the failure, integrated over its time and size."""
    (m0, v0), (m1, v1) = [
        (0.03 - s**2 / 2 - 0.001 + 0.00065, (s + 0.02) ** 2 + 0.0013) for s in (0.06, 0.14)
    ]
    d, (z, w), x = np.log(ratio), special.roots_hermitenorm(40), np.linspace(0, 3, 3001)
    after = 0
    for node, weight in zip(*special.roots_legendre(40)):
        t = 1.5 * (1 + node)
        alive = stats.norm.pdf(x, d + m0 * t, np.sqrt(v0 * t)) * -np.expm1(-2 * d * x / (v0 * t))
        ruin = brownian_hit(x[:, None] - 0.3 - 0.1 * z, m1, v1, 3 - t) @ w / w.sum()
        after += (
            1.5 * weight * failure * np.exp(-failure * t) * integrate.trapezoid(alive * ruin, x)
        )
    return after + brownian_hit(d, m0, v0, 3), 1e-4


def cev_default(sigma):
    """Closed form for a time-changed Bessel process."""
    clock = integrate.quad(
        lambda t: (sigma * (1 + 0.4 * np.sin(2 * np.pi * t))) ** 2 * np.exp(-0.06 * t), 0, 2
    )[0]
    return special.gammaincc(1 / 1.2, 1 / (0.72 * clock)), 0


def dyson_edge(level):
    """Karlin-McGregor determinant of Brownian motions killed at the level."""
    x, y = np.arange(-1.5, 2)[:, None], np.linspace(-20, 30, 100001)
    density, powers = stats.norm.pdf(y, x, np.sqrt(2)), np.vander(y, 4)
    crossed = np.exp(-(level - x) * np.maximum(level + 4 - y, 0))
    values = linalg.eigvals(np.linalg.solve(density @ powers, density * crossed @ powers))
    return -np.poly(values)[1:].sum().real, 0


def perpetuity(reserve):
    """Dufresne's inverse gamma law; the flow left at the kill shifts the reserve by its mean."""
    return special.gammainc(5, 8 / (reserve + 2e-3)), 1e-4


def allele_sweep(cost):
    """The total frequency is a diffusion of its own: Kimura's scale function."""

    def scale(p):
        return integrate.quad(lambda x: np.exp(8 * cost * (0.3 * x + 0.2 * x**2)), 0.02, p)[0]

    return scale(0.1) / scale(0.95), 0


def sequential_test(threshold):
    """The mixture likelihood ratio is a continuous martingale: optional stopping."""
    return 0.9 / (threshold - 0.1), 0


def vortex_merger(merged):
    """The flow conserves the spread, a four-dimensional squared Bessel process: scale function."""
    return (1 / 8 - 1 / 40) / (1 / merged - 1 / 40), 0
