import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readBSpline, readImage } from '../../src/io/index.js';
import { fixture, scratch } from './support.js';

// ndfuse 0.1 wrote the files in fixtures/io/saved. Users have such files too, so never write these again.

const at = scratch();

describe('files that an earlier release saved', () => {
  it.each([
    ['annotated-1.npz', 'TZX', [1, 2, 0.25]],
    ['annotated-1.tif', 'TZX', [1, 2, 0.25]],
    ['annotated-1.zarr', 'TZX', [1, 2, 0.25]],
    ['one-slice.tif', 'ZYX', [2, 0.5, 0.25]],
    ['image.h5', 'ZYX', [2, 0.5, 0.25]],
  ])('%s has its values, axes and voxel size', async (name, axes, spacing) => {
    const { data, ...labels } = await readImage(fixture(`saved/${name}`), { dtype: 'u16' });
    expect([data.shape, [...data.toTypedArray()], labels]).toEqual([[1, 2, 3], [1, 2, 3, 4, 5, 6], { axes, spacing }]);
  });

  it('curve.h5 has its curve', async () => {
    const { degree, knots, controlPoints } = await readBSpline(fixture('saved/curve.h5'), { dimension: 2 });
    const coordinates = controlPoints.flatMap((point) => [...point]);
    expect([degree, knots, coordinates]).toEqual([1, [0, 0, 0.25, 1, 1], [0, 0, 1, 2, 3, 1]]);
  });
});

describe('files that a later release saved', () => {
  it.each([
    ['annotated-1.npz', ''],
    ['annotated-1.tif', ''],
    ['annotated-1.zarr', 'zarr.json'],
  ])('%s with another version is refused', async (name, inner) => {
    cpSync(fixture(`saved/${name}`), at(name), { recursive: true });
    const text = readFileSync(at(name, inner), 'latin1');
    writeFileSync(
      at(name, inner),
      text.replace(/("version": ?)1/, (_, field) => `${field}2`),
      'latin1',
    );
    await expect(readImage(at(name))).rejects.toMatchObject({
      name: 'UnsupportedError',
      message: expect.stringMatching(/version '2'.*update ndfuse/),
    });
  });
});
