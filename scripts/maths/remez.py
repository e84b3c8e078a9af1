"""Weighted minimax polynomials by Remez's exchange on a fixed grid."""

from mpmath import cos, lu_solve, matrix, mpf, pi, polyval

GRID = 500


def alternating_peaks(errors):
    """The index of the largest error in each run of one sign."""
    peaks = []
    for i, error in enumerate(errors):
        if peaks and (error > 0) == (errors[peaks[-1]] > 0):
            if abs(error) > abs(errors[peaks[-1]]):
                peaks[-1] = i
        else:
            peaks.append(i)
    return peaks


def shorten(value, slack):
    """The float with the fewest digits within `slack` of `value`, or else the nearest one."""
    candidates = (float(f"{float(value):.{digits}e}") for digits in range(17))
    return next((c for c in candidates if abs(c - value) <= slack), float(value))


def minimax(sample, low, high, terms):
    """Fits `sample(x) = (value, weight)`. Gives the coefficients, lowest power first, and the weighted error."""
    low, high = mpf(low), mpf(high)
    xs = [low + (high - low) * (1 - cos(pi * (i + 0.5) / GRID)) / 2 for i in range(GRID)]
    values, weights = zip(*map(sample, xs))

    def errors_of(coefficients):
        return [(polyval(coefficients[::-1], x) - v) * w for x, v, w in zip(xs, values, weights)]

    nodes = [int((i + 0.5) * GRID / (terms + 1)) for i in range(terms + 1)]
    for _ in range(30):
        rows = [[xs[n] ** j for j in range(terms)] + [(-1) ** i / weights[n]] for i, n in enumerate(nodes)]
        *coefficients, level = lu_solve(matrix(rows), matrix([values[n] for n in nodes]))
        errors = errors_of(coefficients)
        worst = max(map(abs, errors))
        if worst < 1.01 * abs(level):
            break
        nodes = alternating_peaks(errors)
        while len(nodes) > terms + 1:
            nodes.pop(0 if abs(errors[nodes[0]]) < abs(errors[nodes[-1]]) else -1)
    else:
        raise ArithmeticError("the exchange did not converge")

    # Digits that cannot show in a result would only make the bundle larger.
    reach = [max(abs(w * x**j) for x, w in zip(xs, weights)) for j in range(terms)]
    short = [shorten(c, worst / (2 * terms * r)) for c, r in zip(coefficients, reach)]
    return short, max(map(abs, errors_of(short)))
