"""Solvers for linear models: covariances, importance sampling and Rice's formula."""

import numpy as np
from scipy import linalg, special, stats
from scipy.special import ndtr


def transition(a, b, h):
    """Step matrix and noise covariance of dX = a X dt + b dW."""
    a, b, d = np.array(a, float), np.array(b, float), len(a)
    block = linalg.expm(h * np.block([[-a, b @ b.T], [0 * a, a.T]]))
    return block[d:, d:].T, block[d:, d:].T @ block[:d, d:]


def covariances(a, b, h, n, start=None):
    """Covariances at 0, h, ... nh of dX = a X dt + b dW."""
    step, noise = transition(a, b, h)
    out = [0 * step if start is None else start]
    for _ in range(n):
        out.append(step @ out[-1] @ step.T + noise)
    return np.array(out)


def path_covariance(steps, cov, rows):
    """Joint covariance of rows @ X after each of the transitions."""
    rows = np.array(rows, float)
    r, cross = len(rows), np.zeros((len(cov), 0))
    out = np.zeros((r * len(steps),) * 2)
    for k, (step, noise) in enumerate(steps):
        cov = step @ cov @ step.T + noise
        cross = np.hstack([step @ cross, cov @ rows.T])
        out[r * k : r * k + r, : r * k + r] = rows @ cross
    return np.tril(out) + np.tril(out, -1).T


def output_covariance(a, b, rows, horizon, count):
    """Covariance of rows @ X at evenly spaced times, for dX = a X dt + b dW from a fixed start."""
    steps = [transition(a, b, horizon / count)] * count
    return path_covariance(steps, np.zeros((len(a), len(a))), rows)


def exceedance(cov, gap, batches, rng=None, sides=1, cutoff=1e-8):
    """Chance that some centred Y_i, or |Y_i| with two sides, reaches gap_i.

    Each exceedance is sampled in proportion to its probability (Owen, Maximov and Chertkov,
    2019). Those below `cutoff` times the likeliest are dropped, as are directions with next
    to no variance; a cutoff of 0 drops nothing.
    """
    rng, n = rng or np.random.default_rng(1), 2000
    gap = np.broadcast_to(gap, len(cov))
    tail = ndtr(-gap / np.sqrt(np.maximum(np.diag(cov), 1e-30)))
    keep = tail >= cutoff * tail.max()
    cov, tail, gap = cov[np.ix_(keep, keep)], tail[keep], gap[keep]
    # The two routines orient eigenvectors differently, so swapping one changes the seeded draws.
    values, vectors = linalg.eigh(cov) if cutoff else np.linalg.eigh(cov)
    root = vectors * np.sqrt(values.clip(0))
    if cutoff:
        root = root[:, values > 1e-11 * values[-1]]
    weights = []
    for _ in range(batches):
        i = rng.choice(len(tail), n, p=tail / tail.sum())
        y = rng.standard_normal((n, root.shape[1])) @ root.T
        level = -np.sqrt(cov[i, i]) * special.ndtri(tail[i] * rng.random(n))
        y += cov[i] * ((level - y[np.arange(n), i]) / cov[i, i])[:, None]
        beyond = (abs(y) if sides == 2 else y) >= gap
        weights.extend(1 / np.maximum(beyond.sum(1), 1))
    return sides * tail.sum() * np.mean(weights), stats.sem(weights) / np.mean(weights)


def positive_mean(mean, sd):
    """Mean of the positive part of a normal variable."""
    return sd * stats.norm.pdf(mean / sd) + mean * ndtr(mean / sd)


def crossing_speed(gap, speed, cov):
    """Mean and standard deviation of the velocity, given that the position is at the level."""
    xx, xv, vv = cov[..., 0, 0], cov[..., 0, 1], cov[..., 1, 1]
    return speed + xv / xx * gap, np.sqrt(vv - xv**2 / xx)


def rice(gap, speed, cov):
    """Upcrossing rate of a level `gap` above the mean, which nears it at `speed`."""
    density = stats.norm.pdf(gap, scale=np.sqrt(cov[..., 0, 0]))
    return density * positive_mean(*crossing_speed(gap, speed, cov))


def moments(segments, mean, cov, h):
    """Times, means, covariances and Cov(X_i, position_j) for j <= i.

    In a segment (A, c, B, duration), dX = (A X + c) dt + B dW.
    """
    t, m, P, cross = [0], [np.array(mean, float)], [cov], [cov[:, :1]]
    for A, c, B, duration in segments:
        n = int(np.ceil(duration / h))
        if n:
            F, Q = transition(A, np.c_[B], duration / n)
            affine = np.block([[A, np.c_[c]], [np.zeros((1, len(A) + 1))]])
            shift = linalg.expm(duration / n * affine)[:-1, -1]
        for _ in range(n):
            t.append(t[-1] + duration / n)
            m.append(F @ m[-1] + shift)
            P.append(F @ P[-1] @ F.T + Q)
            cross.append(np.hstack([F @ cross[-1], P[-1][:, :1]]))
    return np.array(t), np.array(m), np.array(P), cross


def first_exit(segments, start, walls, h, samples, rng):
    """Rice's crossing count times the share of first crossings; returns value and variance.

    The share comes from paths conditioned on a crossing. The state starts with position and
    velocity; a wall is (level, slope, side).
    """
    d = len(start)
    t, m, P, cross = moments(segments, start, np.zeros((d, d)), h)
    t, m, P, n = t[1:], m[1:], P[1:], len(t) - 1
    approaches = [(side * (a + b * t - m[:, 0]), side * (m[:, 1] - b), P) for a, b, side in walls]
    rates = [(rice(*approach), *crossing_speed(*approach)) for approach in approaches]
    rate, mu, s = np.array(rates).transpose(1, 0, 2)
    width = np.diff(t, prepend=0)
    mass = rate * (width + np.r_[width[1:], 0]) / 2
    if mass.sum() < 1e-30:
        return 0, 0
    C = np.zeros((2, n, n))
    for i in range(n):
        C[:, i, : i + 1] = cross[i + 1][:2, 1:]
    values, vectors = np.linalg.eigh(C[0])
    paths = rng.standard_normal((samples, n)) @ (vectors * np.sqrt(values.clip(0))).T
    wall, when = np.divmod(rng.choice(mass.size, samples, p=(mass / mass.sum()).ravel()), n)
    repeat = np.zeros(samples)
    for k, i in set(zip(wall, when)):
        rows, (a, b, side) = (wall == k) & (when == i), walls[k]
        z = np.linspace(0, max(mu[k, i], 0) + 6 * s[k, i], 200)
        cdf = np.cumsum(
            z * np.exp(-((z - mu[k, i]) ** 2 - min(mu[k, i], 0) ** 2) / (2 * s[k, i] ** 2))
        )
        speed = np.interp(rng.random(rows.sum()) * cdf[-1], cdf, z + z[1] / 2)
        # The unconditioned velocity is drawn given the unconditioned past positions.
        link = C[1, i, : i + 1]
        past = paths[rows, : i + 1]
        block = np.tril(C[0, : i + 1, : i + 1])
        beta = linalg.solve(
            block + np.tril(block, -1).T + 1e-11 * np.eye(i + 1), link, assume_a="pos"
        )
        velocity = past @ beta + np.sqrt(max(P[i, 1, 1] - beta @ link, 0)) * rng.standard_normal(
            len(past)
        )
        gap = np.c_[a + b * t[i] - m[i, 0] - past[:, i], b + side * speed - m[i, 1] - velocity]
        y = m[:i, 0] + past[:, :i] + gap @ np.linalg.solve(P[i, :2, :2], C[:, i, :i])
        repeat[rows] = np.any([(e * (y - p - q * t[:i]) >= 0).any(1) for p, q, e in walls], axis=0)
    return mass.sum() * (1 - repeat.mean()), mass.sum() ** 2 * repeat.var() / samples
