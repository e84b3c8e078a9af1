"""The twins of particles.js."""
import numpy as np


def n_body(start, masses, steps):
    dt = 1e-4
    position, velocity = start.copy(), np.zeros_like(start)
    for _ in range(steps):
        apart = position[None] - position[:, None]
        squared = (apart**2).sum(2) + 0.01
        pull = masses / (squared * np.sqrt(squared))
        velocity += dt * (apart * pull[..., None]).sum(1)
        position += dt * velocity
    return position


def lennard_jones(unit):
    n = len(unit)
    box = 2 * np.cbrt(n)
    position, force = unit * box, np.zeros_like(unit)
    for i in range(n - 1):
        apart = position[i + 1 :] - position[i]
        apart -= box * np.round(apart / box)
        squared = np.maximum((apart**2).sum(1), 0.8)
        sixth = squared**-3
        pair = apart * (24 * sixth * (2 * sixth - 1) / squared)[:, None]
        force[i] -= pair.sum(0)
        force[i + 1 :] += pair
    return force


def particle_in_cell(places, speeds, cells, steps):
    dt = 0.1
    x, v = places * cells, speeds - 0.5
    for _ in range(steps):
        left = np.floor(x).astype(int)
        right = (left + 1) % cells
        share = x - left
        density = np.bincount(left, 1 - share, cells) + np.bincount(right, share, cells)
        charge = np.cumsum(density / density.mean() - 1)
        field = charge - charge.mean()
        v += dt * (field[left] * (1 - share) + field[right] * share)
        x = (x + dt * v) % cells
    return v
