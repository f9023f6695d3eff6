"""Truths of linear models, from Gaussian importance sampling."""

import itertools

import numpy as np
from scipy import integrate, linalg, special

from gaussian import exceedance, output_covariance, path_covariance, transition


def bent():
    """The spring is linear in position and velocity: Gaussian importance sampling."""
    cov = output_covariance([[0, 1], [-2, -1]], [[0], [1]], [[1, 0]], 6, 600)
    return exceedance(cov, 3.2, 20, cutoff=0)


def building(k, c):
    """Gaussian importance sampling on a fine time grid."""
    stiffness = k * np.array([[-2, 1, 0], [1, -2, 1], [0, 1, -1]])
    a = np.block([[np.zeros((3, 3)), np.eye(3)], [stiffness, -c * np.eye(3)]])
    cov = output_covariance(a, [[0]] * 3 + [[1]] * 3, [[0, 0, 1, 0, 0, 0]], 20, 3000)
    return exceedance(cov, 2.1, 20, sides=2, cutoff=0)


def coasting():
    """Gaussian importance sampling on a fine time grid."""
    cov = output_covariance([[0, 1], [0, 0]], [[0], [1]], [[1, 0]], 2, 400)
    return exceedance(cov, 10.5, 20, cutoff=0)


def rod():
    """Exact Gaussian importance sampling over the union of exceedances."""
    a = np.eye(20, k=1) + np.eye(20, k=-1) - 2.2 * np.eye(20)
    cov = output_covariance(a, np.eye(20), [np.eye(20)[8:11].sum(0)], 3, 60)
    return exceedance(cov, 11.5, 200, cutoff=0)


def shaken():
    """Gaussian importance sampling on a fine time grid."""
    a = [[0, 1, 0, 0], [-25, -3, 0, 0], [0, 0, 0, 1], [4, 0, -16, -0.6]]
    cov = output_covariance(a, [[0], [10], [0], [0]], [[0, 0, 1, 0]], 15, 2400)
    return exceedance(cov, 4.2, 20, cutoff=0)


def tanks():
    """Gaussian importance sampling on a fine time grid."""
    cov = output_covariance(np.eye(6, k=-1) - np.eye(6), np.eye(6)[:, :1], np.eye(6)[5:], 15, 600)
    return exceedance(cov, 2.3, 20, cutoff=0)


def runaway():
    """Gaussian importance sampling, with Simpson's rule over the time of the fault."""
    times = np.linspace(0, 8, 401)[1:]
    covariance = output_covariance([[0, 1], [-1, -2]], [[0], [1]], [[1, 0]], 8, 400)
    faults = np.linspace(0, 8, 33)
    chances = []
    for fault in faults:
        since = np.maximum(0, times - fault)
        mean = 2 * (1 - (1 + since) * np.exp(-since))
        chances.append(exceedance(covariance, 3.8 - mean, 20, cutoff=0)[0])
    density = 1e-5 * np.exp(-1e-5 * faults)
    return integrate.simpson(density * chances, x=faults) + chances[-1], 6e-3


def quarterly_solvency(scale):
    """Exact Gaussian importance sampling over the union of exceedances."""
    t = 0.25 * np.arange(1, 21)
    W = np.array([[1, 0, 0], [0, 1, 0], [1, 1, 1]])
    B = W @ (scale * np.array([[0.6, 0.7, 0, 0], [0.5, 0, 1.4, 0], [0.8, 0, -0.3, 0.6]]))
    margin = (W @ [11, 15, 10] - [0, 0, 11] + np.outer(t, W @ [0.6, 1.5, -0.3])).ravel()
    C = np.kron(np.minimum.outer(t, t), B @ B.T) + np.kron(
        np.ones((20, 20)), W * [0.25, 0.64, 1] @ W.T
    )
    return exceedance(C, margin, 200)


def pipe_rack(bottom, top):
    """Exact Gaussian importance sampling over the union of exceedances."""
    stiffness, eye = np.array([[50, -20, 0], [-20, 35, -15], [0, -15, 15]]), np.eye(3)
    a = np.block([[0 * eye, eye], [-stiffness, -0.15 * eye]])
    b = [[0, 0]] * 3 + [[1, 0], [1, 0], [1, 0.7]]
    rows = [[1 / bottom, 0, 0, 0, 0, 0], [0, -1 / top, 1 / top, 0, 0, 0]]
    return exceedance(output_covariance(a, b, rows, 20, 200), 1, 200, sides=2, cutoff=1e-9)


def tank_slosh(rim, steps=1500):
    """Gaussian importance sampling on a grid that misses under 0.1% of the smooth peaks."""
    a = [[0, 1, 0, 0], [-4.3, -0.2, 0.3, 0], [0, 0, 0, 1], [3.6, 0, -3.6, -0.08]]
    step, noise = transition(a, [[0], [1], [0], [0]], 12 / steps)
    t = (np.arange(steps) + 0.5) * 12 / steps
    tremor = [(step, size**2 * noise) for size in t / 2 * np.exp(1 - t / 2)]
    cov = path_covariance(tremor, np.zeros((4, 4)), [[-1 / rim, 0, 1 / rim, 0]])
    p, error = exceedance(cov, 1, 200, sides=2, cutoff=1e-9)
    return p, np.hypot(error, 1e-3)


def curve_collar(width):
    """The log rate is Gaussian: exact importance sampling over the union of exceedances."""
    step = transition(
        [[-1.5, 1.5, 1.5], [0, -0.1, 0], [0, 0.5, -0.8]],
        [[0.3, 0, 0], [-0.04, 0.08, 0], [0, 0, 0.15]],
        1 / 12,
    )
    cov = path_covariance([step] * 96, 0.01 * np.eye(3), [[1, 0, 0], [-1, 0, 0]])
    return exceedance(
        cov, width + np.log1p(np.outer(np.arange(1, 97) / 12, [0.1, 0.11])).ravel(), 300
    )


def line_trip(trip, limit):
    """Exact Gaussian importance sampling, with quadrature over the time of the trip."""

    def move(tripped, h):
        a, b = np.zeros((7, 7)), 0.25 * np.eye(7)[:, 3:6]
        a[:3, 3:6], a[3:6, 3:6], a[5, 6] = np.eye(3), -0.5 * np.eye(3), tripped
        a[3:6, :3] = [[-18, 10, 0], [10, -20, 10], [0, 10, 6 * tripped - 16]]
        return transition(a, b, h)

    rng, rows = np.random.default_rng(1), np.zeros((4, 7))
    rows[:, :2] = np.array([[1, 0], [-1, 0], [-1, 1], [1, -1]]) / [[1], [1], [0.85], [0.85]]

    def given(steps, weight):
        means = list(itertools.accumulate(steps, lambda m, s: s[0] @ m, initial=np.eye(7)[6]))[1:]
        p, error = exceedance(
            path_covariance(steps, np.zeros((7, 7)), rows), limit - (means @ rows.T).ravel(), 5, rng
        )
        return weight * p, weight * p * error

    before, after = move(0, 0.25), move(1, 0.25)
    parts = [given([before] * 24, np.exp(-6 * trip))]
    for k, (z, w) in itertools.product(range(24), zip(*special.roots_sh_legendre(4))):
        (f, p), (g, q) = move(0, z / 4), move(1, (1 - z) / 4)
        steps = [before] * k + [(g @ f, g @ p @ g.T + q)] + [after] * (23 - k)
        parts.append(given(steps, w / 4 * trip * np.exp(-trip * (k + z) / 4)))
    p, error = np.transpose(parts)
    return p.sum(), linalg.norm(error) / p.sum()


def platoon(spacing, n=800):
    """Gaussian importance sampling on a grid that misses about 0.03% of the smooth peaks."""
    a = np.array(
        [
            [0, 1, 0, 0, 0, 0],
            [0, 0, -1, 0, 0, 0],
            [1, 2.4, -2, 0, 0, 0],
            [0, 0, 0, 0, 1, 0],
            [0, 0, 1, 0, 0, -1],
            [0, 0, 0, 1.2, 3.2, -2],
        ]
    )
    eye, t = np.eye(6), np.linspace(0, 12, n + 1)[1:]
    mean = integrate.solve_ivp(
        lambda t, m: a @ m - 2 * np.exp(-((t - 5) ** 2)) * eye[1],
        (0, 12),
        np.zeros(6),
        t_eval=t,
        rtol=1e-10,
        atol=1e-12,
        max_step=0.1,
    ).y
    cov = path_covariance(
        [transition(a, eye[:, [2, 5]] * [0.7, 0.6], t[0])] * n, 0 * eye, eye[[0, 3]]
    )
    p, error = exceedance(cov, spacing + mean[[0, 3]].T.ravel(), 150)
    return p, np.hypot(error, 5e-4)


def parametric_roll(limit, n=2000):
    """Gaussian importance sampling on a grid that misses about 0.05% of the smooth peaks."""
    t = (np.arange(n) + 0.5) * 30 / n
    steps = [
        transition([[0, 1], [-k, -0.1]], [[0], [0.01]], 30 / n)
        for k in 1 + 0.6 * np.exp(-(((t - 14) / 7) ** 2)) * np.cos(2 * t)
    ]
    cov = path_covariance(steps, 4e-4 * np.eye(2), [[1, 0], [-1, 0]])
    p, error = exceedance(cov, np.full(2 * n, limit), 150)
    return p, np.hypot(error, 1e-3)
