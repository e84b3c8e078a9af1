import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { makeImage, wrap } from '../../src/index.js';
import { deriche, DericheFilter, localSum, LocalSumFilter } from '../../src/filters/index.js';
import { expectClose } from './naive.js';

const forms = {
  'local-sum': { filter: localSum, Class: LocalSumFilter, parameter: 'kernelShapePx' },
  deriche: { filter: deriche, Class: DericheFilter, parameter: 'sigmaUm' },
};

describe.each(Object.entries(forms))('the goldens of %s', (file, { filter, Class, parameter }) => {
  const { cases } = JSON.parse(readFileSync(new URL(`../golden/${file}.json`, import.meta.url), 'utf8'));

  it.each(cases)('$name, as a function and in place', ({ params, inputs, expected, tolerance }) => {
    const { boundary, boundaryValue: value, elementSizeUm: spacing, axis, [parameter]: sizes } = params;
    const { data, shape, dtype } = inputs.x;
    const x = wrap(Float64Array.from(data, Number), shape).cast(dtype).eval();
    const check = (y) => {
      expect([y.dtype, y.shape]).toEqual([expected.y.dtype, expected.y.shape]);
      expectClose(y, expected.y.data.map(Number), tolerance.abs, tolerance.rel);
    };
    const chosen = sizes.map((size, k) => (axis === undefined || k === axis ? size : 0));
    check(filter(x, chosen, { boundary, value, spacing, dtype }));

    const [object, image] = [new Class(sizes, { boundary, value }), makeImage(x, { spacing })];
    if (axis === undefined) object.apply(image, { out: image });
    else object.applyAlongDim(image, axis, { out: image });
    check(x);
  });
});
