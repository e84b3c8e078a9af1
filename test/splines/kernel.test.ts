import { describe, expect, it } from 'vitest';
import { ArgumentError } from '../../src/index.js';
import { BSplineKernel } from '../../src/splines/index.js';
import { expectClose, golden } from './support.js';

describe('golden kernels', () => {
  it.each(golden('bspline-basis'))('$name', ({ params: { op, order, derivative }, inputs, expected, tolerance }) => {
    const kernel = new BSplineKernel(order);
    if (op === 'value') {
      expectClose(
        inputs.x.data.map((x) => kernel.at(x, derivative)),
        expected.y.data,
        tolerance,
      );
    } else {
      expectClose(kernel.radius(), expected.radius.data, tolerance);
      expectClose(kernel.prefilterCoefficients(), expected.poles.data, tolerance);
      expectClose(kernel.weights(), expected.weights.data, tolerance);
    }
  });
});

it('adds the derivative of the kernel to that of the call, once', () => {
  const kernel = new BSplineKernel(7, 2);
  expect(kernel.derivativeOrder()).toBe(2);
  expect([kernel.at(0.3), kernel.at(0.3, 1)]).toEqual([2, 3].map((d) => new BSplineKernel(7).at(0.3, d)));
  expect(kernel.at(0.3, 6)).toBe(0);
});

it('jumps exactly at the ends of the box', () => {
  const box = new BSplineKernel(0);
  const places = [-0.5000000000000001, -0.5, 0.49999999999999994, 0.5, Infinity, NaN];
  expect(places.map((x) => box.at(x))).toEqual([0, 1, 1, 0, 0, NaN]);
});

it('gives copies of its tables', () => {
  new BSplineKernel(3).weights()[0].fill(9);
  new BSplineKernel(3).prefilterCoefficients().fill(9);
  expectClose(new BSplineKernel(3).weights()[0], [1 / 6, 2 / 3, 1 / 6, 0]);
  expectClose(new BSplineKernel(3).prefilterCoefficients(), [Math.sqrt(3) - 2]);
});

it.each([18, -1, 2.5, NaN, '3', undefined])('refuses the order %s', (order) => {
  expect(() => new BSplineKernel(order)).toThrow(ArgumentError);
});

it('refuses a negative or fractional derivative', () => {
  expect(() => new BSplineKernel(3, -1)).toThrow(ArgumentError);
  expect(() => new BSplineKernel(3).at(0, 0.5)).toThrow(ArgumentError);
});
