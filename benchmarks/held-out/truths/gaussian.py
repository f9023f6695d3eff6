"""Scenarios that are linear and Gaussian, perhaps given the times of their switches."""

import numpy as np
from scipy import stats
from scipy.linalg import expm, toeplitz

from quadrature import gauss
from refinement import doubled, extrapolated


def exact_step(drift, diffusion, dt):
    """The transition matrix and the added covariance of a linear equation, by Van Loan's method."""
    size = len(drift)
    block = expm(dt * np.block([[-drift, diffusion], [np.zeros_like(drift), drift.T]]))
    transition = block[size:, size:].T
    return transition, transition @ block[:size, size:]


def autoland_hardover(p):
    """Given the times of the fault and the takeover, the last offset is normal with mean zero.

    The state is offset, drift, turn, gust, bias and runaway.
    """
    diffusion = np.diag([0, 0, 0, 2 * p.gust_size**2 / p.gust_time, 0, 0])
    reaction = stats.lognorm(p.reaction_spread, scale=p.reaction)

    def mode(command, dt):
        drift = np.zeros((6, 6))
        drift[0, 1] = 1
        drift[1, 1:4] = -p.side_drag, 1, p.side_drag
        drift[2] = (np.array(command) - np.eye(6)[2]) / p.lag
        drift[3, 3] = -1 / p.gust_time
        return exact_step(drift, diffusion, dt)

    def outside(variance):
        return 2 * stats.norm.sf(p.edge / np.sqrt(np.maximum(variance, 1e-12)))

    def solve(n):
        steps = 200 * n
        times, dt = np.linspace(0, p.touchdown, steps + 1, retstep=True)
        coupled = mode([-p.auto_gains[0], -p.auto_gains[1], 0, 0, p.auto_gains[0], 0], dt)
        hardover = mode([0, 0, 0, 0, 0, 1], dt)
        manual = mode([*-p.pilot_gains, 0, 0, 0, 0], dt)

        # The covariance at each time with no fault, and the last offset's response to a takeover k steps before it.
        covariance = [np.diag([0, 0, 0, p.gust_size, p.bias_size, p.fault_size]) ** 2]
        response, added = [np.eye(6)[0]], [0.0]
        for _ in range(steps):
            covariance.append(coupled[0] @ covariance[-1] @ coupled[0].T + coupled[1])
            added.append(added[-1] + response[-1] @ manual[1] @ response[-1])
            response.append(response[-1] @ manual[0])
        covariance, response, added = np.array(covariance), np.array(response), np.array(added)
        no_fault = np.exp(-p.fault * p.touchdown) * outside(covariance[-1, 0, 0])

        # The chance for each time of the fault, summed over the delays. The last delay stands for all longer ones.
        given_fault = np.zeros(steps + 1)
        for delay, time in enumerate(times):
            left = steps - delay
            rows = response[left::-1]
            variance = np.einsum("ki,kij,kj->k", rows, covariance, rows) + added[left::-1]
            weights = np.full(left + 1, dt * reaction.pdf(time))
            weights[-1] = weights[-1] / 2 + reaction.sf(time)
            given_fault[: left + 1] += weights * outside(variance)
            covariance = hardover[0] @ covariance[:-1] @ hardover[0].T + hardover[1]
        return no_fault + np.trapezoid(p.fault * np.exp(-p.fault * times) * given_fault, times)

    return extrapolated(solve)


def parallel_approach(p):
    """The density of a first entry at a scan is the free density, less what earlier first entries lead to."""
    times = np.arange(0, p.approach + p.scan / 2, p.scan)
    spread = np.sqrt(2) * p.error

    def solve(n):
        nodes, weights = zip(*(gauss(-half, half, count * n) for half, count in zip(p.box, (8, 16, 8))))
        errors = [[x - mean for x, mean in zip(nodes, (p.stagger - p.closing * t, p.spacing, p.step_up))] for t in times]

        def normal_mass(axis, deviation, sd):
            return weights[axis] * np.exp(-((deviation / sd) ** 2) / 2) / (sd * np.sqrt(2 * np.pi))

        entries = []
        for now, time in enumerate(times):
            mass = np.einsum("i,j,k->ijk", *(normal_mass(a, errors[now][a], spread[a]) for a in range(3)))
            for then, carried in enumerate(entries):
                for a, kept in enumerate(np.exp((times[then] - time) / p.memory)):
                    deviation = errors[now][a] - kept * errors[then][a][:, None]
                    carried = np.tensordot(carried, normal_mass(a, deviation, spread[a] * np.sqrt(1 - kept**2)), (0, 0))
                mass -= carried
            entries.append(mass)
        return np.sum(entries)

    return doubled(solve)


def outlet_responses(p, steps):
    """The responses of the outlet and of its slope to each noise, at the middle of each time step."""
    flow = p.cells / p.residence
    feed, coolant, jacket = p.cells + np.arange(3)
    cells = np.arange(p.cells)
    drift = np.zeros((p.cells + 3, p.cells + 3))
    drift[cells, cells] = p.release - p.cooling - flow
    drift[cells, [feed, *cells[:-1]]] = flow
    drift[cells, jacket] = p.cooling
    drift[feed, feed], drift[coolant, coolant] = -1 / p.feed_time, -1 / p.coolant_time
    drift[jacket, [coolant, jacket]] = 1 / p.jacket_lag, -1 / p.jacket_lag
    state = np.zeros((p.cells + 3, 2))
    state[feed, 0] = p.feed_size * np.sqrt(2 / p.feed_time)
    state[coolant, 1] = p.coolant_size * np.sqrt(2 / p.coolant_time)

    dt = p.run_time / steps
    half = expm(drift * dt / 2)
    state = half @ state * np.sqrt(dt)
    values, slopes = [], []
    for _ in range(steps):
        values.append(state[cells[-1]])
        slopes.append(drift[cells[-1]] @ state)
        state = half @ (half @ state)
    return np.array(values), np.array(slopes)


def rice_terms(p, values, slopes):
    """At each time: the outlet's density at the limit, and the mean and the deviation of its slope there."""
    pairs = (values, values), (values, slopes), (slopes, slopes)
    variance, cross, slope_variance = (np.cumsum((a * b).sum(axis=1)) for a, b in pairs)
    deviation = np.sqrt(np.maximum(slope_variance - cross**2 / variance, 1e-30))
    return stats.norm.pdf(p.limit, scale=np.sqrt(variance)), p.limit * cross / variance, deviation


def first_crossing_share(p, steps=600, samples=8000):
    """The mean of 1 / upcrossings on paths that are drawn given one upcrossing, and its standard error."""
    random = np.random.default_rng(1)
    values, slopes = outlet_responses(p, steps)
    density, _, deviation = rice_terms(p, values, slopes)
    to_value, to_slope = (np.hstack([np.tril(toeplitz(column)) for column in r.T]) for r in (values, slopes))
    at = random.choice(steps, samples, p=density * deviation / (density @ deviation))
    noise = random.standard_normal((samples, 2 * steps))
    rows = to_value[at]
    noise += rows * ((p.limit - (rows * noise).sum(axis=1)) / (rows**2).sum(axis=1))[:, None]
    weights = np.maximum((to_slope[at] * noise).sum(axis=1), 0) / deviation[at]
    above = noise @ to_value.T >= p.limit - 1e-9
    shares = 1 / np.maximum((above[:, 1:] & ~above[:, :-1]).sum(axis=1), 1)
    share = np.average(shares, weights=weights)
    return share, np.linalg.norm(weights * (shares - share)) / weights.sum()


def plug_flow_outlet(p):
    """The outlet is smooth. Rice's formula counts its upcrossings, and sampling corrects for repeated ones."""

    def upcrossings(n):
        density, mean, deviation = rice_terms(p, *outlet_responses(p, 600 * n))
        rate = density * (deviation * stats.norm.pdf(mean / deviation) + mean * stats.norm.cdf(mean / deviation))
        return np.trapezoid(rate, dx=p.run_time / len(rate))

    expected, change = extrapolated(upcrossings)
    share, error = first_crossing_share(p)
    return expected * share, np.hypot(change, error)
