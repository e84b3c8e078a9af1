// Splines: resampling against scipy.ndimage, and how the work on curves grows at ten times the size.
import { spawnSync } from 'node:child_process';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { wrap } from '../dist/index.js';
import {
  BSpline,
  distance,
  fitSplineToPointCloud,
  fitSplineToSpline,
  prefilter,
  resize,
} from '../dist/splines/index.js';
import { libraries, peerEnvironment } from './lib/libraries.js';

const [python] = libraries.scipy.command('');

/** The least speed-up over SciPy. */
const goals = { resize: 30 };

const round = (value) => Number(value.toPrecision(3));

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

const noise = (shape) =>
  wrap(
    new Float32Array(shape.reduce((a, b) => a * b)).map(() => Math.random()),
    shape,
  );

function peerTimes(sizes) {
  const script = fileURLToPath(new URL('splines.py', import.meta.url));
  const run = spawnSync(python, [script, JSON.stringify(sizes)], {
    encoding: 'utf8',
    env: peerEnvironment,
  });
  if (run.status === 0) return JSON.parse(run.stdout);
  console.log('Python with SciPy is missing (see .ci/python-env).');
  return {};
}

function againstSciPy(sizes, repeats) {
  const large = noise(Array(3).fill(sizes.large));
  const jobs = {
    resize: () => resize(large, large.extents.mul(2)).eval(),
    prefilter: () => prefilter(large).eval(),
  };
  const peer = peerTimes(sizes);
  const judged = (goal, speedUp) => ({ goal, ...(sizes.large === 256 && speedUp && { met: speedUp >= goal }) });
  const rows = Object.entries(jobs).map(([name, work]) => {
    const [first, best] = [bestTime(1, work), bestTime(repeats, work)];
    const against =
      name in peer
        ? { 'SciPy ms': round(peer[name]), 'speed-up': round(peer[name] / best) }
        : { 'SciPy ms': 'missing' };
    return [
      name,
      {
        'first ms': round(first),
        ms: round(best),
        ...against,
        ...(name in goals && judged(goals[name], peer[name] / best)),
      },
    ];
  });
  console.log(`Cubic splines of f32, one thread, results allocated. Best of ${repeats}; SciPy runs once.`);
  console.log(`resize (to twice the size) and prefilter: ${sizes.large}^3.`);
  console.table(Object.fromEntries(rows));
}

function curveJobs(count) {
  const helix = (u) => [Math.cos((u * count) / 8), Math.sin((u * count) / 8), (u * count) / 50];
  const u = Array.from({ length: 4 * count + 1 }, (_, i) => i / (4 * count));
  const points = u.map(helix);
  const blank = new BSpline(3, count, { dimension: 3 });
  const curve = fitSplineToPointCloud(blank, u, points);
  return {
    fitSplineToPointCloud: () => fitSplineToPointCloud(blank, u, points),
    fitSplineToSpline: () => fitSplineToSpline(blank, curve),
    distance: () => distance(curve, [2, 1, count / 100]),
  };
}

function curveGrowth(count, repeats) {
  const [few, many] = [count, 10 * count].map(curveJobs);
  const rows = Object.keys(few).map((name) => {
    const [short, long] = [few, many].map((jobs) => bestTime(repeats, jobs[name]));
    return [name, { ms: round(short), 'ms at 10x': round(long), ratio: round(long / short) }];
  });
  console.log(`Cubic curves in 3-d with ${count} and ${10 * count} control points. Best of ${repeats}.`);
  console.table(Object.fromEntries(rows));
}

export default async function benchmarkSplines({ tiny = false } = {}) {
  againstSciPy(tiny ? { large: 24 } : { large: 256 }, tiny ? 1 : 2);
  curveGrowth(tiny ? 100 : 2000, tiny ? 1 : 3);
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  await benchmarkSplines({ tiny: process.argv.includes('--tiny') });
