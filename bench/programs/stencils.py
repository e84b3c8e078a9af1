"""The twins of stencils.js."""
import math

import numpy as np


def jacobi(start, steps):
    u = start.copy()
    for _ in range(steps):
        u[1:-1, 1:-1] = 0.25 * (u[:-2, 1:-1] + u[2:, 1:-1] + u[1:-1, :-2] + u[1:-1, 2:])
        u[0] = 1
        u[-1] = 0
        u[:, 0] = u[:, 1]
        u[:, -1] = u[:, -2]
    return u


def heat(start, steps):
    u, new = start.copy(), start.copy()
    for _ in range(steps):
        centre = u[1:-1, 1:-1, 1:-1]
        around = (
            u[:-2, 1:-1, 1:-1] + u[2:, 1:-1, 1:-1]
            + u[1:-1, :-2, 1:-1] + u[1:-1, 2:, 1:-1]
            + u[1:-1, 1:-1, :-2] + u[1:-1, 1:-1, 2:]
        )
        new[1:-1, 1:-1, 1:-1] = centre + 0.125 * (around - 6 * centre)
        u, new = new, u
    return u


def fdtd(start, steps):
    ex, ey, hz = np.zeros_like(start), np.zeros_like(start), start.copy()
    for step in range(steps):
        ey[0] = math.sin(0.1 * step)
        ey[1:] -= 0.5 * (hz[1:] - hz[:-1])
        ex[:, 1:] -= 0.5 * (hz[:, 1:] - hz[:, :-1])
        hz[:-1, :-1] -= 0.7 * (ex[:-1, 1:] - ex[:-1, :-1] + ey[1:, :-1] - ey[:-1, :-1])
    return hz


def cavity(n, steps):
    dt, viscosity = 0.1, 0.5
    u, v, p = np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n))
    inner = np.s_[1:-1, 1:-1]

    def ddx(f):
        return (f[1:-1, 2:] - f[1:-1, :-2]) / 2

    def ddy(f):
        return (f[2:, 1:-1] - f[:-2, 1:-1]) / 2

    def around(f):
        return f[1:-1, 2:] + f[1:-1, :-2] + f[2:, 1:-1] + f[:-2, 1:-1]

    def change(f):
        return viscosity * (around(f) - 4 * f[inner]) - u[inner] * ddx(f) - v[inner] * ddy(f)

    u[-1] = 1
    for _ in range(steps):
        du, dv = change(u), change(v)
        u[inner] += dt * du
        v[inner] += dt * dv
        source = (ddx(u) + ddy(v)) / dt
        for _ in range(20):
            p[inner] = (around(p) - source) / 4
            p[:, 0] = p[:, 1]
            p[:, -1] = p[:, -2]
            p[0] = p[1]
            p[-1] = 0
        u[inner] -= dt * ddx(p)
        v[inner] -= dt * ddy(p)
    return u


def burgers(start, steps):
    u = start + 1
    for _ in range(steps):
        u[1:] -= 0.2 * u[1:] * (u[1:] - u[:-1])
        u[0] = u[-1]
    return u


def life(start, steps):
    cells = (start > 0.6).astype(np.uint8)
    for _ in range(steps):
        column = cells + np.roll(cells, 1, 0) + np.roll(cells, -1, 0)
        neighbours = column + np.roll(column, 1, 1) + np.roll(column, -1, 1) - cells
        cells = ((neighbours == 3) | ((cells == 1) & (neighbours == 2))).astype(np.uint8)
    return cells
