/* Other ways to correlate than weight by weight. The caller imports them, so that a page without them stays small. */
import { ArgumentError, type Elem, type Expr, type Rank } from '../../array/index.js';
import { hasFields } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import type { Edge, ResultType, WindowOptions } from '../options.js';
import type { Field } from '../precision.js';

/** {@link autoMethod} or {@link fftMethod}. @category Options */
export interface CorrelationMethod {
  /** What SciPy calls it. */
  readonly name: 'auto' | 'fft';
}

/** The options of a filter with a kernel of the array's own rank. @category Options */
export interface KernelOptions<
  T extends Elem = Elem,
  N extends Rank = Rank,
  D extends ResultType = undefined,
> extends WindowOptions<T, N, D> {
  /** Allows the Fourier transform, and its rounding. The filter then runs at once, and takes a kernel of any size. */
  readonly method?: CorrelationMethod | undefined;
}

/** What to do with a real kernel. */
export interface Correlation {
  readonly kernel: Expr;
  readonly use: 'correlate' | 'convolve';
  readonly origin: unknown;
  readonly edge: Edge;
}

export interface Method extends CorrelationMethod {
  /** Gives the filter for arrays with the shape and element type of `like`. */
  prepare(like: Field, correlation: Correlation): (x: Field) => Field;
}

export function checkMethod(given: unknown): Method | undefined {
  if (given === undefined || (hasFields(given) && typeof given.prepare === 'function'))
    return given as Method | undefined;
  throw new ArgumentError(`method must be autoMethod or fftMethod of ndfuse/filters, not ${describe(given)}`);
}
