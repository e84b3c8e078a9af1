import { describe, expect, it } from 'vitest';
import {
  AbortError,
  ArgumentError,
  AxisError,
  makeImage,
  ReadOnlyError,
  ShapeError,
  vec,
  zeros,
} from '../../src/index.js';
import {
  correlate1d,
  correlateSeparable,
  deriche,
  DericheFilter,
  Filter,
  localSum,
  LocalSumFilter,
  median,
  SeparableFilter,
} from '../../src/filters/index.js';
import { Dice } from '../support/random-arrays.js';
import { expectClose, randomArray, valuesOf } from './naive.js';

const x = randomArray(new Dice(4), [4, 3, 6], 'u8');
const expectSame = (got, want) => expect([got.dtype, valuesOf(got)]).toEqual([want.dtype, valuesOf(want)]);

describe('filter objects', () => {
  it('start as the identity, with zeros beyond the ends', () => {
    for (const filter of [new LocalSumFilter(), new DericheFilter()]) {
      expect([filter.boundary, filter.value]).toEqual(['value', 0]);
      expect(valuesOf(filter.apply(x))).toEqual(valuesOf(x));
    }
  });

  it('get and set their parameters, whole and along an axis', () => {
    const given = [1, 2, 3];
    const filter = new LocalSumFilter(given);
    given[0] = 9;
    filter.setSizeAlong(-1, 5);
    filter.boundary = 'cyclic';
    expect([filter.size, filter.sizeAlong(1)]).toEqual([[1, 2, 5], 2]);
    expectSame(filter.apply(x), localSum(x, [1, 2, 5], { boundary: 'cyclic' }));
    filter.size = vec(2, 2, 2);
    expectSame(filter.applyAlongDim(x, 1), localSum(x, [1, 2, 1], { boundary: 'cyclic' }));
  });

  it('keep their parameters when a new one is refused', () => {
    const filter = new DericheFilter([1, 2]);
    expect(() => (filter.sigma = [1, NaN])).toThrow(ArgumentError);
    expect(() => filter.setSigmaAlong(0, Infinity)).toThrow(ArgumentError);
    expect(() => filter.setSigmaAlong(2, 1)).toThrow(AxisError);
    expect(() => (filter.boundary = 'wrap')).toThrow(ArgumentError);
    expect([filter.sigma, filter.boundary]).toEqual([[1, 2], 'value']);
    expect(() => new LocalSumFilter(2.5)).toThrow(ArgumentError);
  });

  it('use the spacing of an image and pass it on, and mix channels only when told to', () => {
    const image = makeImage(x, { axes: 'YCX', spacing: [2, 0.5] });
    const { data, ...labels } = new DericheFilter(1.5).apply(image);
    expect(labels).toEqual({ axes: 'YCX', spacing: [2, 1, 0.5] });
    expectSame(data, deriche(x, [0.75, 0, 3]));
    expectSame(new DericheFilter([0, 1, 0]).apply(image).data, deriche(x, [0, 1, 0]));
  });

  it('leave the output alone when they fail', () => {
    const out = x.eval();
    expect(() => new DericheFilter([1, 1]).apply(out, { out })).toThrow(ShapeError);
    expect(() => new DericheFilter(1).apply(out, { out, spacing: 0 })).toThrow(ArgumentError);
    expect(() => new DericheFilter(1).apply(out.slice(0), { out })).toThrow(ShapeError);
    expect(() => new DericheFilter(1).applyAlongDim(out, 3, { out })).toThrow(AxisError);
    expect(() => new DericheFilter(1).apply(out, { out: out.add(1n) })).toThrow(ReadOnlyError);
    expectSame(out, x);
  });

  it('report growing progress, and stop without writing when aborted', () => {
    const volume = zeros([128, 128, 256], 'f32');
    volume.set(9, 9, 9, 1);
    const fractions = [];
    new DericheFilter(2).apply(volume, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(2);
    expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted((a, b) => a - b), 1]);

    const controller = new AbortController();
    const options = { out: volume, signal: controller.signal, onProgress: () => controller.abort() };
    expect(() => new DericheFilter(2).apply(volume, options)).toThrow(AbortError);
    expect([volume.get(9, 9, 9), volume.sum()]).toEqual([1, 1]);
  });
});

describe("users' filters", () => {
  it('get the right constant beyond the ends for each pass', () => {
    class Skewed extends SeparableFilter {
      along(y, axis, { boundary, value }) {
        return correlate1d(y, [1, 2, 4], axis, { boundary, value });
      }
    }
    const edge = { boundary: 'value', value: 3 };
    expectClose(new Skewed(edge).apply(x), valuesOf(correlateSeparable(x, [1, 2, 4], edge)), 0);
  });

  it('may not change the shape, which `out` would hide by broadcasting', () => {
    class Projection extends Filter {
      expression(y) {
        return y.mean(0);
      }
    }
    const out = x.eval();
    expect(() => new Projection().apply(x, { out })).toThrow(/must keep the shape/);
    expectSame(out, x);
  });

  it('need not be separable', () => {
    class Despeckle extends Filter {
      expression(y, { axes, boundary }) {
        return median(
          y,
          y.shape.map((_, axis) => (axes.includes(axis) ? 3 : 1)),
          { boundary },
        );
      }
    }
    const image = makeImage(x.eval(), { axes: 'TYX' });
    new Despeckle().apply(image, { out: image });
    expectSame(image.data, median(x, [1, 3, 3]));
  });
});

describe('one axis of a common parameter', () => {
  const x = randomArray(new Dice(31), [3, 4, 5]);

  it('changes alone, and the other axes keep the common value', () => {
    const sums = new LocalSumFilter();
    sums.setSizeAlong(0, 3);
    expect([sums.sizeAlong(0), sums.sizeAlong(1)]).toEqual([3, 1]);
    expect(valuesOf(sums.apply(x))).toEqual(valuesOf(new LocalSumFilter([3, 1, 1]).apply(x)));
    const smooth = new DericheFilter(2);
    smooth.setSigmaAlong(-1, 1);
    expect(valuesOf(smooth.apply(x))).toEqual(valuesOf(new DericheFilter([2, 2, 1]).apply(x)));
  });

  it('reaches the channels of an image only if it names them', () => {
    const image = makeImage(x, { axes: 'CYX' });
    const sums = new LocalSumFilter(3);
    sums.setSizeAlong(2, 5);
    expect(valuesOf(sums.apply(image).data)).toEqual(valuesOf(new LocalSumFilter([1, 3, 5]).apply(x)));
    sums.setSizeAlong(0, 2);
    expect(valuesOf(sums.apply(image).data)).toEqual(valuesOf(new LocalSumFilter([2, 3, 5]).apply(x)));
  });
});
