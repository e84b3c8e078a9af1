import type { Command } from 'commander';
import { explain, wrap, type NdArray } from '../../array/index.js';
import { showShape } from '../../core/view.js';
import { gaussian } from '../../filters/index.js';
import { print } from '../report.js';
import { segmentGenerated } from './segment.js';

const side = 160;

/** A lattice of bright blobs under noise, the same on every run. */
function makeVolume(): NdArray<'u16', 3> {
  const values = new Uint16Array(side ** 3);
  const profile = Float32Array.from({ length: side }, (_, i) => Math.exp(-(((i % 20) - 9.5) ** 2) / 12));
  let [at, seed] = [0, 1];
  for (const z of profile) {
    for (const y of profile) {
      for (const x of profile) {
        seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
        values[at++] = 100 + 1000 * z * y * x + (seed >>> 25);
      }
    }
  }
  return wrap(values, [side, side, side]);
}

function timed<A>(work: () => A): [result: A, milliseconds: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

async function runDemo({ output }: { readonly output?: string }): Promise<void> {
  const x = makeVolume();
  const blobs = gaussian(x, 1).sub(gaussian(x, 2)).gt(50);
  print(`gaussian(x, 1) - gaussian(x, 2) > 50, on a generated volume: ${x.dtype} ${showShape(x.shape)}\n`);
  print(`${explain(blobs).text.trimEnd()}\n`);
  const [mask, first] = timed(() => blobs.eval());
  const again = Math.min(...[1, 2, 3].map(() => timed(() => blobs.eval())[1]));
  const each = ((again * 1e6) / x.size).toFixed(1);
  print(`${mask.sum()} voxels lie in blobs.`);
  print(`First run ${first.toFixed(0)} ms, with compiling; then ${again.toFixed(0)} ms, or ${each} ns a voxel.`);
  await segmentGenerated(output);
  print('\nFor the commands: ndfuse --help, or here npm start -- --help');
}

export function addDemo(program: Command): void {
  program
    .command('demo')
    .description('filter and segment generated volumes (also with no arguments)')
    .option('-o, --output <folder>', 'for the results (default: a new temporary folder)')
    .action(runDemo);
}
