"""The twins of statistics.js."""
import math

import numpy as np


def correlation(table):
    scores = (table - table.mean(0)) / table.std(0)
    return scores.T @ scores / len(table)


def k_means(points, k, steps):
    centres = points[:k].copy()
    for _ in range(steps):
        nearest = ((points[:, None] - centres) ** 2).sum(2).argmin(1)
        members = (nearest[:, None] == np.arange(k)).astype(float)
        centres = members.T @ points / members.sum(0)[:, None]
    return centres


def bootstrap(sample, draws):
    resamples, n = draws.shape
    estimates = np.zeros(resamples)
    for i in range(resamples):
        resample = sample[(draws[i] * n).astype(int)]
        estimates[i] = resample.std() / resample.mean()
    return np.quantile(estimates, [0.025, 0.975])


def softmax(scores):
    raised = np.exp(scores - scores.max(-1, keepdims=True))
    return raised / raised.sum(-1, keepdims=True)


def network(samples, first, second, batch):
    rate, classes = 0.1 / batch, second.shape[1]
    labels = (samples[:, :classes].argmax(1)[:, None] == np.arange(classes)).astype(np.float32)
    w1, w2 = 0.2 * (first - 0.5), 0.2 * (second - 0.5)
    b1, b2 = np.zeros(w1.shape[1], np.float32), np.zeros(classes, np.float32)
    for start in range(0, len(samples), batch):
        x = samples[start : start + batch]
        hidden = np.tanh(x @ w1 + b1)
        error = softmax(hidden @ w2 + b2) - labels[start : start + batch]
        back = (error @ w2.T) * (1 - hidden**2)
        w2 -= rate * (hidden.T @ error)
        b2 -= rate * error.sum(0)
        w1 -= rate * (x.T @ back)
        b1 -= rate * back.sum(0)
    return w1


def attention(queries, keys, values):
    return softmax(queries @ keys.swapaxes(1, 2) / math.sqrt(keys.shape[2])) @ values
