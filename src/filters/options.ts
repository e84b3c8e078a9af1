/* The options that all filters share, and their checks. */
import {
  ArgumentError,
  DTypeError,
  isDType,
  isTinyVector,
  perAxis,
  type Boundary,
  ShapeError,
  type Dims,
  type DType,
  type Elem,
  type Expr,
  type FloatOf,
  type Inexact,
  type Input,
  type Numeric,
  type PerAxis,
  type Rank,
  type WithScalar,
} from '../array/index.js';
import { extensions } from '../core/boundary.js';
import { checkChoice, checkOptions } from '../core/checks.js';
import { describe } from '../core/errors.js';
import { checkExpr } from '../core/operands.js';

/**
 * A `Boundary`, or `'crop'`: samples beyond the ends are not used. Averages and sums are rescaled to the full weight of
 * their kernel, and rank filters look at fewer samples. Derivatives and kernels with negative weights refuse it.
 *
 * @category Options
 */
export type FilterBoundary = Boundary | 'crop';

/** What a filter sees beyond the ends. @category Options */
export interface EdgeOptions<T extends Elem = Elem> {
  /** `'mirror'` unless the filter says otherwise. */
  readonly boundary?: FilterBoundary | undefined;
  /** The constant of the `'value'` boundary, 0 by default. */
  readonly value?: NoInfer<Input<T>> | undefined;
}

/** The `dtype` option of a filter: a numeric dtype, or none. @category Options */
export type ResultType = Numeric | undefined;

export type EachAxis<Axes, Entry> = { readonly [K in keyof Axes]: Entry };

/** The options of the linear filters. @category Options */
export interface FilterOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
> extends EdgeOptions<T> {
  /** A boundary for each axis, in place of `boundary`. */
  readonly boundaries?: NoInfer<EachAxis<Dims<N>, FilterBoundary>> | undefined;
  /** The distance between samples, 1 by default. Sigmas and derivatives are in its unit; windows and kernels are not. */
  readonly spacing?: NoInfer<PerAxis<N>> | undefined;
  /** The dtype of the result. For an integer dtype, the work is done in floats, then rounded and clamped once. */
  readonly dtype?: D;
}

/** The options of the linear filters that have a window or a kernel. @category Options */
export interface WindowOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
> extends FilterOptions<T, N, D> {
  /** Moves the centre of the window by so many samples, as in SciPy: a positive one reads lower indices. 0 by default. */
  readonly origin?: NoInfer<PerAxis<N>> | undefined;
}

/** The element type that a linear filter gives for elements `T` and the `dtype` option `D`. @category Options */
export type Filtered<T extends Elem, D extends ResultType> = D extends DType ? WithScalar<T, NoInfer<D>> : FloatOf<T>;

/**
 * The element type for elements `T` and the `dtype` option `D`, of a filter that turns integers into `Whole`.
 *
 * @category Options
 */
export type FilteredAs<T extends Elem, D extends ResultType, Whole extends ResultType> = D extends Numeric
  ? Filtered<T, D>
  : T extends Inexact
    ? T
    : Filtered<T, Whole>;

/** A boundary rule with its constant. */
export interface Edge {
  /** Where the axes differ, it is `'crop'` if one of them is, and else `'value'` if one is. */
  readonly boundary: FilterBoundary;
  /** Only where the axes differ. */
  readonly boundaries?: readonly FilterBoundary[] | undefined;
  readonly value: Input<Inexact>;
}

/** The shared options, checked, with their defaults. */
export interface Settings extends Edge {
  readonly spacing: readonly number[];
  readonly dtype: ResultType;
}

export const checkInput = (x: unknown): Expr => checkExpr(x, 'a filter');

export const checkBoundary = (boundary: unknown): FilterBoundary =>
  checkChoice<FilterBoundary>(boundary, [...extensions, 'crop'], 'boundary');

const demands = {
  finite: Number.isFinite,
  'a whole number': Number.isInteger,
  'finite and positive': (value: number) => value > 0 && value < Infinity,
  'finite and not negative': (value: number) => value >= 0 && value < Infinity,
  'a whole number from 0 up': (value: number) => Number.isInteger(value) && value >= 0,
  'a whole number from 1 up': (value: number) => Number.isInteger(value) && value >= 1,
};

/** What each entry of a per-axis parameter must be, in the words of the message. */
export type Demand = keyof typeof demands;

/** A per-axis parameter as one number for each axis. */
export function checkPerAxis(value: unknown, rank: number, what: string, demand: Demand): number[] {
  if (typeof value !== 'number' && !Array.isArray(value) && !ArrayBuffer.isView(value) && !isTinyVector(value))
    throw new ArgumentError(`${what} must be a number, or a list with one for each axis, not ${describe(value)}`);
  const entries = perAxis(value, rank, what);
  for (const entry of typeof value === 'number' ? [value] : entries) {
    if (!demands[demand](entry)) throw new ArgumentError(`${what} must be ${demand}, not ${entry}`);
  }
  return entries;
}

export const edgeNames = ['boundary', 'boundaries', 'value'];

function boundariesOf(
  { boundary, boundaries }: Omit<FilterOptions, 'dtype'>,
  usual: FilterBoundary,
  rank: number,
): FilterBoundary[] {
  if (Array.isArray(boundary))
    throw new ArgumentError("a list with a boundary for each axis goes in the option 'boundaries'");
  if (boundaries === undefined) return [checkBoundary(boundary ?? usual)];
  if (boundary !== undefined) throw new ArgumentError('give either boundary or boundaries, not both');
  if (!Array.isArray(boundaries)) throw new ArgumentError(`boundaries must be a list, not ${describe(boundaries)}`);
  if (boundaries.length !== rank)
    throw new ShapeError(`boundaries needs ${rank} entries for rank ${rank}, not ${boundaries.length}`);
  return Array.from(boundaries, checkBoundary);
}

/** The boundary and its constant, which is 0 unless a boundary uses it. */
export function edgeOf(options: Omit<FilterOptions, 'dtype'>, usual: FilterBoundary, rank: number): Edge {
  const each = boundariesOf(options, usual, rank);
  const boundary = (['crop', 'value'] as const).find((rule) => each.includes(rule)) ?? each[0] ?? usual;
  // The core checks the constant against the element type, and takes a boolean for any of them.
  const { value: given = 0 } = options;
  const value = each.includes('value') ? (given as Input<Inexact>) : 0;
  return each.every((rule) => rule === boundary) ? { boundary, value } : { boundary, boundaries: each, value };
}

/** Checks `x` and the shared options. `more` names the filter's own options. */
export function settingsOf(
  x: Expr,
  options: FilterOptions<Elem, Rank, ResultType>,
  usual: FilterBoundary,
  more: readonly string[] = [],
): Settings {
  const { rank } = checkInput(x);
  checkOptions(options, [...edgeNames, 'spacing', 'dtype', ...more]);
  const dtype: unknown = options.dtype;
  if (dtype !== undefined && (!isDType(dtype) || dtype === 'bool'))
    throw new DTypeError(`the dtype of a filter must be numeric, not ${describe(dtype)}`);
  const spacing = checkPerAxis(options.spacing ?? 1, rank, 'spacing', 'finite and positive');
  return { ...edgeOf(options, usual, rank), spacing, dtype };
}

export function refuseCrop({ boundary }: Edge, what: string): void {
  if (boundary === 'crop') throw new ArgumentError(`the boundary 'crop' has no meaning for ${what}`);
}

/** The options for `stencil` and `running`. Under `'crop'`, zeros stand for the samples that are not used. */
export const extension = ({ boundary, value }: Edge): { boundary: Boundary; value: number } => ({
  boundary: boundary === 'crop' ? 'value' : boundary,
  value: value as number,
});
