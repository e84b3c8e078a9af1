import type { ComplexValue, DType, TinyMatrix, TinyVector } from '../../../types/index.js';
import { checkDType, isComplexType, kindOf, scalarOf, type Kind } from '../../core/dtype.js';
import { describe, DTypeError, LimitError, ShapeError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { extremes, isFloat, toRaw, type Raw, type ScalarType } from '../../core/scalar.js';
import { showShape, sizeOf, type Shape } from '../../core/view.js';
import { converter } from '../../graph/ops/convert.js';

/** An element type at run time. Equal ones are the same object. */
export interface Element {
  readonly dtype: DType;
  readonly kind: Kind;
  readonly scalar: ScalarType;
  /** [] for a scalar, [length] for a vector, [rows, columns] for a matrix. */
  readonly frame: Shape;
  /** Scalars in one component: two for complex numbers. */
  readonly width: 1 | 2;
  /** Scalars in one element. */
  readonly parts: number;
  readonly name: string;
}

const elements = new Map<string, Element>();
const noFrame: Shape = [];

export function elementOf(dtype: DType, frame = noFrame): Element {
  const name = frame.length === 0 ? dtype : dtype + showShape(frame);
  let element = elements.get(name);
  if (!element) {
    if (!frame.every((extent) => Number.isInteger(extent) && extent >= 0))
      throw new ShapeError(`${describe(frame)} is not the size of a vector or matrix`);
    const width = isComplexType(dtype) ? 2 : 1;
    const parts = width * sizeOf(frame);
    if (parts > limits.components)
      throw new LimitError(`an element ${name} is beyond the limit of ${limits.components} scalars`);
    elements.set(
      name,
      (element = { dtype, kind: kindOf(dtype), scalar: scalarOf(dtype), frame: [...frame], width, parts, name }),
    );
  }
  return element;
}

/** Whether an element is one number or truth value, and so one node. */
export const isPlain = ({ parts, frame }: Element): boolean => parts === 1 && frame.length === 0;

export const withDType = (element: Element, dtype: DType): Element =>
  element.dtype === dtype ? element : elementOf(dtype, element.frame);

/** A `TinyVector` or `TinyMatrix`: one element, with its scalars side by side. */
export class Tiny {
  constructor(
    readonly element: Element,
    readonly raw: readonly Raw[],
  ) {}
}

/* eslint-disable @typescript-eslint/no-unsafe-declaration-merging, @typescript-eslint/no-empty-object-type --
   methods.ts installs every member of these interfaces, and does not compile if one is missing. */
export interface Vector extends TinyVector {}
export interface Matrix extends TinyMatrix {}

export class Vector extends Tiny {}
export class Matrix extends Tiny {}

export const makeTiny = (element: Element, raw: readonly Raw[]): Tiny =>
  new (element.frame.length === 1 ? Vector : Matrix)(element, raw);

const descriptors = new Map<Element, Tiny>();

/** What `dtype` shows to users. */
export function descriptorOf(element: Element): DType | Tiny {
  if (element.frame.length === 0) return element.dtype;
  let zero = descriptors.get(element);
  if (!zero)
    descriptors.set(element, (zero = makeTiny(element, new Array<Raw>(element.parts).fill(toRaw(0, element.scalar)))));
  return zero;
}

export function checkElement(descriptor: unknown): Element {
  const element = descriptor instanceof Tiny ? descriptor.element : elementOf(checkDType(descriptor));
  if (element.parts === 0) throw new ShapeError(`an array cannot hold empty elements ${element.name}`);
  return element;
}

export function isComplexValue(value: unknown): value is ComplexValue {
  return (
    typeof value === 'object' &&
    value !== null &&
    're' in value &&
    'im' in value &&
    typeof value.re === 'number' &&
    typeof value.im === 'number'
  );
}

/** A JavaScript value as one scalar. Nothing is lost on the way into an integer type: that is an error. */
export function checkScalar(value: unknown, type: ScalarType): Raw {
  if (typeof value === 'boolean') return toRaw(+value, type);
  if (typeof value !== 'number' && typeof value !== 'bigint')
    throw new DTypeError(`cannot store ${describe(value)} in ${type}`);
  if (isFloat(type)) return typeof value === 'bigint' ? converter('i64', type)(value) : toRaw(value, type);
  if (typeof value === 'number' && !Number.isInteger(value))
    throw new DTypeError(`cannot store ${value} in ${type}: it is not a whole number`);
  const range = extremes(type);
  if (value < range[0] || value > range[1])
    throw new DTypeError(`cannot store ${value} in ${type}: it is out of range`);
  return toRaw(value || 0, type);
}

export type ScalarValue = number | bigint | boolean | ComplexValue;

/** Component `index` of the scalars that `read` gives. */
export function componentValue({ kind, width }: Element, read: (part: number) => Raw, index = 0): ScalarValue {
  if (width === 2) return { re: Number(read(2 * index)), im: Number(read(2 * index + 1)) };
  return kind === 'bool' ? read(index) !== 0 : read(index);
}

export const componentsOf = ({ element, raw }: Tiny): ScalarValue[] =>
  Array.from({ length: element.parts / element.width }, (_, i) => componentValue(element, (part) => raw[part], i));

/** The JavaScript value of the element whose scalars `read` gives. */
export function valueOf(element: Element, read: (part: number) => Raw): ScalarValue | Tiny {
  if (element.frame.length === 0) return componentValue(element, read);
  return makeTiny(
    element,
    Array.from({ length: element.parts }, (_, part) => (element.kind === 'bool' ? +(read(part) !== 0) : read(part))),
  );
}

export function checkComponent(value: unknown, { scalar, width, dtype }: Element): Raw[] {
  if (!isComplexValue(value)) return width === 2 ? [checkScalar(value, scalar), 0] : [checkScalar(value, scalar)];
  if (width === 1) throw new DTypeError(`cannot store c128 in ${dtype}: use cast('${dtype}')`);
  return [toRaw(value.re, scalar), toRaw(value.im, scalar)];
}

/** The scalars of a JavaScript value as an element. A single component fills a vector or matrix. */
export function checkValue(value: unknown, element: Element): Raw[] {
  if (typeof value === 'number' && isPlain(element)) return [checkScalar(value, element.scalar)];
  if (value instanceof Tiny) {
    if (withDType(value.element, element.dtype) !== element)
      throw new DTypeError(`cannot store ${value.element.name} in ${element.name}`);
    return value.element === element
      ? [...value.raw]
      : componentsOf(value).flatMap((component) => checkComponent(component, element));
  }
  const component = checkComponent(value, element);
  return element.frame.length === 0
    ? component
    : Array.from({ length: element.parts }, (_, part) => component[part % element.width]);
}

/** The element type that a JavaScript value has on its own. */
export function elementOfValue(value: unknown): Element {
  if (value instanceof Tiny) return value.element;
  return elementOf(
    typeof value === 'boolean' ? 'bool' : typeof value === 'bigint' ? 'i64' : isComplexValue(value) ? 'c128' : 'f64',
  );
}
