"""Truths from Rice's formula for the rate of crossings."""

import numpy as np
from scipy import integrate, linalg, special, stats
from scipy.special import ndtr

from gaussian import covariances, first_exit, moments, positive_mean, rice, transition


def glidepath(sigma, h=0.05):
    """Rice's formula, corrected for repeated crossings by exact Gaussian importance sampling."""
    A = np.array([[0, 1, 0, 0], [0, -0.2, 1, 1], [-0.5, -0.8, -2, 0], [0, 0, 0, -0.5]])
    value, variance = first_exit(
        [(A, np.zeros(4), [0, 0, 0, sigma], 30)],
        [-6, 0, 0, 0],
        [(12, -0.15, 1), (-8, 0, -1)],
        h,
        20000,
        np.random.default_rng(1),
    )
    return value, variance**0.5 / value + 1e-3


def trim_runaway(failure, limit, nodes=16, h=0.1):
    """Rice's formula, corrected for repeated crossings, with quadrature over both switch times."""
    rng = np.random.default_rng(2)

    def mode(trim, gain, duration):
        A = np.array([[0, 1, 0], [0, -0.6, 1], [-2 * gain, -2.4 * gain, -2]])
        return A, [0, 0, 2 * trim], [0, 0, 0.6], duration

    z, w = np.polynomial.legendre.leggauss(nodes)
    z, w = (z + 1) / 2, w / 2
    cases = [(10, 0, np.exp(-10 * failure))]
    for onset, weight in zip(10 * z, 10 * w * failure * np.exp(-10 * failure * z)):
        left = 10 - onset
        cases.append((onset, left, weight * np.exp(-1.5 * left)))
        cases += [
            (onset, s, weight * v * 1.5 * np.exp(-1.5 * s)) for s, v in zip(left * z, left * w)
        ]
    value = variance = 0
    for onset, s, weight in cases:
        p, v = first_exit(
            [mode(0, 0.6, onset), mode(0.4, 0, s), mode(0, 0.6, max(10 - onset - s, 0))],
            [0, 0, 0],
            [(limit, 0, 1), (-limit, 0, -1)],
            h,
            100,
            rng,
        )
        value, variance = value + weight * p, variance + weight**2 * v
    return value, variance**0.5 / value + 1e-3


def overtaking(separation, span, fin):
    """Rice's formula over the faces of the box, which so brief a pass cannot enter twice."""
    axes = [
        ([[0, 1], [0, -0.5]], 1.5, 0.2, [-12, 3], [0.5, 0.2], span),
        ([[0, 1], [-0.5, -1]], 0, 0.4, [0.4, 0], [0.3, 0], span),
        ([[0, 1], [-1, -1.4]], separation, 280, [separation, 0], [60, 0], fin),
    ]
    inside, entry = [], []
    for A, c, b, mean, sd, half in axes:
        t, m, P, _ = moments([(np.array(A), [0, c], [0, b], 6)], mean, np.diag(sd) ** 2, 0.01)
        m, P = m[1:], P[1:]
        distance, spread = abs(m[:, 0]), np.sqrt(P[:, 0, 0])
        inside.append(ndtr((half - distance) / spread) - ndtr((-half - distance) / spread))
        entry.append(rice(-half - m[:, 0], m[:, 1], P) + rice(m[:, 0] - half, -m[:, 1], P))
    return np.trapezoid(
        sum(entry[i] * inside[i - 1] * inside[i - 2] for i in range(3)), t[1:]
    ), 1e-3


def go_around(clearance):
    """Rice's formula (second crossings are negligible), integrated over the strength."""
    a, t = np.array([[0, 1, 0], [0, -0.3, 1], [0, 0, -1]]), np.linspace(0, 4, 801)[1:]
    noise = covariances(a, [[0], [0], [1]], t[0], 800)
    start = covariances(a, [[0], [0], [0]], t[0], 800, np.diag([0, 0.04, 0]))
    mean = integrate.solve_ivp(
        lambda _, m: a @ m + [0, 0, 2], (0, 4), [clearance, -2, 0], t_eval=t, rtol=1e-10, atol=1e-10
    ).y
    s = np.linspace(0.2, 4, 400)
    rate = rice(
        mean[0] - 0.5 * t, 0.5 - mean[1], start[1:] + s[:, None, None, None] ** 2 * noise[1:]
    )
    return integrate.simpson(
        integrate.simpson(rate, x=t) * stats.gamma.pdf(s, 25, scale=0.04), x=s
    ), 1e-3


def altimeter_glitch(glitch, limit):
    """Rice's formula, mixed over the time of the glitch."""
    a, h = [[0, 1, 0, 0], [0, -1, 1, 0], [-3, -2.4, -3, -3], [0, 0, 0, -0.7]], 0.02
    noise = covariances(a, [[0], [0], [1.1], [0]], h, 5000)[1:, :2, :2]
    pulse = covariances(a, [[0]] * 4, h, 500, np.diag([0, 0, 0, 2.25]))[1:, :2, :2]
    rate = rice(limit, 0, noise)
    for lag, extra in enumerate(pulse):
        density = np.full(5000 - lag, glitch * h)
        density[0] /= 2
        rate[lag:] += density * rice(limit, 0, noise[lag:] + extra)
    return 2 * integrate.trapezoid(rate, dx=h), 2e-3


def rotor_rub(gap, h=0.02, n=300_000):
    """Rice's stationary rate times the simulated mean time to the next rub, up to the horizon."""
    rng, decay = np.random.default_rng(1), np.exp(-0.3 * h)
    u = gap - 1j * rng.rayleigh(size=n)
    w = rng.standard_normal(n) + 1j * rng.standard_normal(n)
    wait, index = np.full(n, 100.0), np.arange(n)
    for k in range(round(8 / h)):
        before = u.imag.copy()
        u, w = u * np.exp(-1.5j * h), w * np.exp(-0.8j * h)
        v = (u.imag + 1j * w.imag) * np.exp(-0.3j * h * w.real) * decay
        v += np.sqrt(1 - decay**2) * rng.standard_normal(2 * len(u)).view(complex)
        u.imag, w.imag = v.real, v.imag
        u, w = u * np.exp(-1.5j * h), w * np.exp(-0.8j * h)
        back = (abs(u.real) >= gap) | ((before * u.imag < 0) & (abs(u) >= gap))
        wait[index[back]] = (k + 1) * h
        u, w, index = u[~back], w[~back], index[~back]
    p = 2 * ndtr(-gap) + 3 / np.pi * np.exp(-(gap**2) / 2) * wait.mean()
    return p, np.hypot(stats.sem(wait) / wait.mean(), 2e-3)


def conjunction(offset, n):
    """Rice's formula over the sphere, which so fast a pass cannot enter twice."""
    a = np.eye(6, k=3)
    a[3, 0], a[3, 4], a[4, 3], a[5, 2] = 3 * n**2, 2 * n, -2 * n, -(n**2)
    z, w = special.roots_legendre(200)
    normal = np.array(
        [
            [np.sqrt(1 - c * c) * np.cos(p), np.sqrt(1 - c * c) * np.sin(p), c]
            for c in z
            for p in np.arange(48) * np.pi / 24
        ]
    )
    total = 0
    for t in np.arange(8, 9.6, 0.02):
        step, noise = transition(a, 0.4 * np.eye(6)[:, 3:], t)
        m, c = (
            step @ [offset, 0, -1000, 0, 0, 100],
            step @ np.diag([9, 100, 25, 0.09, 0.09, 0]) @ step.T + noise,
        )
        gain = c[3:, :3] @ linalg.inv(c[:3, :3])
        speed = -np.sum(normal * (m[3:] + (3 * normal - m[:3]) @ gain.T), 1)
        sd = np.sqrt(np.sum(normal @ (c[3:, 3:] - gain @ c[:3, 3:]) * normal, 1))
        flux = stats.multivariate_normal.pdf(3 * normal, m[:3], c[:3, :3]) * positive_mean(
            speed, sd
        )
        total += 0.02 * 9 * np.pi / 24 * flux @ np.repeat(w, 48)
    return total, 2e-4
