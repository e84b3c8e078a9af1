import { describe, expect, it } from 'vitest';
import { floatTypes, formats, randomFloats, range, run, runUnary, ulpError } from './support.js';

const unary = 'exp expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh cbrt';

function rowsBeyond(limit, name, type, rows, judge = Math[name]) {
  const results = run(name, type, rows);
  return rows.filter((row, i) => !(ulpError(results[i][0], judge(...row), type) <= limit));
}

const randomRows = (type, columns, count = 20_000) => {
  const values = range(1, columns).map((seed) => randomFloats(count, type, seed * 7919));
  return values[0].map((_, i) => values.map((column) => column[i]));
};

describe.each(floatTypes)('%s', (type) => {
  const { bits, top, round } = formats[type];

  it.each(unary.split(' '))('%s is within 4 ulp of Math over the whole range', (name) => {
    expect(rowsBeyond(4, name, type, randomRows(type, 1))).toEqual([]);
  });

  it.each(['pow', 'atan2', 'hypot'])('%s is within 4 ulp of Math over the whole range', (name) => {
    expect(rowsBeyond(4, name, type, randomRows(type, 2))).toEqual([]);
  });

  it.each(['sin', 'cos', 'tan'])('%s keeps its accuracy next to multiples of π/2', (name) => {
    const counts = [...range(1, 5000), ...range(1, 5000).map((k) => k * 1999)];
    const rows = counts.map((k) => [round((k * Math.PI) / 2)]);
    expect(rowsBeyond(4, name, type, rows)).toEqual([]);
  });

  it('sin, cos and tanh reach 1 and never pass it', () => {
    const offsets = range(-8000, 8000).map((i) => i * 2 ** -23);
    const sines = runUnary(
      'sin',
      type,
      offsets.map((x) => Math.PI / 2 + x),
    );
    const tangents = runUnary(
      'tanh',
      type,
      range(0, 20_000).map((i) => 5 + i / 1000),
    );
    const peaks = [sines, runUnary('cos', type, offsets), tangents].map((values) => Math.max(...values));
    expect(peaks).toEqual([1, 1, 1]);
    expect(runUnary('cos', type, [0, Math.PI, 2 * Math.PI])).toEqual([1, -1, 1]);
  });

  it('exp2, log2 and logb are exact at every power of two', () => {
    const exponents = range(2 - top - bits, top);
    const powers = exponents.map((k) => Number(1n << BigInt(Math.max(k, 0))) * 0.5 ** Math.max(-k, 0));
    expect(runUnary('exp2', type, exponents)).toEqual(powers);
    expect(runUnary('log2', type, powers)).toEqual(exponents);
    expect(runUnary('logb', type, powers)).toEqual(exponents);
  });

  it('log10 is exact at every normal power of ten', () => {
    const most = Math.floor(top * Math.log10(2));
    const exponents = range(1 - most, most);
    expect(
      runUnary(
        'log10',
        type,
        exponents.map((k) => Number(`1e${k}`)),
      ),
    ).toEqual(exponents);
  });

  it('exp, cosh and log are exact at their origins', () => {
    expect([...runUnary('exp', type, [0]), ...runUnary('cosh', type, [0]), ...runUnary('log', type, [1])]).toEqual([
      1, 1, 0,
    ]);
  });

  it('cbrt is exact for perfect cubes', () => {
    const roots = range(1, Math.floor(2 ** (bits / 3)));
    const found = runUnary(
      'cbrt',
      type,
      roots.map((n) => n * n * n),
    );
    expect(roots.filter((n, i) => found[i] !== n)).toEqual([]);
  });

  it('pow is exact where a whole power can be represented', () => {
    const rows = [];
    for (const base of range(2, 6000)) {
      for (let n = 1, power = base; power < 2 ** bits; n++, power *= base) {
        rows.push([base, n, power], [-base / 64, n, ((-1) ** n * power) / 64 ** n]);
        if (n === 2) rows.push([power, 0.5, base]);
      }
    }
    rows.push(...range(2 - top - bits, top).map((k) => [2, k, 2 ** k]));
    const representable = rows.filter(([, , power]) => round(power) === power);
    expect(rowsBeyond(0, 'pow', type, representable, (x, y, power) => power)).toEqual([]);
  });

  it('gamma is exact where a factorial can be represented', () => {
    const factorials = [1];
    for (const n of range(1, type === 'f32' ? 13 : 22)) factorials.push(n * factorials[n - 1]);
    expect(runUnary('gamma', type, range(1, factorials.length))).toEqual(factorials);
  });

  it('gamma underflows to zero even right beside a far pole', () => {
    const beside = range(186, 250).map((n) => -n + 2 ** (8 - bits));
    expect(runUnary('gamma', type, beside).map(Math.abs)).toEqual(beside.map(() => 0));
  });

  it('fmod is exact, also where the quotient is nearly whole', () => {
    const rows = randomRows(type, 2).flatMap(([a, b], i) => [
      [a, b],
      [round(b * Math.round(2 ** ((i % 600) / 10))), b],
    ]);
    expect(rowsBeyond(0, 'fmod', type, rows, (a, b) => a % b)).toEqual([]);
  });

  it('nextafter steps to the neighbouring bit pattern', () => {
    const [Floats, Bits] = type === 'f32' ? [Float32Array, Int32Array] : [Float64Array, BigInt64Array];
    const neighbour = (x, target) => {
      const cell = Floats.of(x);
      const pattern = new Bits(cell.buffer);
      if (target === 0) pattern[0]--;
      else pattern[0]++;
      return cell[0];
    };
    const xs = [...range(2 - top - bits, top).map((k) => 2 ** k), ...randomFloats(2000, type, 5)];
    const rows = xs.flatMap((x) => [
      [x, 0],
      [x, x * Infinity],
    ]);
    expect(rowsBeyond(0, 'nextafter', type, rows, neighbour)).toEqual([]);
  });

  it('complex division and roots survive the ends of the range', () => {
    for (const unit of [2 ** (top - 2), 2 ** (3 - top - bits)]) {
      expect(run('complex.div', type, [[6, 2, 4, 4].map((part) => part * unit)])).toEqual([[1, -0.5]]);
      const [[re, im]] = run('complex.sqrt', type, [[3 * unit, 4 * unit]]);
      expect(ulpError(re, 2 * Math.sqrt(unit), type)).toBeLessThan(2);
      expect(ulpError(im, Math.sqrt(unit), type)).toBeLessThan(2);
    }
  });

  it('whole complex powers are exact', () => {
    expect(
      run('complex.pow', type, [
        [0, 1, 2, 0],
        [1, 2, 5, 0],
        [1, 1, -3, 0],
      ]),
    ).toEqual([
      [-1, 0],
      [41, -38],
      [-0.25, -0.25],
    ]);
  });
});
