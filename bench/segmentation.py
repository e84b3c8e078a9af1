"""Times SciPy and scikit-image on the arrays that segmentation.js saved: FOLDER REPEATS."""

import json
import sys
import time

import numpy as np
from scipy import ndimage
from skimage.filters import threshold_otsu
from skimage.segmentation import watershed

folder, repeats = sys.argv[1], int(sys.argv[2])
embryo, mask, heights, seeds = (np.load(f"{folder}/{name}.npy") for name in ("embryo", "mask", "heights", "seeds"))
spacing = np.array([1.75, 0.8, 0.8])


def recipe():
    """The usual steps: smooth, threshold, fill, and flood the distance from its peaks."""
    sigma, peak_radius, least_volume = 1.5 / spacing, np.round(3.0 / spacing).astype(int), 50
    smooth = ndimage.gaussian_filter(embryo.astype(np.float32), sigma, mode="nearest")
    inside = ndimage.binary_fill_holes(smooth > threshold_otsu(smooth))
    distance = ndimage.distance_transform_edt(inside, sampling=spacing)
    rounded = ndimage.gaussian_filter(distance, sigma, mode="nearest")
    peaks = (rounded == ndimage.maximum_filter(rounded, 2 * peak_radius + 1)) & inside
    labels = watershed(-distance, ndimage.label(peaks)[0], mask=inside)
    labels[(np.bincount(labels.ravel()) * spacing.prod() < least_volume)[labels]] = 0
    return labels


def best_time(work):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return min(times)


jobs = {
    "segment": recipe,
    "distanceTransform": lambda: ndimage.distance_transform_edt(mask, sampling=spacing),
    "connectedComponents": lambda: ndimage.label(mask),
    "fillHoles": lambda: ndimage.binary_fill_holes(mask),
    "watershed in a mask": lambda: watershed(heights, seeds, mask=mask),
    "watershed": lambda: watershed(heights, seeds),
}
print(json.dumps({name: best_time(work) for name, work in jobs.items()}))
