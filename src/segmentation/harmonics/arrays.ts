import { ShapeError, wrap, type Expr, type NdArray } from '../../array/index.js';
import { showShape } from '../../core/view.js';
import { checkArray } from '../labels/input.js';
import { checkBandwidth } from './indices.js';
import type { Interleaved } from './sphere-grid.js';

/**
 * The B² coefficients of a series of bandwidth B, in the order of {@link linearIndex}. The harmonics are complex and
 * orthonormal, with the Condon–Shortley sign, and their pole lies along axis 0 (z) of a volume.
 *
 * @category Spherical harmonics
 */
export type FrequencyArray = NdArray<'c128', 1>;

/**
 * Samples on the 2B × 2B grid of bandwidth B: rows go from pole to pole, columns round the axis.
 *
 * @category Spherical harmonics
 */
export type SpatialArray = NdArray<'c128', 2>;

/**
 * Coefficients as an argument: a {@link FrequencyArray}, or an expression that gives one.
 *
 * @category Spherical harmonics
 */
export type Coefficients = Expr<'c64' | 'c128', 1>;

const interleavedOf = (x: Expr): Interleaved => x.cast('c128').toTypedArray();

export function coefficientsOf(x: Coefficients): Interleaved {
  checkArray(x, 'the coefficients');
  const bandwidth = Math.sqrt(x.size);
  if (x.shape.length !== 1 || !Number.isInteger(bandwidth) || bandwidth === 0) {
    throw new ShapeError(`coefficients have the shape [B * B] for a bandwidth B, not ${showShape(x.shape)}`);
  }
  checkBandwidth(bandwidth);
  return interleavedOf(x);
}

export function samplesOf(x: Expr): Interleaved {
  checkArray(x, 'the samples');
  const [rows, columns] = x.shape;
  if (x.shape.length !== 2 || rows !== columns || rows % 2 !== 0 || rows === 0) {
    throw new ShapeError(`samples have the shape [2B, 2B] for a bandwidth B, not ${showShape(x.shape)}`);
  }
  checkBandwidth(rows / 2);
  return interleavedOf(x);
}

export const frequencyArray = (values: Interleaved): FrequencyArray => wrap(values, [values.length / 2], 'c128');

export function spatialArray(values: Interleaved): SpatialArray {
  const side = Math.sqrt(values.length / 2);
  return wrap(values, [side, side], 'c128');
}

export function realGrid(values: Float64Array): NdArray<'f64', 2> {
  const side = Math.sqrt(values.length);
  return wrap(values, [side, side]);
}
