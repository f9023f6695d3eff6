"""Cases solved by a transform or an expansion in special functions."""

import numpy as np
from scipy.special import eval_legendre, ive, kve

from refinement import compared


def aftershock_losses(p):
    """The process is affine, so ODEs give the loss's transform. A contour integral inverts it."""

    def log_transform(theta, steps):
        def slope(state):
            stress, embers, _ = state
            quake = (1 - p.quakeScale * (theta + p.aftershocks * stress + p.kindling * embers)) ** -2 - 1
            fire = (1 - p.fireScale * theta) ** -3 * np.exp(p.spreading * embers) - 1
            return np.array([quake - p.quakeFade * stress, fire - p.fireFade * embers, p.background * quake])

        state, regular = np.zeros((3, len(theta)), dtype=theta.dtype), True
        for _ in range(steps):
            a = slope(state) / steps
            b = slope(state + a / 2) / steps
            c = slope(state + b / 2) / steps
            state = state + (a + 2 * b + 2 * c + slope(state + c) / steps) / 6
            regular &= p.quakeScale * (theta + p.aftershocks * state[0] + p.kindling * state[1]).real < 0.8
        return np.where(regular, state[2], np.inf)

    trial = np.linspace(0.005, 1, 400)
    with np.errstate(all="ignore"):
        edge = trial[np.isfinite(log_transform(trial, 400))].max()

    def solve(size):
        # The contour keeps clear of the transform's blow-up, and a smooth window cuts off its far end.
        step = edge / (60 * size)
        heights = step * np.arange(4000 * size**2)
        theta = 0.85 * edge + 1j * heights
        transform = np.exp(log_transform(theta, 150 * size)) - np.exp(-p.background)
        terms = (transform * np.exp(-theta * p.fund) / theta).real
        terms *= np.exp(-36 * (heights / heights[-1]) ** 8)
        return step / np.pi * (terms.sum() - terms[0] / 2)

    return compared(solve, 1, 2)


def drone_corridor(p):
    """The chance that a drifting Brownian motion ever hits a sphere is a series of Bessel functions.

    By the horizon every drone is more than 15 standard deviations past, so later hits are negligible.
    """

    def hits(position, speed, sigma, terms):
        kappa, distance = speed / sigma**2, np.linalg.norm(position)
        near, far = kappa * p.radius, kappa * distance
        degree = np.arange(terms)
        radial = ive(degree + 0.5, near) * kve(degree + 0.5, far) / kve(degree + 0.5, near)
        series = (2 * degree + 1) * radial @ eval_legendre(degree, position[0] / distance)
        return np.sqrt(np.pi / (2 * far)) * np.exp(2 * near - far - kappa * position[0]) * series

    def solve(terms):
        modes = (1 - p.degraded, p.sound), (p.degraded, p.poor)
        each = [
            sum(chance * hits(np.array([-x, y, z]), speed, sigma, terms) for chance, sigma in modes)
            for x, y, z, speed in zip(p.start, p.side, p.height, p.speed)
        ]
        return -np.expm1(np.log1p(-np.array(each)).sum())

    return compared(solve, 25, 50)
