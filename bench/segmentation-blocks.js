// Segmentation in blocks: how well it agrees with the run in memory on a tiled embryo, and its time and peak memory.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { concat } from '../dist/index.js';
import { openStored, segmentBlocks } from '../dist/blocks/index.js';
import { readImage, writeImage } from '../dist/io/index.js';
import { generateNuclei, scoreLabels, segment } from '../dist/segmentation/index.js';

const realEmbryo = fileURLToPath(new URL('../../shared/data/volumes/embryo-nuclei.tif', import.meta.url));
const [diameter, spacing] = [14, [1.75, 0.8, 0.8]];
const mebibyte = 2 ** 20;
const round = (value) => Number(value.toPrecision(3));

/** Runs in a process of its own, so that the peak of resident memory is this run's. */
async function measure(folder, options) {
  const start = performance.now();
  await segmentBlocks(join(folder, 'out'), await openStored(join(folder, 'tiled.zarr')), { diameter, ...options });
  // On Linux, maxRSS starts from that of the process that forked this one.
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  const peak = 1024 * (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
  return { milliseconds: performance.now() - start, peak };
}

async function compare(folder) {
  const real = existsSync(realEmbryo);
  const one = real ? await readImage(realEmbryo) : generateNuclei({ shape: [51, 124, 127], diameter, spacing }).image;
  const data = [0, 1, 2].reduce((x, axis) => concat([x, x], axis).eval(), one.data);
  await writeImage(join(folder, 'tiled.zarr'), { data, axes: 'ZYX', spacing });
  const start = performance.now();
  const { labels, objects } = segment(data, { diameter, spacing });
  const inMemory = performance.now() - start;
  const runs = {
    '--memory 512M': { memory: 512 * mebibyte },
    '--memory 300M': { memory: 300 * mebibyte },
    '--block 64,64,64': { block: 64, pictures: false },
    '--block 25,190,97': { block: [25, 190, 97], pictures: false },
  };
  const rows = {};
  for (const [name, options] of Object.entries(runs)) {
    const run = spawnSync(process.execPath, [process.argv[1], folder, JSON.stringify(options)], { encoding: 'utf8' });
    if (run.status !== 0) throw new Error(run.stderr);
    const { milliseconds, peak } = JSON.parse(run.stdout);
    const { f1, meanIou } = scoreLabels((await readImage(join(folder, 'out/labels.zarr'))).data, labels);
    rows[name] = {
      F1: round(f1),
      'mean IoU': Number(meanIou.toFixed(4)),
      'time ratio': round(milliseconds / inMemory),
      'peak MiB': round(peak / mebibyte),
    };
  }
  const what = `${real ? 'embryo-nuclei' : 'A generated volume'}, tiled to [${data.shape.join(', ')}]`;
  console.log(`${what}: ${objects.length} nuclei in ${round(inMemory / 1000)} s in memory. Against that:`);
  console.table(rows);
}

if (process.argv.length > 2) console.log(JSON.stringify(await measure(process.argv[2], JSON.parse(process.argv[3]))));
else {
  const folder = mkdtempSync(join(tmpdir(), 'ndfuse-bench-'));
  await compare(folder).finally(() => rmSync(folder, { recursive: true, force: true }));
}
