"""Prints the largest error of each maths function, in ulps, for docs/accuracy.md.

Usage: measure.py BUILD_FOLDER [--scale FACTOR] [NAME...]. Needs a long double wider than double, as on x86-64.
"""

import argparse
import subprocess
from pathlib import Path

import numpy as np

from cases import NAMES, ROUNDED, TYPES, arguments, floor_of, special_values, truths


def evaluate(build, name, type_name, columns):
    command = ["node", Path(__file__).with_name("evaluate.js"), Path(build).resolve(), name, type_name, len(columns)]
    done = subprocess.run(list(map(str, command)), input=np.stack(columns).tobytes(), stdout=subprocess.PIPE, check=True)
    return np.frombuffer(done.stdout, TYPES[type_name]).reshape(-1, len(columns[0]))


def errors(name, columns, results):
    """In ulps of the result, or of its larger part. A wrong NaN, infinity or sign of a real zero is infinite."""
    info = np.finfo(results.dtype)
    truth = np.array(truths(name, columns), np.longdouble)
    rounded = truth.astype(results.dtype)
    # An overflow stands for the next power of two, so that results just either side of it are close.
    limit = np.ldexp(np.longdouble(1), info.maxexp)
    got, truth = np.clip(results.astype(np.longdouble), -limit, limit), np.clip(truth, -limit, limit)
    size = np.fmax(np.fmax.reduce(np.abs(truth)), floor_of(name, columns[0]))
    ulp = np.ldexp(np.longdouble(1), np.frexp(np.clip(size, info.tiny, info.max))[1] - 1 - info.nmant)
    error = np.where(np.isnan(got) & np.isnan(truth), 0, np.nan_to_num(np.abs(got - truth) / ulp, nan=np.inf))
    if len(results) == 1:
        error[(results == 0) & (rounded == 0) & (np.signbit(results) != np.signbit(rounded))] = np.inf
    if name == "complex.pow":
        base, exponent = (re.astype(np.clongdouble) + 1j * im for re, im in (columns[:2], columns[2:]))
        error /= np.fmax(1, np.abs(exponent * np.log(base)))
    if name.startswith("complex."):
        error[:, ~(np.isfinite(rounded).all(0) & np.isfinite(columns).all(0))] = 0
    return error.max(0)


def worst(build, name, type_name, scale):
    dtype = TYPES[type_name]
    count = 100_000 if name not in ROUNDED else 1_000_000 if type_name == "f32" else 50_000
    if type_name == "f64" and name in ("j0", "j1", "y0", "y1"):
        count //= 5
    columns = arguments(name, dtype, int(count * scale))
    if not name.startswith("complex.") and name != "ldexp":
        grid = np.meshgrid(*[special_values(dtype)] * len(columns))
        columns = [np.concatenate([column, extra.ravel()]) for column, extra in zip(columns, grid)]
    error = errors(name, columns, evaluate(build, name, type_name, columns))
    at = np.argmax(error)
    return f"{float(error[at]):.2f} at {', '.join(str(column[at]) for column in columns)}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build")
    parser.add_argument("names", nargs="*", default=NAMES)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the number of arguments tried")
    options = parser.parse_intermixed_args()
    for name in options.names:
        print(name, *(worst(options.build, name, t, options.scale) for t in TYPES), sep=" | ", flush=True)
