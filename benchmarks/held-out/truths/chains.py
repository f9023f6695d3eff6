"""Scenarios that are finite Markov chains, solved by uniformization."""

import numpy as np
from scipy import sparse, stats

from refinement import doubled


def step_back(moves, values, duration, pace):
    """The expected values after a duration. Each move gives every state's destination and rate."""
    size = len(values)
    rates = sum(sparse.csr_matrix((rate, (np.arange(size), to)), shape=(size, size)) for to, rate in moves)
    leaving = rates @ np.ones(size)
    clock = pace * leaving.max()
    step = rates / clock + sparse.diags(1 - leaving / clock)
    ticks = clock * duration
    total = np.zeros(size)
    for weight in stats.poisson.pmf(np.arange(int(ticks + 10 * np.sqrt(ticks) + 30)), ticks):
        total += weight * values
        values = step @ values
    return total


def radar_ring(p):
    """A state has one bit for each radar, and one for the weather."""
    states = np.arange(2 ** (p.radars + 1))
    down = np.array([states >> k & 1 for k in range(p.radars)])
    storm = states >> p.radars == 1
    hit = np.all([np.roll(down, j, axis=0) for j in range(p.gap)], axis=0).any(axis=0)
    neighbours = np.roll(down, 1, axis=0) + np.roll(down, -1, axis=0)
    repair = np.where(storm, 0, p.repair) / np.maximum(1, down.sum(axis=0))
    weather = np.where(storm, p.storm_factor, 1)
    moves = [(states ^ 1 << p.radars, ~hit * np.where(storm, p.clearing, p.storms))]
    for k in range(p.radars):
        failure = p.failure * (1 + (k + 1) / p.radars) * weather * (1 + p.strain * neighbours[k])
        moves.append((states ^ 1 << k, ~hit * np.where(down[k], repair, failure)))
    return doubled(lambda pace: step_back(moves, hit.astype(float), p.season, pace)[0])


def sector_overload(p):
    """A crossing is two exponential phases. A state counts the flights that have entered, and those in each phase."""
    entered, first, second = np.indices((p.flights + 1, p.overload + 1, p.overload + 1))
    possible = first + second <= np.minimum(entered, p.overload)
    number = np.cumsum(possible).reshape(possible.shape) - 1
    entered, first, second = entered[possible], first[possible], second[possible]
    hit = first + second == p.overload

    def move(change, rate):
        rate = rate * ~hit
        return number[tuple(count + (rate > 0) * c for count, c in zip((entered, first, second), change))], rate

    crossing = [move((0, -1, 1), first * 2 / p.crossing), move((0, 0, -1), second * 2 / p.crossing)]

    def solve(pace):
        values = hit.astype(float)
        for duration, demand in zip(np.diff([*p.changes, p.period])[::-1], p.demand[::-1]):
            values = step_back([move((1, 1, 0), demand * (p.flights - entered)), *crossing], values, duration, pace)
        return values[0]

    return doubled(solve)
