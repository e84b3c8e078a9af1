"""The twins of fft.js."""
import numpy as np


def complex(re, im):
    z = re + 1j * im
    return lambda: np.fft.fftn(z).imag


def real(x):
    return lambda: np.fft.rfftn(x).imag


def large_kernel(x, kernel):
    from scipy import signal

    return lambda: signal.fftconvolve(x, kernel, 'same')
