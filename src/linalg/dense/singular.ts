/*
 * Whether a matrix is singular. Rounding can hide a zero pivot, and no bound on the condition tells such a matrix from
 * a regular one that is badly scaled or ill-conditioned. So a doubtful matrix is eliminated again, exactly: doubles are
 * fractions, and their determinant is zero only if it is so modulo every prime.
 */
import { SingularError } from '../../core/errors.js';
import { eliminate, solveEliminated, type Elimination } from './lu.js';
import { identity, largest, newMatrix, type Matrix } from './matrix.js';
import { subtractProduct } from './multiply.js';

/** Below 2^18, so that sums of their products are exact. Each is 5 modulo 8, which makes 2^((p - 1) / 4) a root of -1. */
const primes = [262133, 262109, 262069, 261917];
/** The estimated condition of a singular matrix is near 1e16 or above. This leaves room for an unlucky estimate. */
const doubtfulCondition = 1e9;
const blockWidth = 32;

const reduced = (value: number, prime: number): number => value - prime * Math.floor(value / prime);

function powerModulo(base: number, exponent: number, prime: number): number {
  let result = 1;
  for (; exponent > 0; exponent >>= 1, base = reduced(base * base, prime))
    if (exponent & 1) result = reduced(result * base, prime);
  return result;
}

/** The entries times 2^1075, which are whole numbers, modulo the prime. */
function residuesOf(a: Matrix, prime: number): Matrix {
  const bits = new DataView(new ArrayBuffer(8));
  const powers = new Map<number, number>();
  const residue = (value: number): number => {
    bits.setFloat64(0, value);
    const exponent = (bits.getUint16(0) >> 4) & 0x7ff;
    const mantissa = ((bits.getUint32(0) & 0xfffff) + (exponent > 0 ? 2 ** 20 : 0)) * 2 ** 32 + bits.getUint32(4);
    let power = powers.get(exponent);
    if (!power) powers.set(exponent, (power = powerModulo(2, Math.max(1, exponent), prime)));
    return Math.sign(value) * reduced((mantissa % prime) * power, prime);
  };
  const imaginaryUnit = powerModulo(2, (prime - 1) / 4, prime);
  const result = newMatrix(a.rows, a.rows);
  for (let j = 0; j < a.rows; j++)
    for (let i = 0; i < a.rows; i++)
      result.set(i, j, residue(a.re(i, j)) + (a.isComplex ? imaginaryUnit * residue(a.im(i, j)) : 0));
  return result;
}

function isSingularModulo(given: Matrix, prime: number): boolean {
  for (let a = residuesOf(given, prime); a.rows > 0;) {
    const n = a.rows;
    const width = Math.min(n, blockWidth);
    for (let k = 0; k < width; k++) {
      subtractProduct(a.column(k, k), a.block(k, 0, n - k, k), a.block(0, k, k, 1));
      let pivot = k;
      while (pivot < n && reduced(a.re(pivot, k), prime) === 0) pivot++;
      if (pivot === n) return true;
      for (let j = 0; j < n; j++) {
        const kept = a.re(k, j);
        a.set(k, j, a.re(pivot, j));
        a.set(pivot, j, kept);
      }
      const inverse = powerModulo(reduced(a.re(k, k), prime), prime - 2, prime);
      for (let i = k + 1; i < n; i++) a.set(i, k, reduced(reduced(a.re(i, k), prime) * inverse, prime));
      subtractProduct(a.block(k, k + 1, 1), a.block(k, 0, 1, k), a.block(0, k + 1, k));
      for (let j = k + 1; j < n; j++) a.set(k, j, reduced(a.re(k, j), prime));
    }
    a = subtractProduct(a.block(width, width), a.block(width, 0, n - width, width), a.block(0, width, width));
  }
  return false;
}

/** A pivot no larger than the rounding error of what was subtracted from it could as well be zero. */
function hasLostPivot({ factors }: Elimination): boolean {
  for (let i = 0; i < factors.rows; i++) {
    let subtracted = 0;
    for (let k = 0; k < i; k++) subtracted += factors.abs(i, k) * factors.abs(k, i);
    if (!(factors.abs(i, i) > factors.rows * Number.EPSILON * subtracted)) return true;
  }
  return false;
}

/** Estimates the condition by how much the solution grows for a right side without structure. */
function isDoubtful(a: Matrix, elimination: Elimination): boolean {
  const probe = newMatrix(a.rows, 1, a.isComplex);
  for (let i = 0; i < a.rows; i++) probe.set(i, 0, Math.sin((i + 1) ** 2));
  return !(largest(solveEliminated(elimination, probe)) * largest(a) < doubtfulCondition);
}

/** The elimination of a matrix that has an inverse, or else undefined. */
export function eliminateIfRegular(a: Matrix): Elimination | undefined {
  const elimination = eliminate(a);
  const isSingular =
    isDoubtful(a, elimination) && (hasLostPivot(elimination) || primes.every((prime) => isSingularModulo(a, prime)));
  return isSingular ? undefined : elimination;
}

export const singularError = (): SingularError => new SingularError('the matrix is singular');

export function eliminateRegular(a: Matrix): Elimination {
  const elimination = eliminateIfRegular(a);
  if (!elimination) throw singularError();
  return elimination;
}

export const inverseOf = (a: Matrix, elimination = eliminateRegular(a)): Matrix =>
  solveEliminated(elimination, identity(a.rows, a.rows, a.isComplex).transposed());
