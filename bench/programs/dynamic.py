"""The twins of dynamic.js."""
import numpy as np


def floyd_warshall(lengths):
    distance = lengths.copy()
    for k in range(len(distance)):
        distance = np.minimum(distance, distance[:, k, None] + distance[k])
    return distance


def knapsack(sizes, values, capacity):
    best = np.zeros(capacity + 1)
    for size, value in zip(sizes, values):
        weight = 1 + int(size * capacity / 10)
        best[weight:] = np.maximum(best[weight:], best[:-weight] + value)
    return best


def viterbi(transitions, emissions):
    length = len(emissions)
    previous = np.zeros(emissions.shape, int)
    scores = emissions[0]
    for t in range(1, length):
        candidates = scores[:, None] + transitions
        previous[t] = candidates.argmax(0)
        scores = candidates.max(0) + emissions[t]
    path = np.zeros(length, int)
    path[-1] = scores.argmax()
    for t in range(length - 1, 0, -1):
        path[t - 1] = previous[t, path[t]]
    return path
