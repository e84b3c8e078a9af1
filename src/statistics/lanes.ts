/* Reductions that need all of their elements at once. A lane is the elements that go into one result. */
import { where, type Expr, type Float, type NdArray, type Real, type ReduceOptions } from '../array/index.js';
import { checkAxis, checkOptions, hasFields } from '../core/checks.js';
import { floatOf, isWholeType } from '../core/dtype.js';
import type { Cells } from '../core/scalar.js';
import { range, sizeOf } from '../core/view.js';
import { mapLines } from './lines.js';

/** Moves the numbers to the front, and gives that part. */
function withoutNaN(cells: Cells): Cells {
  let count = 0;
  for (let i = 0; i < cells.length; i++) {
    const value = cells[i];
    cells[count] = value;
    count += +(value === value);
  }
  return cells.subarray(0, count);
}

/** The options, checked by a reduction of the language, in its words. Being lazy, that one computes nothing. */
function optionsIn(x: Expr<Real>, over: unknown): ReduceOptions {
  if (over === undefined) return {};
  if (!hasFields(over)) return { axes: checkAxis(over, x.rank) };
  const options: ReduceOptions = checkOptions(over, ['axes', 'keepDims', 'where', 'skipNaN']);
  x.any(options);
  return options;
}

/**
 * The `count` statistics that `measure` gives for each lane, which it gets as floats and may reorder. They are the first
 * axis of the result, or a list if `over` names no axes and keeps none.
 */
export function reduceLanes(
  x: Expr<Real>,
  over: unknown,
  count: number,
  measure: (lane: Cells) => number[],
): number[] | Expr<Float> {
  const { axes, keepDims = false, where: mask, skipNaN = false } = optionsIn(x, over);
  const dtype = floatOf(x.dtype) as Float;
  const values: Expr<Float> = mask === undefined ? x.cast(dtype) : where(mask, x.cast(dtype), NaN);
  const ofLane = mask !== undefined || skipNaN ? (lane: Cells) => measure(withoutNaN(lane)) : measure;
  // NaN now marks what the mask leaves out, so the NaNs that count are found apart.
  const spoilt =
    mask !== undefined && !skipNaN && !isWholeType(x.dtype) && x.isNaN().any({ axes, keepDims, where: mask });
  if (axes === undefined && !keepDims)
    return spoilt && spoilt.any() ? range(count).fill(NaN) : ofLane(values.eval().toTypedArray());

  const { shape, rank } = x;
  const listed = axes === undefined ? range(rank) : typeof axes === 'number' ? [axes] : [...axes].map(Number);
  const reduced = listed.map((axis) => checkAxis(axis, rank));
  const kept = range(rank).filter((axis) => !reduced.includes(axis));
  const extentsOf = (some: number[]): number[] => some.map((axis) => shape[axis]);
  const lanes = values.transpose([...kept, ...reduced]).eval();
  const table: NdArray<Float> = mapLines(
    lanes.reshape([sizeOf(extentsOf(kept)), sizeOf(extentsOf(reduced))]),
    1,
    dtype,
    count,
    (lane, result) => result.set(ofLane(lane)),
  );
  const left = keepDims ? shape.map((extent, axis) => (reduced.includes(axis) ? 1 : extent)) : extentsOf(kept);
  const result: Expr<Float> = table.transpose().reshape([count, ...left]);
  return spoilt ? where(spoilt, NaN, result) : result;
}
