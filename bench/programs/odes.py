"""The twins of odes.js."""
import numpy as np


def lorenz_slope(state):
    x, y, z = state
    return np.array([10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z])


def lorenz(steps):
    h = 2 / steps
    state = np.array([1.0, 1.0, 1.0])
    for _ in range(steps):
        k1 = lorenz_slope(state)
        k2 = lorenz_slope(state + h / 2 * k1)
        k3 = lorenz_slope(state + h / 2 * k2)
        k4 = lorenz_slope(state + h * k3)
        state = state + h / 6 * (k1 + 2 * k2 + 2 * k3 + k4)
    return state


def gravity(r):
    return r / -((r @ r) ** 1.5)


def kepler(steps):
    dt = 0.002
    orbit = np.zeros((steps, 3))
    position, velocity = np.array([1.0, 0, 0]), np.array([0, 1.1, 0.2])
    acceleration = gravity(position)
    for step in range(steps):
        position = position + dt * velocity + dt**2 / 2 * acceleration
        new = gravity(position)
        velocity = velocity + dt / 2 * (acceleration + new)
        acceleration = new
        orbit[step] = position
    return orbit
