import { ArgumentError, isTinyVector, ShapeError, type DType, type TinyVector } from '../array/index.js';
import { checkFlag, checkOptions } from '../core/checks.js';
import { describe } from '../core/errors.js';
import { showShape } from '../core/view.js';
import { Extent } from '../io/decode.js';
import { runOptionNames, type RunOptions } from './run/options.js';

/**
 * How an expression is cut into blocks.
 *
 * @category Options
 */
export interface BlockOptions extends RunOptions {
  /** The shape of a block, without its halo, or one length for every axis. By default it is chosen to fit `memory`. */
  readonly block?: number | readonly number[] | TinyVector<DType> | undefined;
  /**
   * How far a recursive filter may be from its result in memory, beside rounding, as a part of the largest magnitude
   * in its input. It sets the filter's halo. The default is 1e-6.
   */
  readonly tolerance?: number | undefined;
}

/**
 * The options of {@link evalBlocks}.
 *
 * @category Options
 */
export interface EvalBlocksOptions extends Omit<BlockOptions, 'restart'> {
  /**
   * Where to keep the large intermediate arrays of a run, which are deleted at its end. The default is the system's
   * folder for temporary files. With `queue` there is none, as the workers must see it.
   */
  readonly scratch?: string | undefined;
}

/**
 * The options of {@link writeBlocks}.
 *
 * @category Options
 */
export interface WriteBlocksOptions extends BlockOptions {
  /** The shape of a chunk. A block is made of whole chunks. By default they are at most 1 MiB. */
  readonly chunks?: readonly number[] | TinyVector<DType> | undefined;
  /** Whether chunks are compressed with Zstandard, as they are by default. Leaving it is several times faster. */
  readonly compress?: boolean | undefined;
}

export const defaultTolerance = 1e-6;

type Shape = readonly number[];

function extentsFrom(value: unknown, name: string): Shape {
  const extents: unknown = isTinyVector(value) ? Array.from(value, Number) : value;
  if (Array.isArray(extents) && extents.every(Extent.is)) return extents;
  throw new ArgumentError(`the option '${name}' takes positive whole numbers, not ${describe(value)}`);
}

export interface Cutting {
  readonly tolerance: number;
  readonly block: number | Shape | undefined;
  readonly chunks: Shape | undefined;
  readonly compress: boolean;
}

/** Checks the options for a result of this shape. `more` names those that only one of the functions has. */
export function cuttingFrom(options: WriteBlocksOptions, shape: Shape, more: readonly string[]): Cutting {
  checkOptions(options, [...runOptionNames, 'block', 'tolerance', ...more]);
  checkFlag(options.restart, 'restart');
  const { tolerance = defaultTolerance } = options;
  if (typeof tolerance !== 'number' || !(tolerance > 0 && tolerance < 1))
    throw new ArgumentError(`the option 'tolerance' takes a number above 0 and below 1, not ${describe(tolerance)}`);
  const block =
    options.block === undefined || Extent.is(options.block) ? options.block : extentsFrom(options.block, 'block');
  const chunks = options.chunks === undefined ? undefined : extentsFrom(options.chunks, 'chunks');
  if (chunks && chunks.length !== shape.length)
    throw new ShapeError(`the option 'chunks' needs ${shape.length} numbers for ${showShape(shape)}`);
  const extents = typeof block === 'number' ? shape.map(() => block) : block;
  if (
    chunks &&
    extents?.length === shape.length &&
    extents.some((n, axis) => n < shape[axis] && n % chunks[axis] !== 0)
  )
    throw new ArgumentError(`a block of ${showShape(extents)} is not made of whole chunks of ${showShape(chunks)}`);
  return { tolerance, block, chunks, compress: checkFlag(options.compress ?? true, 'compress') };
}
