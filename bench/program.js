// Runs one program of the suite in this process alone, for a profiler. It uses one thread unless NDFUSE_THREADS is set.
// Usage: node --cpu-prof bench/program.js NAME [small|large] [RUNS]
import { showTime, spreadOf } from './lib/figures.js';
import { noise } from './lib/noise.js';
import { prepareCall } from './peers/calls.js';
import { callOf, programs } from './programs/catalogue.js';

const [name, size = 'small', runs = '10'] = process.argv.slice(2);
const program = programs.find((each) => each.name === name);
if (!program || !Object.hasOwn(program.sizes, size) || !/^[1-9]\d*$/.test(runs)) {
  console.error('Usage: node bench/program.js NAME [small|large] [RUNS]');
  console.error(`The names are ${programs.map((each) => each.name).join(', ')}.`);
  process.exit(2);
}

const call = callOf(program, size);
const { run } = await prepareCall(call, 'usual', (length, start) => noise(call.dtype, length, start));
const [first, ...later] = Array.from({ length: Number(runs) }, () => {
  const start = performance.now();
  run();
  return performance.now() - start;
});
console.log(
  `${name}, ${size}: first run ${showTime(first)}${later.length > 0 ? `, then ${showTime(spreadOf(later).median)}` : ''}`,
);
