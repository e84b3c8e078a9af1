"""The difference of Gaussians from Zarr to Zarr, by Dask's map_overlap with SciPy on two threads.

Usage: dask_blocks.py INPUT OUTPUT BLOCK_EXTENT...
"""
import json
import re
import sys
import time
from pathlib import Path

import dask
import dask.array as da
import zarr
from scipy import ndimage


def difference_of_gaussians(x):
    narrow = ndimage.gaussian_filter(x, 1, mode='mirror')
    narrow -= ndimage.gaussian_filter(x, 2, mode='mirror')
    return narrow


def peak_mib():
    status = Path('/proc/self/status')
    return int(re.search(r'VmHWM:\s*(\d+)', status.read_text())[1]) / 1024 if status.exists() else None


source, destination, *block = sys.argv[1:]
start = time.perf_counter()
[stored] = zarr.open_group(source, mode='r').array_values()
x = da.from_zarr(stored, chunks=tuple(map(int, block)))
output = zarr.create_array(destination, shape=x.shape, chunks=stored.chunks, dtype=x.dtype, compressors=None)
result = x.map_overlap(difference_of_gaussians, depth=8, boundary='none', dtype=x.dtype)
da.store(result, output, lock=False, scheduler='threads', num_workers=2)
print(json.dumps({'ms': 1000 * (time.perf_counter() - start), 'peak': peak_mib(), 'version': dask.__version__}))
