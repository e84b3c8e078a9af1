/* QR iterations, which bring a Hessenberg matrix of norm near 1 to triangular form and collect the basis in which it is so. */
import { ConvergenceError } from '../../core/errors.js';
import type { Matrix } from './matrix.js';

const mostSteps = 600;
/** After this many steps, small values no longer get more accuracy than the large ones have. */
const patientSteps = 60;
/** Every so many steps, an arbitrary shift breaks a cycle. */
const stepsPerKick = 10;

/** Calls `step` on the last block with no zero below its diagonal, until none has more than `finalSide` rows. */
function iterate(h: Matrix, finalSide: number, step: (first: number, last: number, kick: number) => void): void {
  for (let last = h.rows - 1, steps = 0; last > 0;) {
    const floor = steps < patientSteps ? 1e-140 : Number.EPSILON;
    const isLinked = (k: number): boolean =>
      h.abs(k, k - 1) > floor + (Number.EPSILON / 2) * (h.abs(k, k) + h.abs(k - 1, k - 1));
    let first = last;
    while (first > 0 && isLinked(first)) first--;
    if (first > 0) h.set(first, first - 1, 0);
    if (last - first < finalSide) {
      last = first - 1;
      steps = 0;
    } else if (++steps > mostSteps) {
      throw new ConvergenceError('the eigenvalues did not converge');
    } else {
      const kick = h.abs(last, last - 1) + (last - first > 1 ? h.abs(last - 1, last - 2) : 0);
      step(first, last, steps % stepsPerKick === 0 ? kick * (1 + Math.sin(steps) / 2) : 0);
    }
  }
}

/** Applies I - τ (1, y, z) (1, y, z)ᵀ to the three columns of a real block, or the same without z to two. */
function reflectColumns({ data, at, rows, columns, down, across }: Matrix, tau: number, y: number, z: number): void {
  for (let i = 0, p = at; i < rows; i++, p += down) {
    const q = p + across;
    const sum = tau * (data[p] + y * data[q] + (columns === 3 ? z * data[q + across] : 0));
    data[p] -= sum;
    data[q] -= sum * y;
    if (columns === 3) data[q + across] -= sum * z;
  }
}

/**
 * Francis's double steps, which keep a real matrix real and leave blocks of two rows on its diagonal. Without a basis,
 * only those blocks are right.
 */
export function toRealSchur(h: Matrix, basis?: Matrix): void {
  iterate(h, 2, (first, last, kick) => {
    // The two shifts are centre ± sqrt(spread). Of two real ones, the nearer serves twice.
    const half = (h.re(last - 1, last - 1) - h.re(last, last)) / 2;
    let spread = kick ? -0.5 * kick * kick : half * half + h.re(last - 1, last) * h.re(last, last - 1);
    let centre = h.re(last, last) + (kick || half);
    if (spread > 0) [centre, spread] = [centre - (half < 0 ? -1 : 1) * Math.sqrt(spread), 0];
    const lead = h.re(first, first) - centre;
    let x = (lead * lead - spread) / h.re(first + 1, first) + h.re(first, first + 1);
    let y = lead + (h.re(first + 1, first + 1) - centre);
    let z = h.re(first + 2, first + 1);
    const [top, end] = basis ? [0, h.rows] : [first, last + 1];
    for (let k = first; k < last; k++) {
      const count = Math.min(3, last - k + 1);
      if (k > first) [x, y, z] = [h.re(k, k - 1), h.re(k + 1, k - 1), count === 3 ? h.re(k + 2, k - 1) : 0];
      const length = (x < 0 ? -1 : 1) * Math.hypot(x, y, z);
      if (k > first) for (let i = 0; i < count; i++) h.set(k + i, k - 1, i === 0 ? -length : 0);
      if (Math.abs(length) < 1e-290) continue;
      const [tau, second, third] = [(x + length) / length, y / (x + length), z / (x + length)];
      reflectColumns(h.block(k, k, count, end - k).transposed(), tau, second, third);
      reflectColumns(h.block(top, k, Math.min(k + 3, last) + 1 - top, count), tau, second, third);
      if (basis) reflectColumns(basis.block(0, k, basis.rows, count), tau, second, third);
    }
  });
}

/** Multiplies the two columns of a complex block by the unitary matrix whose first column is (c, s). */
function turnColumns(a: Matrix, cRe: number, cIm: number, sRe: number, sIm: number): void {
  const { data, rows, down, across, toImaginary } = a;
  for (let i = 0, p = a.at; i < rows; i++, p += down) {
    const q = p + across;
    const xRe = data[p];
    const xIm = data[p + toImaginary];
    const yRe = data[q];
    const yIm = data[q + toImaginary];
    data[p] = cRe * xRe - cIm * xIm + (sRe * yRe - sIm * yIm);
    data[p + toImaginary] = cRe * xIm + cIm * xRe + (sRe * yIm + sIm * yRe);
    data[q] = cRe * yRe + cIm * yIm - (sRe * xRe + sIm * xIm);
    data[q + toImaginary] = cRe * yIm - cIm * yRe - (sRe * xIm - sIm * xRe);
  }
}

/** The eigenvalue of the two rows that end at `last` which is nearer to their last entry. */
function wilkinsonShift(h: Matrix, last: number): [re: number, im: number] {
  const k = last - 1;
  const [halfRe, halfIm] = [(h.re(k, k) - h.re(last, last)) / 2, (h.im(k, k) - h.im(last, last)) / 2];
  const linkRe = h.re(k, last) * h.re(last, k) - h.im(k, last) * h.im(last, k);
  const linkIm = h.re(k, last) * h.im(last, k) + h.im(k, last) * h.re(last, k);
  const [squareRe, squareIm] = [halfRe * halfRe - halfIm * halfIm + linkRe, 2 * halfRe * halfIm + linkIm];
  const larger = Math.sqrt((Math.hypot(squareRe, squareIm) + Math.abs(squareRe)) / 2);
  const smaller = larger === 0 ? 0 : squareIm / (2 * larger);
  const [rootRe, rootIm] = squareRe < 0 ? [smaller, larger] : [larger, smaller];
  const sign = halfRe * rootRe + halfIm * rootIm < 0 ? -1 : 1;
  const [sumRe, sumIm] = [halfRe + sign * rootRe, halfIm + sign * rootIm];
  const size = Math.hypot(sumRe, sumIm) || 1;
  const [unitRe, unitIm] = [sumRe / size, sumIm / size];
  return [
    h.re(last, last) - (linkRe * unitRe + linkIm * unitIm) / size,
    h.im(last, last) - (linkIm * unitRe - linkRe * unitIm) / size,
  ];
}

/** Single steps on a complex matrix, which leave it triangular. Without a basis, only its diagonal is right. */
export function toComplexSchur(h: Matrix, basis?: Matrix): void {
  iterate(h, 1, (first, last, kick) => {
    const [shiftRe, shiftIm] = wilkinsonShift(h, last);
    const [top, end] = basis ? [0, h.rows] : [first, last + 1];
    for (let k = first; k < last; k++) {
      const column = Math.max(first, k - 1);
      const xRe = h.re(k, column) - (k === first ? shiftRe + kick : 0);
      const xIm = h.im(k, column) - (k === first ? shiftIm : 0);
      const [yRe, yIm] = [h.re(k + 1, column), h.im(k + 1, column)];
      const length = Math.hypot(xRe, xIm, yRe, yIm);
      if (length > 1e-290) {
        const [cRe, cIm, sRe, sIm] = [xRe / length, xIm / length, yRe / length, yIm / length];
        turnColumns(h.block(k, column, 2, end - column).transposed(), cRe, -cIm, sRe, -sIm);
        turnColumns(h.block(top, k, Math.min(k + 2, last) + 1 - top, 2), cRe, cIm, sRe, sIm);
        if (basis) turnColumns(basis.block(0, k, basis.rows, 2), cRe, cIm, sRe, sIm);
      }
      if (k > first) h.set(k + 1, column, 0);
    }
  });
}
