import type { Dims, Elem, Expr, NdArray, Rank } from '../../../types/index.js';
import { checkFunction } from '../../core/checks.js';
import { checkAttached, sameShape, sizeOf, type View } from '../../core/view.js';
import { Arena } from '../../engine/arena.js';
import { activity, canWriteDirectly, prepare } from '../../engine/evaluate.js';
import type { Executable } from '../../engine/executable.js';
import type { Bindings, Output } from '../../engine/job.js';
import { activeBackend } from '../../engine/settings.js';
import { input } from '../../graph/node.js';
import type { Element } from '../elements/element.js';
import { Lazy, makeView, outputTo, rowMajor, Stored, toLazy } from '../lazy.js';
import { assign, assignment, checkWritable, evaluate } from './run.js';

/** What a trace depends on of an array. It holds none of its memory. */
interface Layout {
  readonly element: Element;
  readonly shape: View['shape'];
  readonly strides: View['strides'];
  readonly step: number;
  readonly home: WeakRef<object> | undefined;
}

const layoutOf = ({ element, view: { shape, strides, home }, step }: Stored): Layout => ({
  element,
  shape,
  strides,
  step,
  home: home && new WeakRef(home),
});

function hasLayout(x: unknown, layout: Layout): boolean {
  if (!(x instanceof Stored) || x.element !== layout.element || x.step !== layout.step) return false;
  const { shape, strides, home } = x.view;
  return (
    sameShape(shape, layout.shape) &&
    sameShape(strides, layout.strides) &&
    (layout.home ? home !== undefined && home === layout.home.deref() : !home)
  );
}

/** A part of an argument, or an array that the function closed over. */
interface Input {
  readonly argument: number;
  readonly part: number;
  readonly captured: View | undefined;
}

function viewFor({ argument, part, captured }: Input, args: readonly unknown[]): View {
  if (captured) return captured;
  // The trace has matched, so this argument is an array.
  const { view, step } = args[argument] as Stored;
  return part === 0 ? view : makeView(view.data, view.offset + part * step, view.shape, view.strides, view.home);
}

interface Trace {
  /** By argument. */
  readonly given: readonly ({ readonly layout: Layout } | { readonly layout?: undefined; readonly value: unknown })[];
  readonly target: Layout | undefined;
  readonly backend: string;
  readonly executable: Executable;
  readonly inputs: readonly Input[];
  readonly scalars: Omit<Bindings, 'arrays'>;
  readonly result: { readonly element: Element; readonly shape: View['shape'] };
  readonly inPlace: boolean;
}

const mostTraces = 8;

function matches({ given, target, backend }: Trace, args: readonly unknown[], into: Stored | undefined): boolean {
  if (given.length !== args.length || (target ? !hasLayout(into, target) : into) || backend !== activeBackend())
    return false;
  for (let i = 0; i < args.length; i++) {
    const known = given[i];
    if (known.layout ? !hasLayout(args[i], known.layout) : !Object.is(args[i], known.value)) return false;
  }
  return true;
}

class Tracer {
  private readonly traces: Trace[] = [];

  constructor(private readonly body: (...args: unknown[]) => unknown) {}

  /** Runs the function on stand-ins for the arrays, and keeps the plan if it can serve other calls. */
  private trace(args: readonly unknown[], target: Stored | undefined): Stored {
    const open = new Map<View, Input>();
    const standIns = args.map((arg, argument) => {
      if (!(arg instanceof Stored)) return arg;
      const parts = arg.parts.map(({ type }, part) => {
        const view = { ...arg.view, offset: arg.view.offset + part * arg.step, open: true as const };
        open.set(view, { argument, part, captured: undefined });
        return input(type, view);
      });
      return new Lazy(arg.element, arg.domain, parts);
    });
    const reads = activity.reads;
    const value = toLazy(this.body(...standIns));
    // Objects can change unseen, and a function that has read values may do something else next time.
    const repeatable =
      activity.reads === reads && !value.mask && args.every((arg) => arg instanceof Stored || Object(arg) !== arg);
    const result = target ?? evaluate(value);
    if (target) assign(target, value);
    if (!repeatable || sizeOf(result.domain) === 0) return result;
    const { job, executable, home } = prepare([assignment(result, value)]);
    this.traces.unshift({
      given: args.map((arg) => (arg instanceof Stored ? { layout: layoutOf(arg) } : { value: arg })),
      target: target && layoutOf(target),
      backend: activeBackend(),
      executable,
      inputs: job.arrays
        .slice(0, job.inputCount)
        .map((view) => open.get(view) ?? { argument: -1, part: 0, captured: view }),
      scalars: { parameters: job.parameters, callbacks: job.callbacks },
      result: { element: result.element, shape: result.domain },
      inPlace: home !== undefined,
    });
    this.traces.length = Math.min(this.traces.length, mostTraces);
    return result;
  }

  call(args: readonly unknown[], target?: Stored): Stored {
    let trace: Trace | undefined;
    for (let i = 0; !trace && i < this.traces.length; i++)
      if (matches(this.traces[i], args, target)) trace = this.traces[i];
    if (!trace) return this.trace(args, target);
    const { executable, inputs, scalars } = trace;
    const result = target ?? rowMajor(trace.result.element, trace.result.shape);
    const arrays = new Array<View>(inputs.length + 1);
    for (let i = 0; i < inputs.length; i++) arrays[i] = checkAttached(viewFor(inputs[i], args));
    arrays[inputs.length] = result.view;
    const home = trace.inPlace ? (result.view.home ?? arrays.find((view) => view.home)?.home) : undefined;
    const output: Output = outputTo(result, result.parts);
    if ((home instanceof Arena && home.busy) || (target && !canWriteDirectly(executable, [output], arrays))) {
      assign(result, this.body(...args));
      return result;
    }
    activity.reads++;
    executable.run(
      { arrays, parameters: scalars.parameters, callbacks: scalars.callbacks },
      home instanceof Arena ? home : undefined,
    );
    return result;
  }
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
export function kernel(body: unknown): unknown {
  const tracer = new Tracer(checkFunction(body, 'a kernel'));
  return Object.assign((...args: unknown[]) => tracer.call(args), {
    into: (target: unknown, ...args: unknown[]) => tracer.call(args, checkWritable(target)),
  });
}
