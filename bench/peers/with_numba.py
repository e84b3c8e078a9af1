"""Numba: plain loops, on one thread and without fastmath. Each is compiled before the timing."""
import numpy as np
from numba import njit


def compiled(loop, *arguments):
    loop(*arguments)
    return lambda: loop(*arguments)


@njit(cache=True)
def mul_add_loop(r, a, b, c, d):
    for i in range(r.size):
        r[i] = a[i] * b[i] + c[i] * d[i]
    return r


def mulAdd(job):
    return compiled(mul_add_loop, *map(np.ravel, (job.output(), *job.inputs(4))))
