"""Arguments for each maths function, and what independent judges make of them.

f32 is judged by NumPy and SciPy in float64, f64 by mpmath, and the exact functions by NumPy in the same type.
"""

import math

import mpmath as mp
import numpy as np
from scipy import special

np.seterr(all="ignore")
TYPES = {"f32": np.float32, "f64": np.float64}


def lgamma(x):
    return np.where(np.isinf(x), np.inf, special.gammaln(x))


def bessel(near, far, order):
    """SciPy's fixed-order routines lose the phase of large arguments, so those use Hankel's expansion."""

    def f(x):
        a, m = np.abs(x), 4 * order**2
        w = 0.125 / a
        p = 1 - (m - 1) * (m - 9) * w**2 / 2 + (m - 1) * (m - 9) * (m - 25) * (m - 49) * w**4 / 24
        q = (m - 1) * w - (m - 1) * (m - 9) * (m - 25) * w**3 / 6
        wave = far((p + 1j * q) * np.exp(1j * a) * (1 - 1j) * (-1j) ** order) / np.sqrt(np.pi) / np.sqrt(a)
        mirror = (-1) ** order if far is np.real else np.nan
        value = np.where(a < 1000, near(x), wave * np.where(x < 0, mirror, 1))
        return np.where((a if far is np.real else x) == np.inf, 0, value)

    return f


def remainder(a, b):
    return np.array([math.remainder(x, y) if y != 0 and not math.isinf(x) else np.nan for x, y in zip(a, b)])


def ldexp(x, k):
    return np.where(np.isnan(k), np.nan, np.ldexp(x, np.clip(np.nan_to_num(k), -9999, 9999).astype(int)))


def logb(x):
    return np.where(x == 0, -np.inf, np.where(np.isfinite(x), np.frexp(x)[1] - 1, np.abs(x)))


# name: (float64 judge, mpmath judge, the magnitudes around which a method changes or a result leaves the range)
OVERFLOWS = [87.3, 88.72, 89.41, 103.97, 708.4, 709.78, 710.47, 745.13]
ROUNDED = {
    "exp": (np.exp, mp.exp, [0.69, *OVERFLOWS]),
    "exp2": (np.exp2, lambda x: 2**x, [0.5, 126, 128, 150, 1022, 1024, 1075]),
    "expm1": (np.expm1, mp.expm1, [0.35, 1.04, 40, *OVERFLOWS]),
    "log": (np.log, mp.log, [0.707, 1, 1.414]),
    "log2": (np.log2, lambda x: mp.log(x, 2), [0.707, 1, 1.414]),
    "log10": (np.log10, mp.log10, [0.707, 1, 1.414]),
    "log1p": (np.log1p, mp.log1p, [0.293, 0.414, 1]),
    "sin": (np.sin, mp.sin, [6430, 1.3e7]),
    "cos": (np.cos, mp.cos, [6430, 1.3e7]),
    "tan": (np.tan, mp.tan, [0.785, 6430, 1.3e7]),
    "asin": (np.arcsin, mp.asin, [0.5, 1]),
    "acos": (np.arccos, mp.acos, [0.5, 1]),
    "atan": (np.arctan, mp.atan, [0.5, 2]),
    "sinh": (np.sinh, mp.sinh, [2, *OVERFLOWS]),
    "cosh": (np.cosh, mp.cosh, [0.69, *OVERFLOWS]),
    "tanh": (np.tanh, mp.tanh, [0.35, 9, 20]),
    "asinh": (np.arcsinh, mp.asinh, [0.25, 2**60]),
    "acosh": (np.arccosh, mp.acosh, [1, 2**60]),
    "atanh": (np.arctanh, mp.atanh, [0.17, 1]),
    "cbrt": (np.cbrt, lambda x: mp.sign(x) * mp.cbrt(abs(x)), [0.354, 2.83]),
    "rsqrt": (lambda x: 1 / np.sqrt(x), lambda x: 1 / mp.sqrt(x), [1]),
    "erf": (special.erf, mp.erf, [0.5, 4, 6]),
    "erfc": (special.erfc, lambda x: mp.erfc(min(x, 40)), [0.5, 9.2, 10.05, 26.5, 27.2]),
    "lgamma": (lgamma, lambda x: mp.loggamma(x).real, [0.75, 1, 2, 2.5, 4.08e36, 2.56e305]),
    "gamma": (special.gamma, lambda x: mp.gamma(min(x, 200)), [0.75, 1, 2.5, 35.04, 40, 171.62, 178]),
    "j0": (bessel(special.j0, np.real, 0), mp.j0, [2, 2.405]),
    "j1": (bessel(special.j1, np.real, 1), mp.j1, [2, 3.832]),
    "y0": (bessel(special.y0, np.imag, 0), lambda x: mp.bessely(0, x), [0.894, 2]),
    "y1": (bessel(special.y1, np.imag, 1), lambda x: mp.bessely(1, x), [2, 2.197]),
    "pow": (np.power, mp.power, [1]),
    "atan2": (np.arctan2, mp.atan2, [1]),
    "hypot": (np.hypot, mp.hypot, [1]),
}
EXACT = {
    "logb": logb,
    "fmod": np.fmod,
    "remainder": remainder,
    "mod": np.mod,
    "floorDiv": np.floor_divide,
    "copysign": lambda a, b: np.copysign(a, np.where(np.isnan(b), 1, b)),
    "nextafter": np.nextafter,
    "ldexp": ldexp,
}
BINARY = {"pow", "atan2", "hypot", *EXACT} - {"logb"}
COMPLEX = {
    "div": np.divide,
    "pow": np.power,
    **{name: getattr(np, name) for name in "sqrt exp log log2 log10 sin cos tan sinh cosh tanh".split()},
    **{"a" + name: getattr(np, "arc" + name) for name in "sin cos tan sinh cosh tanh".split()},
}
NAMES = [*ROUNDED, *EXACT, *("complex." + name for name in COMPLEX)]


def special_values(dtype):
    info = np.finfo(dtype)
    positive = [0, info.smallest_subnormal, 0.5, 1, 2, 3, info.max, np.inf]
    return np.array([np.nan, *positive, *(-np.float64(x) for x in positive)], dtype)


def numbers(rng, count, dtype, landmarks):
    """A shuffled mix of all magnitudes, everyday ones, and values ever closer to the landmarks."""
    info = np.finfo(dtype)
    marks = rng.choice(np.array(landmarks, float), count)
    kinds = [
        2 ** rng.uniform(info.minexp - info.nmant, info.maxexp, count),
        2 ** rng.uniform(-info.nmant, 25, count),
        2 ** rng.uniform(-4, 8, count),
        rng.uniform(0, 4, count),
        marks * rng.uniform(0.7, 1.3, count),
        marks * (1 + rng.uniform(-1, 1, count) * 2 ** rng.uniform(-info.nmant, 0, count)),
    ]
    return (np.choose(rng.integers(len(kinds), size=count), kinds) * rng.choice([-1, 1], count)).astype(dtype)


def arguments(name, dtype, count):
    """Columns of seeded random operands."""
    rng = np.random.default_rng(list(name.encode()))
    draw = lambda: numbers(rng, count, dtype, ROUNDED[name][2] if name in ROUNDED else [1])
    sometimes = lambda usual, other: np.where(rng.random(count) < 0.4, other, usual).astype(dtype)
    info = np.finfo(dtype)
    x = draw()
    if name.startswith("complex."):
        pair = lambda re: [re, sometimes(draw(), re * rng.normal(size=count))]
        if name == "complex.pow":
            u, v = rng.normal(0, 3, (2, count))
            whole = rng.random(count) < 0.3
            return [*pair(x), np.where(whole, np.round(u), u).astype(dtype), np.where(whole, 0, v).astype(dtype)]
        return pair(x) + (pair(sometimes(draw(), x * rng.normal(size=count))) if name == "complex.div" else [])
    if name in ("sin", "cos", "tan"):
        return [sometimes(x, np.round(2 ** rng.uniform(0, info.nmant / 2, count)) * (np.pi / 2))]
    if name in ("log", "log2", "log10", "acosh", "rsqrt", "y0", "y1"):
        return [np.abs(x)]
    if name in ("gamma", "lgamma"):
        return [sometimes(x, rng.integers(-25, 5, count) + rng.normal(size=count) ** 7)]
    if name == "pow":
        y = sometimes(draw(), rng.uniform(info.minexp - info.nmant, info.maxexp, count) / np.log2(np.abs(x)))
        return [x, np.where(x < 0, np.round(y), y)]
    if name == "ldexp":
        return [x, np.round(sometimes(draw(), rng.uniform(-2.2, 2.2, count) * info.maxexp))]
    if name in BINARY:
        ratio = sometimes(rng.normal(size=count), np.round(2 ** rng.uniform(0, info.nmant + 3, count)) / 2)
        return [x, sometimes(draw(), x / ratio)]
    return [x]


def floor_of(name, x):
    """Errors count in ulps of this where the result is smaller: near zeros that no float can resolve."""
    x = x.astype(float)
    if name == "lgamma":
        return np.where(x < -2, 1.0, 0.0)
    if name in ("j0", "j1", "y0", "y1"):
        return np.where(np.abs(x) > (0.5 if name == "y0" else 1.5), np.sqrt(2 / np.pi / np.abs(x)), 0.0)
    return np.zeros(len(x))


def precise(name, columns):
    """The true values in extended precision. Zeros, infinities and NaN as operands are left to NumPy."""
    judge, exact_judge, _ = ROUNDED[name]
    truth = judge(*columns).astype(np.longdouble)
    for i, row in enumerate(zip(*columns)):
        at_pole = "gamma" in name and row[0] < 0 and row[0] % 1 == 0
        saturated = abs(truth[i]) in (0, np.inf) and (name == "pow" or max(map(abs, row)) > 2000 and "gamma" not in name)
        if at_pole or saturated or np.isnan(truth[i]) or not all(np.isfinite(x) and x != 0 for x in row):
            continue
        with mp.workprec(160):
            value = exact_judge(*map(mp.mpf, row))
        if value != 0 and mp.isfinite(value):
            mantissa, exponent = mp.frexp(value)
            high = float(mantissa)
            truth[i] = np.ldexp(np.longdouble(high) + float(mantissa - high), max(-9999, min(exponent, 9999)))
    return truth


def truths(name, columns):
    """Columns of true results."""
    single = columns[0].dtype == np.float32
    if name.startswith("complex."):
        operands = [np.empty(len(columns[0]), np.clongdouble) for _ in columns[::2]]
        for z, re, im in zip(operands, columns[::2], columns[1::2]):
            z.real, z.imag = re, im
        result = COMPLEX[name[8:]](*operands)
        return [result.real, result.imag]
    if name in EXACT:
        return [EXACT[name](*columns).astype(columns[0].dtype)]
    return [ROUNDED[name][0](*(c.astype(float) for c in columns)) if single else precise(name, columns)]
