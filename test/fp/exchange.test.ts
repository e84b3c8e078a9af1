import fc from 'fast-check';
import ndarray from 'ndarray';
import { describe, expect, it } from 'vitest';
import * as zarr from 'zarrita';
import { array, fromStrided, indices } from '../../src/index.js';
import { holds } from './support.js';

const counting = (length) => Float32Array.from({ length }, (_, i) => i);
const toScijs = (x) => {
  const { data, shape, stride, offset } = x.toStrided();
  return ndarray(data, shape, stride, offset);
};
const agrees = (ours, theirs) => {
  expect(ours.shape).toEqual([...theirs.shape]);
  for (const [index, value] of ours.entries()) expect(theirs.get(...index)).toBe(value);
};

describe('scijs ndarray', () => {
  const orders = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });
  const triples = (...choices) => fc.array(fc.constantFrom(...choices), { minLength: 3, maxLength: 3 });

  it('lends any of its views without a copy', () => {
    holds(
      fc.property(orders, triples(1, -1, 2, -2), triples(0, 1, 2), (order, steps, starts) => {
        const theirs = ndarray(counting(60), [3, 4, 5])
          .lo(...starts)
          .step(...steps)
          .transpose(...order);
        const ours = fromStrided(theirs);
        agrees(ours, theirs);
        const before = theirs.get(0, 0, 0);
        ours.assign(ours.mul(2).add(1));
        expect(theirs.get(0, 0, 0)).toBe(2 * before + 1);
        theirs.set(0, 0, 0, -1);
        agrees(ours, theirs);
        expect(theirs.data.filter((value, i) => value !== i)).toHaveLength(theirs.size);
      }),
      60,
    );
  });

  it('borrows any of our views without a copy', () => {
    holds(
      fc.property(orders, triples(':', '1:', '::-1', '::2'), (order, ranges) => {
        const ours = fromStrided(ndarray(counting(60), [3, 4, 5]))
          .slice(...ranges)
          .transpose(order);
        const theirs = toScijs(ours);
        agrees(ours, theirs);
        theirs.set(1, 1, 1, -5);
        expect(ours.get(1, 1, 1)).toBe(-5);
      }),
    );
  });

  it('exchanges rank 0, 64-bit integers, and complex numbers as a last axis', () => {
    expect(fromStrided(ndarray(counting(6), [2, 3]).pick(1, 2)).get()).toBe(5);
    expect(fromStrided(ndarray(BigInt64Array.of(2n ** 62n + 1n))).get(0)).toBe(2n ** 62n + 1n);
    expect(
      toScijs(
        array([
          { re: 1, im: 2 },
          { re: 3, im: 4 },
        ]),
      ).get(1, 1),
    ).toBe(4);
  });
});

describe('zarrita', () => {
  const create = (dtype, shape, chunkShape) => zarr.create(zarr.root(new Map()), { dtype, shape, chunkShape });
  const [i, j] = indices([4, 6]);
  const table = i.mul(10n).add(j).cast('u16').eval();

  it('stores our arrays and lends what it reads without a copy', async () => {
    const store = await create('uint16', [4, 6], [3, 4]);
    await zarr.set(store, null, table.toStrided());
    const chunk = await zarr.get(store, [zarr.slice(1, 3), zarr.slice(2, null, 2)]);
    const ours = fromStrided(chunk);
    expect([ours.dtype, ours.toArray()]).toEqual([
      'u16',
      [
        [12, 14],
        [22, 24],
      ],
    ]);
    ours.set(0, 0, 99);
    expect(chunk.data[0]).toBe(99);
  });

  it('follows the strides of a transposed view', async () => {
    const store = await create('uint16', [6, 4], [4, 3]);
    await zarr.set(store, null, table.transpose().toStrided());
    expect(fromStrided(await zarr.get(store)).toArray()).toEqual(table.transpose().toArray());
  });

  it('stores a view that starts inside its memory, although it knows no offset', async () => {
    const store = await create('uint16', [2, 3], [2, 2]);
    const view = table.slice('2:', '1:4');
    await zarr.set(store, null, view.toStrided());
    expect(fromStrided(await zarr.get(store)).toArray()).toEqual(view.toArray());
  });
});
