"""The twins of cliffs.js. Where a small part is asked for, they crop first, as users of an eager library would."""
import numpy as np
from scipy import ndimage


def plane_of_stack(x):
    return x[3].copy


def crop_of_concat(x):
    return x[-1, -8:].copy


def stack_of_many(x):
    rows = [row.copy() for row in x]
    return lambda: np.stack(rows)


def one_median(x):
    return lambda: np.median(x[2:9, 2:9, 2:9])


def crop_of_opening(x, window):
    reach = 8 + window
    return lambda: ndimage.grey_opening(x[:reach, :reach, :reach], window, mode='mirror')[:8, :8, :8]


def tall_cumsum(x):
    return lambda: x.cumsum(0)


def deep_laplacian(x):
    return lambda: ndimage.laplace(x, mode='mirror')
