// The spline on a grid, one axis after another.
import { ArgumentError, indices, isTinyVector, perAxis, ShapeError, take, type Expr } from '../../array/index.js';
import { describe } from '../../core/errors.js';
import { showShape } from '../../core/view.js';
import { coefficientsAlong } from './prefilter.js';
import { filledWhereFar } from './scattered.js';
import { checkAxisLengths, lineShape, type Samples, type Scheme } from './scheme.js';
import { tapsAt, weighed, type Tap } from './taps.js';

/** Where the samples of the result lie along one axis, from their indices; `undefined` if they stay where they are. */
export type Placement = ((index: Expr<'f64'>) => Expr<'f64'>) | undefined;

/** Taps are computed ahead when at least this many lines share them. */
const sharingLines = 4;

export function checkResultShape(given: unknown, rank: number): number[] {
  if (!Array.isArray(given) && !isTinyVector(given))
    throw new ArgumentError(`a shape must be a list or vector of numbers, not ${describe(given)}`);
  const shape = perAxis(given, rank, 'the shape');
  if (!shape.every((extent) => Number.isInteger(extent) && extent >= 0))
    throw new ShapeError(`${showShape(shape)} is not a shape: extents are whole numbers from 0 up`);
  checkAxisLengths(shape);
  // This refuses a shape past the limits before anything is allocated for it.
  indices(shape);
  return shape;
}

function resampleAlong(coefficients: Samples, axis: number, positions: Expr<'f64'>, scheme: Scheme): Samples {
  const { rank, size, shape } = coefficients;
  const taps = tapsAt(positions, shape[axis], 0, scheme);
  let { tap } = taps;
  if (size >= sharingLines * shape[axis]) {
    const all = tap({ rank: 2 });
    const [index, weight] = [all.index.eval(), all.weight.eval()];
    tap = (which): Tap => ({ index: index.pick(0, Number(which)), weight: weight.pick(0, Number(which)) });
  }
  const line = lineShape(rank, axis, positions.size);
  const sum = Array.from({ length: taps.count }, (_, which) => {
    const { index, weight } = tap(which);
    return weighed(take(coefficients, index, axis), weight.reshape(line), scheme);
  }).reduce((total, term) => total.add(term));
  return filledWhereFar(sum, [{ ...taps, isFar: taps.isFar?.reshape(line) }], scheme.fill);
}

/** The axes that have a placement get their lengths in `shape`. */
export function resampleGrid(x: Samples, shape: number[], placements: readonly Placement[], scheme: Scheme): Samples {
  let values = x;
  const resample = (axes: number[]): void => {
    values = coefficientsAlong(values, axes, scheme);
    // The last axis is the slowest to resample, so it goes while the array is still small.
    for (const axis of axes.toReversed()) {
      const index = indices([shape[axis]])[0].cast('f64');
      values = resampleAlong(values, axis, placements[axis]?.(index) ?? index, scheme);
    }
  };
  const moved = Array.from(shape.keys()).filter((axis) => placements[axis]);
  for (const axis of moved) if (shape[axis] < x.shape[axis]) resample([axis]);
  resample(moved.filter((axis) => shape[axis] >= x.shape[axis]));
  return values;
}
