"""NumPy, with out=. A name is the work's, then the form's if it is not the usual one.

Temporaries are made beforehand but not touched, so they count as the first call's memory and not as steady time.
"""
import numpy as np


def mulAdd(job):
    a, b, c, d = job.inputs(4)
    r = job.output()
    if job.view == 'transposed':
        # Works in the order of the inputs, so that only the last step changes the order.
        s, t = np.empty_like(a), np.empty_like(a)
        return lambda: np.add(np.multiply(a, b, s), np.multiply(c, d, t), r)
    t, multiply, add = np.empty_like(r), np.multiply, np.add
    if a.dtype != r.dtype:
        return lambda: add(multiply(a, b, r, dtype=job.float), multiply(c, d, t, dtype=job.float), r)
    return lambda: add(multiply(a, b, r), multiply(c, d, t), r)


def expSin(job):
    a, b = job.inputs(2)
    r, t = job.output(), np.empty_like(a)
    s = np.empty_like(a) if job.view == 'transposed' else r
    return lambda: np.multiply(np.exp(np.negative(np.square(a, s), s), s), np.sin(b, t), r)


def distance(job):
    a, b = job.inputs(2)
    t = np.empty_like(a, job.float)
    return lambda: np.square(np.subtract(a, b, t, dtype=job.float), t).sum()


def distance_plain(job):
    a, b = job.inputs(2)
    return lambda: np.square(a - b).sum()


def distance_dot(job):
    a, b = job.inputs(2)
    t = np.empty_like(a)
    return lambda: np.dot(np.subtract(a, b, t), t)


def select(job):
    a, two = job.input(0), job.float(2)
    half = a.dtype.type(job.full_scale / 2)
    return lambda: (a[a > half] * two).sum()


def select_mask(job):
    a, t = job.input(0), np.empty(job.shape, job.out)
    return lambda: 2 * np.dot(np.greater(a, 0.5, t), a)


def wave(job):
    u, before, r = np.pad(job.input(0), 1), job.input(1), job.output()
    t, inner = np.empty_like(r), slice(1, -1)
    shifted = [u[(inner,) * k + (side,) + (inner,) * (2 - k)] for k in range(3) for side in (slice(-2), slice(2, None))]

    def run():
        for axis in range(3):
            planes = np.moveaxis(u, axis, 0)
            planes[0], planes[-1] = planes[2], planes[-3]
        np.add(shifted[0], shifted[1], t)
        for neighbour in shifted[2:]:
            np.add(t, neighbour, t)
        np.subtract(np.multiply(u[inner, inner, inner], 1.4, r), before, r)
        return np.add(r, np.multiply(t, 0.1, t), r)

    return run


def copy(job):
    a, r = job.input(0), job.output()

    def run():
        np.copyto(r, a)
        return r

    return run


def add(job):
    a, b = job.inputs(2)
    r = job.output()
    return lambda: np.add(a, b, r)


def add_eval(job):
    a, b = job.inputs(2)
    return lambda: a + b


def exp(job):
    a, r = job.input(0), job.output()
    return lambda: np.exp(a, r)


def total(job):
    return job.input(0).sum


def largest(job):
    return job.input(0).max


def argmax(job):
    return job.input(0).argmax


def columnSums(job):
    a, r = job.input(0), np.ones(job.shape[1:], job.out)
    return lambda: a.sum(0, out=r)
