"""Truths of the models that are finite Markov chains."""

import itertools

import numpy as np
from scipy import linalg

from grids import chain, committor, hit, richardson


def tandem():
    """Linear solve on the integer states."""
    states = [(a, b) for a in range(26) for b in range(26 - a)]

    def moves(a, b):
        return [(1, (a + 1, b)), (3, (a - 1, b + 1)), (2.5, (a, b - 1))]

    total = np.sum(states, 1)
    return committor(chain(states, moves), total == 25, total == 0)[states.index((1, 0))], 0


def arrival_queues(capacity):
    """Linear solve on the integer states."""
    states = [
        s for s in itertools.product(range(int(capacity) + 1), repeat=3) if sum(s) <= capacity
    ]

    def moves(a, b, c):
        return [
            (1, (a + 1, b, c)),
            (3.6, (a - 1, b + 1, c)),
            (0.5, (a + 1, b - 1, c)),
            (3, (a, b - 1, c + 1)),
            (3.2, (a, b, c - 1)),
        ]

    total = np.sum(states, 1)
    return committor(chain(states, moves), total == capacity, total == 0)[
        states.index((1, 0, 0))
    ], 0


def holding_stack(capacity):
    """Backward equation of the finite Markov chain."""
    states = list(itertools.product(range(int(capacity) + 3), (False, True)))

    def moves(n, dual):
        return [
            (r, (m, m >= 10 or (dual and m > 3)))
            for r, m in [(3, n + 1), (0.4, n + 3), (11 if dual else 4, n - 1)]
        ]

    q, full = chain(states, moves), np.array(states)[:, 0] >= capacity
    return richardson(lambda k: hit(q, full, 50, 500 * k)[states.index((2, False))])


def spare_pool(fault):
    """Matrix exponential of the finite Markov chain."""
    states = [s for s in itertools.product(range(8), repeat=4) if sum(s) <= 7]

    def failed(a, b, c, d):
        return a >= 4 or b >= 5 or c >= 4 or a + b + c + d >= 6

    def moves(*s):
        a, b, c, d = s
        rates = np.r_[
            fault * np.array([4 - a, 3 * (5 - b) * (1 + a), (4 - c) / 2, 5 * (6 - d), 0.02]),
            np.array([a, 2 * b, c / 2, 2 * d]) / max(sum(s), 1),
        ]
        changes = np.vstack([np.eye(4), [1, 0, 1, 0], -np.eye(4)])
        return [] if failed(*s) else zip(rates, map(tuple, s + changes))

    return linalg.expm(100 * chain(states, moves).toarray())[0] @ [failed(*s) for s in states], 0


def ward_outbreak(contact):
    """Exact recursion over the acyclic jump chain."""
    u = np.zeros((152, 19))
    u[:, 18] = 1
    for s in range(149):
        infected = u.copy()
        for e, i in itertools.product(range(151 - s), range(18)):
            if e + i:
                rate = contact * s * i / 150
                u[e, i] = (
                    rate * infected[e + 1, i] + 2 * e * u[e - 1, i + 1] + i * u[e, i - 1]
                ) / (rate + 2 * e + i)
    return u[1, 1], 0
