"""OpenCV on one thread, with dst=. It filters planes, so a volume takes one call for each and one across them."""
import cv2
import numpy as np

cv2.setNumThreads(1)


def gaussian(job):
    x, r = job.input(0), job.output()
    t = np.empty_like(r)
    weights = cv2.getGaussianKernel(17, 2)
    as_rows = (len(x), -1)

    def run():
        for plane, smoothed in zip(x, t):
            cv2.sepFilter2D(plane, -1, weights, weights, dst=smoothed)
        cv2.sepFilter2D(t.reshape(as_rows), -1, np.ones(1), weights, dst=r.reshape(as_rows))
        return r

    return run
