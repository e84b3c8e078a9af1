"""The twins of images.js."""
import numpy as np


def crops(image, boxes):
    table = np.zeros((len(boxes), 4))
    for k, box in enumerate(boxes.tolist()):
        top, left = int(box[0] * (image.shape[0] - 64)), int(box[1] * (image.shape[1] - 64))
        height, width = 8 + int(box[2] * 56), 8 + int(box[3] * 56)
        crop = image[top : top + height, left : left + width]
        mask = crop > crop.mean()
        area = np.count_nonzero(mask)
        table[k, 0] = area
        table[k, 1] = crop[mask].mean()
        table[k, 2] = top + (mask.sum(1) * np.arange(height)).sum() / area
        table[k, 3] = left + (mask.sum(0) * np.arange(width)).sum() / area
    return table


def mandelbrot(n, steps):
    cx, cy = np.linspace(-2, 0.5, n), np.linspace(-1.25, 1.25, n)[:, None]
    x, y, counts = np.zeros((n, n)), np.zeros((n, n)), np.zeros((n, n), np.int32)
    for _ in range(steps):
        inside = x * x + y * y <= 4
        counts += inside
        x, y = np.where(inside, x * x - y * y + cx, x), np.where(inside, 2 * x * y + cy, y)
    return counts
