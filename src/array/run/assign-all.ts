import type { CanStore, NdArray, Ok, Operand, Progress } from '../../../types/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { ArgumentError, describe, ShapeError } from '../../core/errors.js';
import { sameShape, showShape } from '../../core/view.js';
import { evaluateInto } from '../../engine/evaluate.js';
import { monitored } from './progress.js';
import { assignment } from './run.js';

type Checked<Pair> = Pair extends readonly [infer Target extends NdArray, infer Value]
  ? readonly [Target, Ok<CanStore<Target['dtype'], [...Target['shape']], Value>, Value>]
  : never;

/**
 * Assigns to several arrays of one shape in one sweep, sharing the work that the right sides have in common. All of
 * them are read before any array is written. The targets should not overlap each other.
 *
 * @signature (pairs: [target: NdArray, value: Operand][], progress?: Progress): void
 * @throws ShapeError if the targets differ in shape, and whatever `assign` throws. Nothing has then been written.
 * @example
 * ```ts
 * import { array, assignAll } from 'ndfuse';
 * const [u, v] = [array([1]), array([2])];
 * assignAll([[u, v], [v, u.add(v)]]);
 * [u.get(0), v.get(0)]; // => [2, 3]
 * ```
 * @category Run
 */
export function assignAll<const Values extends readonly NdArray[]>(
  pairs: { [K in keyof Values]: readonly [Values[K], NoInfer<Pick<Values[K], 'dtype' | 'rank' | 'shape'>>] },
  progress?: Progress,
): void;
export function assignAll<const Pairs extends readonly (readonly [NdArray, Operand])[]>(
  pairs: [Pairs] extends [never] ? Pairs : { [K in keyof Pairs]: Checked<Pairs[K]> },
  progress?: Progress,
): void;
export function assignAll(pairs: unknown, progress?: unknown): void {
  if (!Array.isArray(pairs) || !pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    throw new ArgumentError(`expected a list of [target, value] pairs, not ${describe(pairs)}`);
  }
  const outputs = pairs.map(([target, value]: unknown[]) => assignment(target, value));
  const other = outputs.find(({ view }) => !sameShape(view.shape, outputs[0].view.shape));
  if (other)
    throw new ShapeError(
      `the targets must have one shape, not ${showShape(outputs[0].view.shape)} and ${showShape(other.view.shape)}`,
    );
  if (outputs.length > 0) monitored(progress, (monitor) => evaluateInto(outputs, monitor));
  else checkOptions(progress, progressNames);
}
