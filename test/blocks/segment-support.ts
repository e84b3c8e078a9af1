import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { concat, indices } from '../../src/index.js';
import { readImage } from '../../src/io/index.js';
import { generateNuclei, measureRegions } from '../../src/segmentation/index.js';

export const diameter = 7;
export const { image: nuclei } = generateNuclei({ shape: [16, 44, 52], diameter, spacing: 1, seed: 1 });

export const quick = { diameter, pictures: false, threads: 1 };

/** The volume of the fixtures: two balls, the second across the face between two blocks. */
export function twoBalls() {
  const [z, y, x] = indices([12, 12, 28]);
  const inBall = (middle) => z.sub(6).hypot(y.sub(6)).hypot(x.sub(middle)).lt(3.5);
  const options = { ...quick, spacing: 1, block: [12, 12, 16] };
  return [inBall(5).or(inBall(16)).cast('u8').mul(200).eval(), options];
}

export const tiled = (x, counts) => counts.reduce((y, count, axis) => concat(Array(count).fill(y), axis).eval(), x);

export const labelsIn = async (folder) => (await readImage(join(folder, 'labels.zarr'))).data;

export const tableIn = (folder) => readFileSync(join(folder, 'objects.csv'), 'utf8');

/** The labels count from 1 without a gap, and the table says of them what `measureRegions` does. */
export async function expectTableOfLabels(folder, intensity) {
  const { data, spacing } = await readImage(join(folder, 'labels.zarr'));
  const regions = measureRegions(data, { spacing, intensity });
  const rows = tableIn(folder).trim().split('\n').slice(1);
  const near = (value) => expect.closeTo(value, 5 - Math.ceil(Math.log10(1 + Math.abs(value))));
  expect(rows.map((row) => row.split(',').slice(0, -2).map(Number))).toEqual(
    regions.map((r, i) => [
      i + 1,
      ...[...r.centroid, r.volume, r.surfaceArea, r.sphericity ** (data.rank === 2 ? 2 : 1), r.meanIntensity].map(near),
      Number(r.touchesEdge),
    ]),
  );
  expect(regions.at(-1)?.label ?? 0).toBe(regions.length);
}
