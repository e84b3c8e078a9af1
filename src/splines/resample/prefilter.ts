// The inverse of the sampled kernel is a sum of two-sided exponentials, one for each pole. Run side by side, and not
// one after another, each sees the samples themselves, so its start is exact for every boundary.
import {
  concat,
  pad,
  scan,
  wrap,
  type Boundary,
  type Dims,
  type Elem,
  type Expr,
  type FloatOf,
  type Rank,
} from '../../array/index.js';
import { periodOf } from '../../core/boundary.js';
import { checkOptions } from '../../core/checks.js';
import {
  checkArray,
  lineShape,
  reachOf,
  schemeFor,
  splineOptionNames,
  type Samples,
  type Scheme,
  type SplineOptions,
} from './scheme.js';

/** Only the ends of a long line count for its start, and cutting them out pays sooner where they are whole rows. */
const isWorthCutting = (x: Samples, axis: number, reach: number): boolean =>
  x.shape[axis] > (axis === x.rank - 1 ? 2048 : 4 * reach);

/** The factor of each pole's exponential, by partial fractions. */
const residuesOf = (poles: readonly number[]): number[] =>
  poles.map((z) =>
    poles.reduce(
      (product, other) => product * (other === z ? 1 : (1 - other) ** 2 / ((1 - other * z) * (1 - other / z))),
      (1 - z) / (1 + z),
    ),
  );

/** The weight of each sample in x[-1] + z x[-2] + z² x[-3] + … */
function startWeights(z: number, length: number, boundary: Boundary, reach: number): Float64Array {
  const weights = new Float64Array(length);
  const period = periodOf(boundary, length);
  if (period === undefined) return weights.fill(1 / (1 - z), 0, 1);
  for (let j = 0; j < Math.min(period, reach); j++) {
    const phase = period - 1 - j;
    weights[phase < length ? phase : boundary === 'mirror' ? j + 1 : j] += z ** j / (1 - z ** period);
  }
  return weights;
}

/** For each pole the state before the first sample, and then for each the state after the last. */
function startStates(x: Samples, axis: number, { poles, boundary, fill, precision }: Scheme): Samples[] {
  if (boundary === 'value') return [...poles, ...poles].map((z) => fill.div(1 - z));
  const reach = reachOf(poles[0], precision) + 1;
  const ends = isWorthCutting(x, axis, reach)
    ? concat([x.sliceAlong(axis, `:${reach}`), x.sliceAlong(axis, `${-reach}:`)], axis)
    : x;
  const length = ends.shape[axis];
  const before = poles.map((z) => startWeights(z, length, boundary, reachOf(z, precision)));
  const weights = [...before, ...before.map((line) => line.toReversed())].map(
    (line) => wrap(precision === 'f32' ? Float32Array.from(line) : line, lineShape(x.rank, axis, length)) as Samples,
  );
  const step = (sums: Samples[], sample: Samples): { states: Samples[]; output: Samples } => ({
    states: sums.map((sum, i) => sum.add(sample.mul(weights[i]))),
    output: sample,
  });
  return scan(ends, new Array<number>(weights.length).fill(0), step, { axis }).last;
}

function prefilterAlong(x: Samples, axis: number, scheme: Scheme): Samples {
  const { poles, boundary } = scheme;
  if (poles.length === 0 || x.size === 0 || (x.shape[axis] === 1 && boundary !== 'value')) return x;
  const residues = residuesOf(poles);
  const starts = startStates(x, axis, scheme);
  const advance = (states: Samples[], sample: Samples): Samples[] =>
    states.map((state, p) => state.mul(poles[p]).add(sample));
  const causal = scan(
    x,
    starts.slice(0, poles.length),
    (before, sample) => {
      const states = advance(before, sample);
      return { states, output: states.map((state, p) => state.mul(residues[p])).reduce((sum, term) => sum.add(term)) };
    },
    { axis },
  ).output;
  return scan(
    x,
    starts.slice(poles.length),
    (after, sample) => ({
      states: advance(after, sample),
      output: after.reduce((sum, state, p) => sum.add(state.mul(residues[p] * poles[p])), causal),
    }),
    { axis, reverse: true },
  ).output;
}

/** How many coefficients are kept beyond each end. Those of a constant continuation only tend to that constant. */
export function marginOf({ order, poles, boundary }: Scheme): number {
  if (poles.length > 0) return periodOf(boundary, 1) === undefined ? order : 0;
  return boundary === 'value' ? 1 : 0;
}

/** The coefficients along `axes`, with their margins. */
export function coefficientsAlong(x: Samples, axes: readonly number[], scheme: Scheme): Samples {
  const { boundary, fill } = scheme;
  const margin = marginOf(scheme);
  const widths = x.shape.map((_, axis) => (axes.includes(axis) ? margin : 0));
  const padded: Samples = !widths.some(Boolean) ? x : pad(x, widths, { boundary, value: fill.get() });
  return axes.reduce((values, axis) => prefilterAlong(values, axis, scheme), padded);
}

/**
 * The coefficients of the spline that runs through the samples of `x`, continued by the boundary (`'mirror'` by
 * default). It is lazy, and exact on lines of any length. Integers give floats.
 *
 * @throws ArgumentError for a bad order or boundary.
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { prefilter } from 'ndfuse/splines';
 * prefilter(array([1, 5, 2])).toArray(); // => [-2.75, 8.5, -1.25]
 * ```
 * @category Resampling
 */
export function prefilter<T extends Elem, N extends Rank, S extends Dims<N>, O extends number = 3>(
  x: Expr<T, N, S>,
  options?: SplineOptions<NoInfer<T>, O>,
): Expr<FloatOf<T>, N, S>;
export function prefilter(given: unknown, options?: unknown): Expr {
  const x = checkArray(given);
  const scheme = schemeFor(x, checkOptions(options, splineOptionNames));
  return scheme.toResult(
    x.shape.reduce((values, _, axis) => prefilterAlong(values, axis, scheme), scheme.toWorking(x)),
  );
}
