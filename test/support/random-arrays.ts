import fc from 'fast-check';
import { configure, explain, zeros } from '../../src/index.js';
import { clearPlans } from '../../src/engine/prepare.js';
import { budgets } from '../../src/engine/budgets.js';

export const boundaries = ['value', 'repeat', 'mirror', 'reflect', 'cyclic'];
export const realDTypes = ['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'];
export const allDTypes = [...realDTypes, 'c64', 'c128'];

export class Dice {
  constructor(seed) {
    this.state = seed;
  }

  unit() {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) / 2 ** 32;
  }

  int(least, most) {
    return least + Math.floor(this.unit() * (most - least + 1));
  }

  chance(probability) {
    return this.unit() < probability;
  }

  pick(items) {
    return items[this.int(0, items.length - 1)];
  }

  shuffled(items) {
    const keyed = items.map((item) => [this.unit(), item]);
    return keyed.sort((a, b) => a[0] - b[0]).map(([, item]) => item);
  }
}

/** FUZZ=20 runs twenty times as many cases, and FUZZ_SEED picks others. */
export function forManySeeds(runs, check) {
  const options = {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: runs * Number(process.env.FUZZ ?? 1),
    endOnFailure: true,
  };
  fc.assert(
    fc.property(fc.noBias(fc.integer()), (seed) => void check(new Dice(seed))),
    options,
  );
}

/** An array of zeros whose axes are permuted, stepped, reversed and offset at random. */
export function oddlyLaidOut(dice, shape, dtype, make = zeros) {
  if (dice.chance(0.4)) return make(shape, dtype);
  const order = dice.shuffled(shape.map((_, axis) => axis));
  const steps = order.map(() => dice.pick([1, 1, 1, -1, 2, -2, 5]));
  const margins = order.map(() => dice.int(0, 2));
  const base = make(
    order.map((axis, k) => shape[axis] * Math.abs(steps[k]) + margins[k]),
    dtype,
  );
  const view = base.slice(...margins.map((margin) => `${margin}:`)).slice(...steps.map((step) => `::${step}`));
  return view.transpose(shape.map((_, axis) => order.indexOf(axis)));
}

export const settingsFor = {
  x64: { backend: 'wasm', native: true },
  wasm: { backend: 'wasm', native: false },
  interpreter: { backend: 'interpreter' },
};

export const hasX64 = onDevice('x64', () => explain(zeros([1])).target === 'x64');
/** Those that this machine has. */
export const devices = Object.keys(settingsFor).filter((device) => device !== 'x64' || hasX64);
export const generated = devices.filter((device) => device !== 'interpreter');

export function onDevice(device, action) {
  const before = configure(settingsFor[device]);
  try {
    return action();
  } finally {
    configure(before);
  }
}

export function withBudgets(changed, action) {
  const before = { ...budgets };
  Object.assign(budgets, changed);
  clearPlans();
  try {
    return action();
  } finally {
    Object.assign(budgets, before);
    clearPlans();
  }
}

/** Shrinks the planner's budgets, so that small arrays take the paths of large ones: many tiles, cuts and long scans. */
export function withSmallBudgets(dice, action) {
  const small = {
    smallSweep: 0,
    scratch: dice.pick([64, 512, 4096]),
    tile: dice.pick([200, 2000, budgets.tile, budgets.tile]),
    wholeAxes: dice.pick([70, 500, budgets.wholeAxes]),
    depth: dice.pick([3, budgets.depth, budgets.depth]),
    kernel: dice.pick([3, budgets.kernel, budgets.kernel]),
    rowInPlace: dice.pick([0, 0, budgets.rowInPlace]),
    task: dice.pick([3, 50, 700, budgets.task]),
    taskTime: dice.pick([1, 30, budgets.taskTime]),
  };
  return withBudgets(small, action);
}
