/* Makes the sliding histogram, which needs the whole array at once, a lazy expression. */
import {
  full,
  indices,
  mapElements,
  pad,
  zeros,
  type Expr,
  type Float,
  type Int,
  type Real,
} from '../../array/index.js';
import { eachComponent } from '../components.js';
import { slideMedian, type Geometry, type Samples } from './histogram-median.js';
import { extension, type Edge } from '../options.js';
import type { Offset } from './window.js';

function geometryOf({ shape }: Expr, offsets: readonly Offset[], edge: Edge): Geometry {
  const reach = shape.map((_, axis) => offsets.reduce((most, offset) => Math.max(most, Math.abs(offset[axis])), 0));
  return {
    shape,
    offsets: offsets.map((offset) => offset.map((distance, axis) => distance + reach[axis])),
    sources: shape.map((n, axis) =>
      pad(indices([n])[0], reach[axis], { ...extension(edge), value: -1 }).toTypedArray(),
    ),
    cropped: edge.boundary === 'crop',
  };
}

/**
 * One callback collects the samples, and a second one hands out the medians. The second takes a total of the first's
 * results as an operand, so each run has collected every sample, afresh, before it asks for a median.
 */
function medianOfScalars(x: Expr<Int | Float>, constant: number | bigint, geometry: Geometry): Expr<Real> {
  const { dtype, size, shape } = x;
  const position = indices([...shape]).reduce(
    (flat: Expr<'f64'>, index, axis) => flat.mul(shape[axis]).add(index.cast('f64')),
    zeros([]),
  );
  let samples: Samples | undefined;
  let filtered = false;
  const held = (): Samples => (samples ??= zeros([size + 1], dtype).toTypedArray());

  const collect = (value: number | bigint, at: number): boolean => {
    held()[at] = value;
    return (filtered = false);
  };
  const handOut = (at: number): number | bigint => {
    held()[size] = constant;
    if (!filtered) slideMedian(held(), geometry);
    filtered = true;
    return held()[at];
  };
  const collected: Expr<'bool'> = mapElements([x, position], collect, 'bool');
  return position.add(collected.any({})).map(handOut, dtype);
}

/**
 * Callbacks cannot run on an array outside memory. `ndfuse/blocks` puts its stand-in here, which gives `undefined` for
 * other arrays.
 */
export const outsideMemory: { median?: (x: Expr<Real>, offsets: readonly Offset[], edge: Edge) => Expr | undefined } =
  {};

export function largeMedian(x: Expr<Real>, offsets: readonly Offset[], edge: Edge): Expr {
  const blockwise = outsideMemory.median?.(x, offsets, edge);
  if (blockwise) return blockwise;
  const geometry = geometryOf(x, offsets, edge);
  return eachComponent([x, full([], extension(edge).value, x.dtype)], (components) => {
    const [part, constant] = components as Expr<Real>[];
    const dtype = part.dtype === 'bool' ? 'u8' : part.dtype;
    return medianOfScalars(part.cast(dtype), constant.cast(dtype).get(), geometry).cast(part.dtype);
  });
}
