import type { CheckedAxis, Dims, Elem, Expr, Input, Rank } from '../../../types/index.js';
import { checkAxis, checkFlag, checkFunction, checkOptions } from '../../core/checks.js';
import { sumOf } from '../../core/dtype.js';
import { ArgumentError, AxisError, describe } from '../../core/errors.js';
import type { Shape } from '../../core/view.js';
import { resultTypes } from '../../graph/fold.js';
import { fit, isScalar, makeNode, parameter, type Node, type Recurrence } from '../../graph/node.js';
import { programKey } from '../../graph/program.js';
import { programOf } from '../../graph/trace.js';
import { checkBroadcastTo } from '../checks.js';
import { elementOf, isPlain } from '../elements/element.js';
import { castTo } from '../elementwise/align.js';
import { apply } from '../elementwise/apply.js';
import { dense } from '../indexing/selection.js';
import { Lazy } from '../lazy.js';
import { storable } from '../run/run.js';
import { checkListOf, standInFor } from './custom-reduce.js';

function scanAlong(
  x: Lazy,
  initial: readonly unknown[],
  step: (states: Lazy[], value: Lazy) => unknown,
  axis: number,
  reverse: boolean,
): { output: Lazy; last: Lazy[] } {
  const { element, domain } = x;
  const line = domain.with(axis, 1);
  const within = (shape: Shape, { x: value, parts }: { x: Lazy; parts: readonly Node[] }): Node[] => {
    checkBroadcastTo(value.domain, shape);
    return parts.map((part) => fit(part, shape));
  };
  const starts = initial.flatMap((value) => within(line, storable(value, element)));
  const states = initial.map(() => standInFor(element, domain));
  const returned = checkOptions(step(states, x), ['states', 'output']);
  const next = checkListOf(returned.states, states.length, 'the next states').flatMap((value) =>
    within(domain, storable(value, element)),
  );
  const output = dense(returned.output);
  // The samples are not an argument of the trace: like any other array that the step uses, they are captured.
  const traced = programOf(
    states.flatMap(({ parts }) => parts),
    [...next, ...within(domain, { x: output, parts: output.parts })],
    false,
  );
  if (!traced) throw new ArgumentError('a step can use only elementwise operations on its states');

  const { program, captured } = traced;
  const node = makeNode('scan', element.scalar, domain, [...starts, ...captured], {
    axis,
    reverse,
    states: starts.length,
    step: program,
    key: programKey(program),
  });
  const picks = resultTypes(program).map((type, i) =>
    makeNode('pick', type, i < starts.length ? line : domain, [node], i),
  );
  const last = states.map(() => new Lazy(element, line, picks.splice(0, element.parts)));
  return { output: new Lazy(output.element, domain, picks), last };
}

/**
 * A recurrence along an axis, such as a recursive filter. It is lazy, runs on many lines at once in vector code, and
 * fuses with what comes before and after it wherever a tile can hold the lines.
 *
 * `step` is traced once. It gets the states and the current sample, and gives the next states and the output there.
 * Any other array that it uses is read at the current position. States have the element type of `x`.
 *
 * @signature <T extends Elem, N, S, U extends Elem>(x: Expr<T, N, S>, initial: (Input<T> | Expr<T>)[], step: (states: Expr<T, N>[], value: Expr<T, N>) => { states: Expr<T>[]; output: Expr<U> }, options: { axis: Axis<N>; reverse?: boolean }): { output: Expr<U, N, S>; last: Expr<T, N>[] }
 * @param initial - The first value of each state: a number, or an expression with length 1 along the axis.
 * @returns The outputs, and the states after the last step, with length 1 along the axis.
 * @throws ArgumentError if `step` does more than elementwise operations with its states, or gives another number of
 * them; DTypeError if `T` cannot hold one; AxisError for an axis out of range.
 * @example
 * ```ts
 * import { array, scan } from 'ndfuse';
 * const smooth = scan(array([4, 0, 0]), [0], ([y], x) => {
 *   const next = y.add(x).mul(0.5);
 *   return { states: [next], output: next };
 * }, { axis: 0 });
 * smooth.output.toArray(); // => [2, 1, 0.5]
 * ```
 * @category Neighbourhoods
 */
export function scan<
  T extends Elem,
  N extends Rank,
  S extends Dims<N>,
  U extends Elem,
  const Initial extends readonly unknown[],
  A extends number,
>(
  x: Expr<T, N, S>,
  initial: Initial & readonly NoInfer<Input<T> | Expr<T>>[],
  step: (
    states: { -readonly [K in keyof Initial]: Expr<T, N> },
    value: Expr<T, N>,
  ) => { states: NoInfer<{ readonly [K in keyof Initial]: Expr<T> }>; output: Expr<U> },
  options: { readonly axis: CheckedAxis<A, N>; readonly reverse?: boolean },
): { output: Expr<U, N, S>; last: { -readonly [K in keyof Initial]: Expr<T, N> } };
export function scan(
  given: unknown,
  initial: unknown,
  step: unknown,
  options: unknown,
): { output: Expr; last: Expr[] } {
  const x = dense(given);
  const { axis, reverse } = checkOptions(options, ['axis', 'reverse']);
  if (!Array.isArray(initial) || initial.length === 0)
    throw new ArgumentError(`a scan needs a list of first states, not ${describe(initial)}`);
  return scanAlong(
    x,
    initial,
    checkFunction(step, 'step'),
    checkAxis(axis, x.domain.length),
    checkFlag(reverse, 'reverse'),
  );
}

/** By operation and dtype. Tracing the step takes longer than a short running total. */
const runningTotals = new Map<string, Recurrence>();

export function cumulative(op: 'add' | 'mul', given: Lazy, axis: unknown): Lazy {
  const x = dense(given);
  const { dtype, kind } = x.element;
  if (axis === undefined && x.domain.length !== 1)
    throw new AxisError(`a running total of rank ${x.domain.length} needs an axis`);
  const wide = castTo(x, kind === 'float' ? 'f64' : kind === 'complex' ? 'c128' : sumOf(dtype));
  const step = ([total]: Lazy[], value: Lazy): unknown => {
    const next = apply(op, total, value);
    return { states: [next], output: castTo(next, sumOf(dtype)) };
  };
  const along = checkAxis(axis ?? 0, x.domain.length);
  const first = op === 'add' ? 0 : 1;
  const [samples] = wide.parts;
  // The trace of a scalar may hold its value.
  const key = isPlain(x.element) && !isScalar(samples) ? op + dtype : undefined;
  const known = key && runningTotals.get(key);
  if (known) {
    const node = makeNode('scan', samples.type, x.domain, [parameter(first, samples.type), samples], {
      ...known,
      axis: along,
    });
    const element = elementOf(sumOf(dtype));
    return new Lazy(element, x.domain, [makeNode('pick', element.scalar, x.domain, [node], 1)]);
  }
  const { output } = scanAlong(wide, [first], step, along, false);
  const [traced] = output.parts[0]?.args ?? [];
  if (key && traced.kind === 'scan') runningTotals.set(key, traced.info);
  return output;
}
