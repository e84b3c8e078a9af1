// The time to plan and compile a kernel of 10 operations in a warm process: the first evaluation of an expression that
// it has never seen, less a repeat. Usage: compile.js DTYPE COUNT
import { arrayClasses, noise } from '../lib/noise.js';
import { nd } from '../peers/build.js';

const [dtype, count] = [process.argv[2], Number(process.argv[3])];
const [operations, length] = [10, 64];
const meanings = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
  minimum: Math.min,
  maximum: Math.max,
};
const names = Object.keys(meanings);
const round = dtype === 'f32' ? Math.fround : Number;

const values = [0, 1, 2].map((k) => noise(dtype, length, k * length).map((value) => value + 1));
const inputs = values.map((each) => nd.wrap(each));
const target = nd.wrap(new arrayClasses[dtype](length));

/** The digits of a multiple of `serial`. The factor is coprime to their base, so no two serials give the same. */
const stepsOf = (serial) =>
  Array.from({ length: operations }, (_, k) => Math.floor((serial * 37370237) / names.length ** k) % names.length);

const folded = (steps, operands, apply) =>
  steps.reduce((x, step, k) => apply(names[step], x, operands[(k + 1) % operands.length]), operands[0]);
const expressionOf = (steps) => folded(steps, inputs, (name, x, y) => x[name](y));

function timed(steps) {
  const start = performance.now();
  target.assign(expressionOf(steps));
  return performance.now() - start;
}

function compileMs(serial) {
  const steps = stepsOf(serial);
  const ms = timed(steps) - timed(steps);
  const firsts = values.map(([first]) => first);
  const expected = folded(steps, firsts, (name, x, y) => round(meanings[name](x, y)));
  if (target.get(0) !== expected) throw new Error(`${target.get(0)} should be ${expected}`);
  return ms;
}

// The first two thirds warm the process.
const times = Array.from({ length: 3 * count }, (_, k) => compileMs(k + 1)).slice(2 * count);
console.log(JSON.stringify({ times, device: nd.explain(expressionOf(stepsOf(1))).target }));
