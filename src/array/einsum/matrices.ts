import { ShapeError } from '../../core/errors.js';
import { sameShape, showShape, type Shape } from '../../core/view.js';
import { along, fixedAt, type AxisMap } from '../../graph/node.js';
import { broadcastShapes, checkLimits } from '../checks.js';
import { castTo, commonDType } from '../elementwise/align.js';
import { Stored, type Lazy } from '../lazy.js';
import { spread, sumOfProduct, type Accumulation } from './contract.js';

const noBatch: Shape = [];

function batchOf(a: Shape, b: Shape): Shape {
  const isSingle = a.length <= 2 && b.length <= 2;
  const first = isSingle ? noBatch : a.slice(0, -2);
  const second = isSingle ? noBatch : b.slice(0, -2);
  let fits = a.length > 0 && a[a.length - 1] === b[Math.max(0, b.length - 2)];
  for (let k = 1; k <= Math.min(first.length, second.length); k++) {
    const [own, other] = [first[first.length - k], second[second.length - k]];
    fits &&= own === other || own === 1 || other === 1;
  }
  if (!fits) throw new ShapeError(`cannot multiply matrices of shapes ${showShape(a)} and ${showShape(b)}`);
  return isSingle ? noBatch : broadcastShapes(first, second);
}

/** How a factor is read. The axes of its matrices, or of the vector that it is, walk `own`. */
function mapsOf({ domain }: Lazy, batch: Shape, own: AxisMap[]): AxisMap[] {
  if (domain.length === own.length) return own;
  const lead = batch.length + own.length - domain.length;
  const outer = domain.slice(0, -own.length);
  return outer.map((extent, k) => (extent === batch[lead + k] ? along(lead + k) : fixedAt(0))).concat(own);
}

const lastTwoSwapped = (list: Shape): Shape => [...list.slice(0, -2), ...list.slice(-2).reverse()];

const isTransposeOf = (b: Lazy, a: Lazy): boolean =>
  a instanceof Stored &&
  b instanceof Stored &&
  a.view.data === b.view.data &&
  a.view.offset === b.view.offset &&
  a.element === b.element &&
  a.step === b.step &&
  sameShape(lastTwoSwapped(a.domain), b.domain) &&
  sameShape(lastTwoSwapped(a.view.strides), b.view.strides);

/** As an expression. The axes of the products are the batch, the rows, the columns and the inner one. */
export function matrixProduct(a: Lazy, b: Lazy, accumulation: Accumulation): Lazy {
  const batch = batchOf(a.domain, b.domain);
  const hasRows = a.domain.length > 1;
  const hasColumns = b.domain.length > 1;
  const shape = batch.slice();
  if (hasRows) shape.push(a.domain[a.domain.length - 2]);
  if (hasColumns) shape.push(b.domain[b.domain.length - 1]);
  shape.push(a.domain[a.domain.length - 1]);
  checkLimits(shape);
  const row = along(batch.length);
  const column = along(shape.length - 2);
  const inner = along(shape.length - 1);
  const dtype = a.element === b.element ? a.element.dtype : commonDType([a, b]);
  const left = spread(castTo(a, dtype), shape, mapsOf(a, batch, hasRows ? [row, inner] : [inner]));
  // With both factors as views of one node, the schedule can see that the result is symmetric.
  const right =
    hasColumns && isTransposeOf(b, a)
      ? spread(a, shape, mapsOf(a, batch, [column, inner]))
      : spread(castTo(b, dtype), shape, mapsOf(b, batch, hasColumns ? [inner, column] : [inner]));
  return sumOfProduct([left, right], shape.length - 1, accumulation);
}
