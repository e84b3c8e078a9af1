/* Values in nested JavaScript arrays, as the contents of a row-major array. */
import { promote } from '../../core/dtype.js';
import { describe, ShapeError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { allocate, showShape, type Shape, type View } from '../../core/view.js';
import { checkLimits } from '../checks.js';
import {
  checkElement,
  checkScalar,
  checkValue,
  elementOf,
  elementOfValue,
  Tiny,
  withDType,
  type Element,
} from './element.js';

function eachLeaf(nested: unknown, shape: Shape, visit: (leaf: unknown) => void, axis = 0): void {
  if (axis === shape.length ? Array.isArray(nested) : !Array.isArray(nested) || nested.length !== shape[axis]) {
    throw new ShapeError(
      `the nested arrays are ragged: rows must have one length, and ${describe(nested)} does not fit shape ${showShape(shape)}`,
    );
  }
  if (!Array.isArray(nested)) visit(nested);
  else for (let i = 0; i < nested.length; i++) eachLeaf(nested[i], shape, visit, axis + 1);
}

export function readNested(nested: unknown, dtype?: unknown): { element: Element; shape: Shape; data: View['data'] } {
  const extents: number[] = [];
  let first = nested;
  for (; Array.isArray(first) && extents.length <= limits.rank; first = first[0]) extents.push(first.length);
  const shape = checkLimits(extents);
  let element =
    dtype === undefined ? (first === undefined ? elementOf('f64') : elementOfValue(first)) : checkElement(dtype);
  if (first instanceof Tiny && element.frame.length === 0)
    element = checkElement(first) && withDType(first.element, element.dtype);
  if (dtype === undefined)
    eachLeaf(nested, shape, (leaf) => {
      if (typeof leaf !== 'number' || element.dtype !== 'f64')
        element = withDType(element, promote(element.dtype, elementOfValue(leaf).dtype));
    });
  const data = allocate(element.scalar, shape, element.parts);
  let at = 0;
  eachLeaf(nested, shape, (leaf) => {
    if (typeof leaf === 'number' && element.parts === 1) data[at++] = checkScalar(leaf, element.scalar);
    else for (const raw of checkValue(leaf, element)) data[at++] = raw;
  });
  return { element, shape, data };
}
