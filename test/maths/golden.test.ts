import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { floatTypes, formats, functions, programOf, run, runProgram, ulpError } from './support.js';

// Made by scripts/maths/golden.py from mpmath, NumPy and SciPy.
const golden = JSON.parse(readFileSync(new URL('../golden/maths.json', import.meta.url), 'utf8'));
const rowsOf = (name, type) => golden[name][type].map((row) => row.split(' ').map(Number).map(formats[type].round));

const exact = ['logb', 'fmod', 'remainder', 'mod', 'floorDiv', 'copysign', 'nextafter', 'ldexp'];

/** The size whose ulps count near the zeros of a function, as docs/accuracy.md states. */
function floorOf(name, x) {
  if (name === 'lgamma') return x < -2 ? 1 : 0;
  const oscillates = /^[jy][01]$/.test(name) && Math.abs(x) > (name === 'y0' ? 0.5 : 1.5);
  return oscillates ? Math.sqrt(2 / Math.PI / Math.abs(x)) : 0;
}

/** How much a complex power magnifies the rounding of its logarithm. */
function conditioning([x, y, u, v]) {
  const factor = Math.hypot(u, v) * Math.hypot(Math.log(Math.hypot(x, y)), Math.atan2(y, x));
  return Number.isFinite(factor) ? Math.max(1, factor) : 1;
}

function errorOf(name, type, operands, actual, expected) {
  const size = Math.max(floorOf(name, operands[0]), ...expected.filter(Number.isFinite).map(Math.abs));
  // C leaves the signs of zeros open in these complex cases.
  const anyZero = /complex.(div|pow)/.test(name) || (actual.length > 1 && !operands.every(Number.isFinite));
  const errors = actual.map((part, i) =>
    anyZero && part === expected[i] ? 0 : ulpError(part, expected[i], type, size),
  );
  return Math.max(...errors) / (name === 'complex.pow' ? conditioning(operands) : 1);
}

/** `program` with `junk` as the result of any primitive outside its domain, where the back ends may differ. */
function withJunkOutsideDomains(program, junk) {
  const instructions = [];
  const moved = [];
  for (const step of program.instructions) {
    const args = step.args.map((arg) => moved[arg]);
    let position = instructions.push({ ...step, args }) - 1;
    const { bits, top } = formats[step.type] ?? {};
    const normal = (x) => x >= 2 ** (1 - top) && x < Infinity;
    const inDomain = {
      powerOfTwo: (k) => Number.isInteger(k) && k > -top && k <= top,
      exponent: normal,
      mantissa: normal,
      negateIfOdd: (x, k) => Number.isNaN(x) || (Number.isInteger(k) && Math.abs(k) < 2 ** (bits - 2)),
      withSign: (x, sign) => Number.isNaN(x) || !Number.isNaN(sign),
    }[step.op];
    if (inDomain) {
      const [a, b = a] = args;
      const always = instructions.push({ op: 'constant', type: 'bool', args: [], value: 1 }) - 1;
      const host = (call, rest) =>
        instructions.push({ op: 'host', type: step.type, args: [always, a, ...rest], host: { name: '', call } }) - 1;
      const valid = host((x, y) => +inDomain(x, y), [a, b]);
      position = host((isValid, usual) => (isValid ? usual : junk), [valid, position]);
    }
    moved.push(position);
  }
  return { instructions, results: program.results.map((result) => moved[result]) };
}

describe.each(floatTypes)('%s', (type) => {
  it.each(Object.keys(functions))('%s gives the reference values', (name) => {
    const rows = rowsOf(name, type);
    const count = functions[name].operands;
    // The references are rounded, which takes up half an ulp of the four.
    const allowed = exact.includes(name) ? 0 : 3.5;
    const wrong = run(name, type, rows)
      .map((actual, i) => ({ operands: rows[i].slice(0, count), actual, expected: rows[i].slice(count) }))
      .filter(({ operands, actual, expected }) => !(errorOf(name, type, operands, actual, expected) <= allowed));
    expect(rows.length).toBeGreaterThan(40);
    expect(wrong).toEqual([]);
  });

  it.each(Object.keys(functions))('%s relies on no primitive outside its domain', (name) => {
    const { top, bits } = formats[type];
    const edges = [NaN, 0, -0, 1, -3, 2 ** (2 - top - bits), 1.9 * 2 ** top, -1.9 * 2 ** top, Infinity, -Infinity];
    const rows = [...rowsOf(name, type), ...edges.flatMap((a) => edges.map((b) => [a, b, b, a]))].filter(
      ([, k]) => name !== 'ldexp' || !(k % 1),
    );
    const program = programOf(name, type);
    const usual = runProgram(program, rows);
    for (const junk of [0, -3, Infinity, NaN]) {
      const spoilt = runProgram(withJunkOutsideDomains(program, junk), rows);
      expect(rows.filter((_, i) => !spoilt[i].every((part, j) => Object.is(part, usual[i][j])))).toEqual([]);
    }
  });
});
