import { describe, expect, it } from 'vitest';
import { AbortError, ArgumentError, AxisError, full, indices, ShapeError, zeros } from '../../src/index.js';
import { calculateGradients, edgeFilter } from '../../src/segmentation/index.js';
import { goldenCases } from '../support/golden-cases.js';

describe('edges', () => {
  goldenCases('edge-filter', {
    edgeFilter: ({ x }, p) => ({ y: edgeFilter(x, { spacing: p.elementSizeUm, lower: p.lbUm, upper: p.ubUm }) }),
    gradients: ({ x }, p) => ({ y: calculateGradients(x, p.direction, p.scaling) }),
  });

  it('marks a thin shell at the surface of a ball of bytes in long voxels', () => {
    const spacing = [2, 1, 1];
    const [z, y, x] = indices([24, 48, 48]).map((index, axis) => index.mul(spacing[axis]).sub(23.3));
    const radius = z.hypot(y).hypot(x);
    const edges = edgeFilter(radius.sub(15).tanh().mul(-100).add(120).cast('u8'), { spacing });
    expect(edges.dtype).toBe('f32');
    const radii = radius.filter(edges.gt(10));
    expect(radii.sub(15).abs().max()).toBeLessThan(1.5);
    expect(radii.size).toBeGreaterThan((4 * Math.PI * 15 ** 2) / 2);
  });

  it('finds no edge in a constant, a single voxel or an empty volume', () => {
    for (const shape of [
      [4, 5, 6],
      [1, 1, 1],
      [0, 3, 3],
    ]) {
      const edges = edgeFilter(full(shape, 0.1));
      expect([edges.shape, edges.any()]).toEqual([shape, false]);
    }
  });

  it('refuses bad arguments, and stops when aborted', () => {
    const x = zeros([2, 4, 4]);
    expect(() => edgeFilter(zeros([4, 4]))).toThrow(ShapeError);
    expect(() => edgeFilter(x, { lower: 3, upper: 2 })).toThrow(ArgumentError);
    expect(() => edgeFilter(x, { lower: NaN })).toThrow(ArgumentError);
    expect(() => edgeFilter(x, { spacing: [1, 0, 1] })).toThrow(ArgumentError);
    expect(() => edgeFilter(x, { signal: AbortSignal.abort() })).toThrow(AbortError);
    expect(() => calculateGradients(x, 3)).toThrow(AxisError);
    expect(() => calculateGradients(x, 2)).toThrow(ShapeError);
  });
});
