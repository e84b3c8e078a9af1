"""The twins of products.js, which OpenBLAS computes."""
import numpy as np


def product(a, b):
    r = np.zeros((a.shape[0], b.shape[1]), a.dtype)
    return lambda: np.matmul(a, b, r)


def gram(x):
    return product(x.T, x)
