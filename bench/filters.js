// Filters on a cube of float32: how their time depends on the window, and how they fuse.
import { pathToFileURL } from 'node:url';
import { explain, wrap, zeros } from '../dist/index.js';
import { deriche, gaussian, localMean, localSum, maximum } from '../dist/filters/index.js';

function noise(side) {
  let seed = 1;
  const next = () => ((seed = (Math.imul(seed, 1664525) + 1013904223) | 0) >>> 8) / 2 ** 24;
  return wrap(Float32Array.from({ length: side ** 3 }, next), [side, side, side]);
}

/** The best time of each expression in ms. They take turns, so that a slow spell of the machine hits all alike. */
function bestTimes(expressions, out, rounds) {
  const best = expressions.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    expressions.forEach((expression, k) => {
      const start = performance.now();
      out.assign(expression);
      best[k] = Math.min(best[k], performance.now() - start);
    });
  }
  return best;
}

const limits = { value: 1.3, mirror: 1.6, cyclic: 1.6 };
const recursiveGaussian = (x, sigma, options) => gaussian(x, sigma, { ...options, method: 'recursive' });

export default async function run({ tiny = false } = {}) {
  const side = tiny ? 32 : 256;
  const x = noise(side);
  const out = zeros(x.shape, 'f32');
  const verdict = (met) => (tiny ? '' : met ? ': met' : ': MISSED');

  function compare(name, filter, sizes, boundary, limit) {
    const expressions = sizes.map((size) => filter(x, size, { boundary }));
    const [small, large] = bestTimes(expressions, out, tiny ? 1 : 6);
    const times = `${small.toFixed(1)} ms at ${sizes[0]}, ${large.toFixed(1)} ms at ${sizes[1]}`;
    const target = limit ? ` (at most ${limit}x${verdict(large / small <= limit)})` : '';
    console.log(`  ${`${name}, ${boundary}`.padEnd(28)}${times.padEnd(36)}${(large / small).toFixed(2)}x${target}`);
  }

  function plan(name, expression, mostSweeps, mostTemporaries) {
    const { sweeps, scratchBytes } = explain(expression);
    const arrays = scratchBytes / (4 * x.size);
    const met = sweeps <= mostSweeps && Math.floor(arrays) <= mostTemporaries;
    console.log(
      `  ${name}: ${sweeps} sweeps, scratch of ${arrays.toFixed(2)} full-size arrays` +
        ` (at most ${mostSweeps} sweeps and ${mostTemporaries} such temporaries${verdict(met)})`,
    );
  }

  console.log(`Filters, ${side}^3 float32, best of several interleaved runs into an existing array`);
  for (const [boundary, limit] of Object.entries(limits)) compare('localSum', localSum, [9, 63], boundary, limit);
  for (const size of [15, 25, 41]) compare('localSum', localSum, [9, size], 'value');
  for (const [boundary, limit] of Object.entries(limits)) compare('deriche', deriche, [2, 16], boundary, limit);
  compare('recursive gaussian', recursiveGaussian, [2, 16], 'mirror');
  compare('maximum', maximum, [9, 63], 'mirror');
  plan('deriche(x, 4).sub(x).abs().gt(t)', deriche(x, 4).sub(x).abs().gt(0.25), 2, 1);
  plan('localMean(x, 9).sub(x)', localMean(x, 9).sub(x), 1, 0);
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) await run({ tiny: process.argv.includes('--tiny') });
