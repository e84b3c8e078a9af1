import { ArgumentError, full, type Expr, type Float, type NdArray, type TinyVector } from '../../array/index.js';
import { checkRequiredOptions, progressNames } from '../../core/checks.js';
import { checkRank, positive, wholeFrom } from '../edges/checks.js';
import { reportTo } from '../labels/input.js';
import { problemOf, type Field, type FlowOptions } from './problem.js';
import { centreWeight, inOrderSweep } from './sweep.js';

/**
 * Options of {@link gradientVectorFlowSOR}.
 *
 * @category Vector flow
 */
export interface SOROptions extends FlowOptions<3> {
  /** Exactly this many sweeps are made. */
  readonly iterations: number;
  /** The relaxation factor, between 0 and 2; 1 by default. */
  readonly nu?: number;
}

/**
 * Gradient vector flow by successive over-relaxation in row-major order, as iRoCS does it. It converges to the field
 * of {@link gradientVectorFlow}, which gets there much sooner.
 *
 * @returns A new array. The sweeps run in `f64`.
 * @throws DTypeError unless the field holds float vectors of length 3; ArgumentError for a value out of range.
 * @category Vector flow
 * @example
 * ```ts
 * import { vec, vectorOf, zeros } from 'ndfuse';
 * import { gradientVectorFlowSOR } from 'ndfuse/segmentation';
 *
 * const field = zeros([3, 3, 3], vectorOf('f64', 3));
 * field.set(1, 1, 0, vec(0, 0, 5));
 * gradientVectorFlowSOR(field, { iterations: 1 }).get(1, 1, 1); // => [0, 0, 0.167]
 * ```
 */
export function gradientVectorFlowSOR<T extends Float>(
  field: Expr<TinyVector<T, 3>, 3>,
  options: SOROptions,
): NdArray<TinyVector<T, 3>, 3>;
export function gradientVectorFlowSOR(field: Field, options: SOROptions): NdArray {
  checkRequiredOptions(options, ['iterations', 'nu', 'spacing', 'mu', ...progressNames]);
  const iterations = wholeFrom(0, options?.iterations, 'iterations');
  const nu = positive(options.nu ?? 1, 'nu');
  if (nu >= 2) throw new ArgumentError(`nu must be below 2, not ${nu}`);
  const { target, couplings } = problemOf(field, options);
  checkRank(field, 'the field', 3);
  const pull = target.dot(target);
  const gain = pull.add(centreWeight(couplings)).pow(-1).mul(nu);
  const flow = target.eval();
  const keep = full(field.shape, 1 - nu);
  const sweep = inOrderSweep(flow, { keep, gain, source: target.mul(pull.mul(gain)), couplings });
  const report = reportTo(options);
  for (let done = 0; done < iterations; done++) {
    report(done / iterations);
    sweep();
  }
  report(1);
  return flow.cast(field.dtype.dtype).eval();
}
