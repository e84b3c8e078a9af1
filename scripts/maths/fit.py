"""Writes src/graph/maths/coefficients.ts. Needs mpmath and NumPy; run Prettier on the result."""

from itertools import product
from pathlib import Path

import numpy as np
from mpmath import (asin, atan, atanh, besselj, bessely, cbrt, cos, coth, erf, erfc, exp, floor, log, loggamma, mp, mpf,
                    nint, pi, sin, sinh, sqrt)

from remez import minimax

mp.dps = 60
lines = ["// Written by scripts/maths/fit.py. Polynomials list the lowest power first; z stands for x²."]


def emit(name, summary, make, variants):
    """One table, or one for each float type if `variants` is a pair."""
    if isinstance(variants, tuple):
        body = f"{{ f32: {make(variants[0])}, f64: {make(variants[1])} }}"
    else:
        body = make(variants)
    lines.append(f"\n/** {summary} */\nexport const {name} = {body};")


def fit(name, summary, sample, low, high, terms):
    def make(count):
        coefficients, error = minimax(sample, low, high, count)
        print(f"{name:22} {count:2} terms: 2^{float(log(error, 2)):.1f}", flush=True)
        return coefficients

    emit(name, summary, make, terms)


def after(head, power, f):
    """Samples p(z) in f(x) = head(x) + x^power p(z), weighted for the relative error of f."""

    def sample(z):
        x = sqrt(z)
        return (f(x) - head(x)) / x**power, x**power / f(x)

    return sample


odd = lambda f: after(lambda x: x, 3, f)
even = lambda f: after(lambda x: 1, 2, f)
relative = lambda value: (value, 1 / abs(value))

# Some fits are in t = (x - centre) / (x + centre), which brings infinity to 1.
to_ratio = lambda x, centre: (mpf(x) - centre) / (mpf(x) + centre)
from_ratio = lambda t, centre: centre * (1 + t) / (1 - t)


def pieces(name, summary, value, widths):
    """`value` as a sum of positive numbers with the given numbers of significant bits."""

    def make(bit_counts):
        rest, parts = value, []
        for bits in bit_counts:
            unit = mpf(2) ** (mp.mag(rest) - bits)
            parts.append(float((nint if len(parts) == len(bit_counts) - 1 else floor)(rest / unit) * unit))
            rest -= parts[-1]
        return parts

    emit(name, summary, make, widths)


def exponentials():
    pieces("ln2Parts", "ln 2; the first part times any exponent is exact.", log(2), ([16, 24], [41, 53]))
    series = after(lambda x: 2, 2, lambda x: x * coth(x / 2))
    fit("cothSeries", "x coth(x/2) = 2 + z p(z) for |x| <= ln 2.", series, 0, 0.481, (3, 6))

    def for_exp(z):
        value = series(z)[0]
        return value, 2 * z * sqrt(z) / ((2 + z * value) ** 2 - z)

    fit("quickCothSeries", "The same, just good enough for exp in f32.", for_exp, 0, 0.481, 2)
    fit("sinhSeries", "sinh x = x + x z p(z) for |x| <= 2.", odd(sinh), 0, 4, (5, 9))


def logarithms():
    pieces("log10Of2Parts", "log10 2, split likewise.", log(2, 10), ([16, 24], [41, 53]))
    twice_atanh = lambda x: 2 * atanh(x)
    series = after(lambda x: 2 * x, 3, twice_atanh)
    fit("logSeries", "2 atanh x = 2x + x z p(z) for |x| <= 3 - √8.", series, 0, 0.02944, (3, 7))
    fit("singlePowerLogSeries", "The same to 36 bits, for pow in f32.", series, 0, 0.02944, 4)
    tail = after(lambda x: 2 * x + 2 * x**3 / 3, 5, twice_atanh)
    fit("logTailSeries", "2 atanh x = 2x + 2x³/3 + x z² p(z), to 66 bits.", tail, 0, 0.02944, 8)
    fit("cbrtGuess", "Roughly ∛x for 1/√8 <= x <= √8.", lambda x: relative(cbrt(x)), 0.353, 2.83, 6)


def with_exact_peak(coefficients):
    """Moves f32 coefficients by a few ulp until the sine, as rounded, never passes 1 and is 1 on either side of π/2."""

    def sine(c, x):  # rounds as wideSine in circular.ts does
        z = x * x
        return (np.polyval(c[:0:-1], z) * (z * z) + c[0] * z) * x + x

    top = np.float32([1.5707963, 1.5707964])
    peak = np.unique(np.linspace(1.5695, 1.572, 50_000).astype(np.float32))
    spread = np.linspace(0, 1.572, 200_000).astype(np.float32)[1:]
    truth = np.sin(spread.astype(float))
    ulp = np.spacing(truth.astype(np.float32) * np.float32(1 - 2**-24))
    start = np.float32(coefficients)
    steps = product(range(-1, 2), range(-12, 13, 2), range(-400, 401, 50), range(-4000, 4001, 500))
    moved = (start + np.spacing(start) * np.float32(step) for step in steps)
    fitting = (c for c in moved if (sine(c, top) == 1).all() and sine(c, peak).max() <= 1)
    best = min(fitting, key=lambda c: (np.abs(sine(c, spread) - truth) / ulp).max())
    return [float(str(c)) for c in best]


def circular():
    summary = "π/2; all parts but the last have exact products with a count of quarter turns."
    pieces("quarterTurnParts", summary, pi / 2, ([12, 12, 12, 24], [30, 30, 30, 53]))
    fit("sinSeries", "sin x = x + x z p(z) for |x| <= π/4.", odd(sin), 0, 0.618, (3, 6))
    fit("cosSeries", "cos x = 1 + z p(z) for |x| <= π/4.", even(cos), 0, 0.618, (4, 7))
    summary = "sin x = x + x z p(z) for |x| <= π/2, tuned to peak at exactly 1 in f32."
    emit("wideSinSeries", summary, lambda terms: with_exact_peak(minimax(odd(sin), 0, 2.471, terms)[0]), 4)
    fit("asinSeries", "asin x = x + x z p(z) for |x| <= 1/2.", odd(asin), 0, 0.25, (5, 12))
    fit("atanSeries", "atan x = x + x z p(z) for |x| <= 1/2.", odd(atan), 0, 0.25, (5, 12))


def error_functions():
    fit("erfSeries", "erf x = x + x p(z) for |x| <= 1/2.", after(lambda x: x, 1, erf), 0, 0.25, (5, 9))

    def tail(t):
        x = from_ratio(t, 2.5)
        denominator = exp(-x * x) / (sqrt(pi) * erfc(x))
        return denominator - x, 1 / denominator

    summary = "erfc x = exp(-z) / (√π (x + p(t))) for 1/2 <= x <= 28, with t = (x - 5/2) / (x + 5/2)."
    fit("erfcSeries", summary, tail, to_ratio(0.5, 2.5), to_ratio(28, 2.5), (10, 23))


def gammas():
    centre = mpf(1.375)

    def middle(t):
        x = from_ratio(t, centre)
        value = loggamma(x) / ((x - 1) * (x - 2))
        return value - 0.5, 1 / value

    summary = "ln Γ(x) = (x - 1) (x - 2) (1/2 + p(t)) for 3/4 <= x <= 5/2, with t = (x - 11/8) / (x + 11/8)."
    fit("logGammaSeries", summary, middle, to_ratio(0.75, centre), to_ratio(2.5, centre), 21)

    def stirling(w):
        x = 1 / sqrt(w)
        return x * (loggamma(x) - (x - 0.5) * log(x) + x - log(2 * pi) / 2), 1 / x

    summary = "ln Γ(x) = (x - 1/2) ln x - x + ln √(2π) + p(1/z) / x for x >= 5/2."
    fit("stirlingSeries", summary, stirling, 0, 0.16, 14)
    fit("sincSeries", "sin(πx) / (πx) = 1 + z p(z) for |x| <= 1/2.", even(lambda x: sin(pi * x) / (pi * x)), 0, 0.25, 8)


def bessels():
    for n in (0, 1):
        j, y = (lambda x: besselj(n, x)), (lambda x: bessely(n, x))
        head = "1" if n == 0 else "x/2"
        first = after(lambda x: (x / 2) ** n, n + 2, j)
        fit(f"j{n}Series", f"J{n}(x) = {head} + {'x ' * n}z p(z) for |x| <= 2.", first, 0, 4, 9 - n)

        def regular(z):
            x = sqrt(z)
            return (y(x) - 2 / pi * (j(x) * log(x) - n / x)) / x**n, x**n

        summary = f"Y{n}(x) = (2/π) (J{n}(x) ln x{' - 1/x' * n}) + {'x ' * n}p(z) for x <= 2."
        fit(f"y{n}Series", summary, regular, 0, 4, 10 - n)

        def amplitude(t, of_sine):
            x = from_ratio(t, 1.5)
            u, v = (j(x), y(x)) if n == 0 else (-y(x), j(x))
            value = sqrt(x) * (u * sin(x) - v * cos(x) if of_sine else u * cos(x) + v * sin(x))
            return (value - 1 / sqrt(pi)) / (1 - t), 1 - t

        subject = "J0" if n == 0 else "-Y1"
        summary = f"√x {subject}(x) = P cos x + Q sin x for x >= 2. P = 1/√π + w p(1 - w), with w = 3 / (x + 3/2)."
        fit(f"cosineAmplitude{n}", summary, lambda t: amplitude(t, False), to_ratio(2, 1.5), 1, 20)
        fit(f"sineAmplitude{n}", "Q, in the same form.", lambda t: amplitude(t, True), to_ratio(2, 1.5), 1, 20)


for family in (exponentials, logarithms, circular, error_functions, gammas, bessels):
    family()
(Path(__file__).parents[2] / "src/graph/maths/coefficients.ts").write_text("\n".join(lines) + "\n")
