// The objects behind `Expr` and `NdArray`. Their public methods are added in methods.ts.
import type { Expr, NdArray } from '../../types/index.js';
import { describe, DTypeError } from '../core/errors.js';
import { exprTag } from '../core/tag.js';
import { rowMajorStrides, type Shape, type View } from '../core/view.js';
import type { Output } from '../engine/plan/job.js';
import { newStorage } from '../engine/storage.js';
import { input, parameter, type Node } from '../graph/node.js';
import {
  checkScalar,
  checkValue,
  elementOfValue,
  isComplexValue,
  isPlain,
  Tiny,
  type Element,
} from './elements/element.js';
import { readNested } from './elements/nested.js';

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   methods.ts installs every member of these interfaces, and does not compile if one is missing. */
export interface Lazy extends Expr {}
export interface Stored extends NdArray {
  // A view of an array is an array.
  readonly slice: NdArray['slice'];
  readonly pick: NdArray['pick'];
  readonly sliceAlong: NdArray['sliceAlong'];
  readonly crop: NdArray['crop'];
  readonly transpose: NdArray['transpose'];
  readonly swapAxes: NdArray['swapAxes'];
  readonly flip: NdArray['flip'];
  readonly reshape: NdArray['reshape'];
  readonly flatten: NdArray['flatten'];
  readonly expandDims: NdArray['expandDims'];
  readonly broadcastTo: NdArray['broadcastTo'];
  readonly component: NdArray['component'];
  readonly real: NdArray['real'];
  readonly imag: NdArray['imag'];
  readonly unpack: NdArray['unpack'];
  readonly pack: NdArray['pack'];
}

export class Lazy {
  /**
   * @param domain - The shape of the nodes. It is the expression's own, unless that is a selection.
   * @param parts - One node for each scalar of an element. Each has the shape `domain`, or is a scalar.
   * @param mask - Makes it a selection: of rank 1, and as long as the number of places where this holds.
   */
  constructor(
    readonly element: Element,
    readonly domain: Shape,
    readonly parts: readonly Node[],
    readonly mask?: Node,
  ) {}

  get [exprTag](): true {
    return true;
  }
}

export class Stored extends Lazy {
  /** The scalars of an element lie `step` apart. */
  constructor(
    element: Element,
    readonly view: View,
    readonly step: number,
    readonly writable: boolean,
  ) {
    super(element, view.shape, inputsOf(element, view, step));
  }
}

export const makeView = (
  data: View['data'],
  offset: number,
  shape: Shape,
  strides: readonly number[],
  workspace?: object,
  isOwn = false,
): View => ({ data, offset, shape, strides, workspace, isOwn });

function inputsOf({ scalar, parts }: Element, view: View, step: number): Node[] {
  const nodes = [input(scalar, view)];
  for (let part = 1; part < parts; part++) nodes.push(input(scalar, { ...view, offset: view.offset + part * step }));
  return nodes;
}

/** A row-major array over memory that was allocated for it alone. */
export const newArray = (element: Element, shape: Shape, data: View['data']): Stored =>
  new Stored(element, makeView(data, 0, shape, rowMajorStrides(shape, element.parts), undefined, true), 1, true);

/** A row-major array, over new zeroed memory unless given some. */
export function rowMajor(element: Element, shape: Shape, data?: View['data'], workspace?: object): Stored {
  if (!data) return newArray(element, shape, newStorage(element.scalar, shape, element.parts));
  return new Stored(element, makeView(data, 0, shape, rowMajorStrides(shape, element.parts), workspace), 1, true);
}

export const outputTo = ({ view, step }: Stored, nodes: readonly Node[]): Output => ({
  nodes,
  view,
  componentStride: step,
});

export const rankOf = (x: Lazy): number => (x.mask ? 1 : x.domain.length);

/** A JavaScript value as an expression of rank 0. */
export function scalarLazy(value: unknown, element: Element): Lazy {
  const { scalar } = element;
  if (typeof value === 'number' && isPlain(element))
    return new Lazy(element, [], [parameter(checkScalar(value, scalar), scalar)]);
  return new Lazy(
    element,
    [],
    checkValue(value, element).map((raw) => parameter(raw, scalar)),
  );
}

export const isWeak = (value: unknown): boolean =>
  typeof value === 'number' || typeof value === 'bigint' || (!(value instanceof Lazy) && isComplexValue(value));

/** Any operand as an expression. A weak value gets the dtype that it has on its own. */
export function toLazy(value: unknown): Lazy {
  if (value instanceof Lazy) return value;
  if (isWeak(value) || typeof value === 'boolean' || (value instanceof Tiny && value.raw.length > 0))
    return scalarLazy(value, elementOfValue(value));
  if (Array.isArray(value)) {
    const { element, shape, data } = readNested(value);
    return newArray(element, shape, data);
  }
  const hint = ArrayBuffer.isView(value) ? ': use wrap(…)' : '';
  throw new DTypeError(`expected an array, an expression or a number, not ${describe(value)}${hint}`);
}
