/*
 * The step that joins two halves in divide and conquer: the eigenproblem of a diagonal matrix plus z zᵀ. Its values are
 * the roots of 1 + Σ zⱼ² / (dⱼ - λ). For singular values, d and λ stand for squares. The vectors are those of a nearby
 * z for which the computed roots are exact (Gu and Eisenstat), and so are orthogonal however close the roots are.
 */
import { ConvergenceError } from '../../core/errors.js';
import { range } from '../../core/view.js';
import { columnsOf, copy, lengthOf, newMatrix, rotateColumns, scale, type Matrix } from './matrix.js';
import { product } from './multiply.js';

const mostSteps = 500;
/** Two roundings, in a problem of norm near 1. */
const negligible = 4.5e-16;
/** Stands in for a zero that cannot be set aside. */
const nearlyZero = 1e-50;

/**
 * Root `index`, as an offset from the nearer pole, which keeps its distances from all poles accurate.
 * `gaps` gets each pole less that nearer one.
 */
function findRoot(
  poles: Float64Array,
  z: Float64Array,
  areSquared: boolean,
  index: number,
  gaps: Float64Array,
): { origin: number; offset: number } {
  const count = poles.length;
  const isLast = index === count - 1;
  const measureFrom = (pole: number): void => {
    for (let j = 0; j < count; j++) gaps[j] = (poles[j] - pole) * (areSquared ? poles[j] + pole : 1);
  };
  let origin = index;
  measureFrom(poles[origin]);
  let low = 0;
  let high = isLast ? 2 * z.reduce((sum, entry) => sum + entry * entry, 0) : gaps[index + 1];
  let offset = high / 2;
  for (let step = 0; step < mostSteps; step++) {
    // The sums over the poles below and above the root, and their slopes.
    let below = 0;
    let belowSlope = 0;
    let above = 0;
    let aboveSlope = 0;
    for (let j = 0; j <= index; j++) {
      const ratio = z[j] / (gaps[j] - offset);
      below += ratio * z[j];
      belowSlope += ratio * ratio;
    }
    for (let j = count - 1; j > index; j--) {
      const ratio = z[j] / (gaps[j] - offset);
      above += ratio * z[j];
      aboveSlope += ratio * ratio;
    }
    const value = 1 + below + above;
    if (Math.abs(value) <= Number.EPSILON * (1 + above - below)) return { origin, offset };
    if (step === 0 && value < 0 && !isLast) {
      measureFrom(poles[++origin]);
      offset = -offset;
      high = 0;
    }
    if (value < 0) low = offset;
    else high = offset;

    // Each sum is modelled by a constant and one pole, which leaves a quadratic equation.
    const toBelow = gaps[index] - offset;
    const toAbove = isLast ? 0 : gaps[index + 1] - offset;
    const constant = value - toBelow * belowSlope - toAbove * aboveSlope;
    const belowWeight = toBelow * toBelow * belowSlope;
    const aboveWeight = toAbove * toAbove * aboveSlope;
    let next = belowWeight / constant;
    if (!isLast) {
      const gap = gaps[origin === index ? index + 1 : index];
      const last = gap * (origin === index ? belowWeight : aboveWeight);
      const middle = constant * gap + belowWeight + aboveWeight;
      const root = Math.sqrt(Math.abs(middle * middle - 4 * constant * last));
      next = middle > 0 ? (2 * last) / (middle + root) : (middle - root) / (2 * constant);
    }
    if (Math.abs(next - offset) <= Number.EPSILON * Math.abs(offset)) return { origin, offset };
    if (!(next > low && next < high)) next = (low + high) / 2;
    if (next === low || next === high) return { origin, offset };
    offset = next;
  }
  throw new ConvergenceError('the eigenvalues or singular values did not converge');
}

/** The roots for ascending poles, and the vectors as columns, not yet of length 1. */
function solveSecular(poles: Float64Array, z: Float64Array, areSquared: boolean): { roots: number[]; vectors: Matrix } {
  const count = poles.length;
  const vectors = newMatrix(count, count);
  const { data } = vectors;
  const gaps = new Float64Array(count);
  const nearby = new Float64Array(count).fill(-1);
  const roots = range(count).map((i) => {
    const { origin, offset } = findRoot(poles, z, areSquared, i, gaps);
    const pole = poles[i];
    for (let j = 0, at = vectors.at + i * vectors.across; j < count; j++, at++) {
      data[at] = gaps[j] - offset;
      nearby[j] *= j === i ? data[at] : data[at] / ((poles[j] - pole) * (areSquared ? poles[j] + pole : 1));
    }
    return areSquared ? Math.sqrt(poles[origin] ** 2 + offset) : poles[origin] + offset;
  });
  for (let j = 0; j < count; j++) nearby[j] = Math.sign(z[j]) * Math.sqrt(nearby[j]);
  for (let i = 0; i < count; i++)
    for (let j = 0, at = vectors.at + i * vectors.across; j < count; j++, at++) data[at] = nearby[j] / data[at];
  return { roots, vectors };
}

/**
 * The indices that still take part, in the given order. A value is final if its z is negligible, and of two equal values
 * a rotation makes one so.
 */
function deflate(
  order: readonly number[],
  values: Float64Array,
  z: Float64Array,
  rotate: (p: number, q: number, cos: number, sin: number) => void,
  kept = -1,
): number[] {
  const live: number[] = [];
  for (const q of order) {
    if (Math.abs(z[q]) <= negligible && q !== kept) continue;
    const p = live.at(-1);
    if (p === undefined || values[q] - values[p] > negligible) {
      live.push(q);
    } else {
      const length = Math.hypot(z[p], z[q]);
      rotate(p, q, z[p] / length, z[q] / length);
      z[p] = length;
    }
  }
  return live;
}

function picked(values: Float64Array, indices: readonly number[]): Float64Array {
  const result = new Float64Array(indices.length);
  indices.forEach((index, j) => (result[j] = values[index]));
  return result;
}

/** Replaces the `live` columns of `basis` by their combinations. */
function combine(basis: Matrix, live: readonly number[], vectors: Matrix): void {
  for (let i = 0; i < live.length; i++) scale(vectors.column(i), 1 / lengthOf(vectors.column(i)));
  const combined = product(columnsOf(basis, live), vectors);
  live.forEach((index, j) => copy(basis.column(index), combined.column(j)));
}

export const ascending = (values: ArrayLike<number>): number[] =>
  range(values.length).sort((p, q) => values[p] - values[q]);

/** Turns `values` and `basis` into the eigenvalues and vectors of basis (diag(values) + z zᵀ) basisᵀ, in no order. */
export function joinEigen(values: Float64Array, z: Float64Array, basis: Matrix): void {
  const live = deflate(ascending(values), values, z, (p, q, cos, sin) => rotateColumns(basis, p, q, cos, sin));
  const { roots, vectors } = solveSecular(picked(values, live), picked(z, live), false);
  live.forEach((index, j) => (values[index] = roots[j]));
  combine(basis, live, vectors);
}

/** The same for the singular values of u M vᵀ, where M is diag(values) with z in row `middle`, whose value is zero. */
export function joinSingular(values: Float64Array, z: Float64Array, middle: number, u: Matrix, v: Matrix): void {
  const rotate = (p: number, q: number, cos: number, sin: number): void => {
    rotateColumns(v, p, q, cos, sin);
    if (p !== middle) rotateColumns(u, p, q, cos, sin);
  };
  const live = deflate([middle, ...ascending(values).filter((j) => j !== middle)], values, z, rotate, middle);
  const isSingular = Math.abs(z[middle]) < nearlyZero;
  if (isSingular) z[middle] = nearlyZero;
  const poles = picked(values, live);
  const { roots, vectors } = solveSecular(poles, picked(z, live), true);
  live.forEach((index, j) => (values[index] = roots[j]));
  if (isSingular) values[middle] = 0;
  const left = newMatrix(live.length, live.length);
  for (let i = 0; i < live.length; i++)
    for (let j = 0; j < live.length; j++) left.set(j, i, j === 0 ? -1 : poles[j] * vectors.re(j, i));
  combine(u, live, left);
  combine(v, live, vectors);
}
