/* The options of the transforms, and their checks. */
import type { AxesProblem } from '../../types/spectra.js';
import type { CheckedAxis, Expr, Ok, Rank } from '../array/index.js';
import { checkAxis, checkChoice, checkNumberList, checkOptions, checkWhole } from '../core/checks.js';
import { ArgumentError, AxisError, ShapeError } from '../core/errors.js';
import { range } from '../core/view.js';
import type { Direction, Step } from './transform.js';

/**
 * Which direction is divided by the number of samples. `'ortho'` divides both by its root, which keeps the energy.
 *
 * @category Options
 */
export type FftNorm = 'backward' | 'ortho' | 'forward';

/** The options of a transform along one axis. @category Options */
export interface FftOptions<
  N extends Rank = Rank,
  A extends number = number,
  Length extends number | undefined = number | undefined,
> {
  /** The number of samples of the signal. The input is cut or padded with zeros to suit it. */
  readonly n?: Length;
  /** The last by default. */
  readonly axis?: CheckedAxis<A, N> | undefined;
  /** `'backward'` by default. */
  readonly norm?: FftNorm | undefined;
}

/** A list of axes or of lengths, or none. @category Options */
export type FftList = readonly number[] | undefined;

/** The options of a transform along several axes. @category Options */
export interface FftnOptions<N extends Rank = Rank, Axes extends FftList = FftList, Lengths extends FftList = FftList> {
  /** The number of samples of the signal along each of the axes. The input is cut or padded with zeros to suit it. */
  readonly s?: Lengths;
  /** By default all, or as many of the last as `s` has entries. */
  readonly axes?: Ok<AxesProblem<Axes, N>, Axes>;
  /** `'backward'` by default. */
  readonly norm?: FftNorm | undefined;
}

/** What the input holds along the last of the axes. */
type Holds = 'all' | 'half';

export function checkAxes(given: unknown, rank: number): number[] {
  const listed = checkNumberList(given, 'axes');
  const axes = listed.map((axis) => checkAxis(axis, rank));
  const repeat = axes.findIndex((axis, k) => axes.indexOf(axis) < k);
  if (repeat >= 0) throw new AxisError(`axis ${listed[repeat]} is repeated`);
  return axes;
}

function stepOf(
  x: Expr,
  axis: number,
  length: number | undefined,
  holds: Holds,
  norm: FftNorm,
  direction: Direction,
): Step {
  const extent = x.shape[axis];
  const n = length ?? (holds === 'half' ? 2 * (extent - 1) : extent);
  if (n < 1) throw new ShapeError(`axis ${axis} of length ${extent} gives a transform of no samples: name a length`);
  return { axis, n, scale: norm === 'ortho' ? 1 / Math.sqrt(n) : norm === direction ? 1 / n : 1 };
}

const checkNorm = (norm: unknown = 'backward'): FftNorm =>
  checkChoice<FftNorm>(norm, ['backward', 'ortho', 'forward'], 'norm');

/** From `FftOptions`. */
export function oneStep(x: Expr, options: unknown, direction: Direction, holds: Holds = 'all'): Step[] {
  const { n, axis = -1, norm } = checkOptions(options, ['n', 'axis', 'norm']);
  const length = n === undefined ? undefined : checkWhole(n, 'n', 1);
  return [stepOf(x, checkAxis(axis, x.rank), length, holds, checkNorm(norm), direction)];
}

/** From `FftnOptions`. */
export function allSteps(x: Expr, options: unknown, direction: Direction, holds: Holds = 'all'): Step[] {
  const { s, axes: givenAxes, norm: givenNorm } = checkOptions(options, ['s', 'axes', 'norm']);
  const lengths = s === undefined ? undefined : checkNumberList(s, 's').map((n) => checkWhole(n, 'a length in s', 1));
  const count = Math.min(lengths?.length ?? x.rank, x.rank);
  const axes = givenAxes === undefined ? range(x.rank).slice(x.rank - count) : checkAxes(givenAxes, x.rank);
  if (lengths && lengths.length !== axes.length)
    throw new ArgumentError(`s needs an entry for each of ${axes.length} axes, not ${lengths.length} entries`);
  const norm = checkNorm(givenNorm);
  return axes.map((axis, k) => stepOf(x, axis, lengths?.[k], k === axes.length - 1 ? holds : 'all', norm, direction));
}
