import { describe, expect, test } from 'vitest';
import { sizeOf } from '../../src/core/view.js';
import {
  ArgumentError,
  DTypeError,
  indices,
  LimitError,
  mapTiles,
  ones,
  ShapeError,
  stencil,
  zeros,
  zip,
} from '../../src/index.js';
import { useDevice } from '../support/devices.js';
import { boundaries, devices, forManySeeds, oddlyLaidOut, withSmallBudgets } from '../support/random-arrays.js';

const inside = (samples, shape, from) => samples.slice(...shape.map((n, axis) => `${from[axis]}:${from[axis] + n}`));

describe.each(devices)('mapTiles on %s', (device) => {
  useDevice(device);

  test('equals the same stencil, under any tiles, boundary, view and reduction', () => {
    forManySeeds(80, (dice) => {
      const shape = Array.from({ length: dice.int(1, 3) }, () => dice.int(1, 12));
      const reach = shape.map(() => dice.int(0, 3));
      const options = { boundary: dice.pick(boundaries), value: 3 };
      const x = oddlyLaidOut(dice, shape, dice.pick(['u8', 'i32', 'f32', 'f64']));
      x.assign(
        indices(shape)
          .reduce((a, b) => a.mul(5n).add(b))
          .mod(13n)
          .cast(x.dtype),
      );
      const corners = (samples, tile) => {
        const [low, high] = [0, 2].map((times) =>
          inside(
            samples,
            tile.shape,
            reach.map((r) => times * r),
          ),
        );
        return low.add(high).add(high);
      };
      const tiled = mapTiles(x.add(x), corners, { reach, ...options });
      const plain = stencil(
        x.add(x),
        (at) =>
          at(reach.map((r) => 0 - r))
            .add(at(reach))
            .add(at(reach)),
        options,
      );
      const after = dice.pick([
        (y) => y,
        (y) => y.transpose().mul(2),
        (y) => y.flip(0).add(y),
        (y) => y.slice('1::2'),
        (y) => y.pick(0, -1),
        (y) => y.sum({}),
        (y) => y.filter(y.gt(20)),
        (y) => y.broadcastTo([2, ...shape]).add(1),
        (y) => stencil(y, (at) => at.along(0, 1).add(at.along(-1, -1))),
      ]);
      const expected = after(plain).toArray();
      withSmallBudgets(dice, () => {
        for (let run = 0; run < 2; run++)
          expect(after(tiled).toArray(), `${after} [${shape}] [${reach}]`).toEqual(expected);
      });
    });
  });

  test('tells where a tile lies, and computes only a crop', () => {
    let computed = 0;
    const positions = (_, { start, shape, whole }) => {
      computed += sizeOf(shape);
      const [i, j] = indices(shape);
      return i.add(start[0]).mul(whole[1]).add(j.add(start[1]));
    };
    const x = mapTiles(zeros([1]).broadcastTo([5000, 3000]), positions, { reach: 1 });
    expect(computed).toBe(0);
    expect(x.slice('4000:4002', '7:9').toArray().flat()).toEqual([12_000_007, 12_000_008, 12_003_007, 12_003_008]);
    expect(computed).toBe(4);
  });

  test('takes vectors by component, runs asynchronously, and keeps the functions of equal plans apart', async () => {
    const [i] = indices([3]);
    const scaled = (factor) => mapTiles(zip([i, i.add(10n)]), (s) => s.slice('1:-1').mul(factor), { reach: 1 });
    expect([...(await scaled(2n).evalAsync()).toTypedArray()]).toEqual([0, 20, 2, 22, 4, 24]);
    expect([...scaled(3n).sub(scaled(2n)).toTypedArray()]).toEqual([0, 10, 1, 11, 2, 12]);
    expect([...scaled(5n).sub(scaled(1n)).toTypedArray()]).toEqual([0, 40, 4, 44, 8, 48]);
    expect(mapTiles(zeros([0, 3]), () => expect.unreachable(), { reach: 1 }).toArray()).toEqual([]);
  });

  test('writes nothing if the function fails, or gives another shape', () => {
    const target = zeros([3, 4]);
    const run = (compute) => () => target.assign(mapTiles(ones([3, 4]), compute, { reach: [0, 1] }));
    let calls = 0;
    const failsLate = (samples) => (++calls < 3 ? samples.slice(':', '1:-1') : JSON.parse('{'));
    expect(run(failsLate)).toThrow(SyntaxError);
    expect(run((samples) => samples)).toThrow(ShapeError);
    expect(run(() => undefined)).toThrow(DTypeError);
    expect(target.any()).toBe(false);
  });
});

test('mapTiles refuses bad arguments', () => {
  const [x, same] = [ones([3, 4]), (samples) => samples];
  expect(() => mapTiles(x.cast('c64'), same, { reach: 0 })).toThrow(DTypeError);
  expect(() => mapTiles(x, same, { reach: 2 ** 30 })).toThrow(LimitError);
  expect(() => mapTiles(x, same, { reach: -1 })).toThrow(ArgumentError);
  expect(() => mapTiles(x, 'same', { reach: 0 })).toThrow(ArgumentError);
});
