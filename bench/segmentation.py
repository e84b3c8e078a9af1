"""Times SciPy and scikit-image on the arrays that segmentation.js saved: FOLDER REPEATS."""

import json
import sys
import time

import numpy as np
from scipy import ndimage
from skimage.feature import peak_local_max
from skimage.filters import threshold_otsu
from skimage.segmentation import watershed

folder, repeats = sys.argv[1], int(sys.argv[2])
embryo, mask, heights, seeds = (np.load(f"{folder}/{name}.npy") for name in ("embryo", "mask", "heights", "seeds"))
image, image_diameter = np.load(f"{folder}/image.npy"), 28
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


def image_recipe():
    """The same steps for an image, with lengths in diameters."""
    smooth = ndimage.gaussian_filter(image.astype(np.float32), max(1, image_diameter / 16))
    inside = ndimage.binary_fill_holes(smooth > threshold_otsu(smooth))
    distance = ndimage.gaussian_filter(ndimage.distance_transform_edt(inside), image_diameter / 12)
    peaks = peak_local_max(distance, min_distance=image_diameter // 3, exclude_border=False)
    markers = np.zeros(image.shape, np.int32)
    markers[tuple(peaks.T)] = np.arange(1, len(peaks) + 1)
    return watershed(-distance, markers, mask=inside)


def best_time(work):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - start))
    return min(times)


jobs = {
    "segment": recipe,
    "segment an image": image_recipe,
    "distanceTransform": lambda: ndimage.distance_transform_edt(mask, sampling=spacing),
    "connectedComponents": lambda: ndimage.label(mask),
    "fillHoles": lambda: ndimage.binary_fill_holes(mask),
    "watershed in a mask": lambda: watershed(heights, seeds, mask=mask),
    "watershed": lambda: watershed(heights, seeds),
}
print(json.dumps({name: best_time(work) for name, work in jobs.items()}))
