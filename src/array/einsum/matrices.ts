import { ShapeError } from '../../core/errors.js';
import { showShape, type Shape } from '../../core/view.js';
import { along, fixedAt, type AxisMap } from '../../graph/node.js';
import { broadcastShapes, checkLimits } from '../checks.js';
import { castTo, commonDType } from '../elementwise/align.js';
import type { Lazy } from '../lazy.js';
import { spread, sumOfProduct, type Accumulation } from './contract.js';

function batchOf(a: Shape, b: Shape): Shape {
  const [first, second] = [a.slice(0, -2), b.slice(0, -2)];
  const clash = first.some(
    (extent, k) => ![1, extent].includes(second[k + second.length - first.length] ?? 1) && extent !== 1,
  );
  if (a.length === 0 || a.at(-1) !== (b.at(-2) ?? b[0]) || clash)
    throw new ShapeError(`cannot multiply matrices of shapes ${showShape(a)} and ${showShape(b)}`);
  return broadcastShapes(first, second);
}

/** As an expression. The axes of the products are the batch, the rows, the columns and the inner one. */
export function matrixProduct(a: Lazy, b: Lazy, accumulation: Accumulation): Lazy {
  const batch = batchOf(a.domain, b.domain);
  const [rows, columns] = [a.domain.slice(-2, -1), b.domain.length > 1 ? b.domain.slice(-1) : []];
  const shape = checkLimits([...batch, ...rows, ...columns, a.domain[a.domain.length - 1]]);
  const inner = along(shape.length - 1);
  const dtype = a.element === b.element ? a.element.dtype : commonDType([a, b]);
  const factor = (x: Lazy, own: readonly AxisMap[]): Lazy => {
    const lead = batch.length + own.length - x.domain.length;
    const maps = x.domain
      .slice(0, -own.length)
      .map((extent, k) => (extent === batch[lead + k] ? along(lead + k) : fixedAt(0)));
    return spread(castTo(x, dtype), shape, [...maps, ...own]);
  };
  const factors = [
    factor(a, rows.length > 0 ? [along(batch.length), inner] : [inner]),
    factor(b, columns.length > 0 ? [inner, along(shape.length - 2)] : [inner]),
  ];
  return sumOfProduct(factors, shape.length - 1, accumulation);
}
