import { describe, expect, test } from 'vitest';
import {
  arange,
  ArgumentError,
  array,
  assignAll,
  DTypeError,
  IndexError,
  kernel,
  mapTiles,
  ReadOnlyError,
  scatter,
  stencil,
  take,
  Workspace,
  zeros,
} from '../../src/index.js';
import { useDevice } from '../support/devices.js';
import { devices, forManySeeds, withSmallBudgets } from '../support/random-arrays.js';

const ramp = (length, seed = 0) => arange(length).add(seed).mul(0.7).sin().eval();
const smooth = (x) => stencil(x, (at) => at(-1).add(at(1)).mul(0.5));

/** `world` makes a function and its arrays. Run directly and as a kernel, it must leave the same in them all. */
function expectSameAsDirect(world) {
  const outcome = (prepare) => {
    const { body, calls, arrays } = world();
    const repeat = prepare(body);
    const run = (times, ...args) => repeat(times, args);
    calls(run);
    return arrays.map((x) => x.toArray());
  };
  const direct = (body) => (times, args) => Array.from({ length: times }, () => body(...args));
  const repeated =
    (body, traced = kernel(body)) =>
    (times, args) =>
      traced.repeat(times, ...args);
  const called = (body) => direct(kernel(body));
  const expected = outcome(direct);
  expect(outcome(repeated)).toEqual(expected);
  expect(outcome(called)).toEqual(expected);
}

const steps = {
  'a wave step': (u, v) => void (v.assign(v.add(smooth(u).sub(u).mul(0.1))), u.assign(u.add(v))),
  'a stencil onto itself': (u) => void u.assign(smooth(u)),
  'views of the arguments': (u, v) => void u.slice('1:').assign(u.slice(':-1').add(v.flip(0).slice('1:')).mul(0.5)),
  'eval inside': (u, v) => ((old) => void (u.assign(v.mul(0.5)), v.assign(old.add(u))))(u.eval()),
  'a change to what eval made': (u, v) => ((t) => void (t.assign(t.add(v)), u.assign(t.mul(0.5))))(u.neg().eval()),
  'a new array inside': (u) => ((t) => void (t.assign(t.add(u)), u.assign(t.mul(0.9))))(zeros(u.shape)),
  'a lazy reduction': (u, v) => void u.assign(u.sub(v.max({})).add(u.min({})).mul(0.3)),
  'a value that is read': (u, v) => void (u.max() > 0.5 ? u.assign(u.mul(0.9)) : v.assign(v.add(1))),
  get: (u, v) => void (v.assign(v.add(Math.floor(u.get(1) / 3))), u.assign(u.add(0.7))),
  set: (u, v) => void (u.set(0, 1), u.assign(u.add(v))),
  'a number': (u, v) => void (v.assign(2), v.assign(v.add(u)), u.assign(v)),
  scatter: (u) => void (scatter(u, [array([1], 'i32')], 5), u.assign(u.add(1))),
  'a selection': (u, v) => void (v.assign(u.filter(u.gt(3)).sum({})), u.assign(u.add(1))),
  assignAll: (u, v) =>
    void assignAll([
      [u, v.add(1)],
      [v, u.sub(v)],
    ]),
  'a huge angle': (u) => void u.assign(u.sin().add(u).mul(1e4)),
  'a callback': (u, v) => void u.assign(u.map((value) => value / 2, 'f64').add(v)),
  mapTiles: (u) => void u.assign(mapTiles(u, (samples) => samples.slice('2:'), { reach: 1 })),
  'another kernel': (
    (inner) => (u, v) =>
      void (inner(u, v), v.assign(v.mul(0.5)))
  )(kernel((a, b) => void a.assign(a.add(b)))),
  'a kernel that gives values': (
    (inner) => (u, v) =>
      void (inner.into(u, v), v.assign(inner(u)))
  )(kernel((a) => a.add(1))),
};

describe.each(devices)('a kernel of statements on %s', (device) => {
  useDevice(device);

  test.each(Object.entries(steps))('does what its function does, with %s, also on aliased arguments', (_, body) => {
    for (const length of [4, 300]) {
      expectSameAsDirect(() => {
        const arrays = [ramp(length), ramp(length, 1), ramp(length, 2), ramp(length + 1, 3)];
        const [u, v, w, long] = arrays;
        const calls = (run) => {
          run(9, u, v);
          run(2, v, w);
          run(3, w, w);
          run(3, long.slice('1:'), long.slice(':-1'));
          run(2, long.slice('1:'), u);
          run(0, u, v);
        };
        return { body, calls, arrays };
      });
    }
  });

  test('does so in random lists, in small tiles and tasks', () => {
    forManySeeds(15, (dice) => {
      const [picked, length] = [dice.shuffled(Object.values(steps)).slice(0, 2), dice.int(2, 200)];
      const body = (u, v) => picked.forEach((step) => step(u, v));
      const world = (arrays = [ramp(length), ramp(length, 1)]) => ({ body, arrays, calls: (run) => run(5, ...arrays) });
      withSmallBudgets(dice, () => expectSameAsDirect(world));
    });
  });

  test('calls its function only twice, however often it repeats', () => {
    let calls = 0;
    const [count, x] = [kernel((y) => void (calls++, y.assign(y.add(1)))), zeros([3])];
    count.repeat(200, x);
    count(x);
    expect([calls, x.toArray()]).toEqual([2, [201, 201, 201]]);
  });

  test('reads the arrays that it closes over at each call, also if one is an argument too, or in a workspace', () => {
    for (const place of [(x) => x, (x) => new Workspace(2 ** 12).copy(x)]) {
      expectSameAsDirect(() => {
        const [u, force, time] = [place(ramp(99)), place(ramp(99, 5)), zeros([])];
        const body = (x) => void (x.assign(x.add(force.flip(0)).add(time)), time.assign(time.add(1)));
        const calls = (run) => (run(4, u), force.assign(force.mul(2)), run(2, u), run(3, force), run(2, u));
        return { body, calls, arrays: [u, force, time] };
      });
    }
  });

  test('follows variables that change from call to call, arrays that are swapped, and plain arguments', () => {
    const worlds = [
      (u, _, t = 0) => [() => void u.assign(u.add(t++)), (run) => run(6)],
      (u, v) => [() => void (u.assign(smooth(v)), ([u, v] = [v, u])), (run) => run(7)],
      (u, v, old = v) => [() => void ((old = old.add(1).eval()), u.assign(old)), (run) => run(6)],
      (u, _, t = 0) => [(f = t++) => void u.assign(u.map((value) => value + f, 'f64')), (run) => run(6)],
      (u) => [(x, dt) => void x.assign(x.add(dt)), (run) => [0.5, 2, 0.5].forEach((dt) => run(4, u, dt))],
    ];
    for (const world of worlds) {
      expectSameAsDirect(() => {
        const arrays = [ramp(20), ramp(20, 1)];
        const [body, calls] = world(...arrays);
        return { body, calls, arrays };
      });
    }
  });

  test('stops at the statement that fails, and refuses what assign refuses', () => {
    const [source, index, y] = [array([1, 2, 3, 4, 5]), zeros([1], 'i32'), zeros([1])];
    const walk = kernel((x) => void (x.assign(x.add(take(source, index, 0))), index.assign(index.add(1n))));
    expect(() => walk.repeat(9, y)).toThrow(IndexError);
    expect([y.get(0), index.get(0)]).toEqual([15, 5]);

    const clear = kernel((x) => void x.assign(0));
    clear.repeat(3, y);
    expect(() => clear(y.broadcastTo([2]))).toThrow(ReadOnlyError);
    expect(() => clear.repeat(-1, y)).toThrow(ArgumentError);
    expect(() => kernel((x) => x.neg()).repeat(2, y)).toThrow(DTypeError);
  });
});
