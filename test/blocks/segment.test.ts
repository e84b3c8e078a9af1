import * as fs from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { ArgumentError, full, indices, LimitError, ShapeError } from '../../src/index.js';
import { openStored, segmentBlocks } from '../../src/blocks/index.js';
import { cut } from '../../src/blocks/segment/cutting.js';
import { Layout } from '../../src/blocks/segment/layout.js';
import { readImage, writeImage } from '../../src/io/index.js';
import { harmonicMesh, renderSlices } from '../../src/render/index.js';
import { generateNuclei, scoreLabels, segment, trainModel } from '../../src/segmentation/index.js';
import { scratch } from '../io/support.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';
import { diameter, expectTableOfLabels, labelsIn, nuclei, quick, tableIn, tiled, twoBalls } from './segment-support.js';
import { expectSame, stored } from './support.js';

const at = scratch();
const mebibyte = 2 ** 20;
let stack, whole;
const inMemory = (volume, { diameter, spacing, membranes, fit }) =>
  segment(volume, { diameter, spacing, membranes, fit });

beforeAll(async () => {
  await writeImage(at('nuclei.zarr'), nuclei);
  [stack, whole] = [await openStored(at('nuclei.zarr')), segment(nuclei, { diameter })];
});

/** Runs in blocks, checks the table, and scores the labels against `expected`. */
async function scored(volume, values, expected, options) {
  const { count } = await segmentBlocks(at('out'), volume, { ...quick, ...options });
  await expectTableOfLabels(at('out'), values);
  const score = scoreLabels(await labelsIn(at('out')), expected);
  expect(count).toBe(score.foundCount);
  return score;
}

describe('segmentBlocks', () => {
  it('gives the labels of a run in memory when one block holds the volume', async () => {
    await segmentBlocks(at('one'), stack, quick);
    expectSame(await labelsIn(at('one')), whole.labels);
    expect(fs.readdirSync(at('one')).sort()).toEqual(['labels.zarr', 'objects.csv', 'run.json']);
  });

  it.each([[[9, 23, 27]], [[16, 44, 5]]])('keeps nuclei whole across the faces of blocks of %j', async (block) => {
    const { f1, meanIou, trueCount } = await scored(stack, nuclei.data, whole.labels, { block });
    expect([f1, trueCount > 20]).toEqual([1, true]);
    expect(meanIou).toBeGreaterThan(0.995);
  });

  it('joins the eight parts of a ball on a corner, also where it is sought in bins', async () => {
    const [z, y, x] = indices([65, 66, 67]);
    const ball = z.sub(31.5).hypot(y.sub(31.5)).hypot(x.sub(31.5)).lt(17).cast('u8').eval();
    const options = { diameter: 34, block: [32, 32, 32] };
    const expected = inMemory(ball, options).labels;
    expect(await scored(ball, ball, expected, options)).toMatchObject({ foundCount: 1, meanIou: 1 });
  });

  it('keeps cells whole, and leaves out the space round them although no block sees all of it', async () => {
    const [, y, x] = indices([10, 70, 100]);
    const toWall = (at) => at.add(5).mod(10).sub(5).abs();
    const inTissue = y.le(30).and(x.le(70));
    const walls = inTissue
      .and(toWall(y).minimum(toWall(x)).eq(0))
      .cast('u8')
      .eval();
    const options = { diameter: 10, membranes: true, block: [10, 25, 35] };
    const expected = inMemory(walls, options);
    expect([expected.objects.length, expected.labels.get(5, 60, 90)]).toEqual([21, 0]);
    expect((await scored(walls, walls, expected.labels, options)).f1).toBe(1);
  });

  it('takes a model, or leaves the fit out', async () => {
    const taught = generateNuclei({ shape: [16, 32, 32], diameter, spacing: 1, seed: 2 });
    for (const method of [{ model: trainModel(taught.image, taught.labels) }, { fit: false }]) {
      const expected = segment(nuclei, { diameter, ...method }).labels;
      expect(expected.ne(whole.labels).sum()).toBeGreaterThan(200);
      const { f1, meanIou } = await scored(stack, nuclei.data, expected, { ...method, block: [16, 44, 26] });
      expect([f1, meanIou > 0.995]).toEqual([1, true]);
    }
  });

  it.each(['tif', 'h5', 'npy'])('reads a part of a %s file', async (extension) => {
    const [balls, options] = twoBalls();
    const padded = await stored(at(`balls.${extension}`), tiled(balls, [2, 1, 1]), { compress: undefined });
    const score = await scored(padded.crop([12, 0, 0], [24, 12, 28]), balls, inMemory(balls, options).labels, options);
    expect([score.foundCount, score.meanIou]).toEqual([2, 1]);
  });

  it('finds nothing in a blank volume', async () => {
    const options = { ...quick, block: 8, membranes: true };
    expect((await segmentBlocks(at('blank'), full([8, 16, 16], 3, 'u8'), options)).count).toBe(0);
    expect([tableIn(at('blank')).trim().split('\n').length, (await labelsIn(at('blank'))).max()]).toEqual([1, 0]);
  });

  it('draws smaller pictures in less memory, then none, and always gives each object one surface', async () => {
    const [balls, options] = twoBalls();
    const notes = [];
    const draw = (memory) =>
      segmentBlocks(at('drawn'), balls, { ...options, pictures: true, memory, onNote: (note) => notes.push(note) });
    expect((await draw(200 * mebibyte)).files).toHaveLength(6);
    const { labels, objects } = inMemory(balls, options);
    const overlay = (await readImage(at('drawn/overlay.png'))).data;
    const drawnInMemory = (size) => renderSlices(balls, { labels, spacing: 1, at: [6, 6, 16], size });
    expectSame(overlay, drawnInMemory(Math.floor(Math.sqrt((48 * mebibyte) / 110))));
    expect((await readImage(at('drawn/surfaces.png'))).data.min()).toBeLessThan(100);

    expect((await draw(140 * mebibyte)).files).toEqual(['labels.zarr', 'objects.csv', 'run.json', 'surfaces.ply']);
    expect(fs.readdirSync(at('drawn')).sort()).toEqual(['labels.zarr', 'objects.csv', 'run.json', 'surfaces.ply']);
    expect(notes.filter((note) => note.includes('left out'))).toHaveLength(2);

    const ply = fs.readFileSync(at('drawn/surfaces.ply'));
    const first = ply.indexOf('end_header\n') + 11;
    const [vertices, faces] = ply
      .toString('latin1', 0, first)
      .match(/(?<=element \w+ )\d+/g)
      .map(Number);
    expect([vertices, ply.length]).toEqual([2 * 4098, first + 31 * vertices + 13 * faces]);
    expect(ply.readInt32LE(ply.length - 4)).toBeGreaterThanOrEqual(4098);
    for (const { label, surface } of objects) {
      const vertex = first + 31 * 4098 * (label - 1);
      const expected = [...harmonicMesh(surface, { resolution: 64 }).positions.get(0)];
      expect([0, 4, 8].map((k) => ply.readFloatLE(vertex + k))).toEqual(expected.map((at) => expect.closeTo(at, 1)));
      expect(ply.readUint32LE(vertex + 27)).toBe(label);
    }
  });

  it('refuses what it cannot do, and leaves no folder', async () => {
    const refused = (volume, options) => expect(segmentBlocks(at('no'), volume, { ...quick, ...options })).rejects;
    await refused(stack, { diameter: 2 }).toThrow(ArgumentError);
    await refused(stack, { block: [8, 8] }).toThrow(ShapeError);
    await refused(stack, { blocks: 8 }).toThrow('unknown option');
    await refused(stack, { memory: mebibyte }).toThrow(LimitError);
    await refused(stack.data.pick(0, 0).pick(0, 0)).toThrow(ShapeError);
    await refused(stack.data.div(stack.data.mean({}))).toThrow('writeBlocks first');
    await refused(stack.data.cast('f32').mul(NaN)).toThrow('NaN');
    expect(fs.existsSync(at('no'))).toBe(false);
  });

  it('cuts a terabyte to fit the memory, in the same way for any threads or queue', () => {
    const layout = new Layout(
      { shape: [4000, 12000, 12000], spacing: [2, 0.5, 0.5], origin: [0, 0, 0] },
      { diameter: 10 },
    );
    const cuts = [{ threads: 1 }, { threads: 16 }, { queue: 'redis://127.0.0.1' }].map((options) =>
      cut(layout, undefined, 0, { memory: 4096 * mebibyte, ...options }),
    );
    expect(new Set(cuts.map(({ grid }) => String(grid.block))).size).toBe(1);
    expect(cuts[1].threads).toBeGreaterThan(1);
    expect(cuts[1].threads * layout.bytesFor(cuts[1].grid.block)).toBeLessThan(4096 * mebibyte);
  });
});

describeWithSharedData('a tiled embryo', () => {
  it('matches the run in memory at an F1 of 0.97, with faces through its nuclei', async () => {
    const embryo = (await readImage(sharedData('volumes/embryo-nuclei.tif'))).data;
    const volume = tiled(embryo.crop([8, 16, 12], [40, 112, 108]), [1, 1, 2]);
    const options = { diameter: 14, spacing: [1.75, 0.8, 0.8] };
    const [expected, source] = [segment(volume, options).labels, await stored(at('embryos.zarr'), volume)];
    for (const block of [
      [32, 48, 140],
      [16, 96, 120],
    ])
      expect((await scored(source, volume, expected, { ...options, block })).f1).toBeGreaterThanOrEqual(0.97);
  });
});
