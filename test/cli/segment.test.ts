import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { makeImage, zeros } from '../../src/index.js';
import { readImage, writeImage } from '../../src/io/index.js';
import { generateNuclei, measureRegions } from '../../src/segmentation/index.js';
import { scratch } from '../io/support.js';
import { ndfuse } from './support.js';

const at = scratch();
const results = ['labels.tif', 'objects.csv', 'overlay.png', 'run.json', 'surfaces.ply', 'surfaces.png'];
const { image, labels } = generateNuclei({ shape: [20, 56, 56], diameter: 10, seed: 5 });

const segment = (output, ...args) => ndfuse('segment', ...args, '--diameter', '10', '-o', at(output));
const scoreOf = async (found) => JSON.parse((await ndfuse('score', at(found), at('truth.npy'), '--json')).stdout);

beforeAll(async () => {
  await writeImage(at('nuclei.tif'), image);
  await writeImage(at('truth.npy'), labels);
  await writeImage(at('blank.npy'), zeros([6, 20, 20], 'u8'));
  writeFileSync(at('broken.tif'), 'II*\0 and no more');
});

describe('segment', () => {
  it('writes labels, a table in micrometres, pictures and surfaces', async () => {
    const { code, stdout, stderr } = await segment('one', at('nuclei.tif'));
    expect([code, stderr, readdirSync(at('one')).sort()]).toEqual([0, '', results]);
    const found = await readImage(at('one/labels.tif'));
    expect(found.spacing).toEqual([1, 0.5, 0.5]);
    const regions = measureRegions(found.data, { spacing: found.spacing, intensity: image.data });
    expect(stdout).toContain(`${regions.length} nuclei`);
    expect((await scoreOf('one/labels.tif')).f1).toBe(1);

    const [header, ...rows] = readFileSync(at('one/objects.csv'), 'utf8').trim().split('\n');
    expect(header).toBe(
      'label,centroid_z_um,centroid_y_um,centroid_x_um,volume_um3,surface_area_um2,sphericity,mean_intensity,touches_edge,confidence,unit',
    );
    expect(rows.map((row) => row.split(',').slice(0, -2).map(Number))).toEqual(
      regions.map((r) =>
        [r.label, ...r.centroid, r.volume, r.surfaceArea, r.sphericity, r.meanIntensity, Number(r.touchesEdge)].map(
          (value) => expect.closeTo(value, 3),
        ),
      ),
    );
    for (const name of ['overlay', 'surfaces']) {
      const { data } = await readImage(at(`one/${name}.png`));
      expect(data.pick(2, 0).ne(data.pick(2, 1)).mean()).toBeGreaterThan(0.005);
    }
    const ply = readFileSync(at('one/surfaces.ply'));
    const [head, count] = /^ply\n[^]*?element vertex (\d+)[^]*?end_header\n/.exec(ply.toString('latin1'));
    const ofVertices = Array.from({ length: Number(count) }, (_, i) => ply.readUInt32LE(head.length + 31 * i + 27));
    expect([...new Set(ofVertices)]).toEqual(regions.map(({ label }) => label));
  });

  it('goes on after a bad file, keeps equal names apart, and says that a voxel size is missing', async () => {
    const { code, stdout, stderr } = await segment('many', at('blank.npy'), at('broken.tif'), at('blank.npy'));
    expect([code, readdirSync(at('many'))]).toEqual([1, ['blank', 'blank-2']]);
    expect(stderr).toMatch(/error: .*broken\.tif/);
    expect(stderr).toMatch(/blank\.npy: .*lengths are in voxels.*--spacing/);
    expect(stdout.match(/ 0 nuclei/g)).toHaveLength(2);
    expect(readdirSync(at('many/blank-2')).sort()).toEqual(results);
    expect(readFileSync(at('many/blank/objects.csv'), 'utf8').trim().split('\n')).toHaveLength(1);
  });

  it('replaces the results of an earlier run, in memory or in blocks, and says what it leaves of them', async () => {
    mkdirSync(at('again'));
    writeFileSync(at('again/overlay.png'), 'old');
    await segment('again', at('nuclei.tif'), '--no-pictures');
    expect(readdirSync(at('again')).sort()).toEqual(['labels.tif', 'objects.csv', 'run.json']);
    const table = readFileSync(at('again/objects.csv'), 'utf8');
    const { code, stderr } = await segment('again', at('nuclei.tif'), '--no-pictures', '--threads', '1');
    expect([code, stderr]).toEqual([0, expect.stringMatching(/labels\.tif is from an earlier run/)]);
    expect(readFileSync(at('again/objects.csv'), 'utf8')).toBe(table);
  });

  it('goes on after a bad file in blocks, and takes a channel', async () => {
    await writeImage(at('pair.zarr'), makeImage(zeros([2, 4, 9, 9], 'u8'), { axes: 'CZYX', spacing: 1 }));
    const words = [
      at('broken.tif'),
      at('pair.zarr'),
      '--channel',
      '1',
      '--block',
      '5',
      '--threads',
      '1',
      '--no-pictures',
    ];
    const { code, stdout } = await segment('cut', ...words);
    expect([code, stdout, readdirSync(at('cut'))]).toEqual([1, expect.stringContaining(' 0 nuclei'), ['pair']]);
    expect((await readImage(at('cut/pair/labels.zarr'))).data.shape).toEqual([4, 9, 9]);
  });

  it('asks which channel to take', async () => {
    await writeImage(at('two.tif'), makeImage(zeros([4, 2, 9, 9], 'u8'), { axes: 'ZCYX', spacing: 1 }));
    expect((await segment('two', at('two.tif'))).stderr).toMatch(/2 channels: choose one with --channel/);
    expect(existsSync(at('two'))).toBe(false);
    expect(await segment('two', at('two.tif'), '--channel', '1', '--membranes', '--no-pictures')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('0 cells'),
    });
  });

  it('refuses wrong usage, an output that is a file, and one that would replace its input', async () => {
    expect((await ndfuse('segment', at('nuclei.tif'), '--grow', 'much')).code).toBe(2);
    expect((await segment('truth.npy', at('nuclei.tif'))).stderr).toMatch(/not a folder/);
    expect((await segment('far', at('nuclei.tif'), '--spacing', '9')).stderr).toMatch(
      /nuclei\.tif: a diameter of 10 is less than 3 voxels/,
    );
    mkdirSync(at('own'));
    await writeImage(at('own/labels.tif'), image);
    expect((await segment('own', at('own/labels.tif'))).stderr).toMatch(/would be overwritten/);
    expect(readdirSync(at('own'))).toEqual(['labels.tif']);
  });
});

describe('segment on images', () => {
  const plane = image.data.pick(0, 10);
  const linesOf = (name) => readFileSync(at(name), 'utf8').trim().split('\n');

  it('estimates a diameter, records the run, and claims no micrometres that it does not know', async () => {
    await writeImage(at('plane.tif'), plane);
    const { code, stderr } = await ndfuse('segment', at('plane.tif'), '--numbers', '--grow', '-1', '-o', at('flat'));
    expect([code, readdirSync(at('flat')).sort()]).toEqual([0, results.slice(0, 4)]);
    const { input, parameters, version } = JSON.parse(readFileSync(at('flat/run.json'), 'utf8'));
    expect([version, input.files]).toEqual([1, [at('plane.tif')]]);
    expect(parameters).toMatchObject({ diameterEstimated: true, grow: -1, unit: 'px' });
    expect(stderr).toContain(`estimated as ${parameters.diameter} px`);
    const found = await readImage(at('flat/labels.tif'));
    expect([found.data.shape, found.spacing]).toEqual([plane.shape, undefined]);
    const [header, first] = linesOf('flat/objects.csv');
    expect(header).toMatch(/^label,centroid_y_um,centroid_x_um,area_um2,.*,confidence,unit$/);
    expect(first).toMatch(new RegExp(`^1,[^,]+,[^,]+,${found.data.eq(1).sum()},.*,px$`));
  });

  it('puts all time points into one table, in memory and in blocks', async () => {
    await writeImage(at('film.tif'), makeImage(image.data.sliceAlong(0, '8:11'), { axes: 'TYX', spacing: 0.5 }));
    expect((await segment('film', at('film.tif'), '--no-pictures')).code).toBe(0);
    const found = await readImage(at('film/labels.tif'));
    expect([found.axes, found.data.shape, found.spacing.slice(1)]).toEqual(['TYX', [3, 56, 56], [0.5, 0.5]]);
    await segment('last', at('film.tif'), '--no-pictures', '--time', '2');
    const [header, ...rows] = linesOf('last/objects.csv');
    expect(rows.length).toBeGreaterThan(0);
    expect(linesOf('film/objects.csv').filter((line) => !/^[01],/.test(line))).toEqual([
      `time,${header}`,
      ...rows.map((row) => `2,${row}`),
    ]);
    await segment('cut-film', at('film.tif'), '--no-pictures', '--threads', '1');
    expect(linesOf('cut-film/objects.csv')).toEqual(linesOf('film/objects.csv'));
  });
});

describe('train and score', () => {
  it('trains a model that segment uses', async () => {
    expect((await ndfuse('train', at('nuclei.tif'), at('truth.npy'), '-o', at('model.h5'))).stdout).toMatch(
      /kinds of boundary/,
    );
    await segment('plain', at('nuclei.tif'), '--no-pictures');
    await segment('taught', at('nuclei.tif'), '--model', at('model.h5'), '--no-pictures');
    expect((await scoreOf('taught/labels.tif')).meanIou).toBeGreaterThan((await scoreOf('plain/labels.tif')).meanIou);
  });

  it('refuses labels that do not fit, and a file that is no model', async () => {
    expect((await ndfuse('train', at('nuclei.tif'), at('blank.npy'), '-o', at('none.h5'))).stderr).toMatch(/one shape/);
    expect((await ndfuse('score', at('truth.npy'), at('blank.npy'))).code).toBe(1);
    expect((await segment('none', at('nuclei.tif'), '--model', at('truth.npy'))).code).toBe(1);
    expect([existsSync(at('none.h5')), existsSync(at('none'))]).toEqual([false, false]);
  });

  it('prints a score', async () => {
    expect((await ndfuse('score', at('truth.npy'), at('truth.npy'))).stdout).toMatch(
      /^F1 +1\.000 at IoU 0\.5\ntrue +[1-9]/,
    );
  });
});

it('the demo shows a plan and a time, and segments a generated volume', async () => {
  const { code, stdout } = await ndfuse('demo', '-o', at('demo'));
  expect([code, readdirSync(at('demo')).sort()]).toEqual([0, results]);
  expect(stdout).toMatch(/1 sweep[^]*\b[1-9]\d* voxels[^]* ms[^]*F1 (0\.9|1\.0)/);
});
