"""The twins of resampling.js."""
import numpy as np
from scipy import ndimage

ROTATION = np.array([[0.36, 0.48, -0.8], [-0.8, 0.6, 0], [0.48, 0.64, 0.6]])


def scattered(x, unit):
    points = np.ascontiguousarray(unit.T, float) * (len(x) - 1)
    return lambda: ndimage.map_coordinates(x, points, order=3, mode='mirror')


def rotated(x, order):
    return lambda: ndimage.affine_transform(x, ROTATION, order=order, mode='mirror')
