"""Scenarios that reduce to a backward equation in one variable."""

import numpy as np
from scipy import sparse, stats
from scipy.linalg import toeplitz

from grid import Grid, step_back, with_modes
from refinement import extrapolated


def gyro_tilt(p):
    """The angle from the vertical is a diffusion of its own."""

    def solve(n):
        grid = Grid(0, p.stop, 200 * n)

        def mode(pull, noise):
            return grid.diffusion(lambda a: noise**2 / (2 * np.tan(a)) - pull * np.sin(a), lambda a: noise**2)

        modes = [mode(p.erection, p.smooth_noise), mode(p.erection, p.rough_noise), mode(0, p.rough_noise)]
        rates = [[0, p.wear, 0], [p.settle, 0, p.cutout], [0, p.reset, 0]]
        return grid.read(step_back(with_modes(modes, rates), p.flight, 100 * n), 0)

    return extrapolated(solve)


def solvent_blend(p):
    """Given the turnover, the sum of the light ends is a Jacobi diffusion."""
    usual = p.recipe[: p.light].sum()

    def solve(n):
        grid = Grid(usual / 50, p.flammable, 200 * n)

        def given(turnover):
            problem = grid.diffusion(lambda s: turnover * (usual - s), lambda s: p.noise**2 * s * (1 - s))
            return grid.read(step_back(problem, p.campaign, 50 * n), usual)

        scores, spacing = np.linspace(-10, 3, 27, retstep=True)
        return spacing * sum(stats.norm.pdf(z) * given(np.exp(p.turnover_spread * z)) for z in scores)

    return extrapolated(solve)


def flange_puffs(p):
    """All the gas decays at one rate, so its total is a shot noise in two modes."""
    sizes = stats.lognorm(p.spread, scale=p.smallest + p.growth * np.arange(1, p.flanges + 1))

    def solve(n):
        x, width = np.linspace(0, 1, 120 * n + 1, retstep=True)
        jumps = np.triu(toeplitz(p.puffs * width * sizes.pdf(x[:, None]).sum(axis=1)))
        jumps[:, -1] /= 2  # The trapezoid rule.
        hitting = p.puffs * sizes.sf(1 - x[:, None]).sum(axis=1)
        jumps -= np.diag(jumps.sum(axis=1) + hitting)
        slope = (1.5 * np.eye(len(x)) - 2 * np.eye(len(x), k=-1) + 0.5 * np.eye(len(x), k=-2)) / width
        slope[1, :2] = -1 / width, 1 / width
        modes = [(sparse.csr_matrix(jumps - air * x[:, None] * slope), hitting) for air in (p.forced, p.natural)]
        return step_back(with_modes(modes, [[0, p.trip], [p.restart, 0]]), p.month, 25 * n)[0]

    return extrapolated(solve)


def paired_drones(p):
    """The wind and the orbit leave the range alone. The variable is -log(range), and the mode counts blind drones."""
    variance = 2 * p.jitter**2

    def solve(n):
        grid = Grid(-np.log(3 * p.apart), -np.log(p.contact), 300 * n)

        def mode(seeing):
            def drift(y):
                square = np.exp(-2 * y)
                return p.homing - seeing * p.avoidance / (square + p.softening**2) - variance / (2 * square)

            return grid.diffusion(drift, lambda y: variance * np.exp(2 * y))

        rates = [[0, 2 * p.dropout, 0], [p.recovery, 0, p.dropout], [0, 2 * p.recovery, 0]]
        problem = with_modes([mode(2), mode(1), mode(0)], rates)
        return grid.read(step_back(problem, p.mission, 100 * n), -np.log(p.apart))

    return extrapolated(solve)


def knockout_drum(p):
    """The mode is the number of slugging wells."""
    counts = np.arange(p.wells + 1)
    rates = np.diag(p.onset * (p.wells - counts[:-1]), 1) + np.diag(p.ending * counts[1:], -1)

    def solve(n):
        grid = Grid(0, p.outlet, 800 * n)

        def mode(count):
            return grid.diffusion(lambda x: p.slug * count - p.pump - p.drain * np.sqrt(1 + x), lambda x: p.noise**2)

        return grid.read(step_back(with_modes(map(mode, counts), rates), p.shift, 25 * n), 0)

    return extrapolated(solve)


def weld_inspections(p):
    """The welds are independent. The variable is log(depth), and an inspection mixes the values with the flaw's."""
    start = np.log(p.flaw)
    inspections, remainder = divmod(p.life, p.interval)

    def one_weld(growth, n):
        grid = Grid(start - 3, np.log(p.wall), 600 * n)
        problem = grid.diffusion(lambda y: growth * np.exp(y / 2) - p.scatter**2 / 2, lambda y: p.scatter**2)
        found = p.best_detection * -np.expm1(-((np.exp(grid.centres) / p.visible) ** 2))
        values = step_back(problem, remainder, 80 * n)
        for _ in range(inspections):
            values = step_back(problem, p.interval, 80 * n, found * grid.read(values, start) + (1 - found) * values)
        return grid.read(values, start)

    def solve(n):
        chances = np.resize([one_weld(growth, n) for growth in p.growth], p.welds)
        return -np.expm1(np.log1p(-chances).sum())

    return extrapolated(solve)


def peroxide_chain(p):
    """Mixing cancels in the mean, which is a square-root diffusion with a quadratic drift."""
    durations = np.diff([*p.changes, p.batch])

    def solve(n):
        grid = Grid(p.start / 10, p.runaway, 800 * n)
        values = 0.0
        for duration, inhibitor in zip(durations[::-1], p.inhibitor[::-1]):
            problem = grid.diffusion(
                lambda m: p.source + m * (p.branching * m - inhibitor), lambda m: p.noise**2 * m / p.zones
            )
            values = step_back(problem, duration, 400 * n, values)
        return grid.read(values, p.start)

    return extrapolated(solve)
