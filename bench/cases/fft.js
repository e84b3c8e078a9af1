// Fourier transforms into a new array, and the filters that are built on them.
import { load, nd } from '../peers/build.js';

const { fftn, rfftn } = await load('./fft');
const { autoMethod, convolve } = await load('./filters');

export function complex(re, im) {
  const z = nd.complex(re, im).eval();
  return () => fftn(z).imag();
}

export const real = (x) => () => rfftn(x).imag();

export function largeKernel(x, kernel) {
  return () => convolve(x, kernel, { method: autoMethod, boundary: 'value' }).eval();
}
