import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { dtypes } from '../../src/core/dtype.js';
import { writeImage } from '../../src/io/index.js';
import { describeNeeding } from '../support/requirement.js';
import { here, ramp, scratch } from './support.js';

const jar = process.env.NDFUSE_IMAGEJ || '/usr/share/java/ij.jar';
const present = existsSync(jar) && spawnSync('javac', ['-version']).status === 0;

function openInImageJ(paths) {
  const args = ['-Djava.awt.headless=true', '-cp', jar, here('OpenInImageJ.java')];
  const run = spawnSync('java', args, { input: paths.join('\n'), encoding: 'utf8', maxBuffer: 2 ** 28 });
  expect(run.status, run.stderr.slice(-500)).toBe(0);
  return run.stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line.replace(/NaN|-?Infinity/g, 'null')));
}

const extents = { T: 2, Z: 4, C: 3, Y: 5, X: 11, S: 3 };

function imageOf(dtype, axes) {
  const shape = [...axes].map((letter) => extents[letter]);
  // Wide integers get values that a single float cannot hold.
  const data = /[iu]32/.test(dtype) ? ramp(dtype, shape).mul(30001n).eval() : ramp(dtype, shape);
  return { data, axes, spacing: [...axes].map((letter) => ({ Z: 2, Y: 0.5, X: 0.25 })[letter] ?? 1) };
}

function isShownRight({ data, axes }, shown) {
  const values = Array.from(data.toTypedArray(), (value) => Number(value) * (data.dtype === 'bool' ? 255 : 1));
  const dimensions = [...'XYCZT'].map((letter) => (axes.includes(letter) ? extents[letter] : 1));
  const unit = { micron: 1, um: 1, cm: 1e4 }[shown?.unit];
  const size = shown?.size.map((length, axis) =>
    Number((length * (axis < 2 || unit === 1 ? unit : NaN)).toPrecision(6)),
  );
  const isCalibrated = isDeepStrictEqual(
    size?.slice(0, axes.includes('Z') ? 3 : 2),
    [0.25, 0.5, 2].slice(0, axes.includes('Z') ? 3 : 2),
  );
  return isCalibrated && isDeepStrictEqual([shown.extents, shown.values], [dimensions, values]);
}

describeNeeding("a JDK and ImageJ (Debian's libij-java, or NDFUSE_IMAGEJ)", present, 'ImageJ', () => {
  const at = scratch();

  it('shows the values, axes and voxel size of what we write, unless a note has said otherwise', async () => {
    const cases = [];
    for (const dtype of dtypes) {
      for (const axes of ['YX', 'ZYX', 'CYX', 'TYX', 'TZCYX', 'CZYX', 'YXS', 'ZYXS', 'XYZ']) {
        for (const compress of [false, true]) {
          const [image, notes, path] = [imageOf(dtype, axes), [], at(`${dtype}-${axes}-${compress}.tif`)];
          await writeImage(path, image, { compress, onNote: (note) => notes.push(note) });
          cases.push({ image, path, isWarned: notes.some((note) => /^ImageJ /.test(note)) });
        }
      }
    }
    const shown = openInImageJ(cases.map(({ path }) => path));
    const surprises = cases.filter(({ image, isWarned }, i) => isShownRight(image, shown[i]) === isWarned);
    expect(surprises.map(({ path }) => path)).toEqual([]);
  });

  it('shows the origin, frame interval and channel names', async () => {
    const labels = { origin: [-6, 100, 200.5], frameInterval: 30, channelNames: ['DAPI', 'α-tubulin', 'GFP'] };
    await writeImage(at('labels.tif'), { ...imageOf('u16', 'TZCYX'), ...labels });
    const [shown] = openInImageJ([at('labels.tif')]);
    expect(shown).toMatchObject({ corner: [200.5, 100, -6], interval: 30 });
    expect(shown.labels.slice(3, 6).map((codes) => String.fromCodePoint(...codes))).toEqual(labels.channelNames);
  });
});
