import type { Dims, Elem, Expr, NdArray, Rank } from '../../../types/index.js';
import { checkFunction, checkWhole } from '../../core/checks.js';
import { DTypeError } from '../../core/errors.js';
import { checkAttached, sizeOf, type View } from '../../core/view.js';
import { Arena } from '../../engine/devices/arena.js';
import { activity, directWriter, record } from '../../engine/evaluate.js';
import type { Executable } from '../../engine/executable.js';
import type { Bindings } from '../../engine/plan/job.js';
import { prepare } from '../../engine/prepare.js';
import type { Element } from '../elements/element.js';
import { outputTo, rowMajor, toLazy, type Lazy, type Stored } from '../lazy.js';
import { assign, assignment, checkWritable, evaluate } from './run.js';
import { Statements } from './statements.js';
import {
  areTraceable,
  hasLayout,
  layoutOf,
  Occasion,
  standInsFor,
  viewFrom,
  type Layout,
  type Origin,
} from './trace.js';

/** Of a function that gives an expression. */
interface ValueTrace {
  readonly kind: 'value';
  readonly occasion: Occasion;
  readonly target: Layout | undefined;
  readonly executable: Executable;
  readonly inputs: readonly Origin[];
  readonly rest: Omit<Bindings, 'arrays' | 'firstPrivate'>;
  readonly result: { readonly element: Element; readonly shape: View['shape'] };
  readonly inWorkspace: boolean;
}

/** Of a function that assigns. It is trusted once a second call has done the same. */
interface StatementsTrace {
  readonly kind: 'statements';
  readonly occasion: Occasion;
  readonly target?: undefined;
  readonly statements: Statements;
  state: 'seen once' | 'repeats' | 'varies';
}

const mostTraces = 8;

class Tracer {
  readonly #body: (...args: unknown[]) => unknown;
  readonly #traces: (ValueTrace | StatementsTrace)[] = [];

  constructor(body: (...args: unknown[]) => unknown) {
    this.#body = body;
  }

  #find(args: readonly unknown[], into: Stored | undefined): ValueTrace | StatementsTrace | undefined {
    for (const trace of this.#traces)
      if ((trace.target ? hasLayout(into, trace.target) : !into) && trace.occasion.matches(args)) return trace;
    return undefined;
  }

  #keep(trace: ValueTrace | StatementsTrace): void {
    if (this.#traces.unshift(trace) > mostTraces) this.#traces.pop();
  }

  #keepValue(
    args: readonly unknown[],
    value: Lazy,
    result: Stored,
    isTarget: boolean,
    originOf: (view: View) => Origin,
  ): void {
    const { job, executable, workspace } = prepare([assignment(result, value)]);
    const { parameters, callbacks, externs, inputCount } = job;
    this.#keep({
      kind: 'value',
      occasion: new Occasion(args),
      target: isTarget ? layoutOf(result) : undefined,
      executable,
      inputs: job.arrays.slice(0, inputCount).map(originOf),
      rest: { parameters, callbacks, externs, inputCount },
      result: { element: result.element, shape: result.domain },
      inWorkspace: workspace !== undefined,
    });
  }

  /** Runs the function on stand-ins for the arrays, and keeps what it did if that can serve other calls. */
  #trace(args: readonly unknown[], target: Stored | undefined, earlier?: StatementsTrace): Stored | undefined {
    const { standIns, originOf } = standInsFor(args);
    const { result: returned, recording } = record(() => this.#body(...standIns));
    // A function that has read values may do something else next time.
    const repeatable = !recording.hasRead && areTraceable(args);
    if (returned === undefined && !target) {
      const statements = new Statements(recording, originOf);
      if (!statements.suits(args)) return undefined;
      if (earlier) earlier.state = repeatable && statements.equals(earlier.statements) ? 'repeats' : 'varies';
      else if (repeatable)
        this.#keep({ kind: 'statements', occasion: new Occasion(args), statements, state: 'seen once' });
      return undefined;
    }
    const value = toLazy(returned);
    const result = target ?? evaluate(value);
    if (target) assign(target, value);
    if (repeatable && recording.statements.length === 0 && !value.mask && sizeOf(result.domain) > 0)
      this.#keepValue(args, value, result, target !== undefined, originOf);
    return result;
  }

  #replayValue(trace: ValueTrace, args: readonly unknown[], target: Stored | undefined): Stored {
    const { executable, inputs } = trace;
    const { parameters, callbacks, externs, inputCount } = trace.rest;
    const result = target ?? rowMajor(trace.result.element, trace.result.shape);
    const arrays: View[] = [];
    for (let i = 0; i < inputs.length; i++) arrays.push(checkAttached(viewFrom(inputs[i], args)));
    arrays.push(result.view);
    const memory = trace.inWorkspace
      ? (result.view.workspace ?? arrays.find((view) => view.workspace)?.workspace)
      : undefined;
    const workspace = memory instanceof Arena ? memory : undefined;
    const writer = target ? directWriter(executable, [outputTo(result, result.parts)], arrays) : executable;
    if (workspace?.busy || !writer) {
      assign(result, this.#body(...args));
      return result;
    }
    activity.reads++;
    const firstPrivate = target ? arrays.length : inputCount;
    writer.run({ arrays, parameters, callbacks, externs, inputCount, firstPrivate }, workspace);
    return result;
  }

  /** Gives how many of `times` it has done. */
  #runStatements(trace: StatementsTrace, args: readonly unknown[], times: number): number {
    if (trace.state === 'seen once') this.#trace(args, undefined, trace);
    else if (trace.state === 'varies' || !trace.statements.suits(args)) this.#body(...args);
    else {
      activity.reads++;
      trace.statements.run(args, times);
      return times;
    }
    return 1;
  }

  call(args: readonly unknown[], target?: Stored): Stored | undefined {
    const trace = this.#find(args, target);
    if (!trace) return this.#trace(args, target);
    return trace.kind === 'value' ? this.#replayValue(trace, args, target) : void this.#runStatements(trace, args, 1);
  }

  repeat(times: number, args: readonly unknown[]): void {
    for (let left = times; left > 0;) {
      const trace = this.#find(args, undefined);
      if (trace?.kind === 'statements') left -= this.#runStatements(trace, args, left);
      else if (trace || this.#trace(args, undefined))
        throw new DTypeError('only a function that assigns and gives nothing can be repeated');
      else left--;
    }
  }
}

/**
 * A function that assigns, which `kernel` has traced. Calling it runs its statements.
 *
 * @category Run
 */
export interface Procedure<Args extends readonly unknown[]> {
  /** Runs its statements once. */
  (...args: Args): void;
  /**
   * Runs its statements `times` times over.
   *
   * @throws ArgumentError unless `times` is a whole number from 0 up; whatever the statements throw.
   * @example
   * ```ts
   * import { array, kernel, type NdArray } from 'ndfuse';
   * const double = kernel((x: NdArray<'f64', 1>) => {
   *   x.assign(x.mul(2));
   * });
   * const y = array([1, 3]);
   * double.repeat(10, y);
   * y.toArray(); // => [1024, 3072]
   * ```
   */
  repeat(times: number, ...args: Args): void;
}

/**
 * A function that `kernel` has traced. Calling it runs it into a new array.
 *
 * @category Run
 */
export interface Kernel<Args extends readonly unknown[], T extends Elem, N extends Rank, S extends Dims<N>> {
  /** Runs it into a new array. */
  (...args: Args): NdArray<T, N, S>;
  /**
   * Runs it into an existing array, as `assign` does, and returns that.
   *
   * @throws As `assign`.
   * @example
   * ```ts
   * import { array, kernel, type Expr } from 'ndfuse';
   * const double = kernel((x: Expr<'f64', 1>) => x.mul(2));
   * const y = array([1, 2]);
   * double.into(y, y);
   * y.toArray(); // => [2, 4]
   * ```
   */
  into<Target extends NdArray<T, N, S>>(target: Target, ...args: Args): Target;
}

/**
 * Traces a function once, and then runs its plan without building the graph again: for small arrays and many calls.
 * It is traced anew when the type or layout of an array changes, or the value of another argument; pass a number that
 * changes as an array of rank 0. Arrays that it closes over are read at each call, but variables only when traced.
 * A function that reads values, as `x.sum()` does, stays correct but is called every time.
 *
 * A function that gives nothing is a list of statements: `assign`, `assignAll` and `eval`. If its first two calls do the
 * same, later ones replay them, and `repeat` runs a whole time step many times with no JavaScript in between. Whatever
 * else the function does then no longer happens, and an array that it made with `eval` is overwritten at each call.
 *
 * @throws ArgumentError unless `body` is a function. A call throws what `body` and `eval` throw.
 * @example
 * ```ts
 * import { array, kernel, type Expr } from 'ndfuse';
 * const axpy = kernel((x: Expr<'f64', 1>, y: Expr<'f64', 1>) => x.mul(2).add(y));
 * const y = array([1, 1]);
 * axpy.into(y, array([1, 2]), y).toArray(); // => [3, 5]
 * ```
 * @category Run
 */
export function kernel<Args extends readonly unknown[], T extends Elem, N extends Rank, S extends Dims<N>>(
  body: (...args: Args) => Expr<T, N, S>,
): Kernel<Args, T, N, S>;
export function kernel<Args extends readonly unknown[], Nothing extends void>(
  body: (...args: Args) => Nothing,
): Procedure<Args>;
export function kernel(body: unknown): Record<'into', unknown> | Record<'repeat', unknown> {
  const tracer = new Tracer(checkFunction(body, 'a kernel'));
  return Object.assign((...args: unknown[]) => tracer.call(args), {
    into: (target: unknown, ...args: unknown[]) => tracer.call(args, checkWritable(target)),
    repeat: (times: unknown, ...args: unknown[]) => tracer.repeat(checkWhole(times, 'times', 0), args),
  });
}
