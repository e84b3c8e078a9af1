import { BlockEvaluator } from '../../src/engine/devices/interpreter/block.js';
import { binaryMaths, complexMaths, unaryMaths } from '../../src/graph/maths/index.js';
import { traceProgram } from '../../src/graph/term.js';

export const floatTypes = ['f32', 'f64'] as const;

export const formats = {
  f32: { bits: 24, top: 127, round: Math.fround },
  f64: { bits: 53, top: 1023, round: (x) => x },
};

/** Every function by name, complex ones as 'complex.exp'. */
export const functions = Object.fromEntries([
  ...Object.entries(unaryMaths).map(([name, f]) => [name, { operands: 1, body: ([x]) => [f(x)] }]),
  ...Object.entries(binaryMaths).map(([name, f]) => [name, { operands: 2, body: ([a, b]) => [f(a, b)] }]),
  ...Object.entries(complexMaths).map(([name, body]) => [
    `complex.${name}`,
    { operands: name === 'div' || name === 'pow' ? 4 : 2, body },
  ]),
]);

export const programOf = (name, type) => traceProgram(Array(functions[name].operands).fill(type), functions[name].body);

/** Rows of results for rows of operands. */
export function runProgram(program, rows) {
  const evaluator = new BlockEvaluator(program, rows.length);
  evaluator.inputs.forEach((cells, i) => cells.set(rows.map((row) => row[i])));
  evaluator.run(rows.length);
  return rows.map((_, i) => evaluator.outputs.map((cells) => cells[i]));
}

export const run = (name, type, rows) => runProgram(programOf(name, type), rows);

export const runUnary = (name, type, xs) =>
  run(
    name,
    type,
    xs.map((x) => [x]),
  ).flat();

/** The spacing of floats around `size`. */
export function ulp(size, type) {
  const { bits, top } = formats[type];
  let exponent = Math.floor(Math.log2(size));
  if (2 ** exponent > size) exponent--;
  return 2 ** (Math.max(exponent, 1 - top) + 1 - bits);
}

/** In ulps of `size`. A wrong NaN, infinity or sign of zero is infinitely far off. */
export function ulpError(actual, expected, type, size = Math.abs(expected)) {
  const rounded = formats[type].round(expected);
  if (Object.is(actual, rounded)) return 0;
  if (actual === rounded || !Number.isFinite(actual) || !Number.isFinite(rounded)) return Infinity;
  return Math.abs(actual - expected) / ulp(size, type);
}

export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);

/** Seeded floats of both signs: a third each of all magnitudes, middling ones and small ones. */
export function randomFloats(count, type, seed) {
  const { bits, top, round } = formats[type];
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const spans = [
    [2 - top - bits, top],
    [-bits, bits],
    [-4, 7],
  ];
  return Array.from({ length: count }, () => {
    const [low, high] = spans[Math.floor(3 * next())];
    const mantissa = 1 + next() + next() * 2 ** -31;
    return round((next() < 0.5 ? -1 : 1) * mantissa * 2 ** Math.floor(low + (high - low) * next()));
  });
}
