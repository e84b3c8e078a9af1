import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { array, DTypeError, frexp, numeric } from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { dtypes } from '../support/close.js';

const { cases } = JSON.parse(readFileSync(new URL('../golden/numeric-properties.json', import.meta.url), 'utf8'));
const camelCase = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

describe('numeric', () => {
  it.each(cases.filter(({ params }) => !params.informative))('matches Blitz++ for $name', ({ params, expected }) => {
    for (const [name, { dtype, data }] of Object.entries(expected)) {
      const got = [numeric(params.type)[camelCase(name)]].flat().map((v) => (typeof v === 'boolean' ? +v : v));
      const convert = { i64: BigInt, u64: BigInt, f32: Math.fround }[dtype] ?? Number;
      expect(got, name).toEqual(data.map(convert));
    }
  });

  it('has every property that Blitz++ names', () => {
    const names = new Set(cases.flatMap(({ expected }) => Object.keys(expected).map(camelCase)));
    expect(Object.keys(numeric('i16')).sort()).toEqual([...names].sort());
  });

  it.each(dtypes.slice(1, 9))('tells the truth about overflow in %s', (dtype) => {
    const { huge, neghuge, isModulo } = numeric(dtype);
    expect([array([huge], dtype).add(1n).get(0), isModulo]).toEqual([neghuge, true]);
  });

  it('covers bool and complex numbers, and nothing else', () => {
    expect(numeric('bool')).toMatchObject({ digits: 1, huge: true, zero: false, isModulo: false, isSigned: false });
    expect(numeric('c64')).toEqual({ zero: { re: 0, im: 0 }, one: { re: 1, im: 0 } });
    expect(() => numeric('float32')).toThrow(DTypeError);
  });
});

describeWithPython('frexp against NumPy', ['numpy'], () => {
  it.each(['f32', 'f64'])('agrees at the edges of %s', (dtype) => {
    const { huge, tiny, denormMin } = numeric(dtype);
    const x = array([0, -0, 1, -12, 0.3, huge, tiny, denormMin, 5 * denormMin, Infinity, -Infinity, NaN], dtype);
    const [mantissas, exponents] = askPython(
      `import numpy as np
m, e = np.frexp(np.array(input, float))
output = [[json.dumps(v) for v in m.tolist()], e.tolist()]`,
      x.toArray().map((v) => (Object.is(v, -0) ? '-0' : String(v))),
    );
    expect(frexp(x).mantissa.toArray()).toEqual(mantissas.map(Number));
    expect(frexp(x).exponent.toArray()).toEqual(exponents);
  });
});
