"""Scenarios whose transform is known, and is inverted along a vertical line."""

import numpy as np
from scipy.integrate import solve_ivp

from quadrature import gauss
from refinement import doubled


def invert(integrand, abscissa, spacing, reach):
    """The integral of integrand(s) ds / (2 pi i) up the line, by the trapezoid rule."""
    values = integrand(abscissa + 1j * np.arange(0, reach, spacing)).real
    return spacing / np.pi * (values.sum() - values[0] / 2)


def excess_mortality(p):
    """The claims only grow, so their last value decides. Each region is affine, with a closed Riccati solution."""
    index = np.arange(1, p.regions + 1)
    size, volatility = index**-0.5, p.noise * (1 + index / p.regions)

    def loading(s, time):
        weight = s[:, None] * size
        root = np.sqrt(p.reversion**2 - 2 * volatility**2 * weight + 0j)
        decay = np.exp(-root * time)
        return 2 * weight * (1 - decay) / (root + p.reversion + (root - p.reversion) * decay)

    def exponent(s, nodes):
        total = loading(s, p.term)
        for time, weight in zip(*gauss(0, p.term, nodes)):
            b = loading(s, time)
            total += weight * (p.reversion * b + p.epidemics * ((1 - p.severity * b) ** -2 - 1))
        return total.sum(axis=1) - s * p.cover - np.log(s)

    trials = np.arange(0.1, 50, 0.1)
    pole = trials[np.argmax(p.severity * loading(trials, p.term).real.max(axis=1) >= 1)]
    trials = trials[trials < 0.9 * pole]
    saddle = trials[np.argmin(exponent(trials, 32).real)]
    return doubled(lambda n: invert(lambda s: np.exp(exponent(s, 32 * n)), saddle, 0.1 / n, 20 * n))


def parent_guarantee(p):
    """The capital is a reflected diffusion, and the injections are its local time at zero.

    If f is the falling solution of L f = s f, the time to exhaustion has the transform
    f(opening) / f(0) * exp(guarantee * f'(0) / f(0)).
    """
    variance = p.correlation * p.volatility.sum() ** 2 + (1 - p.correlation) * (p.volatility**2).sum()

    def integrand(s, ceiling):
        def riccati(x, state):
            slope = state[: len(s)]
            drift = p.margin.sum() - len(p.margin) * p.payout * x**2
            return np.concatenate([2 * (s - drift * slope) / variance - slope**2, slope])

        path = solve_ivp(riccati, (ceiling, 0), np.zeros(2 * len(s), complex), t_eval=(p.opening, 0), rtol=1e-9, atol=1e-11)
        slope, log_f = np.split(path.y, 2)
        return np.exp(log_f[:, 0] - log_f[:, 1] + p.guarantee * slope[:, 1] + s * p.term) / s

    return doubled(lambda n: invert(lambda s: integrand(s, 8 + 4 * n), 8 / p.term, 0.8 / p.term / n, 30 * n))


def runoff_liquidity(p):
    """The cash has no downward jumps, so by Kendall's identity it runs out at t with density opening / t * p_t(0)."""
    opening, share = p.opening.sum(), p.share.sum()

    def density_at_zero(time, n):
        variance = len(p.opening) * p.noise**2 * time + (share * p.payout_spread * time) ** 2

        def exponent(s):
            lumps = ((1 + s[:, None] * p.lump / p.shape) ** -p.shape - 1) @ p.recoveries
            return s * (share * p.usual_payout * time - opening) + s**2 * variance / 2 + time * lumps

        trials = np.geomspace(0.1, 1000, 400)
        saddle = trials[np.argmin(exponent(trials))]
        return invert(lambda s: np.exp(exponent(s)), saddle, 0.1 / n, 8 * n / np.sqrt(variance))

    return doubled(lambda n: sum(w * opening / t * density_at_zero(t, n) for t, w in zip(*gauss(0, p.term, 40 * n))))
