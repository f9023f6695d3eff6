"""Cases driven by Gaussian processes, solved by importance sampling."""

import numpy as np
from scipy.integrate import cumulative_trapezoid
from scipy.linalg import expm
from scipy.signal import lfilter
from scipy.special import ndtr
from scipy.stats import norm

from refinement import trapezoid_weights


def mean_and_uncertainty(fine, coarse):
    """Richardson's limit of paired samples. The uncertainty joins its standard error and the correction."""
    samples = fine + (fine - coarse) / 3
    value = samples.mean()
    return value, np.hypot(samples.std() / np.sqrt(len(samples)), value - fine.mean()) / value


def stream_transition(p, step):
    """The exact transition matrix and noise covariance of all the positions and then all the speeds."""
    same, zero = np.eye(p.n), np.zeros((p.n, p.n))
    follow = np.eye(p.n, k=-1) - same
    drift = np.block([[zero, same], [p.gain * follow, p.matching * follow - p.damping * same]])
    noise = np.block([[zero, zero], [zero, p.own**2 * same + p.shared**2]])
    blocks = expm(step * np.block([[-drift, noise], [np.zeros_like(drift), drift.T]]))
    transition = blocks[2 * p.n :, 2 * p.n :].T
    return transition, transition @ blocks[: 2 * p.n, 2 * p.n :]


def arrival_stream(p, steps=200, batches=15, batch=1000):
    """Rice's mean number of crossings N, times the mean of 1/N over paths that are given one crossing."""
    random = np.random.default_rng(1)
    step, pairs = p.duration / steps, p.n - 1
    transition, noise = stream_transition(p, step)
    root = np.linalg.cholesky(noise)
    # For each pair, how far it has closed up, and then how fast it is closing.
    observe = np.kron(np.eye(2), np.diff(np.eye(p.n), axis=0))
    margin = p.spacing - p.minima
    covariances, powers = [noise], [np.eye(2 * p.n)]
    for _ in range(steps - 1):
        covariances.append(transition @ covariances[-1] @ transition.T + noise)
        powers.append(transition @ powers[-1])
    covariances, powers = np.array(covariances), np.array(powers)

    moments, k = observe @ covariances @ observe.T, np.arange(pairs)
    variance, cross = moments[:, k, k], moments[:, k, k + pairs]
    speed_spread = np.sqrt(moments[:, k + pairs, k + pairs] - cross**2 / variance)
    tilt = cross / variance * margin / speed_spread
    rates = norm.pdf(margin, 0, np.sqrt(variance)) * speed_spread * (norm.pdf(tilt) + tilt * ndtr(tilt))
    crossings = trapezoid_weights(steps + 1, step)[1:, None] * rates

    def given_crossing(path, time, pair):
        speeds = np.linspace(0, max(tilt[time, pair], 0) + 7, 400)
        law = cumulative_trapezoid(speeds * np.exp(-((speeds - tilt[time, pair]) ** 2) / 2), initial=0)
        speed = speed_spread[time, pair] * np.interp(random.random() * law[-1], law, speeds)
        both = [pair, pair + pairs]
        miss = [margin[pair], speed] - path[time, both]
        pull = observe[both].T @ np.linalg.solve(moments[time][np.ix_(both, both)], miss)
        earlier = np.einsum("tij,tj->ti", covariances[:time], pull @ powers[time:0:-1])
        later = powers[: steps - time] @ (covariances[time] @ pull)
        lost = path[:, :pairs] + np.vstack([earlier, later]) @ observe[:pairs].T >= margin
        lost[time, pair] = True
        return lost

    def entries(lost):
        return (lost[1:] & ~lost[:-1]).sum() + lost[0].sum()

    samples = []
    for _ in range(batches):
        state, paths = np.zeros((batch, 2 * p.n)), []
        for _ in range(steps):
            state = state @ transition.T + random.standard_normal(state.shape) @ root.T
            paths.append(state @ observe.T)
        chosen = random.choice(crossings.size, batch, p=crossings.ravel() / crossings.sum())
        for path, time, pair in zip(np.stack(paths, axis=1), *np.divmod(chosen, pairs)):
            lost = given_crossing(path, time, pair)
            samples.append((1 / entries(lost), 1 / entries(lost[time % 2 :: 2])))
    return mean_and_uncertainty(*(crossings.sum() * np.array(samples).T))


def annuity_fund(p, steps=240, batches=20, batch=500):
    """The fund runs out if the pensions, discounted at its own return, are worth more than it at the start.

    Sampling is shifted to the likeliest failure, and the normal along that shift is integrated exactly.
    """
    step = p.years / steps
    decay = np.exp(-p.reversion * step)
    rate_shock = p.rateVol * np.sqrt((1 - decay**2) / (2 * p.reversion))
    times = step * np.arange(steps + 1)

    def shortfall(normals, stride=1):
        life, rate, market = np.pad(normals.reshape(-1, 3, steps), [(0, 0), (0, 0), (1, 0)]).swapaxes(0, 1)
        health = p.improvement * times + p.longevity * np.sqrt(step) * life.cumsum(axis=1)
        interest = p.neutral + lfilter([rate_shock], [1, -decay], rate)
        gains = (p.premium - p.fundVol**2 / 2) * times + p.fundVol * np.sqrt(step) * market.cumsum(axis=1)

        def integral(values):
            return cumulative_trapezoid(values[:, ::stride], dx=stride * step, initial=0)

        hazard = integral(p.youngest * np.exp(p.gompertz * times - health))
        pensions = sum(np.exp(-np.exp(3 * p.gompertz * k) * hazard) for k in range(p.n))
        worth = pensions * np.exp(-integral(interest) - gains[:, ::stride])
        return np.log(np.trapezoid(worth, dx=stride * step) / p.wealth)

    shift = np.zeros(3 * steps)
    for _ in range(12):
        level = shortfall(shift)[0]
        gradient = (shortfall(shift + 1e-5 * np.eye(3 * steps)) - level) / 1e-5
        shift = gradient * (gradient @ shift - level) / (gradient @ gradient)
    slope = np.linalg.norm(gradient)
    direction = gradient / slope

    def chances(across, stride):
        along = np.full(len(across), shift @ direction)
        for _ in range(50):
            miss = shortfall(across + np.outer(along, direction), stride) / slope
            along -= miss
            if abs(miss).max() < 1e-5:
                return ndtr(-along)
        raise ArithmeticError("The search along the shift did not converge.")

    random, samples = np.random.default_rng(1), []
    for _ in range(batches):
        normals = random.standard_normal((batch, 3 * steps))
        across = normals - np.outer(normals @ direction, direction)
        samples.append([(chances(across, stride) + chances(-across, stride)) / 2 for stride in (1, 2)])
    return mean_and_uncertainty(*np.hstack(samples))
