import type { Dims, Elem, Expr, Input, Rank, Reduced, ReduceOptions, Shaped } from '../../../types/index.js';
import type { CheckedOver } from '../../../types/reductions.js';
import { checkFunction, hasFields } from '../../core/checks.js';
import { ArgumentError, describe } from '../../core/errors.js';
import type { Shape } from '../../core/view.js';
import { makeFold } from '../../graph/fold.js';
import type { Node } from '../../graph/node.js';
import { programOf, standIn } from '../../graph/trace.js';
import { checkValue, type Element } from '../elements/element.js';
import { alignShapes } from '../elementwise/align.js';
import { dense } from '../indexing/selection.js';
import { Lazy, toLazy } from '../lazy.js';
import { get, storable } from '../run/run.js';
import { Reduction } from './fold.js';

export const standInFor = (element: Element, shape: Shape): Lazy =>
  new Lazy(
    element,
    shape,
    Array.from({ length: element.parts }, () => standIn(element.scalar, shape)),
  );

export function checkListOf(value: unknown, length: number, what: string): unknown[] {
  if (Array.isArray(value) && value.length === length) return value;
  throw new ArgumentError(`${what} must be a list of ${length}, not ${describe(value)}`);
}

const partsOf = (values: readonly Lazy[]): Node[] => values.flatMap(({ parts }) => parts);

function reduceAll(
  given: readonly unknown[],
  merge: (a: Lazy[], b: Lazy[]) => unknown,
  identities: unknown,
  over: unknown,
): Lazy[] {
  const { operands, domain, mask } = alignShapes(given.map(hasFields(over) && over.where ? dense : toLazy));
  const elements = operands.map(({ element }) => element);
  const identity = checkListOf(identities, elements.length, 'the identities').flatMap((value, i) =>
    checkValue(value, elements[i]),
  );
  const [left, right] = [0, 1].map(() => elements.map((element) => standInFor(element, [])));
  const merged = checkListOf(merge(left, right), elements.length, 'the merged states').flatMap(
    (value, i) => storable(value, elements[i]).parts,
  );
  const step = programOf([...partsOf(left), ...partsOf(right)], merged, true);
  const lift = programOf(partsOf(left), partsOf(left), true);
  if (!step || !lift || step.captured.length > 0)
    throw new ArgumentError('a merge can use only its arguments, numbers and elementwise operations');

  const reduction = new Reduction(new Lazy(elements[0], domain, operands[0].parts, mask), over);
  if (mask && !reduction.x.mask) throw new ArgumentError('a selection is reduced over its one axis');
  const states = reduction.run([
    {
      fold: makeFold(identity, lift.program, step.program),
      inputs: partsOf(operands),
      neutral: identity,
      isCompensated: false,
      // A merge can mix the states, so a NaN in one of them leaves out all.
      mask: reduction.maskFor(partsOf(operands)),
    },
  ]);
  return elements.map((element) => reduction.result(element, states.splice(0, element.parts)));
}

export function reduceWith(x: Lazy, merge: unknown, identity: unknown, over: unknown): unknown {
  const call = checkFunction(merge, 'merge');
  const [result] = reduceAll([x], ([a], [b]) => [call(a, b)], [identity], over);
  return over === undefined ? get(result, []) : result;
}

type States<Ts extends readonly Elem[]> = { -readonly [K in keyof Ts]: Expr<Ts[K], 0> };

/**
 * A reduction with several states, such as a count, a mean and a spread, fused and vectorised as one. It is lazy, over
 * all axes by default. `merge` obeys the rules of `Expr.reduce`.
 *
 * @signature (arrays: Expr[], merge: (a: Expr[], b: Expr[]) => Expr[], identities: Input<Elem>[], options?: ReduceOptions): Expr[]
 * @param arrays - The states of each single element, of one shape.
 * @throws ArgumentError if `merge` uses an array from outside or more than elementwise operations, or the lists differ
 * in length; ShapeError if the shapes do not broadcast.
 * @example
 * ```ts
 * import { array, reduceTogether, where } from 'ndfuse';
 * const [price, shop] = reduceTogether(
 *   [array([3, 1, 2]), array([7, 8, 9], 'i32')],
 *   ([p, s], [q, t]) => [p.minimum(q), where(p.le(q), s, t)],
 *   [Infinity, -1],
 * );
 * [price.get(), shop.get()]; // => [1, 8]
 * ```
 * @category Reductions
 */
export function reduceTogether<const Ts extends readonly Elem[]>(
  arrays: { [K in keyof Ts]: Expr<Ts[K]> },
  merge: (a: States<Ts>, b: States<Ts>) => NoInfer<Readonly<States<Ts>>>,
  identities: NoInfer<{ [K in keyof Ts]: Input<Ts[K]> }>,
): States<Ts>;
export function reduceTogether<
  const Ts extends readonly Elem[],
  N extends Rank,
  S extends Dims<N>,
  const O extends ReduceOptions,
>(
  arrays: { [K in keyof Ts]: Expr<Ts[K]> } & readonly Expr<Elem, N, S>[],
  merge: (a: States<Ts>, b: States<Ts>) => NoInfer<Readonly<States<Ts>>>,
  identities: NoInfer<{ [K in keyof Ts]: Input<Ts[K]> }>,
  options: CheckedOver<S, O, ReduceOptions>,
): { -readonly [K in keyof Ts]: Shaped<Ts[K], Reduced<S, O>> };
export function reduceTogether(
  arrays: unknown,
  merge: unknown,
  identities: unknown,
  options: unknown = {},
): readonly Expr[] {
  if (!Array.isArray(arrays) || arrays.length === 0)
    throw new ArgumentError(`expected a list of at least one array, not ${describe(arrays)}`);
  return reduceAll(arrays, checkFunction(merge, 'merge'), identities, options);
}
