// Reading files: speed against fs.readFile and tifffile, and peak memory against the size of the array.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { wrap } from '../dist/array/index.js';
import { readImage, writeImage } from '../dist/io/index.js';

const cached = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse/python/bin/python');
const python = process.env.NDFUSE_PYTHON || (existsSync(cached) ? cached : 'python3');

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

const tifffileScript = `
import json, os, sys, time, h5py, numpy, tifffile
os.chdir(sys.argv[1])
x = numpy.load('raw.npy')
numpy.savez('stored.npz', x)
numpy.savez_compressed('deflate.npz', x)
numpy.save('fortran.npy', numpy.asfortranarray(x))
tifffile.imwrite('big-endian.tif', x, byteorder='>', photometric='minisblack')
with h5py.File('contiguous.h5', 'w') as file:
    file['data'] = x
tifffile.imwrite('strips.tif', x, rowsperstrip=8, photometric='minisblack')
times = {}
for name, options in {'lzw.tif': dict(compression='lzw'), 'lzw-predictor.tif': dict(compression='lzw', predictor=True),
                      'deflate.tif': dict(compression='zlib'), 'zstd.tif': dict(compression='zstd')}.items():
    tifffile.imwrite(name, x, photometric='minisblack', **options)
    for _ in range(int(sys.argv[2])):
        start = time.perf_counter()
        tifffile.imread(name, maxworkers=1)
        times[name] = min(times.get(name, 1e9), 1000 * (time.perf_counter() - start))
print(json.dumps(times))`;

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
    await readImage(process.argv[1], { region: [0, 0, 0] });
    const before = process.memoryUsage.rss();
    await readImage(process.argv[1]);
    // On Linux, maxRSS starts from that of the process that forked this one.
    const status = await (await import('node:fs/promises')).readFile('/proc/self/status', 'utf8').catch(() => '');
    console.log(1024 * (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) - before);`;
  const run = spawnSync(process.execPath, ['--input-type=module', '-e', script, path], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stderr);
  return Number(run.stdout);
}

export default async function benchmarkIo({ tiny = false } = {}) {
  const [shape, repeats] = tiny ? [[5, 64, 64], 1] : [[128, 768, 768], 5];
  const bytes = shape.reduce((size, extent) => size * extent, 2);
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  const at = (name) => join(folder, name);
  try {
    const volume = makeVolume(shape);
    const raw = ['raw.npy', 'raw.tif', 'chunks.h5', 'raw.zarr'];
    for (const name of raw) await writeImage(at(name), volume, { compress: false });
    await writeImage(at('zstd.zarr'), volume);
    const run = spawnSync(python, ['-c', tifffileScript, folder, String(repeats)], { encoding: 'utf8' });
    const tifffileTimes = run.status === 0 ? JSON.parse(run.stdout) : {};
    if (run.status === 0) raw.push('strips.tif', 'big-endian.tif', 'contiguous.h5', 'stored.npz');
    else console.log('Python with tifffile is missing (see .ci/python-env), so its files are left out.');

    const others = run.status === 0 ? ['deflate.npz', 'fortran.npy'] : [];
    const rows = {};
    for (const name of [...raw, ...Object.keys(tifffileTimes), 'zstd.zarr', ...others]) {
      const time = await bestTime(repeats, () => readImage(at(name)));
      const reference = tifffileTimes[name] ?? (await bestTime(repeats, () => readFile(at('raw.npy'))));
      rows[name] = {
        ms: Number(time.toFixed(1)),
        against: name in tifffileTimes ? 'tifffile' : 'fs.readFile',
        'time ratio': Number((time / reference).toFixed(2)),
        goal: raw.includes(name) ? 2 : name.startsWith('lzw') ? 3 : NaN,
        'peak / array (goal 2.2)': Number((peakBytes(at(name)) / bytes).toFixed(2)),
      };
    }
    console.log(`Reading u16 [${shape.join(', ')}] (${(bytes / 2 ** 20).toFixed(0)} MiB), cached, best of ${repeats}`);
    console.table(rows);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  await benchmarkIo({ tiny: process.argv.includes('--tiny') });
