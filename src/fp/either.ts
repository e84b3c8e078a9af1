/* Operations that return their error as a value. */
import { type Either, tryCatch } from 'fp-ts/lib/Either.js';
import { type TaskEither, tryCatch as tryTask } from 'fp-ts/lib/TaskEither.js';
import { type Dims, type Elem, type Expr, type NdArray, NdError, type Progress, type Rank } from '../array/index.js';

/** Anything that is not ours, such as what a callback threw, becomes the `cause`. */
const toNdError = (cause: unknown): NdError =>
  cause instanceof NdError
    ? cause
    : new NdError(cause instanceof Error ? cause.message : 'a callback threw', { cause });

/**
 * Runs any code of ndfuse, and gives its error on the left instead of throwing it. An error from elsewhere, such as a
 * callback's, is the `cause` of a plain `NdError`. Expressions are lazy: include the step that runs them.
 *
 * @example
 * ```ts
 * import { isLeft } from 'fp-ts/lib/Either.js';
 * import { wrap } from 'ndfuse';
 * import { attempt } from 'ndfuse/fp';
 * const result = attempt(() => wrap(new Uint8Array(5), [2, 3]));
 * isLeft(result) && result.left.name; // => 'ShapeError'
 * ```
 * @category Either
 */
export const attempt = <A>(work: () => A): Either<NdError, A> => tryCatch(work, toNdError);

/**
 * The `Either` form of a data-last operation, for `pipe` and `flatMap`. It keeps the operation's types.
 *
 * @example
 * ```ts
 * import { isLeft } from 'fp-ts/lib/Either.js';
 * import { zeros, type NdArray } from 'ndfuse';
 * import { attemptK, pipe, reshape } from 'ndfuse/fp';
 * const x: NdArray<'f64', 1> = zeros([5]);
 * const result = pipe(x, attemptK(reshape([2, 3]))); // Either<NdError, NdArray<'f64', 2, [2, 3]>>
 * isLeft(result) && result.left.name; // => 'ShapeError'
 * ```
 * @category Either
 */
export const attemptK =
  <A, B>(operation: (input: A) => B): ((input: A) => Either<NdError, B>) =>
  (input) =>
    attempt(() => operation(input));

/**
 * `Expr.evalAsync` as a task, which runs the expression anew each time and never rejects.
 *
 * @signature (progress?: Progress): (x: Expr<T, N>) => TaskEither<NdError, NdArray<T, N>>
 * @example
 * ```ts
 * import { isRight } from 'fp-ts/lib/Either.js';
 * import { array } from 'ndfuse';
 * import { evaluateAsync, pipe, sqrt } from 'ndfuse/fp';
 * const result = await pipe(array([4, 9]), sqrt, evaluateAsync())();
 * isRight(result) && result.right.toArray(); // => [2, 3]
 * ```
 * @category Either
 */
export const evaluateAsync =
  (progress?: Progress) =>
  <T extends Elem, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): TaskEither<NdError, NdArray<T, N, S>> =>
    tryTask(() => x.evalAsync(progress), toNdError);
