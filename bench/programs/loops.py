"""The Numba twins of the programs that are natural as loops."""
import math

import numpy as np
from numba import njit

from .finance import RATE, VOLATILITY

compiled = njit(cache=True, error_model='numpy')


@compiled
def jacobi(start, steps):
    u, new = start.copy(), start.copy()
    n, m = u.shape
    for _ in range(steps):
        for i in range(1, n - 1):
            for j in range(1, m - 1):
                new[i, j] = 0.25 * (u[i - 1, j] + u[i + 1, j] + u[i, j - 1] + u[i, j + 1])
            new[i, 0], new[i, -1] = new[i, 1], new[i, -2]
        new[0], new[-1] = 1, 0
        u, new = new, u
    return u


@compiled
def heat(start, steps):
    u, new = start.copy(), start.copy()
    for _ in range(steps):
        for i in range(1, u.shape[0] - 1):
            for j in range(1, u.shape[1] - 1):
                for k in range(1, u.shape[2] - 1):
                    around = u[i - 1, j, k] + u[i + 1, j, k] + u[i, j - 1, k] + u[i, j + 1, k] + u[i, j, k - 1] + u[i, j, k + 1]
                    new[i, j, k] = u[i, j, k] + 0.125 * (around - 6 * u[i, j, k])
        u, new = new, u
    return u


@compiled
def fdtd(start, steps):
    ex, ey, hz = np.zeros_like(start), np.zeros_like(start), start.copy()
    n, m = hz.shape
    for step in range(steps):
        ey[0] = math.sin(0.1 * step)
        for i in range(1, n):
            for j in range(m):
                ey[i, j] -= 0.5 * (hz[i, j] - hz[i - 1, j])
        for i in range(n):
            for j in range(1, m):
                ex[i, j] -= 0.5 * (hz[i, j] - hz[i, j - 1])
        for i in range(n - 1):
            for j in range(m - 1):
                hz[i, j] -= 0.7 * (ex[i, j + 1] - ex[i, j] + ey[i + 1, j] - ey[i, j])
    return hz


@compiled
def burgers(start, steps):
    u, new = start + 1, np.empty_like(start)
    for _ in range(steps):
        for i in range(1, len(u)):
            new[i] = u[i] - 0.2 * u[i] * (u[i] - u[i - 1])
        new[0] = new[-1]
        u, new = new, u
    return u


@compiled
def life(start, steps):
    cells = (start > 0.6).astype(np.uint8)
    new = np.empty_like(cells)
    n, m = cells.shape
    for _ in range(steps):
        for i in range(n):
            above, row, below = cells[i - 1], cells[i], cells[i + 1 - n]
            for j in range(m):
                left, right = j - 1, j + 1 - m
                count = above[left] + above[j] + above[right] + row[left] + row[right] + below[left] + below[j] + below[right]
                new[i, j] = (count == 3) | ((row[j] == 1) & (count == 2))
        cells, new = new, cells
    return cells


@compiled
def n_body(start, masses, steps):
    dt = 1e-4
    position, velocity = start.copy(), np.zeros_like(start)
    for _ in range(steps):
        for i in range(len(masses)):
            ax = ay = az = 0.0
            for j in range(len(masses)):
                dx, dy, dz = position[j, 0] - position[i, 0], position[j, 1] - position[i, 1], position[j, 2] - position[i, 2]
                squared = dx * dx + dy * dy + dz * dz + 0.01
                pull = masses[j] / (squared * math.sqrt(squared))
                ax, ay, az = ax + dx * pull, ay + dy * pull, az + dz * pull
            velocity[i, 0] += dt * ax
            velocity[i, 1] += dt * ay
            velocity[i, 2] += dt * az
        position += dt * velocity
    return position


@compiled
def lennard_jones(unit):
    n = len(unit)
    box = 2 * np.cbrt(n)
    position, force, apart = unit * box, np.zeros_like(unit), np.empty(3)
    for i in range(n - 1):
        for j in range(i + 1, n):
            for axis in range(3):
                direct = position[j, axis] - position[i, axis]
                apart[axis] = direct - box * np.rint(direct / box)
            squared = max(apart[0] ** 2 + apart[1] ** 2 + apart[2] ** 2, 0.8)
            sixth = 1 / squared**3
            strength = 24 * sixth * (2 * sixth - 1) / squared
            for axis in range(3):
                force[i, axis] -= strength * apart[axis]
                force[j, axis] += strength * apart[axis]
    return force


@compiled
def particle_in_cell(places, speeds, cells, steps):
    dt = 0.1
    x, v = places * cells, speeds - 0.5
    for _ in range(steps):
        density = np.zeros(cells)
        for place in x:
            left = int(place)
            density[left] += 1 - (place - left)
            density[(left + 1) % cells] += place - left
        charge = np.cumsum(density / density.mean() - 1)
        field = charge - charge.mean()
        for i in range(len(x)):
            left = int(x[i])
            share = x[i] - left
            v[i] += dt * (field[left] * (1 - share) + field[(left + 1) % cells] * share)
            x[i] = (x[i] + dt * v[i]) % cells
    return v


@compiled
def lu(noise):
    n = len(noise)
    a = noise + n * np.eye(n)
    for k in range(n - 1):
        pivot_row = a[k, k + 1 :]
        for i in range(k + 1, n):
            a[i, k] /= a[k, k]
            factor, row = a[i, k], a[i, k + 1 :]
            for j in range(len(row)):
                row[j] -= factor * pivot_row[j]
    return a


@compiled
def cholesky(noise):
    n = len(noise)
    l = np.zeros_like(noise)
    for i in range(n):
        for j in range(i + 1):
            rest = (noise[i, j] + noise[j, i]) / 2
            for k in range(j):
                rest -= l[i, k] * l[j, k]
            l[i, j] = math.sqrt(rest + n) if i == j else rest / l[j, j]
    return l


@compiled
def normal_cdf(x):
    t = 1 / (1 + 0.2316419 * abs(x))
    series = ((((1.330274429 * t - 1.821255978) * t + 1.781477937) * t - 0.356563782) * t + 0.31938153) * t
    tail = math.exp(x * x / -2) / math.sqrt(2 * math.pi) * series
    return 1 - tail if x > 0 else tail


@compiled
def black_scholes(spots, strikes, terms):
    calls = np.empty_like(spots)
    for i in range(len(calls)):
        spot, strike, years = 50 * spots[i] + 75, 50 * strikes[i] + 75, 2 * terms[i] + 0.25
        spread = VOLATILITY * math.sqrt(years)
        d1 = (math.log(spot / strike) + (RATE + VOLATILITY**2 / 2) * years) / spread
        calls[i] = spot * normal_cdf(d1) - strike * math.exp(-RATE * years) * normal_cdf(d1 - spread)
    return calls


@compiled
def binomial_tree(steps):
    up, growth = math.exp(VOLATILITY / math.sqrt(steps)), math.exp(RATE / steps)
    chance = (growth - 1 / up) / (up - 1 / up)
    prices = 100 * up ** (2.0 * np.arange(steps + 1) - steps)
    values = np.maximum(100 - prices, 0)
    for width in range(steps, 0, -1):
        for i in range(width):
            prices[i] *= up
            values[i] = max((chance * values[i + 1] + (1 - chance) * values[i]) / growth, 100 - prices[i])
    return values[0]


@compiled
def floyd_warshall(lengths):
    distance = lengths.copy()
    n = len(distance)
    for k in range(n):
        for i in range(n):
            first_leg = distance[i, k]
            for j in range(n):
                distance[i, j] = min(distance[i, j], first_leg + distance[k, j])
    return distance


@compiled
def knapsack(sizes, values, capacity):
    best = np.zeros(capacity + 1)
    for size, value in zip(sizes, values):
        weight = 1 + int(size * capacity / 10)
        for room in range(capacity, weight - 1, -1):
            best[room] = max(best[room], best[room - weight] + value)
    return best


@compiled
def viterbi(transitions, emissions):
    length, states = emissions.shape
    previous = np.zeros((length, states), np.int64)
    scores, new = emissions[0].copy(), np.empty(states)
    for t in range(1, length):
        for to in range(states):
            best, origin = -np.inf, 0
            for state in range(states):
                score = scores[state] + transitions[state, to]
                if score > best:
                    best, origin = score, state
            new[to], previous[t, to] = best + emissions[t, to], origin
        scores, new = new, scores
    path = np.zeros(length, np.int64)
    path[-1] = scores.argmax()
    for t in range(length - 1, 0, -1):
        path[t - 1] = previous[t, path[t]]
    return path


@compiled
def mandelbrot(n, steps):
    counts = np.zeros((n, n), np.int32)
    columns = np.linspace(-2, 0.5, n)
    for i, cy in enumerate(np.linspace(-1.25, 1.25, n)):
        for j, cx in enumerate(columns):
            x, y, count = 0.0, 0.0, 0
            while count < steps and x * x + y * y <= 4:
                x, y, count = x * x - y * y + cx, 2 * x * y + cy, count + 1
            counts[i, j] = count
    return counts
