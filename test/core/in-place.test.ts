import { expect, test } from 'vitest';
import { explain, indices, stencil, Workspace, zeros } from '../../src/index.js';
import { allIndices } from '../support/oracle.js';
import { boundaries, forManySeeds, generated, oddlyLaidOut, onDevice, withBudgets } from '../support/random-arrays.js';

const space = new Workspace(2 ** 26);
const inSpace = (shape, dtype) => space.zeros(shape, dtype);
const readsInPlace = (x) => /array \d+ with a \w+ boundary/.test(explain(x).text);

function filled(dice, x) {
  allIndices(x.shape).forEach((index) => x.set(index, dice.int(0, 40)));
  return x;
}

function randomStencil(dice, rank) {
  const taps = Array.from({ length: dice.int(1, 6) }, () => Array.from({ length: rank }, () => dice.int(-2, 2)));
  const options = { boundary: dice.pick(boundaries), value: dice.int(0, 9) };
  return (x) => stencil(x, (at) => taps.map((tap) => at(tap)).reduce((a, b) => a.add(a).add(b)), options);
}

test.each(generated)('on %s, a stencil that reads in place equals one that reads a copy with a halo', (device) =>
  onDevice(device, () => {
    let inPlace = 0;
    forManySeeds(100, (dice) =>
      withBudgets({ rowInPlace: 0, smallSweep: dice.pick([0, 2048]), scratch: dice.pick([64, 4096]) }, () => {
        const dtype = dice.pick(['f32', 'f64', 'u8', 'i16', 'i32']);
        const shape = dice.shuffled(dice.pick([[90], [2, 45], [9, 21], [3, 5, 19], [1, 4, 33]]));
        const [u, v] = [0, 1].map(() => filled(dice, oddlyLaidOut(dice, shape, dtype, inSpace)));
        const [first, second] = [0, 1].map(() => randomStencil(dice, shape.length));
        const work = (a, b) => first(a).add(second(b)).sub(b);
        const expected = onDevice('interpreter', () => work(u.eval(), v.eval()).eval());
        inPlace += readsInPlace(work(u, v));

        expect(work(u, v).sum()).toBe(expected.sum());
        expect(work(u, v).max(0).toArray()).toEqual(expected.max(0).toArray());
        const target = dice.pick([u, v, zeros(shape, dtype), oddlyLaidOut(dice, shape, dtype, inSpace)]);
        expect(target.assign(work(u, v)).toArray()).toEqual(expected.toArray());
      }),
    );
    expect(inPlace).toBeGreaterThan(30);
  }),
);

test.each(generated)('on %s, only small stencils on long rows that kernels can address are read in place', (device) =>
  onDevice(device, () => {
    const across = (reach) => (x) => stencil(x, (at) => at(0, -reach).add(at(0, reach)).add(at(1, 0)));
    expect(readsInPlace(across(1)(space.zeros([40, 200])))).toBe(true);
    expect(readsInPlace(across(3)(space.zeros([40, 200])))).toBe(false);
    expect(readsInPlace(across(1)(space.zeros([400, 20])))).toBe(false);
    expect(readsInPlace(across(1)(zeros([40, 200])))).toBe(device === 'x64');
  }),
);

test.each(['f32', 'f64', 'u8', 'i64'])('tall %s arrays of a workspace are reduced down their columns', (dtype) => {
  for (const [planes, rows, columns] of [
    [1, 1203, 131],
    [3, 9, 16411],
  ]) {
    const value = (z, y, x) => (z * 31 + y * y * 7 + x * 13) % 101;
    const [z, y, x] = indices([planes, rows, columns]);
    const array = space.copy(z.mul(31n).add(y.mul(y).mul(7n)).add(x.mul(13n)).mod(101n).cast(dtype));
    const down = (fold) =>
      allIndices([planes, columns]).map(([k, j]) => fold(Array.from({ length: rows }, (_, i) => value(k, i, j))));
    const numbers = (result) => Array.from(result.toTypedArray(), Number);
    expect(numbers(array.sum(1))).toEqual(down((line) => line.reduce((a, b) => a + b)));
    expect(numbers(array.flip(1).max(1))).toEqual(down((line) => Math.max(...line)));
    expect(numbers(array.argmin(1))).toEqual(down((line) => line.indexOf(Math.min(...line))));
  }
});
