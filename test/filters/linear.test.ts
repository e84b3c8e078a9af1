import { describe, expect, it } from 'vitest';
import { array, indices, vec, wrap, zeros, zip } from '../../src/index.js';
import {
  convolve,
  convolveFull,
  correlate,
  correlate1d,
  correlateSeparable,
  gaussian,
  gradient,
  gradientMagnitude,
  hessian,
  laplacian,
} from '../../src/filters/index.js';
import { forManySeeds } from '../support/random-arrays.js';
import {
  expectClose,
  naiveCorrelation,
  offsetsIn,
  positionsIn,
  randomArray,
  randomEdge,
  randomShape,
  valuesOf,
} from './naive.js';

const weightFor =
  (dice, { boundary }) =>
  () =>
    (boundary === 'crop' ? dice.int(1, 4) : dice.int(-3, 3)) / 2;

describe('correlation', () => {
  it('equals its definition for any kernel, and convolution turns the kernel round', () => {
    forManySeeds(80, (dice) => {
      const [x, edge] = [randomArray(dice, randomShape(dice)), randomEdge(dice)];
      const kernel = randomArray(
        dice,
        x.shape.map(() => dice.int(1, x.rank === 1 ? 30 : 4)),
        'f32',
        weightFor(dice, edge),
      );
      const [offsets, weights] = [offsetsIn(kernel.shape), valuesOf(kernel)];
      expectClose(correlate(x, kernel, edge), naiveCorrelation(x, offsets, weights, edge), 1e-10);
      const turned = offsets.map((offset) => offset.map((k) => -k));
      expectClose(convolve(x, kernel, edge), naiveCorrelation(x, turned, weights, edge), 1e-10);
    });
  });

  it('equals the outer product of separable kernels, beyond the corners too', () => {
    forManySeeds(80, (dice) => {
      const [x, edge] = [randomArray(dice, randomShape(dice)), randomEdge(dice)];
      const kernels = x.shape.map(() =>
        dice.chance(0.2) ? null : Array.from({ length: dice.int(1, 9) }, weightFor(dice, edge)),
      );
      const shape = kernels.map((kernel) => kernel?.length ?? 1);
      const weights = positionsIn(shape).map((at) => at.reduce((weight, i, k) => weight * (kernels[k]?.[i] ?? 1), 1));
      expectClose(correlateSeparable(x, kernels, edge), naiveCorrelation(x, offsetsIn(shape), weights, edge), 1e-9);
    });
  });

  it('takes weights as a list, a typed array, a vector or an array', () => {
    for (const weights of [[1, 0, 2], Int8Array.of(1, 0, 2), vec(1, 0, 2), array([1, 0, 2], 'u8')])
      expect(correlate1d(array([[1, 2, 4]]), weights, -1, { boundary: 'value' }).toArray()).toEqual([[4, 9, 2]]);
  });

  it('multiplies polynomials in a full convolution', () => {
    expect(convolveFull(array([1, 2, 3]), array([4, 5])).toArray()).toEqual([4, 13, 22, 15]);
    expect(convolveFull(array([1, 2]), array([3, 4, 5])).toArray()).toEqual([3, 10, 13, 10]);
    expect(convolveFull(array([2], 'u8'), array([1, 2, 3, 4]), { dtype: 'i32' }).toArray()).toEqual([2, 4, 6, 8]);
    expect(convolveFull(array([[1], [2]]), array([[1, 3]])).toArray()).toEqual([
      [1, 3],
      [2, 6],
    ]);
    expect(convolveFull(zeros([0]), array([1, 2])).shape).toEqual([0]);
  });
});

describe.each(['sampled', 'recursive'])('the %s Gaussian', (method) => {
  it('gives floats for integers, in the units of the input', () => {
    const impulse = zeros([41], 'u8');
    impulse.set(20, 1);
    expect(gaussian(impulse, 2, { method }).dtype).toBe('f32');
    expect(gaussian(impulse, 2, { method }).get(20)).toBeCloseTo(0.19947, 4);
    const ramp = wrap(
      Uint8Array.from({ length: 100 }, (_, i) => 200 - 2 * i),
      [100],
    );
    expect(gaussian(ramp, 1, { method, order: 1, spacing: 0.5 }).get(50)).toBeCloseTo(-4, 4);
  });

  it('leaves a single slice as it is', () => {
    expect(gaussian(array([7]), 2, { method }).toArray()).toEqual([7]);
  });

  it('differentiates polynomials exactly, at any sigma', () => {
    const t = indices([201])[0].sub(98).mul(0.5);
    for (const sigma of [0, 1e-9, 0.1, 0.3, 0.9, 2]) {
      for (const [order, factorial] of [1, 2, 6, 24].slice(0, method === 'sampled' ? 4 : 2).map((f, k) => [k + 1, f])) {
        const polynomial = t
          .pow(order)
          .add(t.pow(order - 1).mul(5))
          .add(1000);
        expect(gaussian(polynomial, sigma, { method, order, spacing: 0.5 }).get(100)).toBeCloseTo(factorial, 8);
      }
    }
  });
});

describe('derivatives', () => {
  const spacing = [2, 0.5];
  const [y, x] = indices([41, 41]).map((index, k) => index.sub(20).mul(spacing[k]));
  const bowl = y.square().mul(3).add(x.mul(y).mul(5)).sub(x.square()).add(y.mul(3)).sub(x.mul(4));

  it.each([0, 1.5])('are exact on a quadratic, in the unit of the spacing, at sigma %d', (sigma) => {
    expectClose(gradient(bowl, { sigma, spacing }).get(20, 20).toArray(), [3, -4], 1e-10);
    expectClose([gradientMagnitude(bowl, { sigma, spacing }).get(20, 20)], [5], 1e-10);
    expectClose(hessian(bowl, { sigma, spacing }).get(20, 20).toArray().flat(), [6, 5, 5, -2], 1e-10);
  });

  it('are plain central differences without a sigma, free of rounding on whole numbers', () => {
    expect(hessian(bowl, { spacing }).get(7, 31).toArray().flat()).toEqual([6, 5, 5, -2]);
  });

  it('give a row of the gradient to each component of a vector', () => {
    const slopes = gradient(zip([bowl, x, y]), { spacing }).get(20, 20);
    expect(slopes.toArray()).toEqual([
      [3, -4],
      [0, 1],
      [1, 0],
    ]);
  });

  it('make a Laplacian that is exact on quartics at accuracy 4 only', () => {
    const quartic = y.pow(4).add(bowl);
    expect(laplacian(quartic, { spacing, accuracy: 4 }).get(20, 20)).toBeCloseTo(4, 10);
    expect(laplacian(quartic, { spacing }).get(20, 20)).toBeCloseTo(4 + 2 * spacing[0] ** 2, 10);
  });
});
