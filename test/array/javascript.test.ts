import { once } from 'node:events';
import { inspect } from 'node:util';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { dtypes } from '../../src/core/dtype.js';
import { arrayCodec } from '../../src/fp/index.js';
import * as nd from '../../src/index.js';

const sample = (dtype) =>
  nd
    .array([
      [1, 0, 1],
      [0, 1, 1],
    ])
    .cast(dtype)
    .eval();

test.each(dtypes)('JSON.stringify writes %s so that a codec reads it back', (dtype) => {
  const x = sample(dtype);
  expect(
    arrayCodec({ dtype })
      .decode(JSON.parse(JSON.stringify(x)))
      .right.toArray(),
  ).toEqual(x.toArray());
});

test('JSON.stringify keeps every digit of 64-bit integers', () => {
  const big = 2n ** 63n - 1n;
  const vector = nd.tinyVector([big], 'i64');
  const all = [nd.array([big]).add(0n), nd.array(big), vector, nd.array([vector]), nd.tinyMatrix([[big]], 'u64')];
  const text = String(big);
  expect(JSON.parse(JSON.stringify(all))).toEqual([[text], text, [text], [[text]], [[text]]]);
});

test('arrays go to a worker and back', async () => {
  const echo =
    "const { parentPort } = require('node:worker_threads'); parentPort.on('message', (m) => parentPort.postMessage(m));";
  const worker = new Worker(echo, { eval: true });
  const arrays = [
    ...dtypes.map(sample),
    sample('i16').transpose(),
    sample('f32').slice(1).add(1),
    sample('u8').pack(),
    nd.ones([2], nd.matrixOf('c64', 2, 3)),
    new nd.Workspace(1 << 16).copy(sample('f64')),
    nd.array(5),
    nd.zeros([0, 2]),
  ];
  try {
    for (const x of arrays) {
      const message = nd.toMessage(x);
      worker.postMessage(message, [message.data.buffer]);
      const back = nd.fromMessage((await once(worker, 'message'))[0]);
      expect(String(back)).toBe(String(x.eval()));
    }
  } finally {
    await worker.terminate();
  }
  expect(() => nd.fromMessage(structuredClone(sample('u8')))).toThrow('needs what toMessage gave');
});

test('an expression can be iterated', () => {
  const x = sample('f64').mul(2);
  expect([...x].map((row) => [...row])).toEqual([
    [2, 0, 2],
    [0, 2, 2],
  ]);
  expect([...x.filter((v) => v.gt(0))]).toEqual([2, 2, 2, 2]);
  expect(() => [...nd.array(1).neg()]).toThrow(nd.ShapeError);
});

test('console.log of an expression says how to see its values', () => {
  expect(inspect(sample('u8').not())).toMatch(/^Expr u8 \[2, 3\].*eval\(\)/);
});

test('plain lists are operands, and indices of take', () => {
  const x = sample('f32');
  expect(x.add([1, 2, 3]).toArray()).toEqual([
    [2, 2, 4],
    [1, 3, 4],
  ]);
  expect(x.mul([[2], [3]]).dtype).toBe('f64');
  expect(nd.where(x.pick(0, 0).gt(0), [1, 2, 3], 0).toArray()).toEqual([1, 0, 3]);
  expect(nd.zeros([2]).assign([4, 5]).toArray()).toEqual([4, 5]);
  expect(nd.take(x, [-1, 0], 1).toArray()).toEqual([
    [1, 1],
    [1, 0],
  ]);
  expect(nd.take(x, [], 0).shape).toEqual([0, 3]);
  expect(() => nd.take(x, [0.5], 0)).toThrow(nd.NdError);
  expect(() => x.add([[1], [2, 3]])).toThrow('ragged');
  expect(() => x.add(['1'])).toThrow(nd.NdError);
});
