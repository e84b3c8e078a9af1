// A volume in blocks, from Zarr to Zarr without compression on two threads, against Dask and the baseline.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { difference } from '../lib/answers.js';
import { limited } from '../lib/figures.js';
import { entrantOf, environmentFor, fromRoot, libraries, python } from '../lib/libraries.js';
import { sizeOf } from '../lib/noise.js';
import { compare, isAsked } from '../lib/race.js';

const sizes = {
  full: { shape: [512, 512, 512], chunks: [64, 64, 64], daskBlock: [128, 256, 256], flags: [] },
  tiny: { shape: [32, 48, 64], chunks: [16, 16, 16], daskBlock: [16, 32, 32], flags: ['--block', '24'] },
};

const goals = [
  { ours: 'ndfuse-2', against: 'dask-2', atLeast: 1 },
  { ours: 'ndfuse-2', against: 'baseline', atLeast: 1.5 },
  { ours: 'wasm', against: 'dask-2' },
  { ours: 'wasm', against: 'baseline', atLeast: 0.91 },
];

/** Undefined if Dask is not installed. Its time leaves out starting Python, while ours is that of the whole command. */
function inDask(input, output, { daskBlock }) {
  const words = ['-B', fromRoot('bench/peers/dask_blocks.py'), input, output, ...daskBlock.map(String)];
  const { status, error, stdout, stderr } = spawnSync(python, words, { env: environmentFor(1), encoding: 'utf8' });
  if (error?.code === 'ENOENT' || /ModuleNotFoundError/.test(stderr)) return undefined;
  if (status !== 0) throw new Error(`Dask stopped: ${stderr}`);
  return JSON.parse(stdout);
}

async function run({ pool, peers, baseline, tiny }) {
  // These load the build, which listing the rows must not need.
  const { generated, start } = await import('../lib/command.js');
  const [{ writeBlocks }, { readImage }] = await Promise.all([
    import('../../dist/blocks/index.js'),
    import('../../dist/io/index.js'),
  ]);
  const size = tiny ? sizes.tiny : sizes.full;
  const [input, output] = ['in.zarr', 'out.zarr'].map((name) => join(pool.folder, name));

  async function inNdfuse(key) {
    const words = [
      'eval',
      'gaussian(x, 1) - gaussian(x, 2)',
      `x=${input}`,
      '-o',
      output,
      '--memory',
      '512M',
      '--no-compress',
    ];
    const env = { ...environmentFor(2), ...libraries[key].env };
    const began = performance.now();
    const { peak } = await start([...words, ...size.flags], { env, build: key === 'baseline' ? baseline : undefined })
      .ended;
    return { ms: performance.now() - began, peak };
  }

  // From a corner to beyond the middle, where blocks meet.
  const region = size.shape.map((extent) => [0, extent / 2 + 8]);
  const [entrants, faults] = [[], []];
  let expected;
  try {
    await writeBlocks(input, generated(size.shape), { chunks: size.chunks, compress: false });
    for (const key of ['ndfuse-2', ...['wasm', 'baseline', 'dask-2'].filter((name) => peers.includes(name))]) {
      const used = key === 'dask-2' ? inDask(input, output, size) : await inNdfuse(key);
      if (key === 'dask-2') pool.versions[key] = used?.version ?? 'missing';
      if (!used) continue;
      const { label } = entrantOf(key);
      const answer = (await readImage(output, { region })).data.toTypedArray();
      const fault = difference((expected ??= answer), answer, { out: 'f32' });
      if (fault) faults.push(`${label} differs from ndfuse: ${fault}`);
      entrants.push({ key, label, ms: used.ms, nsPerElement: (1e6 * used.ms) / sizeOf(size.shape), peak: used.peak });
      rmSync(output, { recursive: true });
    }
  } finally {
    for (const store of [input, output]) rmSync(store, { recursive: true, force: true });
  }

  const timed = entrants.map((entrant) => ({ ...entrant, times: [entrant.ms] }));
  const findings = goals.filter((goal) => isAsked(goal, ['ndfuse-2', ...peers])).map((goal) => compare(goal, timed));
  const theirPeak = entrants.find(({ key }) => key === 'dask-2')?.peak;
  if (theirPeak)
    findings.push(limited("peak memory, where the limit is Dask's", entrants[0].peak, Math.round(theirPeak), ' MiB'));
  return { findings, entrants, faults };
}

export const blocksRow = {
  id: 'blocks/zarr',
  title: 'difference of Gaussians in blocks, Zarr to Zarr, 512^3, f32, all on two threads',
  run,
};
