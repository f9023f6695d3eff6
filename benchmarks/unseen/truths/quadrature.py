"""Cases with a closed form once a few random quantities are fixed."""

import numpy as np
from scipy.special import log_ndtr, ndtr
from scipy.stats import gamma, lognorm, norm

from refinement import compared, legendre, normal_rule


def runway_overrun(p):
    """The squared speed obeys a linear equation in the distance, and a burst is exponential in it."""

    def roll(square, braking):
        return np.log((braking + p.drag * square) / (braking + p.drag * p.taxi**2)) / (2 * p.drag)

    def overruns(distance):
        return lognorm.sf(p.length - distance, p.scatter, scale=p.aim)

    def solve(size):
        z, weights = normal_rule(size)
        square = (p.approach + p.gusts * z[:, None]) ** 2
        grip = 9.81 * p.friction * np.exp(p.patchiness * z)
        total = 0
        for chance, reverse in (1 - p.dead, p.reverse), (p.dead, 0):
            full, reduced = grip + reverse, p.remaining * grip + reverse
            whole = roll(square, full)
            given = np.exp(-p.bursts * whole) * overruns(whole)
            for share, weight in zip(*legendre(0, 1, size // 8)):
                before = share * whole
                left = (square + full / p.drag) * np.exp(-2 * p.drag * before) - full / p.drag
                density = p.bursts * np.exp(-p.bursts * before)
                given += weight * whole * density * overruns(before + roll(left, reduced))
            total += chance * weights @ given @ weights
        return total

    return compared(solve, 200, 400)


def late_advisory(p):
    """Given the delays the gap is Gaussian. It is in the band as the cylinder is entered, or comes in later.

    Rice's formula counts the later entries. The pass lasts under 1.5 s, too short to enter twice.
    """
    radius, band, closest = 500, 100, 40

    def step_response(elapsed):
        elapsed = np.maximum(elapsed, 0)
        rate = -np.expm1(-elapsed / p.lag)
        return p.climb * np.array([elapsed - p.lag * rate, rate])

    def covariance(time):
        once, twice = -np.expm1(-time / p.lag), -np.expm1(-2 * time / p.lag)
        power = p.turbulence**2 * p.lag
        gap = p.altimetry**2 + power * p.lag * (time - 2 * p.lag * once + p.lag * twice / 2)
        return gap, power * p.lag * once**2 / 2, power * twice / 2

    def inside(time, gap, _):
        spread = np.sqrt(covariance(time)[0])
        return ndtr((band - abs(gap)) / spread) - ndtr((-band - abs(gap)) / spread)

    def entering(time, gap, rise):
        variance, cross, rise_variance = covariance(time)
        spread = np.sqrt(rise_variance - cross**2 / variance)
        total = 0
        for side in 1, -1:
            inward = -side * (rise + cross / variance * (side * band - gap)) / spread
            speed = spread * (norm.pdf(inward) + inward * ndtr(inward))
            total += norm.pdf(side * band, gap, np.sqrt(variance)) * speed
        return total

    def over_delays(quantity, time, size):
        available = time - (closest - p.warning)
        delay = lognorm(p.delaySpread, scale=p.typicalDelay)
        reversal = gamma(p.reversalShape, scale=p.reversalScale)

        def at(motion):
            return quantity(time, p.planned + motion[0], motion[1])

        waits, weights = legendre(0, available, size)
        shares, share_weights = legendre(0, 1, size)
        left = available - waits
        first = step_response(left)
        turned = 2 * step_response(np.outer(1 - shares, left)) - first[:, None]
        wrong = left * (share_weights @ (reversal.pdf(np.outer(shares, left)) * at(turned)))
        wrong += reversal.sf(left) * at(-first)
        given = (1 - p.confusion) * at(first) + p.confusion * wrong
        return weights @ (delay.pdf(waits) * given) + delay.sf(available) * at(np.zeros(2))

    def solve(size):
        total = 0
        for angle, weight in zip(*legendre(0, np.pi / 2, size // 8)):
            chord = radius * np.cos(angle)
            opens, closes = closest - chord / p.closing, closest + chord / p.closing
            given = over_delays(inside, opens, size)
            given += sum(w * over_delays(entering, t, size) for t, w in zip(*legendre(opens, closes, 5)))
            total += 2 * weight * chord * norm.pdf(radius * np.sin(angle), 0, p.tracks) * given
        return total

    return compared(solve, 64, 128)


def pipeline_corrosion(p):
    """Given the soil, pitting times are independent and inverse Gaussian. A recursion finds runs of three."""

    def solve(size):
        z, weights = normal_rule(size, reach=12)
        spread = p.sigma * np.sqrt(p.years)
        runs, joined = np.outer([1, 0, 0], np.ones(size)), 0
        for i in range(1, p.n + 1):
            drift = np.exp(p.unsure * z) * p.corrosion * (1 + p.variation * np.sin(i / 8))
            mirrored = log_ndtr(-(p.allowance + drift * p.years) / spread)
            pitted = ndtr((drift * p.years - p.allowance) / spread)
            pitted += np.exp(2 * drift * p.allowance / p.sigma**2 + mirrored)
            joined += pitted * runs[2]
            runs = np.array([(1 - pitted) * runs.sum(axis=0), pitted * runs[0], pitted * runs[1]])
        return weights @ joined

    return compared(solve, 200, 400)
