import { ArgumentError } from '../array/index.js';
import { checkWhole } from '../core/checks.js';
import { describe } from '../core/errors.js';
import { basisOn } from './curve/basis.js';
import { signChanges } from './polynomial.js';

/** The degree of a kernel's polynomial pieces: 0 is nearest neighbour, 1 linear, 3 cubic. @category Kernels */
export type SplineOrder = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12 | 13 | 14 | 15 | 16 | 17;

/** An order parameter: literals are checked when the program compiles. @category Kernels */
export type CheckedOrder<O extends number> = number extends O
  ? O
  : [O] extends [SplineOrder]
    ? O
    : `the order must be a whole number from 0 to 17, not ${Exclude<O, SplineOrder>}`;

export function checkSplineOrder(order: unknown): number {
  if (typeof order === 'number' && Number.isInteger(order) && order >= 0 && order <= 17) return order + 0;
  throw new ArgumentError(`the order must be a whole number from 0 to 17, not ${describe(order)}`);
}

const centredKnots = Array.from({ length: 18 }, (_, order) =>
  Float64Array.from({ length: order + 2 }, (_, i) => i - (order + 1) / 2),
);

export function kernelAt(order: number, x: number, derivative: number): number {
  if (Number.isNaN(x)) return NaN;
  const segment = (order % 2 === 1 ? Math.floor(x) : Math.round(x)) + Math.ceil(order / 2);
  if (segment < 0 || segment > order) return 0;
  return basisOn(centredKnots[order], order, segment, x, derivative)[order - segment];
}

interface Tables {
  readonly poles: readonly number[];
  /** `weights[power][tap]`. */
  readonly weights: readonly (readonly number[])[];
}

function makeTables(order: number): Tables {
  const half = Math.floor(order / 2);
  let factorial = 1;
  const weights = Array.from({ length: order + 1 }, (_, power) => {
    factorial *= Math.max(power, 1);
    return Array.from({ length: order + 1 }, (_, tap) => kernelAt(order, half - tap, power) / factorial);
  });
  return { weights, poles: signChanges(weights[0].slice(0, 2 * half + 1), -1, 0) };
}

const tables: Tables[] = [];

export const tablesOf = (order: number): Tables => (tables[order] ??= makeTables(order));

/**
 * The centred B-spline of an order from 0 to 17: a box of width 1, convolved with itself `order` times. See Unser,
 * Aldroubi and Eden, "B-spline signal processing" (1993).
 *
 * @throws ArgumentError for any other order.
 * @example
 * ```ts
 * import { BSplineKernel } from 'ndfuse/splines';
 * const cubic = new BSplineKernel(3);
 * cubic.at(1); // => 0.16667
 * cubic.at(1, 1); // => -0.5, the slope there
 * cubic.radius(); // => 2
 * cubic.prefilterCoefficients(); // => [-0.26795]
 * new BSplineKernel(1).weights(); // => [[1, 0], [-1, 1]]
 * new BSplineKernel(3, 2).derivativeOrder(); // => 2
 * ```
 * @category Kernels
 */
export class BSplineKernel<O extends number = number> {
  /** The degree of the polynomial pieces. */
  readonly order: O;
  readonly #derivative: number;

  /**
   * The kernel of this order.
   *
   * @param derivativeOrder - Makes it the kernel of that derivative.
   * @throws ArgumentError for any other order, or a derivative that is not a whole number from 0 up.
   */
  constructor(order: CheckedOrder<O>, derivativeOrder: number = 0) {
    this.order = checkSplineOrder(order) as O;
    this.#derivative = checkWhole(derivativeOrder, 'the derivative', 0);
  }

  /**
   * Derivative `derivativeOrder() + derivative` at `x`. Where it jumps it takes its right-hand value.
   *
   * @throws ArgumentError unless `x` is a number and `derivative` a whole number from 0 up.
   */
  at(x: number, derivative: number = 0): number {
    if (typeof x !== 'number') throw new ArgumentError(`x must be a number, not ${describe(x)}`);
    return kernelAt(this.order, x, this.#derivative + checkWhole(derivative, 'the derivative', 0));
  }

  /** The derivative that the kernel was made with. */
  derivativeOrder(): number {
    return this.#derivative;
  }

  /** Half the width of the support: `(order + 1) / 2`. */
  radius(): number {
    return (this.order + 1) / 2;
  }

  /** The poles of the filter that turns samples into coefficients, the largest in magnitude first. */
  prefilterCoefficients(): number[] {
    return [...tablesOf(this.order).poles];
  }

  /**
   * The matrix W with which the spline through coefficients c is Σ (x − k)ᵈ W[d][i] c[k − ⌊order/2⌋ + i], where k is
   * ⌊x⌋ for an odd order and ⌊x + ½⌋ for an even one. It does not depend on `derivativeOrder()`.
   */
  weights(): number[][] {
    return tablesOf(this.order).weights.map((row) => [...row]);
  }
}
