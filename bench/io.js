// Reading files: speed against fs.readFile and tifffile, and peak memory against the size of the array.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { wrap } from '../dist/index.js';
import { openImage, readImage, writeImage } from '../dist/io/index.js';
import { fromRoot, libraries } from './lib/libraries.js';

const goals = { uncompressed: 2, lzw: 3, memory: 2.2 };
const ours = ['raw.npy', 'raw.tif', 'chunks.h5', 'raw.zarr'];
const theirs = ['strips.tif', 'big-endian.tif', 'contiguous.h5', 'stored.npz', 'fortran.npy'];

/** Smooth structure under camera noise, which compresses about as a real stack does. */
function makeVolume([depth, height, width]) {
  const values = new Uint16Array(depth * height * width);
  const wave = Float32Array.from({ length: depth + height + width }, (_, i) => Math.max(0, Math.sin(i / 9)));
  for (let z = 0, i = 0, seed = 1; z < depth; z++) {
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        values[i++] = 100 + 2000 * wave[x + z] * wave[y + z] + (seed >>> 27);
      }
    }
  }
  return { data: wrap(values, [depth, height, width]), axes: 'ZYX', spacing: [2, 0.5, 0.5] };
}

/** Has Python write its files. Gives tifffile's times, or undefined where there is no such Python. */
function writePythonFiles(folder, repeats) {
  const [python] = libraries.numpy.command('');
  const run = spawnSync(python, ['-B', fromRoot('bench/io-files.py'), folder, String(repeats)], { encoding: 'utf8' });
  if (run.error || run.stderr.includes('ModuleNotFoundError')) return undefined;
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

async function bestTime(repeats, work) {
  let best = Infinity;
  for (let i = 0; i < repeats; i++) {
    globalThis.gc?.();
    const start = performance.now();
    await work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** How far a new process's peak resident memory rises over one read, with its libraries loaded beforehand. */
function peakBytes(path) {
  const script = `
    const { readImage } = await import(${JSON.stringify(new URL('../dist/io/index.js', import.meta.url))});
    await readImage(process.argv[1], { region: [0, 0] });
    gc();
    const before = process.memoryUsage.rss();
    await readImage(process.argv[1]);
    // On Linux, maxRSS starts from that of the process that forked this one.
    const status = await (await import('node:fs/promises')).readFile('/proc/self/status', 'utf8').catch(() => '');
    console.log(1024 * (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) - before);`;
  const run = spawnSync(process.execPath, ['--expose-gc', '--input-type=module', '-e', script, path], {
    encoding: 'utf8',
  });
  if (run.status !== 0) throw new Error(run.stderr);
  return Number(run.stdout);
}

const bytesOf = (values) => Buffer.from(values.buffer, values.byteOffset, values.byteLength);

/** Reads all of a volume as 16 columns of blocks, as out-of-core work does. */
async function readInBlocks(path) {
  const file = await openImage(path);
  const [, height, width] = file.shape;
  const quarter = (extent, i) => [(i * extent) / 4, ((i + 1) * extent) / 4];
  for (let i = 0; i < 16; i++) await file.read({ region: [':', quarter(height, i >> 2), quarter(width, i & 3)] });
  file.close();
}

const judged = (ratio, goal) => `${ratio.toFixed(2)}${goal ? ` (${ratio <= goal ? 'meets' : 'MISSES'} ${goal})` : ''}`;

export default async function benchmarkIo({ tiny = false } = {}) {
  const [shape, repeats] = tiny ? [[5, 64, 64], 1] : [[64, 768, 768], 3];
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  const at = (name) => join(folder, name);
  try {
    const volume = makeVolume(shape);
    const expected = bytesOf(volume.data.toTypedArray());
    for (const name of ours) await writeImage(at(name), volume, { compress: false });
    await writeImage(at('zstd.zarr'), volume);
    const tifffile = writePythonFiles(folder, repeats);
    if (!tifffile) console.log('Python with tifffile is missing (see .ci/python-env), so its files are left out.');
    const uncompressed = tifffile ? [...ours, ...theirs] : ours;
    const compressed = ['zstd.zarr', ...(tifffile ? [...Object.keys(tifffile), 'deflate.npz', 'plane.png'] : [])];

    const rows = {};
    for (const name of [...uncompressed, ...compressed]) {
      let image;
      const time = await bestTime(repeats, async () => (image = await readImage(at(name))));
      if (!bytesOf(image.data.toTypedArray()).equals(expected)) throw new Error(`${name} was misread`);
      const reference = tifffile?.[name] ?? (await bestTime(repeats, () => readFile(at('raw.npy'))));
      const goal = uncompressed.includes(name) ? goals.uncompressed : name.startsWith('lzw') && goals.lzw;
      const blocks = /\.(npy|h5|zarr)$|^raw/.test(name) && (await bestTime(1, () => readInBlocks(at(name))));
      rows[name] = {
        ms: Number(time.toFixed(1)),
        against: tifffile?.[name] ? 'tifffile' : 'fs.readFile',
        'time ratio': judged(time / reference, goal),
        // The noise of a process's memory is far more than a tiny array.
        'peak / array': judged(peakBytes(at(name)) / expected.length, !tiny && goals.memory),
        ...(blocks && { 'ms in 16 blocks': Number(blocks.toFixed(1)) }),
      };
    }
    const size = `${(expected.length / 2 ** 20).toFixed(0)} MiB`;
    console.log(`Reading u16 [${shape.join(', ')}] (${size}) from the page cache, best of ${repeats}`);
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  await benchmarkIo({ tiny: process.argv.includes('--tiny') });
