"""Turn a calculation with a resolution into a value and its relative uncertainty."""


def extrapolated(solve):
    """Richardson's extrapolation of a second-order method, from resolutions 1, 2 and 4."""
    coarse, middle, fine = solve(1), solve(2), solve(4)
    first, second = (4 * middle - coarse) / 3, (4 * fine - middle) / 3
    return second, abs(first / second - 1)


def doubled(solve):
    """The value at resolution 2, and its change from resolution 1."""
    coarse, fine = solve(1), solve(2)
    return fine, abs(coarse / fine - 1)
