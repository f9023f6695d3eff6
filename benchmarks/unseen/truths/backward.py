"""Cases that reduce to backward equations in one variable, solved by finite differences."""

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.linalg import block_diag, expm, solve_banded
from scipy.special import exprel
from scipy.stats import chi

from refinement import extrapolated, legendre, trapezoid_weights


def neighbour_rates(grid, drift, variance):
    """The rates down and up of a chain that reflects at the first node and is absorbed at the last."""
    step = grid[1] - grid[0]
    diffusion = np.broadcast_to(variance / (2 * step**2), grid.shape)
    down, up = diffusion - drift / (2 * step), diffusion + drift / (2 * step)
    down[0], up[0] = 0, 2 * diffusion[0]
    down[-1] = up[-1] = 0
    return down, up


def generator(grid, drift, variance):
    down, up = neighbour_rates(grid, drift, variance)
    return np.diag(down[1:], -1) + np.diag(up[:-1], 1) - np.diag(down + up)


def fitted_generator(grid, midpoint_drift, variance):
    """As `generator`, with Scharfetter and Gummel's rates, which keep the height of a steep barrier."""
    step = grid[1] - grid[0]
    peclet = 2 * step * midpoint_drift / variance
    rates = np.diag(1 / exprel(-peclet), 1) + np.diag(1 / exprel(peclet), -1)
    rates[-1] = 0
    return variance / (2 * step**2) * (rates - np.diag(rates.sum(axis=1)))


def orbit(matrix, vector, steps):
    """The vector after 0 to `steps` multiplications by the matrix, as rows."""
    rows = [vector]
    for _ in range(steps):
        rows.append(matrix @ rows[-1])
    return np.array(rows)


def fund_drawdown(p):
    """The log of the peak over the ratio is a jump diffusion of its own, reflected at 0."""

    def solve(size):
        y, step = np.linspace(0, -np.log1p(-p.fall), size + 1, retstep=True)
        exposure = p.equity * (1 + p.caution * np.expm1(-y))

        def diffusion(vol):
            own = exposure * vol
            drift = (own**2 - p.mismatch**2) / 2 - exposure * p.premium
            return generator(y, drift, own**2 + p.mismatch**2 - 2 * p.rho * own * p.mismatch)

        # A crash lands between two nodes, and is shared between them linearly.
        mean = (exposure * p.crashSize)[:, None]
        beyond = np.triu(mean / step * -np.expm1(-step / mean) * np.exp(-abs(y - y[:, None]) / mean))
        beyond[:, -1] = 0
        crash = np.eye(size + 1) - np.diff(beyond, axis=1, prepend=0)
        stressed = diffusion(p.stressedVol) + p.crashes * (crash - np.eye(size + 1))
        switching = np.kron([[-p.onset, p.onset], [p.relief, -p.relief]], np.eye(size + 1))
        whole = block_diag(diffusion(p.calmVol), stressed) + switching
        hit = np.tile(y == y[-1], 2).astype(float)
        return orbit(expm(whole * p.years / 100), hit, 100)[-1, 0]

    return extrapolated(solve, 100)


def recovery_plan(p):
    """Capital is a diffusion of its own, and the starts of recovery plans form a renewal process."""
    variance = (0.6 * p.motorVol + p.propertyVol) ** 2 + (0.8 * p.motorVol) ** 2 + p.marketVol**2

    def solve(fineness):
        step = 0.01 / fineness
        steps, grace = round(p.years / step), round(p.grace / step)

        def nodes(first, last):
            return np.linspace(first, last, round(abs(last - first) * fineness) + 1)

        def convolved(first, second):
            return step * np.convolve(first, second)[: steps + 1]

        # While trading, the grid runs downwards to the trigger.
        capital = nodes(p.goal + 100, p.trigger)
        trading = generator(capital, p.payout * (p.goal - capital), variance)
        falls = orbit(expm(trading * step), trading[:, -1], steps)
        first, again = (falls[:, abs(capital - start).argmin()] for start in (p.goal, p.release))

        capital = nodes(p.minimum, p.release)
        plan = generator(capital, p.injection, p.hedged**2 * variance)
        plan[0] = 0
        laws = orbit(expm(plan.T * step), np.eye(len(capital))[abs(capital - p.trigger).argmin()], grace)
        released = laws @ plan[:, -1]
        released[-1] /= 2
        lost = np.append(laws[:, 0], np.full(steps - grace, laws[-1, :-1].sum()))
        lost[grace] = (lost[grace] + lost[-1]) / 2

        cycle, starts, total = convolved(released, again), first, 0
        for _ in range(30):
            total += convolved(starts, lost)[-1]
            starts = convolved(starts, cycle)
        return total

    return extrapolated(solve, 1)


def reactor_tubes(p):
    """Given the time of the trip the tubes are independent. Mirrored tubes have the same load."""

    def solve(size):
        heat = np.linspace(-2, p.limit, size + 1)
        middle, steps = (heat[1:] + heat[:-1]) / 2, size // 2
        hit = (heat == heat[-1]).astype(float)
        start = CubicSpline(heat, np.eye(size + 1))(0.25)
        log_safe = 0
        for i in range(1, p.n // 2 + 1):
            load = p.activity * (1 - p.peaking * (2 * (i - 0.5) / p.n - 1) ** 2)
            source = load * np.exp(middle / (1 + 0.05 * middle))
            before, after = (
                expm(fitted_generator(heat, source - cooling * middle, p.sigma**2) * p.duration / steps)
                for cooling in (1, p.weakened)
            )
            by_trip = (orbit(before.T, start, steps) * orbit(after, hit, steps)[::-1]).sum(axis=1)
            log_safe += 2 * np.log1p(-by_trip)
        runaway = -np.expm1(log_safe)
        times, step = np.linspace(0, p.duration, steps + 1, retstep=True)
        weights = trapezoid_weights(steps + 1, step) * p.trips * np.exp(-p.trips * times)
        return weights @ runaway + np.exp(-p.trips * p.duration) * runaway[-1]

    return extrapolated(solve, 100)


def bundle_whirl(p):
    """The coupling and the whirl are antisymmetric, so the r.m.s. amplitude is a diffusion of its own."""
    dimension = 2 * p.n
    variance = p.sigma**2 / dimension
    start = chi(dimension, scale=p.scatter / np.sqrt(dimension))

    def solve(size):
        r = np.linspace(0.3, p.limit, size + 1)
        step = p.duration / size

        def implicit(right, time, weight):
            surge = p.surge * np.exp(-(((time - p.surgeTime) / p.surgeWidth) ** 2))
            net = p.damping - p.feedback * r**2 / (1 + r**2) - surge
            down, up = neighbour_rates(r, (dimension - 1) * variance / (2 * r) - net * r, variance)
            bands = weight * np.array([-np.roll(up, 1), down + up, -np.roll(down, -1)])
            bands[1] += 1
            return solve_banded((1, 1), bands, right)

        # One implicit Euler step, then the two-step backward differentiation formula.
        older = (r == r[-1]).astype(float)
        value = implicit(older, p.duration - step, step)
        for k in range(2, size + 1):
            older, value = value, implicit((4 * value - older) / 3, p.duration - k * step, 2 * step / 3)
        nodes, weights = legendre(r[0], r[-1], 200)
        return weights @ (start.pdf(nodes) * CubicSpline(r, value)(nodes)) + start.sf(p.limit)

    return extrapolated(solve, 800)
