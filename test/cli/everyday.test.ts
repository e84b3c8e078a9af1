import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { array, full, stack } from '../../src/index.js';
import { readImage, writeImage } from '../../src/io/index.js';
import { describeWithPython, runPython } from '../support/python.js';
import { ndfuse, succeed } from './support.js';

const folder = mkdtempSync(join(tmpdir(), 'ndfuse-everyday-'));
const at = (name) => join(folder, name);
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const labels = array(
  [
    [1, 1, 0, 0],
    [0, 0, 0, 5],
  ],
  'u16',
);
const green = array(
  [
    [10, 30, 0, 0],
    [0, 0, 0, 70],
  ],
  'u16',
);
const red = green.mul(2n);

function tableOf(text) {
  const [header, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(header.map((name, k) => [name, rows.map((row) => row[k]).join(' ')]));
}

beforeAll(async () => {
  await writeImage(at('labels.tif'), labels);
  await writeImage(at('green.tif'), green);
  await writeImage(at('two.tif'), {
    data: stack([green, red]).eval(),
    axes: 'CYX',
    spacing: [1, 0.5, 0.5],
    channelNames: ['GFP', 'm Cherry'],
  });
  await writeImage(at('movie.tif'), { data: stack([green, red]).eval(), axes: 'TYX', frameInterval: 30 });
});

describe('measure', () => {
  it('reports pixels, and never micrometres, for files without a pixel size', async () => {
    const { stderr } = await ndfuse('measure', at('labels.tif'), at('green.tif'), '-o', at('cells.csv'));
    const text = readFileSync(at('cells.csv'), 'utf8');
    expect(tableOf(text)).toMatchObject({
      label: '1 5',
      area_px2: '2 1',
      median_intensity: '20 70',
      weighted_centroid_x_px: '0.75 3',
    });
    expect(text).not.toMatch(/_um/);
    expect(stderr).toMatch(/in pixels/);
  });

  it("measures each channel by its name, with the image's pixel size", async () => {
    expect(tableOf(await succeed('measure', at('labels.tif'), at('two.tif')))).toMatchObject({
      area_um2: '0.5 0.25',
      sum_intensity_GFP: '40 70',
      max_intensity_m_Cherry: '60 140',
    });
  });

  it('puts all time points into one table, with moving or fixed labels', async () => {
    await writeImage(at('tracks.tif'), { data: stack([labels, labels.eq(5).cast('u16')]).eval(), axes: 'TYX' });
    expect(tableOf(await succeed('measure', at('tracks.tif'), at('movie.tif')))).toMatchObject({
      time: '0 0 1',
      time_s: '0 0 30',
      label: '1 5 1',
      mean_intensity: '20 70 140',
    });
    expect(tableOf(await succeed('measure', at('labels.tif'), at('movie.tif'))).mean_intensity).toBe('20 70 40 140');
  });

  it('takes a negative background and 64-bit labels, in space', async () => {
    await writeImage(
      at('foreign.npy'),
      array([-1n, 0n, 2n ** 62n + 1n, 2n ** 62n + 2n], 'i64')
        .reshape([2, 2, 1])
        .broadcastTo([2, 2, 2])
        .eval(),
    );
    const { stdout, stderr } = await ndfuse('measure', at('foreign.npy'), '--spacing', '2,1,1');
    expect(tableOf(stdout)).toMatchObject({ label: '4611686018427387905 4611686018427387906', volume_um3: '4 4' });
    expect(stderr).toMatch(/--background -1/);
    expect(tableOf(await succeed('measure', at('foreign.npy'), '--background', '-1')).label).toMatch(/^0 /);
  });

  it.each([
    [['two.tif'], /one channel/],
    [['labels.tif', 'foreign.npy'], /but the labels have/],
    [['labels.tif', 'two.tif@channel=RFP'], /it has GFP, m Cherry/],
    [['labels.tif', 'two.tif@colour=1'], /no choice/],
  ])('refuses %s', async (files, message) => {
    expect(await ndfuse('measure', ...files.map(at))).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('eval', () => {
  it('thresholds and labels', async () => {
    await succeed('eval', 'removeSmall(label(x > otsu(x) / 9), 2)', `x=${at('green.tif')}`, '-o', at('found.tif'));
    expect((await readImage(at('found.tif'))).data.flatten().toArray()).toEqual([1, 1, 0, 0, 0, 0, 0, 0]);
    expect((await ndfuse('eval', 'otsu(x)', `x=${at('green.tif')}`, '--block', '2')).stderr).toMatch(
      /cannot run in blocks/,
    );
  });

  it('picks a channel for each input', async () => {
    expect(
      await succeed('eval', 'max(a) * 1000 + max(b)', `a=${at('two.tif')}@channel=GFP`, `b=${at('two.tif')}@channel=1`),
    ).toBe('70140\n');
  });

  it('notes an unsigned subtraction only if it wraps', async () => {
    const notes = async (text, ...more) => (await ndfuse('eval', text, `x=${at('green.tif')}`, ...more)).stderr;
    expect(await notes('x - maximum(x, 3)')).toMatch(/column 3 is in u16, and wraps .* at 6 of 8 elements/);
    expect(await notes('sub(20n, x)')).toMatch(/at 2 of 8/);
    expect(await notes('x - median(x, 3)', '--block', '2')).toMatch(/wraps/);
    for (const text of ['x - minimum(x, 3)', "cast(x, 'f32') - maximum(x, 3)", 'x - 20'])
      expect(await notes(text)).toBe('');
  });

  it('takes a large percentile in blocks as in memory', async () => {
    const args = ['eval', 'percentileFilter(x, 90, 13)', `x=${at('green.tif')}`];
    expect(await succeed(...args, '--block', '2')).toBe(await succeed(...args));
  });
});

describe('folders and patterns', () => {
  async function planes(name, files) {
    mkdirSync(at(name));
    for (const [k, file] of files.entries()) await writeImage(at(`${name}/${file}`), full([2, 3], k, 'u8'));
    return at(name);
  }

  it('are read in the order of their numbers, without other files', async () => {
    const place = await planes('stack', ['z9.tif', 'z10.tif', 'z11.TIF']);
    for (const other of ['._z9.tif', 'notes.txt']) writeFileSync(join(place, other), 'no image');
    const { data, axes } = await readImage(place, { region: [':', 1, 2] });
    expect([data.toArray(), axes]).toEqual([[0, 1, 2], 'Z']);
    expect((await readImage(join(place, 'z*.tif'))).data.shape).toEqual([2, 2, 3]);
    expect(await succeed('eval', 'sum(x)', `x=${place}`, '--block', '2')).toMatch(/^18n?\n/);
    expect((await ndfuse('convert', place, join(place, 'z9.tif'))).code).toBe(1);
  });

  it('are a time series if the names say so, and tell of a gap', async () => {
    const { stdout } = await ndfuse('info', await planes('series', ['t000.png', 't001.png', 't003.png']));
    expect(stdout).toMatch(/TYX[^]*jump from 't001.png' to 't003.png'/);
  });

  it('name the file that does not fit', async () => {
    const place = await planes('odd', ['a1.tif', 'a2.png']);
    await expect(readImage(place)).rejects.toThrow(/choose with a pattern/);
    copyFileSync(at('green.tif'), join(place, 'a3.tif'));
    await expect(readImage(join(place, '*.tif'))).rejects.toThrow(/a3.tif: it has the shape \[2, 4\]/);
    await expect(readImage(join(place, 'b?.tif'))).rejects.toThrow(/no file matches/);
  });
});

describe('PNG', () => {
  const firstRow = async (input, ...more) => {
    await succeed('convert', at(input), at('shown.png'), ...more);
    return (await readImage(at('shown.png'))).data.pick(0, 0).toArray();
  };

  it('takes a contrast', async () => {
    expect(await firstRow('green.tif')).toEqual([10, 30, 0, 0]);
    expect(await firstRow('green.tif', '--contrast', '0:50')).toEqual([51, 153, 0, 0]);
    expect(await firstRow('green.tif', '--contrast', 'full')).toEqual([36, 109, 0, 0]);
    expect((await ndfuse('convert', at('green.tif'), at('shown.png'), '--contrast', '5')).code).toBe(2);
  });

  it('shows channels as a composite, each with its contrast', async () => {
    expect((await firstRow('two.tif', '--contrast', '0:50,0:20'))[0]).toEqual([255, 51, 255]);
    await writeImage(at('zc.tif'), {
      data: stack([stack([green, red.mul(0n)]), stack([green.mul(0n), red])]).eval(),
      axes: 'ZCYX',
    });
    expect((await firstRow('zc.tif', '--contrast', '0:255'))[1]).toEqual([60, 30, 60]);
  });
});

describeWithPython('JPEG', ['numpy', 'PIL'], () => {
  const kinds = {
    grey: "'L', {}",
    colour: "'RGB', {'subsampling': 0}",
    progressive: "'RGB', {'progressive': True}",
    rgb: "'RGB', {'keep_rgb': True}",
    cmyk: "'CMYK', {}",
  };
  beforeAll(() => {
    const code = `
import sys, numpy as np
from PIL import Image
y, x = np.indices((37, 50))
picture = Image.fromarray(np.stack([3 * x, 4 * y, 200 - x - y], -1).astype('u1'))
for name, mode, options in [${Object.entries(kinds).map(([name, how]) => `('${name}', ${how})`)}]:
    path = sys.argv[1] + '/' + name
    picture.convert(mode).save(path + '.jpg', quality=95, **options)
    np.save(path + '.npy', np.asarray(Image.open(path + '.jpg')))`;
    runPython(['-c', code, folder]);
  });

  it.each([
    ['grey', 1],
    ['rgb', 1],
    ['colour', 3],
    ['progressive', 7],
  ])('reads %s within %d levels of libjpeg', async (name, levels) => {
    const [ours, theirs] = await Promise.all(
      ['jpg', 'npy'].map((ending) =>
        readImage(at(`${name}.${ending}`), {
          region: [
            [3, 37],
            [5, 50],
          ],
        }),
      ),
    );
    expect(ours.data.shape).toEqual(theirs.data.shape);
    expect(ours.data.cast('i16').sub(theirs.data).abs().max()).toBeLessThanOrEqual(levels);
  });

  it('refuses CMYK, and a file that is cut short', async () => {
    await expect(readImage(at('cmyk.jpg'))).rejects.toThrow(/CMYK/);
    await expect(readImage(readFileSync(at('colour.jpg')).subarray(0, -100))).rejects.toThrow(/cut short/);
  });
});
