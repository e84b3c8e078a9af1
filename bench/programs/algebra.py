"""The twins of algebra.js."""
import numpy as np


def dominant(noise):
    return noise + len(noise) * np.eye(len(noise))


def lu(noise):
    a = dominant(noise)
    for k in range(len(a) - 1):
        a[k + 1 :, k] /= a[k, k]
        a[k + 1 :, k + 1 :] -= np.outer(a[k + 1 :, k], a[k, k + 1 :])
    return a


def gram_schmidt(columns):
    q = columns - 0.5
    for k in range(q.shape[1]):
        column, rest = q[:, k], q[:, k + 1 :]
        column /= np.linalg.norm(column)
        rest -= np.outer(column, column @ rest)
    return q


def cholesky(noise):
    a = dominant((noise + noise.T) / 2)
    l = np.zeros_like(a)
    for j in range(len(a)):
        column = a[j:, j] - l[j:, :j] @ l[j, :j]
        l[j:, j] = column / np.sqrt(column[0])
    return l


def conjugate_gradients(b, steps):
    index = np.arange(len(b), dtype=float)
    a = np.exp(np.abs(index[:, None] - index) / -8)
    x, r, p = np.zeros_like(b), b.copy(), b.copy()
    residual = r @ r
    for _ in range(steps):
        ap = a @ p
        alpha = residual / (p @ ap)
        x += alpha * p
        r -= alpha * ap
        new = r @ r
        p = r + (new / residual) * p
        residual = new
    return x
