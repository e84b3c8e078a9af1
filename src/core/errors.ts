import { isExprTagged } from './tag.js';

/**
 * The base of every error that ndfuse raises on purpose. `name` tells the kinds apart.
 *
 * @example
 * ```ts
 * import { array, NdError } from 'ndfuse';
 * try {
 *   array([1, 2]).get(5);
 * } catch (error) {
 *   if (!(error instanceof NdError)) throw error;
 *   error.name; // => 'IndexError'
 * }
 * ```
 * @category Errors
 */
export class NdError extends Error {
  override readonly name: string = 'NdError';
}

/**
 * Shapes, ranks or lengths that do not fit together.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * const length: number = 3;
 * zeros([2]).add(zeros([length])); // throws ShapeError
 * ```
 * @category Errors
 */
export class ShapeError extends NdError {
  override readonly name: string = 'ShapeError';
}

/**
 * An element type that is unknown, or that an operation does not take.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * zeros([2], 'u8').set(0, 300); // throws DTypeError
 * ```
 * @category Errors
 */
export class DTypeError extends NdError {
  override readonly name: string = 'DTypeError';
}

/**
 * An index that is out of range or not a whole number.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * zeros([2]).get(2); // throws IndexError
 * ```
 * @category Errors
 */
export class IndexError extends NdError {
  override readonly name: string = 'IndexError';
}

/**
 * An axis that is out of range or repeated.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * const axis: number = 1;
 * zeros([2]).sum(axis); // throws AxisError
 * ```
 * @category Errors
 */
export class AxisError extends NdError {
  override readonly name: string = 'AxisError';
}

/**
 * An argument or option whose value makes no sense.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * zeros([2]).std({ ddof: -1 }); // throws ArgumentError
 * ```
 * @category Errors
 */
export class ArgumentError extends NdError {
  override readonly name: string = 'ArgumentError';
}

/**
 * Input or a result beyond one of the stated limits.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * zeros([2 ** 20, 2 ** 20]); // throws LimitError
 * ```
 * @category Errors
 */
export class LimitError extends NdError {
  override readonly name: string = 'LimitError';
}

/**
 * A write to an array that cannot take one.
 *
 * @example
 * ```ts
 * import { zeros } from 'ndfuse';
 * zeros([1]).broadcastTo([3]).set(0, 1); // throws ReadOnlyError
 * ```
 * @category Errors
 */
export class ReadOnlyError extends NdError {
  override readonly name: string = 'ReadOnlyError';
}

/**
 * A `Workspace`, or the machine, has no room for an array.
 *
 * @example
 * ```ts
 * import { Workspace } from 'ndfuse';
 * new Workspace(100).zeros([100]); // throws OutOfMemoryError
 * ```
 * @category Errors
 */
export class OutOfMemoryError extends NdError {
  override readonly name: string = 'OutOfMemoryError';
}

/**
 * A system of equations without a unique solution, or a matrix that cannot be factored.
 *
 * @example
 * ```ts
 * import { inverse, ones } from 'ndfuse';
 * inverse(ones([2, 2])); // throws SingularError
 * ```
 * @category Errors
 */
export class SingularError extends NdError {
  override readonly name: string = 'SingularError';
}

/**
 * An iteration that reached its limit of steps, as that of `eigen` or `svd` could. No input is known that does this.
 *
 * @example
 * ```ts
 * import { ConvergenceError, eigenvalues, eye } from 'ndfuse';
 * try {
 *   eigenvalues(eye(2));
 * } catch (error) {
 *   if (!(error instanceof ConvergenceError)) throw error;
 * }
 * ```
 * @category Errors
 */
export class ConvergenceError extends NdError {
  override readonly name: string = 'ConvergenceError';
}

/**
 * Long work stopped by its `signal`. `cause` holds the signal's reason.
 *
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * ones([2]).neg().eval({ signal: AbortSignal.abort() }); // throws AbortError
 * ```
 * @category Errors
 */
export class AbortError extends NdError {
  override readonly name: string = 'AbortError';
}

/**
 * A worker thread died or failed. The pool replaces it, so the call can be made again.
 *
 * @example
 * ```ts
 * import { ones, WorkerError } from 'ndfuse';
 * const roots = ones([4]).sqrt();
 * const result = await roots.evalAsync().catch((error) => {
 *   if (error instanceof WorkerError) return roots.evalAsync();
 *   throw error;
 * });
 * result.sum(); // => 4
 * ```
 * @category Errors
 */
export class WorkerError extends NdError {
  override readonly name: string = 'WorkerError';
}

/**
 * A mistake in the text given to `formula` or `einsum`.
 *
 * @example
 * ```ts
 * import { formula, FormulaError } from 'ndfuse';
 * const typed: string = '1 + oops';
 * try {
 *   formula(typed);
 * } catch (error) {
 *   if (!(error instanceof FormulaError)) throw error;
 *   [error.reason, error.column]; // => ["unknown name 'oops'", 5]
 * }
 * ```
 * @category Errors
 */
export class FormulaError extends NdError {
  override readonly name: string = 'FormulaError';

  constructor(
    /** What is wrong, in the words of the compile error. */
    readonly reason: string,
    /** Where it is wrong, counted from 1. */
    readonly column: number,
    options?: ErrorOptions,
  ) {
    super(`${reason} at column ${column}`, options);
  }
}

/** A short, single-line rendering of an untrusted value for a message. */
export function describe(value: unknown): string {
  if (typeof value === 'string')
    return `'${JSON.stringify(value.slice(0, 40)).slice(1, -1)}${value.length > 40 ? '…' : ''}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) {
    const items = value.slice(0, 12).map((item: unknown) => (Array.isArray(item) ? '[…]' : describe(item)));
    return `[${items.join(', ')}${value.length > 12 ? ', …' : ''}]`;
  }
  if (typeof value !== 'object' || value === null) return String(value);
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  if ('then' in value) return 'a promise: await it';
  if ('data' in value && 'axes' in value) return 'an image: use its data';
  return isExprTagged(value) ? 'an array' : 'an object';
}
