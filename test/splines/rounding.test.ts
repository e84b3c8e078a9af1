import { expect, it } from 'vitest';
import { array, ones } from '../../src/index.js';
import { affineTransform, sample } from '../../src/splines/index.js';

const outside = { order: 1, boundary: 'value', value: NaN };

it.each([1, 2, 3, 4])('keeps every sample through %i quarter turns', (turns) => {
  const [cos, sin] = [Math.cos((turns * Math.PI) / 2), Math.sin((turns * Math.PI) / 2)];
  for (const side of [3, 40]) {
    const c = (side - 1) / 2;
    const matrix = [
      [cos, -sin, c - cos * c + sin * c],
      [sin, cos, c - sin * c - cos * c],
    ];
    expect(
      affineTransform(ones([side, side]), matrix, outside)
        .eq(1)
        .all(),
    ).toBe(true);
  }
});

it('tells rounding error from a position that is really outside', () => {
  const positions = array([-1e-16, 0.1 * 3 * 10 - 1, -1e-9, 2 + 1e-9]);
  expect(sample(array([4, 5, 6]), positions, outside).toArray()).toEqual([4, 6, NaN, NaN]);
});
