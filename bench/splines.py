"""Times SciPy on the jobs of splines.js. Reads the sizes as JSON, and prints milliseconds as JSON."""
import json
import sys
import time

import numpy as np
from scipy import ndimage

jobs = json.loads(sys.argv[1])
random = np.random.default_rng(1)
large, small = (random.random((jobs[name],) * 3, dtype=np.float32) for name in ("large", "small"))
points = random.random((3, jobs["points"])) * (jobs["small"] - 1)


def milliseconds(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


work = {
    "resize": lambda: ndimage.zoom(large, 2, order=3, mode="mirror"),
    "prefilter": lambda: ndimage.spline_filter(large, 3, output=np.float32, mode="mirror"),
    "sample": lambda: ndimage.map_coordinates(small, points, order=3, mode="mirror"),
    "affine, cubic": lambda: ndimage.affine_transform(small, jobs["rotation"], order=3, mode="grid-constant"),
    "affine, linear": lambda: ndimage.affine_transform(small, jobs["rotation"], order=1, mode="grid-constant"),
}
print(json.dumps({name: milliseconds(job) for name, job in work.items()}))
