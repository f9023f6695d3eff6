"""The fragment's flight, and the chance that it ends on the station."""

import numpy as np
from scipy import stats
from scipy.interpolate import CubicSpline

from quadrature import gauss
from refinement import doubled


def ranges(p, speed, elevation, dt):
    """How far each launch lands, by Runge-Kutta steps in its vertical plane."""

    def slope(state):
        _, _, forward, upward = state
        braking = p.drag * np.hypot(forward, upward)
        return np.array([forward, upward, -braking * forward, -p.gravity - braking * upward])

    state = np.array(np.broadcast_arrays(0.0, p.height, speed * np.cos(elevation), speed * np.sin(elevation)))
    landing = np.full(state[0].shape, np.nan)
    for _ in range(round(p.flight / dt)):
        a = slope(state)
        b = slope(state + dt / 2 * a)
        c = slope(state + dt / 2 * b)
        after = state + dt / 6 * (a + 2 * b + 2 * c + slope(state + dt * c))
        lands = (state[1] > 0) & (after[1] <= 0)
        (x0, z0), (x1, z1) = state[:2, lands], after[:2, lands]
        landing[lands] = x0 + (x1 - x0) * z0 / (z0 - z1)
        state = after
    return landing


def fragment_strike(p):
    """The density of the range, times the share of the bearings that meet the station at that range."""

    def solve(n):
        scores = np.linspace(0, 9, 20 * n)
        elevations, weights = gauss(p.flattest, p.steepest, 24 * n)
        table = ranges(p, p.usual_speed * np.exp(p.speed_spread * scores), elevations[:, None], 0.05 / n)
        angles, angle_weights = gauss(0, np.pi, 12 * n)
        reach = p.distance + p.radius * np.cos(angles)
        bearings = np.arccos((reach**2 + p.distance**2 - p.radius**2) / (2 * reach * p.distance)) / np.pi
        ring = angle_weights * p.radius * np.sin(angles) * bearings
        total = 0
        for row, weight in zip(table, weights):
            if row[-1] > reach.max():  # Otherwise the launch would be over nine deviations too fast.
                score = CubicSpline(row, scores)
                total += weight * ring @ (stats.norm.pdf(score(reach)) * score(reach, 1))
        return total / (p.steepest - p.flattest)

    return doubled(solve)
