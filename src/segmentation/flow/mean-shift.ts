import {
  assignAll,
  LimitError,
  ones,
  pad,
  where,
  type Expr,
  type Float,
  type NdArray,
  type TinyVector,
} from '../../array/index.js';
import { checkRequiredOptions, progressNames } from '../../core/checks.js';
import { checkRank, positive, wholeFrom } from '../edges/checks.js';
import { reportTo, spacingOf } from '../labels/input.js';
import { problemOf, type Field, type FlowOptions } from './problem.js';
import { centreWeight, inOrderSweep } from './sweep.js';

/**
 * Options of {@link msGradientVectorFlow}.
 *
 * @category Vector flow
 */
export interface MeanShiftOptions extends FlowOptions<3> {
  /** Exactly this many rounds are made. */
  readonly iterations: number;
  /** The radius of the average in space, in voxels along x. It may reach over at most 32 voxels along any axis. */
  readonly hs: number;
  /** The radius of the average in value, where the longest vector has length 1. */
  readonly hr: number;
}

interface Neighbour {
  readonly offset: readonly number[];
  /** The squared difference in value below which it joins the average. */
  readonly room: number;
}

const longestReach = 32;
/** Neighbours are added in groups, which bounds the size of the generated code. */
const groupSize = 32;

function neighboursWithin(reach: readonly number[], aspect: number, { hs, hr }: MeanShiftOptions): Neighbour[] {
  const [zs, ys, xs] = reach.map((most) => Array.from({ length: 2 * most + 1 }, (_, i) => i - most));
  return zs
    .flatMap((z) => ys.flatMap((y) => xs.map((x) => [z, y, x])))
    .map(([z, y, x]) => ({ offset: [z, y, x], room: (1 - ((z / aspect) ** 2 + y * y + x * x) / hs ** 2) * hr ** 2 }))
    .filter(({ offset, room }) => room > 0 && offset.some((step) => step !== 0));
}

/** For each voxel of `view()`, the mean of itself and of the neighbours that are near enough to it in value. */
function meanOfLike(
  view: (offset?: readonly number[]) => Expr<TinyVector<'f64'>>,
  neighbours: readonly Neighbour[],
): Expr<TinyVector<'f64'>> {
  const here = view();
  const [sum, count]: [NdArray<TinyVector<'f64'>>, NdArray<'f64'>] = [here.eval(), ones(here.shape)];
  for (let first = 0; first < neighbours.length; first += groupSize) {
    let [newSum, newCount]: [Expr<TinyVector<'f64'>>, Expr<'f64'>] = [sum, count];
    for (const { offset, room } of neighbours.slice(first, first + groupSize)) {
      const there = view(offset);
      const difference = there.sub(here);
      const weight = where(difference.dot(difference).lt(room), 1, 0);
      [newSum, newCount] = [newSum.add(there.mul(weight)), newCount.add(weight)];
    }
    assignAll<[typeof sum, typeof count]>([
      [sum, newSum],
      [count, newCount],
    ]);
  }
  return sum.div(count);
}

/**
 * Gradient vector flow that alternates an edge-preserving average (mean shift: Comaniciu and Meer, 2002) with one
 * sweep of diffusion in row-major order. The field is scaled as in {@link gradientVectorFlow} and surrounded by zeros.
 * Voxels are taken to be square in y and x. With a = (side in x) / (side in z), keep `mu` at most 1 / (4 + 2a²).
 *
 * @returns A new array. The work is done in `f64`.
 * @throws DTypeError unless the field holds float vectors of length 3; ArgumentError or LimitError for a value out of
 * range.
 * @category Vector flow
 * @example
 * ```ts
 * import { vec, vectorOf, zeros } from 'ndfuse';
 * import { msGradientVectorFlow } from 'ndfuse/segmentation';
 *
 * const field = zeros([5, 5, 5], vectorOf('f32', 3));
 * field.set(2, 2, 2, vec(0, 0, 1));
 * msGradientVectorFlow(field, { hs: 1.5, hr: 0.5, iterations: 3 }).component(2).get(2, 2, 3) > 0; // => true
 * ```
 */
export function msGradientVectorFlow<T extends Float>(
  field: Expr<TinyVector<T, 3>, 3>,
  options: MeanShiftOptions,
): NdArray<TinyVector<T, 3>, 3>;
export function msGradientVectorFlow(field: Field, options: MeanShiftOptions): NdArray {
  checkRequiredOptions(options, ['iterations', 'hs', 'hr', 'spacing', 'mu', ...progressNames]);
  const iterations = wholeFrom(0, options?.iterations, 'iterations');
  const hs = positive(options.hs, 'hs');
  positive(options.hr, 'hr');
  const problem = problemOf(field, options);
  checkRank(field, 'the field', 3);
  const [sideZ, , sideX] = spacingOf(options.spacing, 3);
  const aspect = sideX / sideZ;
  const reach = [hs * aspect, hs, hs].map(Math.floor);
  if (Math.max(...reach) > longestReach) {
    throw new LimitError(`hs reaches over ${Math.max(...reach)} voxels, beyond the limit of ${longestReach}`);
  }
  const couplings = problem.couplings.with(1, problem.couplings[2]);
  const target = pad(problem.target, reach);
  const pull = target.dot(target);
  const flow = target.eval();
  const sweep = inOrderSweep(flow, {
    keep: pull.neg().add(1 - centreWeight(couplings)),
    gain: ones(flow.shape),
    source: target.mul(pull),
    couplings,
  });
  const inner = (offset: readonly number[] = [0, 0, 0]): NdArray<TinyVector<'f64'>> => {
    const start = reach.map((margin, axis) => margin + offset[axis]);
    const stop = start.map((index, axis) => index + field.shape[axis]);
    return flow.crop(start, stop);
  };
  const neighbours = neighboursWithin(reach, aspect, options);
  const report = reportTo(options);
  for (let done = 0; done < iterations; done++) {
    report(done / iterations);
    flow.assign(pad(meanOfLike(inner, neighbours), reach));
    sweep();
  }
  report(1);
  return inner().cast(field.dtype.dtype).eval();
}
