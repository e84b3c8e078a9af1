// Runs a function of bench/programs or bench/cases on ndfuse.
import { inputsOf } from '../lib/noise.js';
import { nd } from './build.js';

const capitalised = (word) => word[0].toUpperCase() + word.slice(1);

function valuesOf(result) {
  if (typeof result === 'number') return result;
  if (!result.strides) throw new Error('the work gave an expression, so some of it was not timed');
  return result.cast('f64').toTypedArray();
}

/** `read(length, start)` gives noise. A form other than the usual one is a function whose name ends with it. */
export async function prepareCall({ module, name, takes, prepares }, form, read) {
  const work = (await import(`../${module}.js`))[form === 'usual' ? name : name + capitalised(form)];
  const inputs = inputsOf(takes, read, nd.wrap);
  const run = prepares ? work(...inputs) : () => work(...inputs);
  if (run.missing) return run;
  let result;
  return {
    run: () => (result = run()),
    answer: () => valuesOf(result),
    device: () => nd.explain(nd.zeros([4096]).add(1)).target,
  };
}
