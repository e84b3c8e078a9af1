/* What a traced function's runs depend on, and how to find their arrays again at the next call. */
import { sameShape, type View } from '../../core/view.js';
import { activeDevice, threadsOn } from '../../engine/settings.js';
import type { Element } from '../elements/element.js';
import { makeView, Stored } from '../lazy.js';

/** What a trace depends on of an array. It holds none of its memory. */
export interface Layout {
  readonly element: Element;
  readonly shape: View['shape'];
  readonly strides: View['strides'];
  readonly step: number;
  readonly writable: boolean;
  readonly workspace: WeakRef<object> | undefined;
}

export const layoutOf = ({ element, view: { shape, strides, workspace }, step, writable }: Stored): Layout => ({
  element,
  shape,
  strides,
  step,
  writable,
  workspace: workspace && new WeakRef(workspace),
});

export function hasLayout(x: unknown, layout: Layout): boolean {
  if (
    !(x instanceof Stored) ||
    x.element !== layout.element ||
    x.step !== layout.step ||
    x.writable !== layout.writable
  )
    return false;
  const { shape, strides, workspace } = x.view;
  return (
    sameShape(shape, layout.shape) &&
    sameShape(strides, layout.strides) &&
    (layout.workspace ? workspace !== undefined && workspace === layout.workspace.deref() : !workspace)
  );
}

/** The arguments and settings that a trace serves. */
export class Occasion {
  readonly #given: readonly ({ readonly layout: Layout } | { readonly layout?: undefined; readonly value: unknown })[];
  readonly #device = activeDevice();
  readonly #threads = threadsOn(this.#device);

  constructor(args: readonly unknown[]) {
    this.#given = args.map((arg) => (arg instanceof Stored ? { layout: layoutOf(arg) } : { value: arg }));
  }

  matches(args: readonly unknown[]): boolean {
    const given = this.#given;
    if (given.length !== args.length || this.#device !== activeDevice() || this.#threads !== threadsOn(this.#device))
      return false;
    for (let i = 0; i < args.length; i++) {
      const known = given[i];
      if (known.layout ? !hasLayout(args[i], known.layout) : !Object.is(args[i], known.value)) return false;
    }
    return true;
  }
}

/** Objects can change unseen. */
export const areTraceable = (args: readonly unknown[]): boolean =>
  args.every((arg) => arg instanceof Stored || Object(arg) !== arg);

/** A view of an argument, `shift` elements on; or one of an array that the function closed over or made. */
export type Origin =
  | {
      readonly argument: number;
      readonly shift: number;
      readonly shape: View['shape'];
      readonly strides: View['strides'];
      readonly isWhole: boolean;
    }
  | { readonly argument?: undefined; readonly captured: View };

export function viewFrom(origin: Origin, args: readonly unknown[]): View {
  if (origin.argument === undefined) return origin.captured;
  // The occasion has matched, so this argument is an array.
  const { view } = args[origin.argument] as Stored;
  return origin.isWhole
    ? view
    : makeView(view.data, view.offset + origin.shift, origin.shape, origin.strides, view.workspace);
}

/** The arrays among `args` as other typed arrays on the same memory, so that their views can be told from all others. */
export function standInsFor(args: readonly unknown[]): { standIns: unknown[]; originOf: (view: View) => Origin } {
  const byData = new Map<View['data'], { argument: number; view: View }>();
  const standIns = args.map((arg, argument) => {
    if (!(arg instanceof Stored)) return arg;
    const { data, offset, shape, strides, workspace } = arg.view;
    const view = makeView(data.subarray(), offset, shape, strides, workspace);
    byData.set(view.data, { argument, view });
    return new Stored(arg.element, view, arg.step, arg.writable);
  });
  const originOf = (view: View): Origin => {
    const found = byData.get(view.data);
    if (!found) return { captured: view };
    const { shape, strides } = view;
    return {
      argument: found.argument,
      shift: view.offset - found.view.offset,
      shape,
      strides,
      isWhole: view === found.view,
    };
  };
  return { standIns, originOf };
}
