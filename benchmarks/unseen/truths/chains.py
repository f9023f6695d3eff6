"""Cases that are finite Markov chains, some after lumping alike instances."""

from itertools import product

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.stats import poisson

from refinement import compared


def law_at(horizon, start, moves):
    """The reachable states and their chances, by uniformisation. `moves` yields (rate, next state)."""
    states, index, entries = [start], {start: 0}, []
    for source, state in enumerate(states):
        for rate, following in moves(*state):
            if rate > 0:
                if following not in index:
                    index[following] = len(states)
                    states.append(following)
                entries.append((rate, index[following], source))
    rates, rows, columns = zip(*entries)
    flows = sparse.csr_array((rates, (rows, columns)), shape=(len(states),) * 2)
    leaving = flows.sum(axis=0)
    clock = leaving.max()
    step = (flows + sparse.diags_array(clock - leaving)) / clock
    mean = clock * horizon
    law, total = np.eye(1, len(states))[0], 0
    for weight in poisson.pmf(np.arange(int(mean + 12 * np.sqrt(mean) + 50)), mean):
        total += weight * law
        law = step @ law
    return np.array(states), total


def ground_stop(p):
    def moves(gate, ready, sector, stopped):
        if sector < p.capacity:
            yield gate / p.boarding, (gate - 1, ready + 1, sector, stopped)
            yield (1 - stopped) * ready / p.taxiing, (gate, ready - 1, sector + 1, stopped)
            yield sector / p.transit, (gate, ready, sector - 1, stopped)
            yield 1 / p.stopLength if stopped else p.stops, (gate, ready, sector, 1 - stopped)

    states, law = law_at(p.duration, (p.n, 0, 0, 0), moves)
    return law[states[:, 2] >= p.capacity].sum(), 0


def reinsurer_contagion(p):
    def moves(insurers, reinsurers, slump):
        if insurers + p.weight * reinsurers < p.fund:
            strain = p.hardship if slump else 1
            small = strain * p.insurerRate * (1 + p.downward * reinsurers)
            large = strain * p.reinsurerRate * np.exp(p.upward * insurers) * (1 + p.retrocession * reinsurers)
            yield (p.small - insurers) * small, (insurers + 1, reinsurers, slump)
            yield (p.large - reinsurers) * large, (insurers, reinsurers + 1, slump)
            yield p.recovery if slump else p.onset, (insurers, reinsurers, 1 - slump)

    states, law = law_at(p.years, (0, 0, 0), moves)
    return law[states[:, 0] + p.weight * states[:, 1] >= p.fund].sum(), 0


def platform_evacuation(p):
    def moves(*queues):
        for place, waiting in enumerate(queues):
            if waiting:
                after = [*queues, 0]
                after[place] -= 1
                after[max(place + 1, 2)] += 1
                yield p.speed[place] / (1 + p.crowding * waiting), tuple(after[:-1])

    states, law = law_at(p.endurance, (p.teams, p.teams, 0, 0, 0, 0, 0), moves)
    return law[states.any(axis=1)].sum(), 0


def tank_farm(p):
    """Each move raises one tank's digit (intact 0, burning 1, out 2), so one backward sweep is exact."""
    east, north = p.east[:, None] - p.east, p.north[:, None] - p.north
    radiation = np.exp(p.wind * east) / (east**2 + north**2 + np.diag(np.full(12, np.inf)))
    places = 3 ** np.arange(12)
    digits = (np.arange(3**12)[:, None] // places % 3).astype(np.int8)
    progress = digits.sum(axis=1)
    value = np.zeros(3**12)
    for level in range(23, 0, -1):
        states = np.flatnonzero((progress == level) & (digits == 1).any(axis=1))
        intact, burning = digits[states] == 0, digits[states] == 1
        fires = burning.sum(axis=1)
        rates = intact * p.spread * np.maximum(burning @ radiation.T - p.tolerated, 0) ** 1.5
        rates += burning * (p.burnout + p.brigade / fires[:, None])
        onward = (rates * value[states[:, None] + places * (intact | burning)]).sum(axis=1)
        value[states] = np.where(burning[:, 11] | (fires >= p.many), 1, onward / rates.sum(axis=1))
    return value[1], 0


def proof_tests(p):
    """The forward equation of 64 states, one quarter at a time, with the tests between quarters."""
    states = np.array(list(product([0, 1], repeat=6)))  # Three sensors, two valves and the service.
    numbers, bits = np.arange(64), 2 ** np.arange(5, -1, -1)
    severity = np.where(states[:, 5], p.harsh, 1)
    rupture = p.surges * ((states[:, :3].sum(axis=1) >= 2) | states[:, 3:5].all(axis=1))

    def slope(time, law):
        valve = p.valveFailure * (1 + (time / p.ageing) ** 2)
        failures = np.outer(severity, [p.sensorFailure] * 3 + [valve] * 2) * (1 - states[:, :5])
        flows = np.column_stack([failures, np.where(states[:, 5], p.cleaning, p.fouling)]) * law[:64, None]
        arriving = np.bincount((numbers[:, None] ^ bits).ravel(), flows.ravel())
        return np.append(arriving - flows.sum(axis=1) - rupture * law[:64], rupture @ law[:64])

    def solve(tolerance):
        law = np.eye(1, 65)[0]
        for quarter in range(1, 25):
            law = solve_ivp(slope, ((quarter - 1) / 4, quarter / 4), law, rtol=tolerance, atol=1e-22).y[:, -1]
            for bit, (first, period) in zip(bits, [(1, 3), (2, 3), (3, 3), (2, 4), (4, 4)]):
                if (quarter - first) % period == 0:
                    law[:64] = np.bincount(numbers & ~bit, law[:64], minlength=64)
        return law[64]

    return compared(solve, 1e-6, 1e-9)
