"""Times SciPy on the jobs of splines.js. Reads the sizes as JSON, and prints milliseconds as JSON."""
import json
import sys
import time

import numpy as np
from scipy import ndimage

jobs = json.loads(sys.argv[1])
random = np.random.default_rng(1)
large = random.random((jobs["large"],) * 3, dtype=np.float32)


def milliseconds(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


work = {
    "resize": lambda: ndimage.zoom(large, 2, order=3, mode="mirror"),
    "prefilter": lambda: ndimage.spline_filter(large, 3, output=np.float32, mode="mirror"),
}
print(json.dumps({name: milliseconds(job) for name, job in work.items()}))
