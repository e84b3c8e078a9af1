/**
 * Discrete Fourier transforms of any length, along any axes, with NumPy's conventions.
 *
 * @module ndfuse/fft
 */
export { fftFreq, fftShift, ifftShift, rfftFreq, type ShiftAxes } from './frequencies.js';
export { fastLength } from './lengths.js';
export { fftn, ifftn, irfftn, rfftn } from './many-axes.js';
export { fft, hfft, ifft, ihfft, irfft, rfft } from './one-axis.js';
export type { FftList, FftnOptions, FftNorm, FftOptions } from './options.js';
