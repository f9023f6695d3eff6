"""Scenarios that count independent parts, perhaps given one shared quantity."""

import numpy as np
from scipy import stats

from quadrature import gauss
from refinement import doubled


def passage_time(distance, speed, noise):
    """The law of the time that a Brownian motion needs to cover a distance along its drift."""
    shape = (distance / noise) ** 2
    return stats.invgauss(distance / speed / shape, scale=shape)


def compressor_starts(p):
    """A train's kth start follows k falls and k - 1 rises of log(pressure), and each sum is inverse Gaussian."""
    band = np.log(p.high / p.low)

    def solve(n):
        times, weights = gauss(0, p.period, 300 * n)
        k = np.arange(1, 40 * n)[:, None]
        falls = passage_time(k * band, p.demand + p.noise**2 / 2, p.noise).cdf(p.period - times)
        rises = passage_time(k[:-1] * band, p.filling - p.noise**2 / 2, p.noise).pdf(times)
        first = passage_time(band, p.demand + p.noise**2 / 2, p.noise).cdf(p.period)
        one_train = -np.diff([1, first, *(falls[1:] * rises) @ weights, 0])
        total = [1.0]
        for _ in range(p.trains):
            total = np.convolve(total, one_train)
        return total[p.allowed + 1 :].sum()

    return doubled(solve)


def surety_book(p):
    """The slump changes only the clock. Given the time on that clock, the contractors fail independently."""
    index = np.arange(1, p.contractors + 1)
    distance = np.log(p.weakest + (p.strongest - p.weakest) * index / p.contractors)
    drift = p.trend - p.volatility**2 / 2

    def given(slump_time):
        clock = p.term + (p.slump_pace - 1) * slump_time
        law = stats.norm(scale=p.volatility * np.sqrt(clock))
        mirror = np.exp(-2 * drift * distance / p.volatility**2)
        chances = law.sf(distance + drift * clock) + mirror * law.sf(distance - drift * clock)
        losses = [1.0]
        for bond, chance in zip(1 + index % 5, chances):
            losses = np.convolve(losses, [1 - chance, *np.zeros(bond - 1), chance])
        return losses[p.capital + 1 :].sum()

    onset = stats.expon(scale=1 / p.slumps)
    latest = p.term - p.slump_length

    def solve(n):
        cut_short = sum(w * onset.pdf(t) * given(p.term - t) for t, w in zip(*gauss(latest, p.term, 12 * n)))
        return onset.cdf(latest) * given(p.slump_length) + cut_short + onset.sf(p.term) * given(0)

    return doubled(solve)


def hoist_rope(p):
    """Daniels' bundle: the rope parts if, for every k, at least k wires are weaker than load / (wires - k + 1)."""
    broken = np.arange(p.wires + 1)
    newly = broken[None, :] - broken[:, None]
    ways = stats.binom.pmf(newly, p.wires - broken[:, None], 0.5) * 2.0 ** (p.wires - broken[:, None])

    def given(load):
        hazards = np.diff((load / np.arange(p.wires, 0, -1)) ** p.shape, prepend=0)
        chances = np.eye(p.wires + 1)[0]
        for k, hazard in enumerate(hazards, 1):
            breaking = (-np.expm1(-hazard)) ** np.maximum(newly, 0)
            chances = chances @ (ways * breaking) * np.exp(-hazard * (p.wires - broken))
            chances[:k] = 0
        return chances[-1]

    def solve(n):
        scores, weights = gauss(0, 12, 40 * n)
        return (weights * stats.norm.pdf(scores)) @ [given(p.usual_load * np.exp(p.load_spread * z)) for z in scores]

    return doubled(solve)


def batch_venting(p):
    """The scan statistic of uniform points, whose closed form holds for a cluster of more than half of them."""
    window, k = p.duration / p.shift, p.overwhelmed
    assert 2 * k > p.vessels and window <= 0.5
    inside = stats.binom(p.vessels, window)
    return (k / window - p.vessels - 1) * inside.pmf(k) + 2 * inside.sf(k - 1), 0
