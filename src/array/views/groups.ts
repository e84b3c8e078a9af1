/* Several arrays of one type and shape. */
import type { Dims, Elem, Expr, NdArray, Rank } from '../../../types/index.js';
import { ArgumentError, describe } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { dense } from '../indexing/selection.js';
import type { Lazy } from '../lazy.js';
import { checkWritable, evaluate } from '../run/run.js';
import { stackAll } from './join.js';
import { pick } from './views.js';

function checkGroup(arrays: unknown, check: (member: unknown) => Lazy): Lazy[] {
  if (!Array.isArray(arrays) || arrays.length === 0)
    throw new ArgumentError(`expected a list of at least one array, not ${describe(arrays)}`);
  const group = Array.from(arrays, check);
  const [first, other] = new Set(group.map(({ element, domain }) => `${element.name} ${showShape(domain)}`));
  if (other) throw new ArgumentError(`the arrays must be alike, not ${first} and ${other}`);
  return group;
}

/**
 * Moves each array one place towards the front, and the first to the back: the next time step, without a copy.
 *
 * @signature (arrays: NdArray<T, N>[]): NdArray<T, N>[]
 * @throws ArgumentError unless all have one element type and shape; ReadOnlyError unless all can be written.
 * @example
 * ```ts
 * import { array, cycleArrays } from 'ndfuse';
 * let [past, now, next] = [array([1]), array([2]), array([3])];
 * [past, now, next] = cycleArrays([past, now, next]);
 * now.get(0); // => 3
 * ```
 * @category Arrange
 */
export function cycleArrays<X extends NdArray, Rest extends readonly unknown[]>(
  arrays: readonly [X, ...Rest] & NoInfer<readonly X[]>,
): [...{ -readonly [K in keyof Rest]: X }, X];
export function cycleArrays<X extends NdArray>(arrays: X[] & { readonly 0?: never }): X[];
export function cycleArrays(arrays: unknown): readonly Expr[] {
  const [first, ...rest] = checkGroup(arrays, checkWritable);
  return [...rest, first];
}

/**
 * Copies arrays into one new block in which their elements alternate, and gives a writable view of each. Values that
 * are used together then share cache lines. Separate arrays vectorise better, so measure.
 *
 * @signature (arrays: Expr<T, N>[]): NdArray<T, N>[]
 * @throws ArgumentError unless all have one element type and shape.
 * @example
 * ```ts
 * import { interlaceArrays, ones, zeros } from 'ndfuse';
 * const [u, v] = interlaceArrays([zeros([4]), ones([4])]);
 * u.assign(v).strides; // => [2]
 * ```
 * @category Arrange
 */
export function interlaceArrays<T extends Elem, N extends Rank, S extends Dims<N>, Rest extends readonly unknown[]>(
  arrays: readonly [Expr<T, N, S>, ...Rest] & NoInfer<readonly Expr<T, N, S>[]>,
): [NdArray<T, N, S>, ...{ -readonly [K in keyof Rest]: NdArray<T, N, S> }];
export function interlaceArrays<T extends Elem, N extends Rank, S extends Dims<N>>(
  arrays: Expr<T, N, S>[] & { readonly 0?: never },
): NdArray<T, N, S>[];
export function interlaceArrays(arrays: unknown): readonly Expr[] {
  const group = checkGroup(arrays, dense);
  const block = evaluate(stackAll(group, -1));
  return group.map((_, k) => pick(block, -1, k));
}
