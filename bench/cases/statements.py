"""The twins of statements.js."""
import numpy as np


def statement(a, b, c):
    r = np.zeros_like(a)

    def run():
        r[1:17] = (a[:16] * b[1:17] + c[2:18]) * 0.5
        return r

    return run


def new_extents(a, b, c, warm_ups):
    r = np.zeros_like(a)

    def sweep(first):
        for n in range(first, a.size - 1, 2):
            r[1 : n + 1] = (a[:n] * b[1 : n + 1] + c[2 : n + 2]) * 0.5
        return r

    for _ in range(warm_ups):
        sweep(1)
    return lambda: sweep(2)


def relax(source, to):
    to[1:-1, 1:-1] = 0.25 * (source[:-2, 1:-1] + source[2:, 1:-1] + source[1:-1, :-2] + source[1:-1, 2:])


def stepping(start, steps):
    a, b = start.copy(), start.copy()

    def run():
        a[:] = start
        for _ in range(steps):
            relax(a, b)
            relax(b, a)
        return a

    return run
