import { zeros, type Expr, type Float, type NdArray, type TinyVector } from '../../array/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { nonNegative, wholeFrom } from '../edges/checks.js';
import { reportPart, reportTo, type Report } from '../labels/input.js';
import { Level, neighbourSum } from './multigrid.js';
import { problemOf, type Field, type FlowOptions } from './problem.js';
import { centreWeight } from './sweep.js';

/**
 * Options of {@link gradientVectorFlow}.
 *
 * @category Vector flow
 */
export interface MultigridOptions<N extends number = number> extends FlowOptions<N> {
  /** It stops once the estimated error of every component is at most this; 1e-5 by default. */
  readonly tolerance?: number;
  /** The most cycles; 50 by default. Fewer than ten are usual. */
  readonly iterations?: number;
}

/** Conjugate gradients, with one multigrid cycle as the preconditioner. It overwrites `residual`. */
function solve(
  level: Level,
  residual: NdArray<Float>,
  { tolerance, iterations }: { readonly tolerance: number; readonly iterations: number },
  report: Report,
): NdArray<Float> {
  const [solution, direction, image] = [0, 1, 2].map((): NdArray<Float> => zeros(residual.shape, residual.dtype));
  for (let done = 0, previous = Infinity, share = 0; done < iterations; done++) {
    const estimate = level.cycle(residual);
    const error = estimate.abs().max();
    if (error <= tolerance) break;
    share = Math.min(1, Math.max(share, done / iterations, Math.log(Math.min(error, 1)) / Math.log(tolerance) || 0));
    report(share);
    const energy = residual.mul(estimate).sum();
    direction.assign(direction.mul(energy / previous).add(estimate));
    const step = energy / image.assign(level.apply(direction)).mul(direction).sum();
    // The products have underflowed, so there is nothing left to gain.
    if (!(step > 0 && step < Infinity)) break;
    solution.assign(solution.add(direction.mul(step)));
    residual.assign(residual.sub(image.mul(step)));
    previous = energy;
  }
  return solution;
}

/**
 * Spreads a field, such as the gradient of an edge map, into the places where it is weak (Xu and Prince, 1998). With f
 * the field divided by its greatest length, it solves `mu Δu = |f|² (u - f)`, and the faces stay at f. A zero field
 * stays zero. The solver is multigrid in fused expressions, for any rank: its time is linear in the volume.
 *
 * @returns A new array.
 * @throws DTypeError unless the field holds float vectors as long as its rank; ArgumentError for a value that is out
 * of range or not finite.
 * @category Vector flow
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { gradientVectorFlow } from 'ndfuse/segmentation';
 *
 * const field = array([[4], [0], [0], [0], [0]]).pack();
 * gradientVectorFlow(field).component(0).toArray(); // => [1, 0.750, 0.500, 0.250, 0]
 * ```
 */
export function gradientVectorFlow<T extends Float, N extends number>(
  field: Expr<TinyVector<T, NoInfer<N>>, N>,
  options?: MultigridOptions<N>,
): NdArray<TinyVector<T, N>, N>;
export function gradientVectorFlow(field: Field, options: MultigridOptions = {}): NdArray {
  checkOptions(options, ['tolerance', 'iterations', 'spacing', 'mu', ...progressNames]);
  const tolerance = nonNegative(options.tolerance ?? 1e-5, 'tolerance');
  const iterations = wholeFrom(0, options.iterations ?? 50, 'iterations');
  const { target, couplings } = problemOf(field, options);
  const { shape, rank } = field;
  const flow: NdArray<TinyVector<Float>> = target.cast(field.dtype.dtype).eval();
  const report = reportTo(options);
  if (shape.every((extent) => extent > 2)) {
    const [start, stop] = [shape.map(() => 1), shape.map((extent) => extent - 1)];
    const inner = flow.crop(start, stop);
    const level = new Level(inner.dot(inner).eval(), couplings);
    for (let axis = 0; axis < rank; axis++) {
      // The unknown is u − f, which is 0 on the faces. Its right side is the Laplacian of f.
      const f = flow.component(axis);
      const right = neighbourSum(f, couplings)
        .sub(f.mul(centreWeight(couplings)))
        .crop(start, stop)
        .eval();
      const change = solve(level, right, { tolerance, iterations }, reportPart(report, axis / rank, (axis + 1) / rank));
      inner.component(axis).assign(change.add(inner.component(axis)));
    }
  }
  report(1);
  return flow;
}
