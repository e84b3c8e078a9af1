// A volume in blocks: peak memory against the budget, speed against memory, and two queue workers against one.
import { mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { configure, formula } from '../dist/index.js';
import { writeBlocks } from '../dist/blocks/index.js';
import { gaussian } from '../dist/filters/index.js';
import { readImage } from '../dist/io/index.js';
import { hasQueueServer, startServer } from '../test/blocks/queue-server.js';
import { generated, start } from './lib/command.js';

const text = 'gaussian(x, 1) - gaussian(x, 2)';
const halo = 8;
const budget = 512;

async function timed(work) {
  globalThis.gc?.();
  const [began, before] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(before);
  return { seconds: (performance.now() - began) / 1000, cpu: (user + system) / 1e6, result };
}

/** The best runs in memory, without any reading or writing, on a slab of whole planes. */
async function inMemory(input, depth, repeats) {
  const { data } = await readImage(input, { region: [[0, depth]] });
  const expression = formula(text, { x: data, gaussian });
  const best = async (work) => {
    const runs = [];
    for (let i = 0; i < repeats; i++) runs.push(await timed(async () => void (await work())));
    return { voxels: data.size, ...runs.sort((a, b) => a.seconds - b.seconds)[0] };
  };
  configure({ threads: 1 });
  const one = await best(() => expression.eval());
  configure({ threads: availableParallelism() });
  return { one, all: await best(() => expression.evalAsync()) };
}

/** Compares a box around the middle, where blocks meet, with the result in memory. */
async function check(input, output, shape) {
  const around = (reach) => shape.map((extent) => [extent / 2 - reach, extent / 2 + reach]);
  const reach = Math.min(...shape) / 4;
  const { data } = await readImage(input, { region: around(reach + halo) });
  const expected = formula(text, { x: data, gaussian }).crop(halo, 2 * reach + halo);
  const actual = (await readImage(output, { region: around(reach) })).data;
  if (actual.ne(expected).any() || !expected.any()) throw new Error('the blocks differ from the result in memory');
}

const round = (value) => Number(value.toFixed(2));
const speedOf = ({ voxels, seconds }) => voxels / seconds;

const rowOf = (run, reference) => ({
  'Mvoxel/s': round(speedOf(run) / 1e6),
  'CPU ns/voxel': round((1e9 * run.cpu) / run.voxels),
  ...(reference && {
    'of in-memory': round(speedOf(run) / speedOf(reference)),
    'peak / budget': round(run.peak / budget),
    'hours / TiB': round(2 ** 38 / speedOf(run) / 3600),
  }),
});

export default async function benchmarkBlocks({ tiny = false, shape = tiny ? [32, 48, 64] : [1024, 1024, 1024] } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  const [raw, packed, output] = ['raw.zarr', 'packed.zarr', 'out.zarr'].map((name) => join(folder, name));
  const slab = shape.with(0, tiny ? shape[0] : shape[0] / 8);
  const chunks = shape.map(() => (tiny ? 16 : 64));
  const stops = [];

  async function inBlocks(input, extents, flags) {
    const args = ['eval', text, `x=${input}`, '-o', output, '--memory', `${budget}M`, ...flags];
    const { seconds, result } = await timed(() => start(tiny ? [...args, '--block', '24'] : args).ended);
    await check(input, output, extents);
    rmSync(output, { recursive: true });
    return { voxels: extents.reduce((a, b) => a * b), seconds, ...result };
  }

  async function onQueue(address, count) {
    const words = ['worker', '--queue', address, '--root', folder, '--memory', `${budget}M`];
    const workers = Array.from({ length: count }, () => start(words));
    const stop = () => Promise.all(workers.map(({ child, ended }) => (child.kill(), ended)));
    stops.push(stop);
    await Promise.all(workers.map(({ ready }) => ready));
    const run = await inBlocks(raw, shape, ['--no-compress', '--queue', address]);
    const all = [run, ...(await stop())];
    return { ...run, peak: Math.max(...all.map(({ peak }) => peak)), cpu: all.reduce((sum, { cpu }) => sum + cpu, 0) };
  }

  try {
    await writeBlocks(raw, generated(shape), { chunks, compress: false });
    await writeBlocks(packed, generated(slab), { chunks });
    const { one, all } = await inMemory(raw, slab[0], tiny ? 1 : 2);
    const fastest = speedOf(all) > speedOf(one) ? all : one;
    const cores = `${availableParallelism()} cores`;
    const rows = {
      'in memory, 1 thread': rowOf(one),
      [`in memory, ${cores}`]: rowOf(all),
      [`blocks, ${cores}`]: rowOf(await inBlocks(raw, shape, ['--no-compress']), fastest),
      [`Zstandard in and out, ${cores}`]: rowOf(await inBlocks(packed, slab, []), fastest),
    };
    let scaling = 'No Valkey or Redis server was found, so the queue is left out.';
    if (hasQueueServer) {
      const server = await startServer(folder);
      stops.push(server.kill);
      const [single, pair] = [await onQueue(server.address, 1), await onQueue(server.address, 2)];
      Object.assign(rows, { 'queue, 1 worker': rowOf(single, one), 'queue, 2 workers': rowOf(pair, fastest) });
      scaling = `Two workers are ${round(single.seconds / pair.seconds)} times as fast as one (goal 1.5).`;
    }
    const size = `${round((4 * shape.reduce((a, b) => a * b)) / 2 ** 30)} GiB`;
    console.log(`${text} on f32 [${shape.join(', ')}] (${size}) in chunks of ${chunks[0]}, with --memory ${budget}M`);
    console.log('Whole commands are timed, from Zarr in the page cache to Zarr. The rows in memory and with Zstandard');
    console.log('take an eighth of the planes. One worker is set against one thread, the rest against the fastest.');
    console.table(rows);
    console.log('Goals, uncompressed: 0.6 of in-memory speed or more, and a peak of 1.25 budgets or less.');
    console.log(scaling);
  } finally {
    await Promise.allSettled(stops.map((stop) => stop()));
    rmSync(folder, { recursive: true, force: true });
  }
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  await benchmarkBlocks({ tiny: process.argv.includes('--tiny') });
