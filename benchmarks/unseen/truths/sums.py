"""Cases that reduce to the tail of a sum, found by direct convolution on a lattice.

A law is an array of masses at 0, h, 2h and so on, whose last cell holds all that lies beyond.
"""

from functools import reduce

import numpy as np
from scipy.special import ndtr
from scipy.stats import gamma, lognorm, pareto, poisson

from refinement import extrapolated, legendre, normal_rule


def rounded(law, step, top):
    """The law rounded to the nearest of the cells 0 to top."""
    return -np.diff(np.concatenate([[1], law.sf(step * (np.arange(top) + 0.5)), [0]]))


def added(first, second, top):
    total = np.convolve(first, second)
    return np.append(total[:top], total[top:].sum()) if len(total) > top else total


def fuel_exhaustion(p):
    """Fuel only falls, so it runs out if the whole flight needs more than was loaded."""
    one_miss = 1 / (1 + p.clear)
    two_misses = 2 * one_miss / (2 + p.clear)
    final, climb = p.finalTime * p.finalBurn, p.climbTime * p.climbBurn

    def solve(top):
        step = 2 * p.loaded / top
        hold = rounded(lognorm(p.holdSpread, scale=p.typicalHold * p.holdBurn), step, top)
        leg = rounded(gamma(p.legShape, scale=p.legScale * p.legBurn), step, top)
        holds = added(hold, hold, top)
        endings = [
            (1 - one_miss, hold, final),
            (one_miss - two_misses, holds, 2 * final + climb),
            (two_misses, added(holds, leg, top), 2 * final + 2 * climb),
        ]
        z, weights = normal_rule(200)
        total = 0
        for chance, law, fixed in endings:
            need = np.outer(np.exp(p.spread * z), fixed + step * np.arange(top + 1))
            total += chance * weights @ ndtr((need - p.loaded) / p.gauge) @ law
        return total

    return extrapolated(solve, 1000)


def reserve_runoff(p):
    """The total is the shared lognormal factor times a sum of independent lognormals."""

    def solve(top):
        step = 2.5 * p.assets / top
        lines = [lognorm(vol, scale=booked * np.exp(-vol**2 / 2)) for booked, vol in zip(p.booked, p.vol)]
        law = reduce(lambda a, b: added(a, b, top), [rounded(line, step, top) for line in lines])
        factor = lognorm(p.inflation, scale=np.exp(-p.inflation**2 / 2))
        return law[1:] @ factor.sf(p.assets / (step * np.arange(1, top + 1)))

    return extrapolated(solve, 5000)


def treaty_limits(p):
    """Given the climate, each treaty pays an independent, capped compound Poisson sum.

    With an odd number of cells in a unit, the caps are lattice points and the capital is between two.
    """
    counts = np.diff(np.append(p.firsts, p.n + 1)).astype(int)
    climate = gamma(p.steadiness, scale=1 / p.steadiness)
    claims = np.arange(80)

    def totals_by_claims(tail, cap, cells):
        claim = rounded(pareto(tail), 1 / cells, int(cap * cells))
        limit = int(p.reinstated * cap * cells)
        laws = [np.eye(1, limit + 1)[0]]
        for _ in claims[1:]:
            laws.append(added(laws[-1], claim, limit))
        return np.array(laws)

    def solve(cells):
        top = round(p.capital * cells + 0.5)
        tables = [totals_by_claims(tail, cap, cells) for tail, cap in zip(p.tails, p.caps)]
        total = 0
        for level, weight in zip(*legendre(0, climate.isf(1e-22), 40)):
            law = np.ones(1)
            for count, frequency, table in zip(counts, p.frequencies, tables):
                treaty = poisson.pmf(claims, level * frequency) @ table
                for _ in range(count):
                    law = added(law, treaty, top)
            total += weight * climate.pdf(level) * law[top]
        return total

    return extrapolated(solve, 5, ratio=3)
