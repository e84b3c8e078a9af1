// The judge is the same expression in memory.
import { afterAll, describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { tuning } from '../../src/blocks/expression/localise.js';
import { evalBlocks, explainBlocks, openStored, writeBlocks } from '../../src/blocks/index.js';
import * as filters from '../../src/filters/index.js';
import { readImage, writeImage } from '../../src/io/index.js';
import { resize } from '../../src/splines/index.js';
import { scratch } from '../io/support.js';
import { allDTypes, boundaries, Dice } from '../support/random-arrays.js';
import { expectSame, forSeeds, noise, stored } from './support.js';

const at = scratch();
const usual = { ...tuning };
afterAll(() => Object.assign(tuning, usual));

const axisOf = (dice, x) => dice.int(0, x.rank - 1);
const edge = (dice, names = boundaries) => ({ boundary: dice.pick(names), value: dice.int(-3, 3) });
const anyEdge = (dice) => edge(dice, [...boundaries, 'crop']);
const each = (x, make) => x.shape.map(make);

/** Each takes the dice, the array so far and the stored one, and may not look at values. */
const steps = {
  stencil: (dice, x) => {
    const offsets = [0, 1, 2].map(() => each(x, () => dice.pick([0, 0, 1, -1, 2, -3, 7, -20])));
    return nd.stencil(
      x,
      (at) => offsets.map((offset) => at.by(offset)).reduce((a, b) => a.mul(0.7).add(b)),
      edge(dice),
    );
  },
  running: (dice, x) => {
    const size = dice.pick([2, 3, 6, 7, 30]);
    const window = { axis: axisOf(dice, x), size, before: dice.int(0, size - 1), ...edge(dice) };
    return nd.running(x, dice.pick(['sum', 'sum', 'max']), window);
  },
  gaussian: (dice, x) =>
    filters.gaussian(
      x,
      each(x, () => dice.pick([0, 0.4, 1.1])),
      anyEdge(dice),
    ),
  localSum: (dice, x) =>
    filters.localSum(
      x,
      each(x, () => dice.pick([1, 2, 6, 7])),
      anyEdge(dice),
    ),
  median: (dice, x) =>
    filters.median(
      x,
      each(x, () => dice.int(1, 2)),
      anyEdge(dice),
    ),
  pad: (dice, x) => nd.pad(x, { before: each(x, () => dice.pick([0, 2, 13])), after: dice.int(0, 2) }, edge(dice)),
  roll: (dice, x) =>
    nd.roll(
      x,
      each(x, () => dice.int(-9, 9)),
    ),
  transpose: (dice, x) => x.transpose(dice.shuffled(each(x, (_, axis) => axis))),
  slice: (dice, x) => x.slice(...each(x, (n) => dice.pick([':', '::-1', '::2', '::-3', `${n >> 1}:`]))),
  reshape: (dice, x) => x.reshape(dice.pick([[-1], x.shape.toReversed(), [1, x.shape[0], -1]])),
  flipped: (dice, x) => x.sub(x.flip(axisOf(dice, x))),
  plane: (dice, x) => x.add(x.sliceAlong(axisOf(dice, x), dice.pick([':1', '-1:']))),
  inMemory: (dice, x) =>
    x.mul(
      noise(
        each(x, (n) => dice.pick([1, n])),
        'f32',
        dice,
      ).flip(),
    ),
  index: (dice, x) => x.add(nd.indices(x.shape)[axisOf(dice, x)].cast('f32')),
  concat: (dice, x) => nd.concat([x, x.neg().flip()], axisOf(dice, x)),
  take: (dice, x) => {
    const axis = axisOf(dice, x);
    const least = dice.pick([0, -x.shape[axis]]);
    return nd.take(
      x,
      nd.array(
        [0, 1, 2, 3, 4].map(() => dice.int(least, x.shape[axis] - 1)),
        'i32',
      ),
      axis,
    );
  },
  lookUp: (dice, x) => nd.gather(noise([8], 'f32', dice), x.abs().minimum(7).cast('i32')),
  cumsum: (dice, x) => x.cumsum(axisOf(dice, x)),
  extreme: (dice, x) =>
    x.sub(x.max({ axes: each(x, (_, axis) => axis).filter(() => dice.chance(0.6)), keepDims: true })),
  original: (_, x, first) => x.add(first.min({})),
};

describe('blocks equal memory to the bit', () => {
  it('for random pipelines at random block shapes', () =>
    forSeeds(120, async (dice, seed) => {
      tuning.elementsWorthAPiece = dice.pick([0, 0, usual.elementsWorthAPiece]);
      const shape = dice.pick([[60], [17, 21], [1, 30], [9, 4, 11], [2, 13, 12]]).map((n) => dice.int((n + 1) >> 1, n));
      const data = noise(shape, 'f32', dice);
      const operand = await stored(at(dice.pick(['x.zarr', 'x.npy'])), data, {
        chunks: each(data, () => dice.int(5, 20)),
      });
      const chosen = Array.from({ length: dice.int(1, 4) }, () => [dice.pick(Object.keys(steps)), dice.int(0, 1e9)]);
      const build = (x) => chosen.reduce((y, [name, own]) => (y.size > 3000 ? y : steps[name](new Dice(own), y, x)), x);
      const expected = build(data).eval();
      const block = each(expected, (n) => Math.ceil(n / dice.int(1, expected.rank === 1 ? 12 : 3)) + dice.int(0, 1));
      const what = `${seed}: ${chosen.map(([name]) => name)} of [${shape}] in [${block}]`;
      expectSame(await evalBlocks(build(operand), { block, threads: 1 }), expected, what);
      Object.assign(tuning, usual);
    }));

  const data = noise([7, 10, 13]);
  const kernel = noise([2, 3, 3]);
  const calls = {
    convolve: (x, edge) => filters.convolve(x, kernel, edge),
    convolveFull: (x) => filters.convolveFull(x, kernel),
    correlate1d: (x, edge) => filters.correlate1d(x, [1, 2, 4], 1, edge),
    gradient: (x, edge) => filters.gradient(x, edge),
    gradientMagnitude: (x, edge) => filters.gradientMagnitude(x, edge),
    hessian: (x, edge) => filters.hessian(x, edge),
    laplacian: (x, edge) => filters.laplacian(x, edge),
    localMean: (x, edge) => filters.localMean(x, 7, edge),
    localVariance: (x, edge) => filters.localVariance(x, [3, 6, 2], edge),
    median: (x, edge) => filters.median(x, [1, 3, 3], edge),
    closing: (x, edge) => filters.closing(x, [2, 6, 3], edge),
    erosion: (x, edge) => filters.erosion(x.gt(-40), kernel.gt(0), { ...edge, value: true }),
    differenceOfGaussians: (x, edge) => filters.gaussian(x, 1, edge).sub(filters.gaussian(x, 2, edge)),
    divergence: (x, edge) => filters.divergence(filters.grad(x, edge), edge),
    resize: (x) => resize(x, [9, 5, 20], { order: 1 }),
  };
  it.each(Object.keys(calls))('for %s', async (name) => {
    const operand = await stored(at('filters.npy'), data);
    for (const boundary of ['cyclic', boundaries[name.length % 4]]) {
      const options = { block: [4, 5, 7], threads: 1 };
      const edge = { boundary, value: 2 };
      expectSame(await evalBlocks(calls[name](operand, edge), options), calls[name](data, edge).eval(), boundary);
    }
  });

  it.each([...boundaries, 'crop'])('for a median too large for vector code, with the boundary %s', async (boundary) => {
    const small = noise([24, 9], 'i16');
    const build = (x) => filters.median(x.add(1n), [13, 11], { boundary, value: 3 }).neg();
    const result = await evalBlocks(build(await stored(at('median.npy'), small)), { block: [7, 5], threads: 1 });
    expectSame(result, build(small).eval());
  });

  it('for a running sum that mirrors samples from before its last anchor', async () => {
    const line = noise([58]);
    const build = (x) => nd.running(x, 'sum', { axis: 0, size: 30, before: 0, boundary: 'mirror' });
    expectSame(
      await evalBlocks(build(await stored(at('line.npy'), line)), { block: 7, threads: 1 }),
      build(line).eval(),
    );
  });

  it('for blocks of one element, far smaller than their halo', async () => {
    const small = noise([4, 5]);
    const operand = await stored(at('small.npy'), small);
    for (const boundary of boundaries) {
      const build = (x) => filters.localSum(filters.gaussian(x, 2, { boundary }), 6, { boundary });
      expectSame(await evalBlocks(build(operand), { block: 1, threads: 1 }), build(small).eval(), boundary);
    }
  });

  it.each(allDTypes)('through Zarr for %s', async (dtype) => {
    const values = dtype[0] === 'c' ? nd.complex(data, data.flip()).cast(dtype).eval() : noise([7, 10, 13], dtype);
    const build = (x) => nd.roll(x, [1, 2, 3]).transpose();
    const operand = await stored(at('typed.zarr'), values);
    await writeBlocks(at('typed-out.zarr'), build(operand), { block: [8, 6, 4], chunks: [4, 6, 2], threads: 1 });
    expectSame((await readImage(at('typed-out.zarr'))).data, build(values).eval());
  });

  it.each(['x.tif', 'x.h5', 'x.npy', 'x.zarr'])('from a channel and region of %s', async (name) => {
    await writeImage(at(name), { data: noise([5, 2, 12, 9], 'u16'), axes: 'ZCYX', spacing: [2, 1, 0.5, 0.5] });
    const part = { channel: 1, region: [':', [1, 11]], ...(name === 'x.npy' && { axes: 'ZCYX' }) };
    const [image, inMemory] = [await openStored(at(name), part), await readImage(at(name), part)];
    await writeBlocks(at('part.zarr'), { ...image, data: filters.gaussian(image.data, 1) }, { block: 5, threads: 1 });
    const result = await readImage(at('part.zarr'));
    expectSame(result.data, filters.gaussian(inMemory.data, 1).eval());
    expect([result.axes, result.spacing]).toEqual(['ZYX', inMemory.spacing]);
  });

  it.each([
    ['ZCYX', [3, 2, 4, 5]],
    ['YXS', [4, 5, 3]],
    [undefined, [2, 2, 2, 2, 2, 2]],
    [undefined, [7]],
    [undefined, []],
    [undefined, [3, 0, 2]],
  ])('and write the store that writeImage writes for the axes %s of %j', async (axes, shape) => {
    const values = noise(shape);
    const spacing = shape.map((_, axis) => ('CS'.includes(axes?.[axis] ?? 'Q') ? 1 : axis + 2));
    const operand = await stored(at('labelled.npy'), values);
    await writeImage(at('whole.zarr'), { data: values.add(1), axes, spacing });
    await writeBlocks(at('blocks.zarr'), { data: operand.add(1), axes, spacing }, { block: 2, threads: 1 });
    const [whole, blocks] = [await readImage(at('whole.zarr')), await readImage(at('blocks.zarr'))];
    expectSame(blocks.data, whole.data);
    expect([blocks.axes, blocks.spacing]).toEqual([whole.axes, whole.spacing]);
  });

  it('beside a large array in memory, and callbacks on such an array', async () => {
    const large = noise([40, 50, 60]);
    const operand = await stored(at('large.npy'), large.flip().eval());
    const build = (x) =>
      filters.laplacian(x.mul(large.transpose().transpose())).add(large.pick(0, 3).map(Math.cbrt, 'f32'));
    await writeBlocks(at('large.zarr'), build(operand), { block: 32, threads: 1, compress: false });
    expectSame((await readImage(at('large.zarr'))).data, build(large.flip()).eval());
  });
});

describe('recursive filters', () => {
  const calls = [
    (x, sigma, edge) => filters.deriche(x, sigma, edge),
    (x, sigma, edge) => filters.gaussian(x, sigma, { ...edge, method: 'recursive' }),
    (x, sigma, edge) =>
      filters.gaussian(x, sigma, { ...edge, method: 'recursive', order: edge.boundary === 'crop' ? 0 : 1 }),
  ];

  it('keep to the tolerance, with a halo that is shorter than the axis', () =>
    forSeeds(24, async (dice, seed) => {
      const shape = dice.pick([[900], [200, 3], [130, 140]]);
      // Slow waves leave the most behind in a state.
      const data = noise(shape, 'f64', dice).mul(0.2).add(nd.indices(shape)[0].mul(0.01).cos().mul(40)).eval();
      const operand = await stored(at('recursive.npy'), data);
      const [call, sigma, own] = [dice.pick(calls), dice.pick(shape.length > 1 ? [1, 1.7] : [1, 4, 12]), anyEdge(dice)];
      const options = {
        tolerance: dice.pick([1e-2, 1e-4, 1e-7]),
        block: shape.map((n) => Math.max(3, Math.ceil(n / 3))),
        threads: 1,
      };
      const error = (await evalBlocks(call(operand, sigma, own), options))
        .sub(call(data, sigma, own))
        .abs()
        .max();
      expect(error, seed).toBeLessThanOrEqual(options.tolerance * data.abs().max());
      expect(explainBlocks(call(operand, sigma, own), options).passes[0].readBytes, seed).toBeLessThan(8 * data.size);
    }));

  it('get a longer halo from a finer tolerance', async () => {
    const operand = filters.deriche(await stored(at('line.npy'), noise([3000])), 5);
    const [coarse, fine] = [1e-2, 1e-6].map((tolerance) => explainBlocks(operand, { block: 100, tolerance }).passes[0]);
    expect(fine.readBytes).toBeGreaterThan(1.3 * coarse.readBytes);
  });

  it('are exact where they do not forget, or not in a linear way', async () => {
    const data = noise([300, 3], 'f64');
    const operand = await stored(at('totals.npy'), data);
    const along = (x, step) =>
      nd.scan(x, [1], ([y], v) => ({ states: [step(y, v)], output: y }), { axis: 0, reverse: true }).output;
    for (const step of [(y, v) => y.maximum(v), (y, v) => y.mul(v.mul(0.04)).add(1), (y, v) => y.mul(1.01).add(v)])
      expectSame(await evalBlocks(along(operand, step), { block: [40, 2], threads: 1 }), along(data, step).eval());
  });
});

describe('reductions', () => {
  const data = noise([37, 20, 33], 'f64');
  const close = (actual, expected) => {
    expect([actual.dtype, actual.shape]).toEqual([expected.dtype, expected.shape]);
    expect(actual.cast('f64').sub(expected.cast('f64')).abs().max()).toBeLessThanOrEqual(
      1e-13 * expected.cast('f64').abs().max(),
    );
  };

  it.each([
    ['sum', (x) => x.abs().sum({})],
    ['std', (x) => x.std({})],
    ['a count', (x) => x.gt(3).count({})],
    ['an integer sum', (x) => x.cast('i16').sum(2)],
    ['a projection', (x) => x.max(0)],
    ['two axes', (x) => x.variance({ axes: [0, 2], keepDims: true })],
    ['a position', (x) => x.argmax(0)],
    ['a selection', (x) => x.filter((v) => v.gt(5)).mean({})],
    ['x / mean(x)', (x) => nd.formula('abs(x) / mean(abs(x))', { x })],
    ['a reduction of a filter of a reduction', (x) => filters.gaussian(x.sub(x.mean(0)), 1).min({})],
    ['a merge of our own', (x) => x.reduce((a, b) => a.abs().maximum(b.abs()), 0, {})],
    ['a matrix product', (x) => nd.einsum('ik,jk->ij', x.pick(0, 1), x.pick(0, 2))],
  ])('give %s', async (_, build) => {
    const operand = await stored(at('reduced.npy'), data);
    close(await evalBlocks(build(operand), { block: 16, threads: 1 }), build(data).eval());
  });

  it('go through the store where they have many results', async () => {
    const wide = noise([40, 200, 180], 'u8');
    const operand = await stored(at('wide.npy'), wide);
    const build = (x) => x.sub(x.mean(0));
    const options = { block: [9, 128, 128], threads: 1, compress: false };
    expect(explainBlocks(build(operand), options).passes.map(({ shape }) => shape[0])).toEqual([40, 5, 40]);
    await writeBlocks(at('wide.zarr'), build(operand), options);
    expectSame((await readImage(at('wide.zarr'))).data, build(wide).eval());
    expectSame(await evalBlocks(operand.max(0), { threads: 1 }), wide.max(0).eval());
  });

  it('share a pass where they can', async () => {
    const x = await stored(at('reduced.npy'), data);
    expect(explainBlocks(nd.formula('(x - min(x)) / (max(x) - min(x))', { x })).passes).toHaveLength(2);
  });
});
