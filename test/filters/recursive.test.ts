import { describe, expect, it } from 'vitest';
import { array, explain, full, indices, zeros } from '../../src/index.js';
import { deriche, gaussian, localMean } from '../../src/filters/index.js';
import { boundaries, Dice, forManySeeds } from '../support/random-arrays.js';
import {
  everyBoundary,
  expectClose,
  naiveCorrelation,
  offsetsIn,
  randomArray,
  randomEdge,
  randomShape,
  valuesOf,
} from './naive.js';

function naiveDeriche(x, axis, sigma, edge) {
  const alpha = 5 / (2 * Math.sqrt(Math.PI) * sigma);
  const q = Math.exp(-alpha);
  const k = (1 - q) ** 2 / (1 + 2 * alpha * q - q * q);
  const offsets = offsetsIn(x.shape.map((_, each) => (each === axis ? 2 * Math.ceil(36 / alpha) + 1 : 1)));
  const weights = offsets.map((offset) => Math.abs(offset[axis])).map((j) => k * (1 + alpha * j) * q ** j);
  return naiveCorrelation(x, offsets, weights, edge);
}

const recursive = (x, sigma, options) => gaussian(x, sigma, { ...options, method: 'recursive' });

describe('deriche', () => {
  it('equals the endless sum along any axis, for sigmas from far below a sample to far beyond the line', () => {
    forManySeeds(120, (dice) => {
      const x = randomArray(dice, [...randomShape(dice, 5).slice(0, 2), dice.int(1, 9)], dice.pick(['f32', 'f64']));
      const [axis, sigma, edge] = [dice.int(0, x.rank - 1), dice.pick([0.02, 0.1, 0.7, 3, 40]), randomEdge(dice)];
      const y = deriche(
        x,
        x.shape.map((_, k) => (k === axis ? sigma : 0)),
        edge,
      );
      expectClose(y, naiveDeriche(x, axis, sigma, edge), x.dtype === 'f32' ? 1e-4 : 1e-11);
    });
  });

  it.each(everyBoundary)('stays accurate in f32 at a large sigma under %s', (boundary) => {
    const x = randomArray(new Dice(1), [3000], 'f32');
    expectClose(deriche(x, 300, { boundary }), valuesOf(deriche(x.cast('f64'), 300, { boundary })), 2e-3);
  });

  it.each([1e6, 1e300])('tends to the mean of a period at sigma %d', (sigma) => {
    for (const filter of [deriche, recursive]) {
      for (const [boundary, mean] of Object.entries({ cyclic: 4, reflect: 4, crop: 4, mirror: 3.5, repeat: 5 }))
        expectClose(filter(array([1, 2, 9]), sigma, { boundary }), [mean, mean, mean], 1e-4);
    }
  });

  it.each(['value', 'repeat'])('keeps a constant exactly under %s', (boundary) => {
    expect(
      deriche(full([5, 6], 0.1), 3, { boundary, value: 0.1 })
        .eq(0.1)
        .all(),
    ).toBe(true);
  });

  it('rounds and clamps integers once, at the end', () => {
    const x = randomArray(new Dice(2), [6, 7], 'i16', () => 0).assign(
      indices([6, 7])[1].mul(90n).sub(200n).cast('i16'),
    );
    expect(valuesOf(deriche(x, 1, { dtype: 'u8' }))).toEqual(valuesOf(deriche(x, 1).round().clip(0, 255).abs()));
  });
});

describe('the recursive Gaussian', () => {
  it.each([0, 1, 2])('is within a thousandth of the peak of the true kernel of order %d', (order) => {
    for (const sigma of [1, 1.3, 2, 5, 40]) {
      const x = zeros([801], 'f32');
      x.set(400, 1);
      const want = offsetsIn([801]).map(([j]) => {
        const t = j / sigma;
        return ([1, -t, t * t - 1][order] * Math.exp((-t * t) / 2)) / Math.sqrt(2 * Math.PI) / sigma ** (order + 1);
      });
      expectClose(recursive(x, sigma, { order }), want, 1e-3 * Math.max(...want.map(Math.abs)));
    }
  });

  it('is within 0.1% of the peak in three dimensions too', () => {
    const x = zeros([31, 31, 31], 'f32');
    x.set(15, 15, 15, 1);
    const want = offsetsIn(x.shape).map((at) => Math.exp(-(Math.hypot(...at) ** 2) / 8) / (8 * Math.PI) ** 1.5);
    expectClose(recursive(x, 2), want, 1e-3 / (8 * Math.PI) ** 1.5);
  });

  it('starts exactly: it equals its own impulse response summed over the extension', () => {
    forManySeeds(60, (dice) => {
      const [order, sigma, x] = [dice.int(0, 2), dice.pick([1.5, 6]), randomArray(dice, [dice.int(1, 12)])];
      const edge = randomEdge(dice, order === 0 ? everyBoundary : boundaries);
      const impulse = zeros([301]);
      impulse.set(150, 1);
      const weights = valuesOf(recursive(impulse, sigma, { order, boundary: 'value' })).reverse();
      expectClose(recursive(x, sigma, { order, ...edge }), naiveCorrelation(x, offsetsIn([301]), weights, edge), 1e-10);
    });
  });
});

describe('fusion on a cube of 256', () => {
  const x = zeros([256, 256, 256], 'f32');
  const bytes = 4 * x.size;

  it.each(everyBoundary)('thresholds deriche in two sweeps with one temporary under %s', (boundary) => {
    const { sweeps, scratchBytes } = explain(deriche(x, 4, { boundary }).sub(x).abs().gt(1));
    expect(sweeps).toBeLessThanOrEqual(2);
    expect(scratchBytes).toBeLessThan(1.5 * bytes);
  });

  it('needs one sweep and no temporary for a local mean or a difference of Gaussians', () => {
    for (const y of [
      localMean(x, 9).sub(x),
      localMean(x, 9, { boundary: 'crop' }),
      gaussian(x, 1).sub(gaussian(x, 2)),
    ]) {
      expect(explain(y).sweeps).toBe(1);
      expect(explain(y).scratchBytes).toBeLessThan(bytes / 2);
    }
  });
});
