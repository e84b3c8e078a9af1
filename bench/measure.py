"""Times scikit-image's regionprops_table on the arrays that measure.js saved."""
import json
import sys
import time

import numpy as np
from skimage.measure import regionprops_table

labels, image = (np.load(f"{sys.argv[1]}/{name}.npy") for name in ("labels", "image"))
PLAIN = ["label", "area", "centroid", "bbox", "intensity_mean", "intensity_min", "intensity_max"]
REST = ["intensity_std", "centroid_weighted", "axis_major_length", "axis_minor_length", "eccentricity"]
REST += ["perimeter_crofton", "solidity", "feret_diameter_max"]


def median(mask, values):
    return np.median(values[mask])


def milliseconds(**options):
    start = time.perf_counter()
    regionprops_table(labels, image, **options)
    return 1000 * (time.perf_counter() - start)


same = milliseconds(properties=PLAIN + REST, extra_properties=[median])
json.dump({"the same properties": same, "area, centroid, box, mean, least and greatest alone": milliseconds(properties=PLAIN)}, sys.stdout)
