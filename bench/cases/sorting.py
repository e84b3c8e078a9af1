"""The twins of sorting.js. NumPy's argsort is its fastest, which is not stable as ours is."""
import numpy as np


def sort(x):
    return lambda: np.sort(x)


def argsort(noise):
    x = noise + np.arange(noise.size) * 2.0**-45
    return lambda: np.argsort(x)


def median(x):
    return lambda: np.median(x)


def unique(x):
    return lambda: np.unique(x)
