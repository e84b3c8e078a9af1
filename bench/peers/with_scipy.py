"""scipy.ndimage, with output=, and temporaries as in with_numpy.py."""
import numpy as np
from scipy import ndimage


def filtering(apply, job, *parameters):
    x, r = job.input(0), job.output()
    return lambda: apply(x, *parameters, output=r, mode='mirror')


def gaussian(job):
    return filtering(ndimage.gaussian_filter, job, 2)


def deriche(job):
    """SciPy has no recursive smoother: this is what its users would call instead."""
    return filtering(ndimage.gaussian_filter, job, 8)


def localSum(job):
    """The mean, which the benchmark scales outside the timing."""
    return filtering(ndimage.uniform_filter, job, 9)


def laplacian(job):
    return filtering(ndimage.laplace, job)


def blobs(job):
    x, r = job.input(0), job.output()
    narrow, wide = np.empty(job.shape, job.float), np.empty(job.shape, job.float)

    def run():
        ndimage.gaussian_filter(x, 1, output=narrow, mode='mirror')
        ndimage.gaussian_filter(x, 2, output=wide, mode='mirror')
        return np.greater(np.subtract(narrow, wide, narrow), 0.02 * job.full_scale, r)

    return run
