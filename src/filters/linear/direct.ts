/* Correlation weight by weight. */
import { ones } from '../../array/index.js';
import { componentTypeOf } from '../../core/dtype.js';
import { underOneBoundary } from '../boundaries.js';
import type { Edge } from '../options.js';
import { isWide, type Field } from '../precision.js';
import type { Correlation } from './method.js';
import { checkCroppable, offsetsIn, total, weightedSum, type Tap } from './taps.js';
import { tapsOf } from './weights.js';

function applyTaps(x: Field, taps: readonly Tap[], edge: Edge): Field {
  if (edge.boundaries) return underOneBoundary(x, offsetsIn(taps), edge, (y, single) => applyTaps(y, taps, single));
  const weights = taps.map(({ weight }) => weight);
  checkCroppable(weights, edge);
  const sum = weightedSum(x, taps, edge);
  if (edge.boundary !== 'crop' || taps.length === 0) return sum;
  const everywhere = ones([], isWide(componentTypeOf(sum)) ? 'f64' : 'f32').broadcastTo([...x.shape]);
  return sum.mul(total(weights)).div(weightedSum(everywhere, taps, edge));
}

const turned = (taps: readonly Tap[]): Tap[] =>
  taps.map(({ offset, weight }) => ({ offset: offset.map((k) => 0 - k), weight }));

export function prepareDirect(like: Field, { kernel, use, origin, edge }: Correlation): (x: Field) => Field {
  const read = tapsOf(kernel, like.rank, origin);
  const taps = use === 'convolve' ? turned(read) : read;
  return (x) => applyTaps(x, taps, edge);
}
