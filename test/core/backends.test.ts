import { expect, test } from 'vitest';
import { DTypeError, stencil, where, wrap, zeros } from '../../src/index.js';
import { operators } from '../../src/array/elementwise/operators.js';
import { scalarOf } from '../../src/core/dtype.js';
import { scalarInfo } from '../../src/core/scalar.js';
import {
  allDTypes,
  boundaries,
  devices,
  Dice,
  forManySeeds,
  oddlyLaidOut,
  onDevice,
} from '../support/random-arrays.js';

const awkwardFloats = [
  0,
  -0,
  1,
  -1,
  0.5,
  -2.5,
  3.5,
  255.9,
  256,
  -129,
  2 ** 31,
  -(2 ** 31),
  2 ** 32,
  2 ** 63,
  2 ** 64,
  1e-40,
  1e30,
  1e300,
  NaN,
  Infinity,
  -Infinity,
];

function randomArray(dice, shape, dtype) {
  const scalar = scalarOf(dtype);
  const { Cells, kind, bytes } = scalarInfo[scalar];
  const data = new Cells(shape.reduce((a, b) => a * b, scalar === dtype ? 1 : 2));
  for (let i = 0; i < data.length; i++) {
    if (kind === 'float')
      data[i] = dice.chance(0.2) ? dice.pick(awkwardFloats) : (dice.unit() - 0.4) * 10 ** dice.int(-1, 2);
    else if (kind === 'bool') data[i] = dice.int(0, 1);
    else {
      const top = 1n << BigInt(8 * bytes - 1);
      const wide = (BigInt(dice.int(0, 2 ** 32 - 1)) << 32n) | BigInt(dice.int(0, 2 ** 32 - 1));
      const value = dice.pick([BigInt(dice.int(-3, 9)), BigInt(dice.int(-70, 70)), top, top - 1n, wide]);
      data[i] = bytes === 8 ? value : Number(BigInt.asIntN(32, value));
    }
  }
  return oddlyLaidOut(dice, shape, dtype).assign(wrap(data, shape, dtype));
}

function firstDifference(a, b) {
  const [u, v] = [a.toTypedArray(), b.toTypedArray()];
  const at = u.findIndex((value, i) => !Object.is(value, v[i]));
  return at < 0 && u.length === v.length && a.dtype === b.dtype ? undefined : { at, values: [u[at], v[at]] };
}

function expectAgreement(x, label) {
  const generated = x.eval();
  // The first device runs it again, from its caches.
  for (const device of devices) {
    const other = onDevice(device, () => x.eval());
    expect(firstDifference(generated, other), `${label} on ${device}`).toBeUndefined();
  }
  return generated;
}

/** Undefined where the operation does not take these types. */
function attempt(build) {
  try {
    return build();
  } catch (error) {
    if (error instanceof DTypeError) return undefined;
    throw error;
  }
}

test.each(allDTypes)('every operation and cast on %s is the same to the bit on every device', (dtype) => {
  const dice = new Dice(7);
  const [a, b, c] = [0, 1, 2].map(() => randomArray(dice, [151], dtype));
  const made = [...operators].filter(([name]) => name !== 'cast').map(([name]) => [name, attempt(() => a[name](b, c))]);
  const cases = [
    ...made.filter(([, x]) => x),
    ...allDTypes.map((to) => [`cast ${to}`, a.cast(to)]),
    ['where', where(a.ne(c), a, b)],
  ];
  expect(cases.length).toBeGreaterThan(40);
  for (const [name, x] of cases) expectAgreement(x, name);
});

const cheap =
  'add sub mul div floorDiv mod minimum maximum lt ge eq ne and or xor not neg abs sign shiftLeft shiftRight round sqrt'.split(
    ' ',
  );
const lengths = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 33, 63, 64, 65, 67, 130];

function randomStep(dice, count) {
  const [i, j] = [count - 1, dice.int(0, count - 1)];
  const kind = dice.unit();
  if (kind < 0.15) return ((dtype) => [`cast ${dtype}`, (all) => all[i].cast(dtype)])(dice.pick(allDTypes));
  if (kind < 0.25) return ['where', (all) => where(all[j].cast('bool'), all[i], all[0])];
  if (kind < 0.35) {
    const [boundary, offset] = [dice.pick(boundaries), dice.int(-5, 5)];
    return [
      `stencil ${boundary}`,
      (all) => stencil(all[i], (at) => at.along(-1, offset).add(at.along(0, 1)), { boundary, value: 1 }),
    ];
  }
  const name = dice.chance(0.9) ? dice.pick(cheap) : dice.pick(['exp', 'log', 'sin', 'tanh', 'pow', 'atan2']);
  const scalar = dice.pick([undefined, undefined, 3n, 2, 0.1]);
  return [`${name} ${scalar ?? ''}`, (all) => all[i][name](scalar ?? all[j])];
}

function checkRandomExpression(dice, shape) {
  const family = dice.pick([allDTypes, allDTypes, ['bool', 'u8', 'i8'], ['u8', 'i16', 'u16'], ['f32']]);
  const fused = [0, 1, 2].map((i) =>
    randomArray(dice, i === 1 && dice.chance(0.3) ? shape.with(-1, 1) : shape, dice.pick(family)),
  );
  const stepwise = [...fused];
  const labels = fused.map((x) => x.dtype);
  for (let left = dice.int(1, 8); left > 0; left--) {
    const [label, step] = randomStep(dice, fused.length);
    const next = attempt(() => step(fused));
    if (!next) continue;
    fused.push(next);
    stepwise.push(step(stepwise).eval());
    labels.push(label);
  }
  const result = expectAgreement(fused.at(-1), labels.join(', '));
  expect(firstDifference(result, stepwise.at(-1)), labels.join(', ')).toBeUndefined();
}

test('random expressions around the vector width: generated code equals the interpreter, and fused equals step by step', () => {
  forManySeeds(400, (dice) =>
    checkRandomExpression(dice, dice.chance(0.5) ? [dice.pick(lengths)] : [dice.int(1, 5), dice.pick(lengths)]),
  );
});

test('random expressions around the tile size agree likewise', () => {
  forManySeeds(25, (dice) => {
    const length = dice.pick([2048, 4096, 8192, 16384]) + dice.int(-1, 1);
    checkRandomExpression(dice, dice.chance(0.5) ? [length] : [Math.ceil(length / 127), 127]);
  });
});

test.each(['f32', 'f64'])('transposed operands and targets of %s agree, also where lanes go to the host', (dtype) => {
  forManySeeds(6, (dice) => {
    const shape = [dice.pick(lengths), dice.pick(lengths)];
    const [a, b] = [0, 1].map(() => randomArray(dice, shape, dtype).eval());
    const expected = a.sin().mul(b).eval();
    const turned = a.transpose().sin().mul(b.transpose());
    expect(firstDifference(expectAgreement(turned, `${shape}`).transpose(), expected)).toBeUndefined();
    const target = zeros(shape.toReversed(), dtype).transpose();
    expect(firstDifference(target.assign(a.sin().mul(b)), expected)).toBeUndefined();
  });
});

test.each(['u8', 'i16', 'f32', 'f64'])('a long sum of neighbours of %s is the same on every device', (dtype) => {
  forManySeeds(4, (dice) => {
    const x = randomArray(dice, [dice.int(1, 9), dice.pick(lengths)], dtype);
    const offsets = Array.from({ length: dice.int(20, 60) }, (_, k) => [dice.int(-2, 2), (k >> 1) - 10]);
    const sum = (at) => offsets.reduce((total, offset) => total.add(at(...offset)), at(0, 0));
    expectAgreement(stencil(x, sum), `${x.shape}`);
  });
});
