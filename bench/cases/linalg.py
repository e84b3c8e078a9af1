"""The twins of linalg.js, which LAPACK computes on OpenBLAS."""
import numpy as np
import scipy.linalg


def lu(a):
    return lambda: scipy.linalg.lu(a, p_indices=True)[2]


def solve(a, b):
    return lambda: np.linalg.solve(a, b)


def qr(a):
    return lambda: np.linalg.qr(a)[0]


def least_squares(a, b):
    return lambda: np.linalg.lstsq(a, b)[0]


def symmetric_eigen(a):
    return lambda: np.linalg.eigh(a)[0]


def symmetric_eigenvalues(a):
    return lambda: np.linalg.eigvalsh(a)


def svd(a):
    return lambda: np.linalg.svd(a)[1]


def cholesky(given):
    a = given @ given.T + np.eye(len(given))
    return lambda: np.linalg.cholesky(a)
