"""Small processes with a known chance of reaching a target, from which `unions.py` builds models.

Each kind is a function of a name for its variable, a horizon and a source of random numbers. It
gives a range for one free number, and a function from that number to the process and its chance.
None shares any code with the engine.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy import integrate, linalg, stats

LOWEST = -7.0  # Standard deviations, below which no path that matters goes.


@dataclass
class Process:
    target: str
    chance: float
    initial: dict
    equations: dict = field(default_factory=dict)
    jumps: dict = field(default_factory=dict)
    modes: dict = field(default_factory=dict)


def chain_chance(rates, exits, start, horizon):
    """The chance that a Markov chain has left by these exit rates, without subtracting from 1."""
    size = len(exits)
    generator = np.zeros((size + 1, size + 1))
    generator[:size, :size] = rates - np.diag(rates.sum(axis=1) + exits)
    generator[:size, size] = exits
    return linalg.expm(generator * horizon)[start, size]


def reverting_chance(pull, span, barrier, hazard=None):
    """For dx = -pull x dt + sqrt(2) dW from 0: a hit at the barrier, or else of the hazard.

    A chain that is exact for the scale function stands in for it. Two grids are extrapolated.
    """

    def on_grid(cells):
        width = barrier / cells
        below = round(-LOWEST / math.sqrt(max(pull, 1 / (2 * span))) / width)
        x = width * np.arange(-below, cells)
        up = np.exp(-pull * width * (x + width / 2) / 2) / width**2
        down = np.exp(pull * width * (x - width / 2) / 2) / width**2
        exits = np.zeros(len(x)) if hazard is None else hazard(x)
        exits[-1] += up[-1]
        return chain_chance(np.diag(up[:-1], 1) + np.diag(down[1:], -1), exits, below, span)

    return (4 * on_grid(80) - on_grid(40)) / 3


def passage_chance(barrier, drift, horizon):
    root = math.sqrt(horizon)
    mirrored = 2 * drift * barrier + stats.norm.logsf((barrier + drift * horizon) / root)
    return stats.norm.sf((barrier - drift * horizon) / root) + math.exp(mirrored)


def reverting(x, speed, scale=1.0):
    return f"-{speed} * {x} * dt + {scale} * sqrt(2 * {speed}) * dW_{x}"


def peak(x, horizon, random):
    """A signal that reverts to 0 passes a limit, in odd units and on either side."""
    speed, scale = random.choice([0.5, 1, 2]), random.choice([0.01, 1, 300])
    sign = random.choice(["", "-"])
    return (3, 9), lambda limit: Process(
        f"{sign}{x} >= {limit * scale}",
        reverting_chance(1, speed * horizon, limit),
        {x: 0},
        {f"d{x}": reverting(x, speed, scale)},
    )


def price(x, horizon, random):
    """A geometric Brownian motion falls to a floor."""
    growth, volatility = random.choice([0, 0.05]), random.choice([0.1, 0.3])
    drift = -(growth - volatility**2 / 2) / volatility
    return (1, 30), lambda depth: Process(
        f"{x} <= {100 * math.exp(-volatility * depth)}",
        passage_chance(depth, drift, horizon),
        {x: 100},
        {f"d{x}": f"{growth} * {x} * dt + {volatility} * {x} * dW_{x}"},
    )


def queue(x, horizon, random):
    """A queue with one server overflows."""
    size = random.choice([8, 12, 16])

    def build(service):
        rates = np.diag(np.ones(size - 1), 1) + np.diag(np.full(size - 1, service), -1)
        jumps = {
            f"{x}_in": {"rate": 1, "set": {x: f"{x} + 1"}},
            f"{x}_out": {"rate": f"{service} * ({x} > 0)", "set": {x: f"{x} - 1"}},
        }
        chance = chain_chance(rates, np.eye(size)[-1], 0, horizon)
        return Process(f"{x} >= {size}", chance, {x: 0}, jumps=jumps)

    return (0.5, 30), build


def claims(x, horizon, random):
    """A sum of exponential claims passes a limit."""
    rate = random.choice([0.3, 1])
    counts = np.arange(1, 200)
    return (2, 80), lambda limit: Process(
        f"{x} >= {limit}",
        float(stats.poisson.pmf(counts, rate * horizon) @ stats.gamma.sf(limit, counts)),
        {x: 0},
        jumps={f"{x}_claim": {"rate": rate, "set": {x: f"{x} + exponential(1)"}}},
    )


def shock(x, horizon, random):
    """A rare shock has a size far out in its law."""
    rate = random.choice([1e-3, 1e-2, 1])
    return (0, 9), lambda limit: Process(
        f"{x} >= {limit + 1}",
        -math.expm1(-rate * horizon * stats.norm.sf(limit)),
        {x: 0},
        jumps={f"{x}_shock": {"rate": rate, "set": {x: "normal(1, 1)"}}},
    )


def seal(x, horizon, random):
    """A seal can fail only while a temperature is high."""
    steepness, heat = random.choice([1, 10]), f"{x}_heat"

    def build(onset):
        # The grid's end is far enough out not to matter, and the kink lies on both grids.
        chance = reverting_chance(1, horizon, 2 * onset, lambda y: steepness * np.maximum(0, y - onset))
        jump = {"rate": f"{steepness} * max(0, {heat} - {onset})", "set": {x: 1}}
        equations = {f"d{heat}": reverting(heat, 1)}
        return Process(f"{x} == 1", chance, {x: 0, heat: 0}, equations, {f"{x}_fail": jump})

    return (3, 8), build


def pumps(x, horizon, random):
    """All of three pumps, each repaired by itself, are down at once."""
    repair, names = random.choice([2, 10]), [f"{x}_{k}" for k in "abc"]

    def build(exponent):
        failure = 10**-exponent
        rates = np.diag([3 * failure, 2 * failure], 1) + np.diag([repair, 2 * repair], -1)
        jumps = {}
        for pump in names:
            jumps[f"{pump}_fail"] = {"rate": f"{failure} * ({pump} == 0)", "set": {pump: 1}}
            jumps[f"{pump}_mend"] = {"rate": f"{repair} * ({pump} == 1)", "set": {pump: 0}}
        chance = chain_chance(rates, np.array([0, 0, failure]), 0, horizon)
        return Process(" + ".join(names) + " >= 3", chance, dict.fromkeys(names, 0), jumps=jumps)

    return (0, 6), build


def flaw(x, _horizon, random):
    """A dimension is drawn at the start, and is out of tolerance on either side."""
    mean = random.choice([0, 40])
    return (2, 9), lambda limit: Process(
        f"abs({x} - {mean}) > {limit}", 2 * stats.norm.sf(limit), {x: f"normal({mean}, 1)"}, {f"d{x}": 0}
    )


def weak_unit(x, horizon, random):
    """A rare unit is built with a weak restoring force."""
    pull, limit = f"{x}_pull", random.choice([8, 9])
    weak, sound = reverting_chance(0.2, horizon, limit), reverting_chance(1, horizon, limit)
    return (0.5, 12), lambda exponent: Process(
        f"{x} >= {limit}",
        10**-exponent * weak + (1 - 10**-exponent) * sound,
        {x: 0, pull: f"if(uniform(0, 1) < {10**-exponent}, 0.2, 1)"},
        {f"d{x}": f"-{pull} * {x} * dt + sqrt(2) * dW_{x}", f"d{pull}": 0},
    )


def upset(x, horizon, random):
    """A rare switch of mode triples the noise of a Brownian motion."""
    limit = random.choice([8, 10]) * math.sqrt(horizon)

    def build(exponent):
        rate = 10**-exponent

        def hit(variance):
            return 2 * stats.norm.sf(limit / math.sqrt(variance))

        def switching_at(t):
            return rate * math.exp(-rate * t) * hit(t + 9 * (horizon - t))

        chance = integrate.quad(switching_at, 0, horizon, epsabs=0)[0]
        modes = {
            "calm": {"probability": 1, "parameters": {"noise": 1}, "rates": {"upset": rate}},
            "upset": {"parameters": {"noise": 3}},
        }
        chance += math.exp(-rate * horizon) * hit(horizon)
        return Process(f"{x} >= {limit}", chance, {x: 0}, {f"d{x}": f"noise * dW_{x}"}, modes=modes)

    return (0, 12), build


KINDS = (peak, price, queue, claims, shock, seal, pumps, flaw, weak_unit, upset)
