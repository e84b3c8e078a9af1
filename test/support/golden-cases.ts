import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { isExpr, isTinyVector, wrap } from '../../src/index.js';

const arrayOf = ({ dtype, shape, data }) => wrap(Float64Array.from(data, Number), shape).cast(dtype).eval();

/** One test for each case of a golden file whose `op` is in `operations`, which map (inputs, params) to results. */
export function goldenCases(file, operations) {
  const { cases } = JSON.parse(readFileSync(new URL(`../golden/${file}.json`, import.meta.url), 'utf8'));
  for (const op of Object.keys(operations)) {
    const chosen = cases.filter(({ params }) => params.op === op);
    if (chosen.length === 0) throw new Error(`${file} has no case of ${op}`);
    it.each(chosen)('gives the golden $name', ({ inputs = {}, params, expected, tolerance }) => {
      const arrays = Object.fromEntries(Object.entries(inputs).map(([name, x]) => [name, arrayOf(x)]));
      const results = operations[op](arrays, params);
      for (const [name, { shape, data }] of Object.entries(expected)) {
        const result = results[name];
        if (isExpr(result)) expect(result.shape, name).toEqual(shape);
        const got = isExpr(result) ? result.toTypedArray() : isTinyVector(result) ? [...result] : [result].flat();
        expect(got.length, name).toBe(data.length);
        const wrong = data.map(Number).flatMap((want, i) => {
          const near = Math.abs(got[i] - want) <= tolerance.abs + tolerance.rel * Math.abs(want);
          return near || Object.is(got[i], want) ? [] : [`${name}[${i}] is ${got[i]}, not ${want}`];
        });
        expect(wrong.slice(0, 3)).toEqual([]);
      }
    });
  }
}
