"""Truths from inverting Laplace and Fourier transforms."""

import numpy as np
from scipy import integrate, linalg, optimize, special, stats

from analytic import invert_laplace
from gaussian import output_covariance
from grids import richardson


def fouling(blocked):
    """Renewal formula for Brownian motion with resets, by Laplace inversion."""

    def transform(s):
        drift, variance = 0.3 - 0.25**2 / 2, 0.25**2
        run = blocked ** ((drift - np.sqrt(drift**2 + 2 * variance * (s + 3))) / variance)
        return (s + 3) * run / (s + 3 * run) / s

    return invert_laplace(transform, 40)


def tailings_dam(crest):
    """Kummer-function transform of the passage time of shot noise, by Laplace inversion."""

    def kummer(a, b, x):
        k = np.arange(400)[:, None]
        return 1 + np.cumprod((a + k) / (b + k) * x / (k + 1), axis=0).sum(0)

    def transform(s):
        edge = (3 + s) * kummer(s, 4 + s, crest) + crest * s / (4 + s) * kummer(s + 1, 5 + s, crest)
        return 3 * kummer(s, 4 + s, 3) / edge / s

    return invert_laplace(transform, 100)


def short_rate(cap):
    """Kummer-function transform of the passage time, by Laplace inversion."""

    def kummer(s, r):
        k = np.arange(1500)[:, None]
        return 1 + np.cumprod((2 * s + k) / (0.75 + k) * 25 * r / (k + 1), axis=0).sum(0)

    return invert_laplace(lambda s: kummer(s, 0.03) / kummer(s, cap) / s, 10)


def kou_barrier(barrier):
    """Kou and Wang's passage-time transform, averaged over the start, by Laplace inversion."""

    def transform(s):
        b = np.polynomial.Polynomial([0, 1])
        roots = (
            (0.0128 * b**2 - 0.0872 * b - 3 - s) * (15 - b) * (25 + b)
            + 30 * (25 + b)
            + 25 * (15 - b)
        ).roots()
        b = roots[roots.real > 0]
        # The start's law is cut at ten standard deviations, so that large roots stay bounded.
        z, w = special.roots_legendre(60)
        reach = np.exp(-np.outer(b, np.log(100 / barrier) + 0.5 * z)) @ (
            10 * w * stats.norm.pdf(10 * z)
        )
        return np.sum((15 - b) / 15 * b[::-1] / (b[::-1] - b) * reach) / s

    return invert_laplace(np.vectorize(transform), 1)


def deep_put(strike):
    """Heston's transform, inverted along a line through the saddle point."""

    def exponent(u):
        total = u * (0.03 - np.log(strike / 100)) - np.log(-u)
        for k, mean, vol, rho in (4, 0.02, 0.35, -0.8), (0.8, 0.03, 0.2, -0.6):
            b = k - rho * vol * u
            d = np.sqrt(b**2 - vol**2 * (u**2 - u))
            g, e = (b - d) / (b + d), np.exp(-d)
            total += (
                0.02 * (b - d) * (1 - e) / (1 - g * e)
                + k * mean * (b - d - 2 * np.log((1 - g * e) / (1 - g)))
            ) / vol**2
        return total

    def line(c):
        y = np.linspace(0, 300, 30001)
        return integrate.trapezoid(np.exp(exponent(c + 1j * y)).real, y) / np.pi

    c = optimize.minimize_scalar(lambda c: exponent(c + 0j).real, bounds=(-11, -1)).x
    return line(c), abs(line(0.8 * c) / line(c) - 1)


def vibration_dose(allowance):
    """The dose is a Gaussian quadratic form: contour integral through the saddle point."""

    def solve(k):
        n = 300 * k
        cov = output_covariance([[0, 1], [-16, -0.4]], [[0], [1]], [[1, 0]], 20, n)
        root = np.sqrt(20 / n * np.r_[np.ones(n - 1), 0.5])
        values = linalg.eigvalsh(cov * np.outer(root, root))

        def exponent(s):
            return (
                -0.5 * np.log(1 - 2 * np.multiply.outer(s, values)).sum(-1)
                - s * allowance
                - np.log(s)
            )

        s = np.linspace(0.01, 0.999, 500) / (2 * values[-1])
        y = np.linspace(0, 3, 3001)
        path = s[np.argmin(exponent(s))] + 1j * y + 0.3 * y**2
        return integrate.trapezoid((np.exp(exponent(path)) * (1j + 0.6 * y)).imag, y) / np.pi

    return richardson(solve)
