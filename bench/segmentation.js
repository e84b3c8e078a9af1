// Segmentation: speed against SciPy and scikit-image, and how time and memory grow at ten times the size.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { concat } from '../dist/index.js';
import { gaussian } from '../dist/filters/index.js';
import { readImage, writeImage } from '../dist/io/index.js';
import * as seg from '../dist/segmentation/index.js';

const cached = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse/python/bin/python');
const python = process.env.NDFUSE_PYTHON || (existsSync(cached) ? cached : 'python3');
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const realEmbryo = here('../../shared/data/volumes/embryo-nuclei.tif');
const realImage = here('../../shared/data/nuclei-2d/dsb-175dbb36.tif');
const imageDiameter = 28;
const [diameter, spacing] = [14, [1.75, 0.8, 0.8]];

/** The most that our time may be of the peer's. */
const goals = {
  segment: 2,
  'segment an image': 2,
  distanceTransform: 1 / 3,
  connectedComponents: 1,
  watershed: 1,
  'watershed in a mask': 1,
};

function bestTime(repeats, work) {
  let best = Infinity;
  for (let i = 0; i < repeats; i++) {
    globalThis.gc?.();
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

const generated = (shape) => seg.generateNuclei({ shape, diameter, spacing }).image.data;

/** A dense field of real nuclei, or else of generated ones, repeated to fill a square. */
async function tiledImage(side) {
  const tile = existsSync(realImage)
    ? (await readImage(realImage)).data
    : seg.generateNuclei({ shape: [1, 512, 512], diameter: imageDiameter, spacing: 1 }).image.data.pick(0, 0);
  const repeated = (x, axis) => concat(Array(Math.ceil(side / x.shape[axis])).fill(x), axis).eval();
  return [0, 1].reduce(repeated, tile).crop([0, 0], [side, side]).cast('u16').eval();
}

const optionsFor = ({ rank }) => (rank === 2 ? { diameter: imageDiameter } : { diameter, spacing });

function toolboxInputs(volume) {
  const smooth = gaussian(volume, 1, { spacing }).eval();
  const mask = smooth.gt(seg.otsu(smooth)).eval();
  const seeds = seg.localMaxima(gaussian(volume, 3, { spacing }), { threshold: seg.otsu(smooth) }).labels;
  return { mask, heights: smooth.neg().eval(), seeds };
}

const toolboxJobs = ({ mask, heights, seeds }) => ({
  distanceTransform: () => seg.distanceTransform(mask, { spacing }),
  connectedComponents: () => seg.connectedComponents(mask),
  fillHoles: () => seg.fillHoles(mask),
  'watershed in a mask': () => seg.watershed(heights, seeds, { mask }),
  watershed: () => seg.watershed(heights, seeds),
});

const round = (value) => Number(value.toPrecision(3));

async function againstPeers(folder, shape, repeats, tiny) {
  const real = !tiny && existsSync(realEmbryo);
  const embryo = real ? (await readImage(realEmbryo)).data : generated(shape);
  const inputs = toolboxInputs(generated(shape.map((extent) => (tiny ? extent : Math.round(1.5 * extent)))));
  const image = await tiledImage(tiny ? 128 : 2048);
  for (const [name, data] of Object.entries({ embryo, image, ...inputs }))
    await writeImage(join(folder, `${name}.npy`), data);
  const run = spawnSync(python, [here('segmentation.py'), folder, String(repeats)], { encoding: 'utf8' });
  const peer = run.status === 0 ? JSON.parse(run.stdout) : {};
  if (run.status !== 0) console.log('Python with SciPy and scikit-image is missing (see .ci/python-env).');

  const jobs = {
    segment: () => seg.segment(embryo, { diameter, spacing }),
    'segment an image': () => seg.segment(image, optionsFor(image)),
    ...toolboxJobs(inputs),
  };
  const rows = Object.entries(jobs).map(([name, work]) => {
    const [first, best] = [bestTime(1, work), bestTime(repeats, work)];
    const against =
      name in peer
        ? { 'peer ms': round(peer[name]), 'time ratio': round(best / peer[name]) }
        : { 'peer ms': 'missing' };
    return [name, { 'first ms': round(first), ms: round(best), ...against, goal: round(goals[name] ?? NaN) }];
  });
  console.log(
    `segment: ${real ? 'embryo-nuclei' : 'a generated volume'} [${embryo.shape.join(', ')}], against the scikit-image recipe`,
  );
  console.log(`segment an image: [${image.shape.join(', ')}], against the same recipe in 2-d`);
  console.log(`The rest: [${inputs.mask.shape.join(', ')}], against SciPy and scikit-image. Best of ${repeats}.`);
  console.table(Object.fromEntries(rows));
}

/** Runs in a process of its own, so that the peak of resident memory is this volume's. */
async function measureSegment(path) {
  const image = await readImage(path);
  seg.segment(generated([12, 32, 32]), { diameter, spacing });
  const before = process.memoryUsage.rss();
  const { objects } = seg.segment(image, optionsFor(image.data));
  // On Linux, maxRSS starts from that of the process that forked this one.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return { objects: objects.length, 'segment MiB': (peak - before) / 2 ** 20 };
}

async function growth(folder, inputs, repeats) {
  const sizes = [];
  for (const volume of inputs) {
    await writeImage(join(folder, 'volume.npy'), volume);
    const run = spawnSync(process.execPath, [here('segmentation.js'), '--measure', join(folder, 'volume.npy')], {
      encoding: 'utf8',
    });
    if (run.status !== 0) throw new Error(run.stderr);
    const jobs = {
      segment: () => seg.segment(volume, optionsFor(volume)),
      ...(volume.rank === 3 && toolboxJobs(toolboxInputs(volume))),
    };
    const times = Object.entries(jobs).map(([name, work]) => [`${name} ms`, bestTime(repeats, work)]);
    sizes.push({ voxels: volume.size, ...JSON.parse(run.stdout), ...Object.fromEntries(times) });
  }
  const [small, large] = sizes;
  const rowOf = (name) => ({
    small: round(small[name]),
    large: round(large[name]),
    growth: round(large[name] / small[name]),
  });
  console.log(`Ten times the ${inputs[0].rank === 3 ? 'volume' : 'image'} and the objects`);
  console.table(Object.fromEntries(Object.keys(small).map((name) => [name, rowOf(name)])));
}

export default async function benchmarkSegmentation({ tiny = false } = {}) {
  const [shape, repeats] = tiny ? [[12, 32, 32], 1] : [[51, 124, 128], 5];
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  try {
    await againstPeers(folder, shape, repeats, tiny);
    const larger = [2, 2, 2.5].map((factor, axis) => factor * shape[axis]);
    await growth(folder, [shape, larger].map(generated), Math.min(repeats, 2));
    await growth(folder, await Promise.all((tiny ? [64, 202] : [1024, 3238]).map(tiledImage)), Math.min(repeats, 2));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  if (process.argv[2] === '--measure') console.log(JSON.stringify(await measureSegment(process.argv[3])));
  else await benchmarkSegmentation({ tiny: process.argv.includes('--tiny') });
}
