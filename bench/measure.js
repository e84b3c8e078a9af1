// measureRegions: 10,000 objects against scikit-image's regionprops_table, and time and memory at ten times the size.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { wrap } from '../dist/index.js';
import { writeImage } from '../dist/io/index.js';
import { measureRegions } from '../dist/segmentation/index.js';

const cached = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse/python/bin/python');
const python = process.env.NDFUSE_PYTHON || (existsSync(cached) ? cached : 'python3');
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const [cell, columns] = [20, 100];

/** A tilted, dented ellipse in each cell of a grid, and an image of noise. */
function field(count) {
  let seed = 1;
  const next = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const shape = [Math.ceil(count / columns) * cell, columns * cell];
  const labels = new Uint32Array(shape[0] * shape[1]);
  for (let k = 0; k < count; k++) {
    const [long, short, tilt] = [6 + 3 * next(), 4 + 2 * next(), Math.PI * next()];
    const corner = Math.floor(k / columns) * cell * shape[1] + (k % columns) * cell;
    for (let i = 0; i < cell * cell; i++) {
      const [y, x] = [Math.floor(i / cell), i % cell];
      const u = ((x - 9.5) * Math.cos(tilt) + (y - 9.5) * Math.sin(tilt)) / long;
      const v = ((y - 9.5) * Math.cos(tilt) - (x - 9.5) * Math.sin(tilt)) / short;
      if (u * u + v * v < 1 && u * u + (v - 1) ** 2 > 0.1) labels[corner + y * shape[1] + x] = k + 1;
    }
  }
  return {
    labels: wrap(labels, shape),
    image: wrap(
      new Uint16Array(labels.length).map(() => 4096 * next()),
      shape,
    ),
  };
}

/** Runs in a process of its own, so that the first call is one, and the peak of resident memory is this size's. */
function measure(count) {
  const { labels, image } = field(count);
  const time = () => {
    const start = performance.now();
    measureRegions(labels, { intensity: image });
    return performance.now() - start;
  };
  const before = process.memoryUsage.rss();
  const first = time();
  // On Linux, maxRSS starts from that of the process that forked this one.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return { objects: count, 'first ms': first, ms: Math.min(time(), time()), MiB: (peak - before) / 2 ** 20 };
}

function measureApart(count) {
  const run = spawnSync(process.execPath, [here('measure.js'), '--measure', String(count)], { encoding: 'utf8' });
  if (run.status !== 0) throw new Error(run.stderr);
  return JSON.parse(run.stdout);
}

async function peerTimes(count) {
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  try {
    for (const [name, data] of Object.entries(field(count))) await writeImage(join(folder, `${name}.npy`), data);
    const run = spawnSync(python, [here('measure.py'), folder], { encoding: 'utf8' });
    return run.status === 0 ? JSON.parse(run.stdout) : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const round = (value) => Number(value.toPrecision(3));

export default async function benchmarkMeasure({ tiny = false } = {}) {
  const count = tiny ? 100 : 10_000;
  const [small, large] = [count, 10 * count].map(measureApart);
  const peer = await peerTimes(count);
  console.log(
    `measureRegions of ${count} objects and one channel, against regionprops_table. The goal is 5 times as fast.`,
  );
  const against = ([name, ms]) => [
    name,
    { ms: round(small.ms), 'peer ms': round(ms), 'times as fast': round(ms / small.ms) },
  ];
  if (peer) console.table(Object.fromEntries(Object.entries(peer).map(against)));
  else console.log('Python with scikit-image is missing (see .ci/python-env).');
  const growth = (name) => [
    name,
    { small: round(small[name]), large: round(large[name]), growth: round(large[name] / small[name]) },
  ];
  console.log('Ten times the area and the objects');
  console.table(Object.fromEntries(Object.keys(small).map(growth)));
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  if (process.argv[2] === '--measure') console.log(JSON.stringify(measure(Number(process.argv[3]))));
  else await benchmarkMeasure({ tiny: process.argv.includes('--tiny') });
}
