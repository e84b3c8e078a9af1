/* What the factorisations work on: a strided view of doubles, real or complex, that costs next to nothing to make. */
import { fromStrided, zeros, type NdArray } from '../../array/index.js';

export class Matrix {
  constructor(
    readonly data: Float64Array,
    readonly at: number,
    readonly rows: number,
    readonly columns: number,
    /** The steps to the next row and to the next column. */
    readonly down: number,
    readonly across: number,
    /** The step from a real part to its imaginary part, or 0 in a real matrix. */
    readonly toImaginary: number,
    /** -1 if the view is the conjugate of what is stored. */
    readonly sign: number,
  ) {}

  get isComplex(): boolean {
    return this.toImaginary !== 0;
  }

  block(row: number, column: number, rows = this.rows - row, columns = this.columns - column): Matrix {
    const { down, across } = this;
    const at = this.at + row * down + column * across;
    return new Matrix(this.data, at, rows, columns, down, across, this.toImaginary, this.sign);
  }

  row(index: number): Matrix {
    return this.block(index, 0, 1);
  }

  column(index: number, from = 0): Matrix {
    return this.block(from, index, this.rows - from, 1);
  }

  transposed(sign = this.sign): Matrix {
    return new Matrix(this.data, this.at, this.columns, this.rows, this.across, this.down, this.toImaginary, sign);
  }

  adjoint(): Matrix {
    return this.transposed(-this.sign);
  }

  realPart(): Matrix {
    return this.isComplex
      ? new Matrix(this.data, this.at, this.rows, this.columns, this.down, this.across, 0, 1)
      : this;
  }

  /** As it is stored: the caller applies `sign`. */
  imaginaryPart(): Matrix {
    return new Matrix(this.data, this.at + this.toImaginary, this.rows, this.columns, this.down, this.across, 0, 1);
  }

  re(row: number, column = 0): number {
    return this.data[this.at + row * this.down + column * this.across];
  }

  im(row: number, column = 0): number {
    return this.isComplex
      ? this.sign * this.data[this.at + this.toImaginary + row * this.down + column * this.across]
      : 0;
  }

  abs(row: number, column = 0): number {
    return this.isComplex ? Math.hypot(this.re(row, column), this.im(row, column)) : Math.abs(this.re(row, column));
  }

  set(row: number, column: number, re: number, im = 0): void {
    const at = this.at + row * this.down + column * this.across;
    this.data[at] = re;
    if (this.isComplex) this.data[at + this.toImaginary] = this.sign * im;
  }

  /** The real part, as an array of the language. */
  toArray(): NdArray<'f64', 2> {
    return fromStrided({
      data: this.data,
      offset: this.at,
      shape: [this.rows, this.columns] as [number, number],
      stride: [this.down, this.across],
    });
  }
}

/** From this many entries, a statement of the language is faster than a loop. */
const manyEntries = 2 ** 13;
/** From this length, a contiguous line is copied by moving memory. */
export const longLine = 64;
const slabLength = 524_288;
/**
 * All but the largest matrices are cut from one slab. Making a typed array takes longer than the arithmetic of a small
 * one, and fresh pages take as long as that of a middling one.
 */
let slab: Float64Array | undefined;
let slabUsed = 0;

/** Lets new matrices take the memory of all earlier ones, which must no longer be in use. */
export function recycleMatrices(): void {
  slabUsed = 0;
}

/** Zeros, column by column. */
export function newMatrix(rows: number, columns: number, isComplex = false): Matrix {
  // Columns a large power of two apart would fight for the same cache sets.
  const pitch = rows % 64 === 0 && columns > 1 ? rows + 8 : rows;
  const plane = Math.max(1, pitch * columns);
  const length = isComplex ? 2 * plane : plane;
  const toImaginary = isComplex ? plane : 0;
  if (length > slabLength / 4)
    return new Matrix(zeros([length], 'f64').toTypedArray(), 0, rows, columns, 1, pitch, toImaginary, 1);
  if (!slab || slabUsed + length > slabLength) [slab, slabUsed] = [new Float64Array(slabLength), 0];
  slab.fill(0, slabUsed, (slabUsed += length));
  return new Matrix(slab, slabUsed - length, rows, columns, 1, pitch, toImaginary, 1);
}

export function identity(rows: number, columns: number, isComplex = false): Matrix {
  const result = newMatrix(rows, columns, isComplex);
  for (let i = Math.min(rows, columns); i-- > 0;) result.set(i, i, 1);
  return result;
}

export function columnOf(values: ArrayLike<number>): Matrix {
  const result = newMatrix(values.length, 1);
  result.data.set(values, result.at);
  return result;
}

/** The parts of `target` become those of `source` times `factor`. Both are real. */
function copyPart(target: Matrix, source: Matrix, factor: number): void {
  const { data, rows, columns, down } = target;
  if (factor === 1 && down === 1 && source.down === 1 && rows >= longLine) {
    for (let j = 0, from = source.at; j < columns; j++, from += source.across)
      data.set(source.data.subarray(from, from + rows), target.at + j * target.across);
  } else if (factor === 1 && target.across === 1 && source.across === 1 && columns >= longLine) {
    copyPart(target.transposed(), source.transposed(), factor);
  } else if (rows * columns >= manyEntries) {
    target.toArray().assign(source.toArray().mul(factor));
  } else if (rows < columns) {
    copyPart(target.transposed(), source.transposed(), factor);
  } else {
    const { data: from, down: step } = source;
    for (let j = 0; j < columns; j++) {
      let p = target.at + j * target.across;
      let q = source.at + j * source.across;
      for (let i = 0; i < rows; i++, p += down, q += step) data[p] = factor * from[q];
    }
  }
}

/** Writes `factor · source`. A real source leaves the imaginary parts of the target as they are. */
export function copy(target: Matrix, source: Matrix, factor = 1): Matrix {
  copyPart(target.realPart(), source.realPart(), factor);
  if (source.isComplex && target.isComplex)
    copyPart(target.imaginaryPart(), source.imaginaryPart(), factor * source.sign * target.sign);
  return target;
}

export const copyOf = (source: Matrix, isComplex = source.isComplex): Matrix =>
  copy(newMatrix(source.rows, source.columns, isComplex), source);

/** The same, stored row by row. */
export const copyByRows = (source: Matrix): Matrix => copyOf(source.transposed()).transposed();

/** The columns with these indices, in a new matrix. */
export function columnsOf(source: Matrix, indices: readonly number[]): Matrix {
  const result = newMatrix(source.rows, indices.length, source.isComplex);
  indices.forEach((index, j) => copy(result.column(j), source.column(index)));
  return result;
}

export function scale(target: Matrix, re: number, im = 0): void {
  if (im === 0) return void copy(target, target, re);
  for (let j = 0; j < target.columns; j++) {
    for (let i = 0; i < target.rows; i++) {
      const x = target.re(i, j);
      const y = target.im(i, j);
      target.set(i, j, x * re - y * im, x * im + y * re);
    }
  }
}

function dividePart({ data, at, rows, columns, down, across }: Matrix, divisor: number): void {
  const step = columns === 1 ? down : across;
  for (let count = rows * columns, p = at; count > 0; count--, p += step) data[p] /= divisor;
}

/** Divides a row or column. Unlike a product with the reciprocal, this is exact where it can be, and stays in range. */
export function divide(line: Matrix, re: number, im = 0): void {
  const divisor = im === 0 ? re : Math.hypot(re, im);
  dividePart(line, divisor);
  if (line.isComplex) dividePart(line.imaginaryPart(), divisor);
  if (im !== 0) scale(line, re / divisor, -im / divisor);
}

/** The greatest magnitude of a real or imaginary part. It is NaN if one of them is. */
export function largest(a: Matrix): number {
  if (a.isComplex) return Math.max(largest(a.realPart()), largest(a.imaginaryPart()));
  if (a.rows * a.columns >= manyEntries) return a.toArray().abs().max();
  let most = 0;
  for (let j = 0; j < a.columns; j++) for (let i = 0; i < a.rows; i++) most = Math.max(most, Math.abs(a.re(i, j)));
  return most;
}

/** A power of two near the greatest entry. Dividing by it is exact, and keeps squares in range. */
export const unitOf = (a: Matrix): number => 2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(largest(a)))));

function sumOfSquares(a: Matrix, factor: number): number {
  if (a.isComplex) return sumOfSquares(a.realPart(), factor) + sumOfSquares(a.imaginaryPart(), factor);
  const { data, rows, down } = a;
  let sum = 0;
  for (let j = 0; j < a.columns; j++) {
    let own = 0;
    for (let i = 0, p = a.at + j * a.across; i < rows; i++, p += down) {
      const entry = factor * data[p];
      own += entry * entry;
    }
    sum += own;
  }
  return sum;
}

/** The root of the sum of all squares, also where those are out of range. */
export function lengthOf(a: Matrix): number {
  const sum = sumOfSquares(a, 1);
  if (sum > 1e-250 && sum < Infinity) return Math.sqrt(sum);
  const unit = unitOf(a);
  return Math.sqrt(sumOfSquares(a, 1 / unit)) * unit;
}

/** Sets rows `from` up to `to` of one column to zero. The column must be contiguous. */
export function clear(a: Matrix, column: number, from: number, to: number): void {
  const top = a.at + column * a.across;
  a.data.fill(0, top + from, top + to);
  if (a.isComplex) a.data.fill(0, top + a.toImaginary + from, top + a.toImaginary + to);
}

/** Turns two columns of a real matrix: `p` becomes `cos · p + sin · q`. */
export function rotateColumns(a: Matrix, p: number, q: number, cos: number, sin: number): void {
  const { data, down } = a;
  for (let count = a.rows, i = a.at + p * a.across, j = a.at + q * a.across; count > 0; count--, i += down, j += down) {
    const first = data[i];
    data[i] = cos * first + sin * data[j];
    data[j] = cos * data[j] - sin * first;
  }
}
