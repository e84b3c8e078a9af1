import { array, concat, indices, pad, roll, running, scan, stencil, take, where, zeros } from '../../src/index.js';
import { allIndices, Naive } from './oracle.js';
import { boundaries, oddlyLaidOut } from './random-arrays.js';

// Each step builds an expression and, beside it, the same values by naive loops. Values are small whole numbers, so
// every order of summing is exact.
const sum = (values) => values.reduce((a, b) => a + b, 0);
const edge = (dice) => ({ boundary: dice.pick(boundaries), value: dice.int(-3, 3) });
const anyAxis = (dice, x) => dice.int(0, x.rank - 1);

function source(dice, shape, { dtype, make }) {
  const naive = new Naive(shape, () => dice.int(-4, 4));
  const x = oddlyLaidOut(dice, shape, dtype, dice.chance(0.8) ? make : zeros);
  allIndices(shape).forEach((index) => x.set(index, naive.at(index)));
  return [x, naive];
}

const steps = {
  addArray(dice, [x, n], world) {
    const shape = n.shape.slice(dice.chance(0.8) ? 0 : 1).map((extent) => (dice.chance(0.15) ? 1 : extent));
    const [y, m] = source(dice, shape, world);
    return [x.add(y), new Naive(n.shape, (i) => n.at(i) + m.stretched(i))];
  },
  addEarlier(dice, [x, n], { earlier }) {
    const fitting = earlier.filter(
      ([, m]) => m.shape.length === n.shape.length && m.shape.every((e, k) => e === 1 || e === n.shape[k]),
    );
    const [y, m] = dice.pick(fitting);
    return [x.sub(y.mul(2n)), new Naive(n.shape, (i) => n.at(i) - 2 * m.stretched(i))];
  },
  addIndex(dice, [x, n], { dtype }) {
    const axis = anyAxis(dice, x);
    return [x.add(indices(n.shape)[axis].cast(dtype)), new Naive(n.shape, (i) => n.at(i) + i[axis])];
  },
  choose: (dice, [x, n]) => [
    where(x.gt(1), x.neg(), x.abs().add(1n)),
    new Naive(n.shape, (i) => (n.at(i) > 1 ? -n.at(i) : Math.abs(n.at(i)) + 1)),
  ],
  callback: (dice, [x, n], { dtype }) => [x.map((v) => 1 - v, dtype), new Naive(n.shape, (i) => 1 - n.at(i))],
  stencil(dice, [x, n]) {
    const reach = dice.pick([1, 1, 2, 3, 12]);
    const active = n.shape.map(() => dice.chance(0.6));
    const taps = Array.from({ length: dice.int(1, 4) }, () => active.map((on) => (on ? dice.int(-reach, reach) : 0)));
    const o = edge(dice);
    const naive = new Naive(n.shape, (i) =>
      sum(
        taps.map((tap) =>
          n.beyond(
            i.map((p, k) => p + tap[k]),
            o.boundary,
            o.value,
          ),
        ),
      ),
    );
    return [stencil(x, (at) => taps.map((tap) => at(tap)).reduce((a, b) => a.add(b)), o), naive];
  },
  window(dice, [x, n]) {
    const size = dice.pick([2, 3, 4, 7, 15]);
    const o = { ...edge(dice), axis: anyAxis(dice, x), size, before: dice.int(0, size - 1) };
    const op = dice.pick(['sum', 'min', 'max']);
    const inWindow = (i) =>
      Array.from({ length: size }, (_, k) => n.beyond(i.with(o.axis, i[o.axis] - o.before + k), o.boundary, o.value));
    return [running(x, op, o), new Naive(n.shape, (i) => (op === 'sum' ? sum(inWindow(i)) : Math[op](...inWindow(i))))];
  },
  pad(dice, [x, n]) {
    const [before, after] = [0, 1].map(() => n.shape.map(() => dice.pick([0, 0, 1, 4])));
    const o = edge(dice);
    const shape = n.shape.map((extent, k) => before[k] + extent + after[k]);
    return [
      pad(x, { before, after }, o),
      new Naive(shape, (i) =>
        n.beyond(
          i.map((p, k) => p - before[k]),
          o.boundary,
          o.value,
        ),
      ),
    ];
  },
  roll(dice, [x, n]) {
    const shift = n.shape.map(() => dice.int(-9, 9));
    return [
      roll(x, shift),
      new Naive(n.shape, (i) =>
        n.beyond(
          i.map((p, k) => p - shift[k]),
          'cyclic',
        ),
      ),
    ];
  },
  scan(dice, [x, n]) {
    const [axis, reverse, warm] = [anyAxis(dice, x), dice.chance(0.5), dice.chance(0.5)];
    const step = ([total], value) => ({ states: [total.add(value)], output: total.sub(value) });
    const start = warm ? scan(x, [0], step, { axis }).last[0].neg() : 2;
    const naive = new Naive(n.shape, (i) => {
      const line = n.line(i, axis);
      return (warm ? -sum(line) : 2) + sum(reverse ? line.slice(i[axis] + 1) : line.slice(0, i[axis])) - n.at(i);
    });
    return [scan(x, [start], step, { axis, reverse }).output, naive];
  },
  reduce(dice, [x, n], { dtype }) {
    const axes = dice.shuffled(n.shape.map((_, k) => k)).slice(0, dice.int(1, 2));
    const op = dice.pick(['sum', 'max']);
    let naive = n;
    for (const axis of axes) {
      const from = naive;
      naive = new Naive(from.shape.with(axis, 1), (i) =>
        op === 'sum' ? sum(from.line(i, axis)) : Math.max(...from.line(i, axis)),
      );
    }
    const kept = x[op]({ axes, keepDims: true }).cast(dtype);
    return dice.chance(0.5) ? [kept, naive] : [x.sub(kept), new Naive(n.shape, (i) => n.at(i) - naive.stretched(i))];
  },
  transpose(dice, [x, n]) {
    const order = dice.shuffled(n.shape.map((_, k) => k));
    return [
      x.transpose(order),
      new Naive(
        order.map((k) => n.shape[k]),
        (i) => n.at(n.shape.map((_, k) => i[order.indexOf(k)])),
      ),
    ];
  },
  slice(dice, [x, n]) {
    const axis = anyAxis(dice, x);
    const [start, step] = [dice.int(0, n.shape[axis] >> 1), dice.pick([1, 1, 2, -1])];
    const length = step > 0 ? Math.ceil((n.shape[axis] - start) / step) : start + 1;
    return [
      x.sliceAlong(axis, `${start}::${step}`),
      new Naive(n.shape.with(axis, length), (i) => n.at(i.with(axis, start + step * i[axis]))),
    ];
  },
  pick(dice, [x, n]) {
    const axis = anyAxis(dice, x);
    const index = dice.int(0, n.shape[axis] - 1);
    if (x.rank === 1) return [x.expandDims(0), new Naive([1, ...n.shape], (i) => n.at(i.slice(1)))];
    return [x.pick(axis, index), new Naive(n.shape.toSpliced(axis, 1), (i) => n.at(i.toSpliced(axis, 0, index)))];
  },
  differences(dice, [x, n]) {
    const axis = anyAxis(dice, x);
    if (n.shape[axis] < 2) return [x, n];
    return [
      x.sliceAlong(axis, '1:').sub(x.sliceAlong(axis, ':-1')),
      new Naive(n.shape.with(axis, n.shape[axis] - 1), (i) => n.at(i.with(axis, i[axis] + 1)) - n.at(i)),
    ];
  },
  reshape(dice, [x, n]) {
    let next = 0;
    return [x.reshape(n.shape.toReversed()), new Naive(n.shape.toReversed(), () => n.data[next++])];
  },
  concat(dice, [x, n], world) {
    const axis = anyAxis(dice, x);
    const [y, m] = source(dice, n.shape.with(axis, dice.int(1, 3)), world);
    const first = m.shape[axis];
    return [
      concat([y, x], axis),
      new Naive(n.shape.with(axis, first + n.shape[axis]), (i) =>
        i[axis] < first ? m.at(i) : n.at(i.with(axis, i[axis] - first)),
      ),
    ];
  },
  take(dice, [x, n]) {
    const axis = anyAxis(dice, x);
    const picks = Array.from({ length: dice.int(1, 9) }, () => dice.int(0, n.shape[axis] - 1));
    return [
      take(x, array(picks, 'i32'), axis),
      new Naive(n.shape.with(axis, picks.length), (i) => n.at(i.with(axis, picks[i[axis]]))),
    ];
  },
};
const names = [
  ...Object.keys(steps),
  'stencil',
  'stencil',
  'stencil',
  'stencil',
  'window',
  'scan',
  'addEarlier',
  'addEarlier',
  'addEarlier',
];

/** A few random steps on random arrays, most of which come from `make`. */
export function randomPipeline(dice, dtype, make = zeros) {
  const world = { dtype, make, earlier: [] };
  const rank = dice.int(1, 4);
  const shape = Array.from({ length: rank }, () => dice.int(1, [150, 24, 11, 5][rank - 1]));
  let current = source(dice, shape, world);
  const taken = [];
  for (let left = dice.int(1, 7); left > 0; left--) {
    world.earlier.push(current);
    const name = dice.pick(names);
    const next = steps[name](dice, current, world);
    if (next[1].data.length > 4000 || next[1].data.some((value) => Math.abs(value) > 2 ** 12)) break;
    current = next;
    taken.push(name);
  }
  const [x, naive] = current;
  return { x, naive, label: `${dtype} [${shape}] ${taken.join(' ')}` };
}
