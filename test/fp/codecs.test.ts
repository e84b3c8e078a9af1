import fc from 'fast-check';
import * as t from 'io-ts';
import { PathReporter } from 'io-ts/lib/PathReporter.js';
import { describe, expect, it } from 'vitest';
import { array, matrixOf, NdError, tinyMatrix, vec, vectorOf, zeros } from '../../src/index.js';
import { arrayCodec, decode, DecodeError, matrixCodec, vectorCodec } from '../../src/fp/index.js';
import { anyArrays, arrays, dtypes, holds, seen, values } from './support.js';

const viaJson = (codec, x) => codec.decode(JSON.parse(JSON.stringify(codec.encode(x)))).right;
const stored = (changes) => ({ version: 1, kind: 'array', dtype: 'u8', shape: [2], data: [1, 2], ...changes });
const refusal = (codec, input) => decode(codec)(input).left;

describe('a round trip through JSON', () => {
  it('keeps any array: every dtype and element, empty shapes and rank 0', () => {
    holds(
      fc.property(anyArrays, (x) => void expect(seen(viaJson(arrayCodec(), x))).toStrictEqual(seen(x))),
      300,
    );
  });

  it.each(dtypes)('keeps the extreme values of %s in views, vectors and matrices', (dtype) => {
    const cases = [
      [arrayCodec({ dtype, rank: 2 }), arrays(dtype, [4, 5]).map((x) => x.slice('::-1', '1::2'))],
      [vectorCodec(dtype, 3), values(vectorOf(dtype, 3))],
      [matrixCodec(dtype, 2, 3), values(matrixOf(dtype, 2, 3))],
    ];
    for (const [codec, members] of cases)
      holds(
        fc.property(members, (x) => void expect(seen(viaJson(codec, x))).toStrictEqual(seen(x))),
        10,
      );
  });

  it('keeps empty vectors and matrices', () => {
    expect(viaJson(vectorCodec('f64'), vec()).length).toBe(0);
    for (const x of [tinyMatrix([[], []]), tinyMatrix([[], []]).transpose()])
      expect(seen(viaJson(matrixCodec('f64'), x))).toStrictEqual(seen(x));
  });
});

it('narrows a value in memory without a copy', () => {
  const [codec, x] = [arrayCodec({ dtype: 'u8', shape: [null, 3] }), zeros([5, 3], 'u8')];
  expect(codec.decode(x).right).toBe(x);
  expect([x, zeros([5, 3]), zeros([3], 'u8'), x.square(), null].map(codec.is)).toEqual([
    true,
    false,
    false,
    false,
    false,
  ]);
  expect([vec(1, 2), vec(1), [1, 2]].map(vectorCodec('f64', 2).is)).toEqual([true, false, false]);
  expect(refusal(codec, zeros([5, 4], 'u8')).message).toBe('shape: expected shape [?, 3], not [5, 4]');
  expect(refusal(codec, x.square()).message).toBe('expected an array, not an expression');
});

it('reads nested lists in the dtype that is demanded', () => {
  const read = (demand, lists) => seen(arrayCodec(demand).decode(lists).right);
  expect(read({}, [[1, 'NaN']])).toStrictEqual(seen(array([[1, NaN]])));
  expect(read({ dtype: 'i64' }, [1, '-2'])).toStrictEqual(seen(array([1n, -2n])));
  expect(read({ dtype: vectorOf('f64', 2), rank: 1 }, [[1, 2]])).toStrictEqual(seen(array([vec(1, 2)])));
  expect(read({ dtype: vectorOf('f64', 2) }, [])).toStrictEqual(seen(zeros([0], vectorOf('f64', 2))));
  expect(read({ dtype: 'u8', shape: [null, 3] }, [])).toStrictEqual(seen(zeros([0, 3], 'u8')));
  expect(
    matrixCodec('i8', 1, 2)
      .decode([[1, 2]])
      .right.toArray(),
  ).toEqual([[1, 2]]);
});

describe('a failure', () => {
  it.each([
    [stored({ version: 2 }), 'version: expected version 1, not 2'],
    [stored({ kind: 'vector' }), 'kind: expected "array", not "vector"'],
    [stored({ dtype: 'float32' }), 'dtype: expected a dtype, not "float32"'],
    [stored({ shape: [2, -1] }), 'shape.1: expected an extent from 0 to 4294967296, not -1'],
    [stored({ shape: [3] }), 'data: expected a list of 3 for shape [3], not a list of 2'],
    [stored({ data: [1, 256] }), 'data.1: expected a whole number from 0 to 255, not 256'],
    [stored({ data: [0.5, 1] }), 'data.0: expected a whole number from 0 to 255, not 0.5'],
    [stored({ dtype: 'bool' }), 'data.0: expected true or false, not 1'],
    [stored({ dtype: 'f64', data: [1, null] }), 'data.1: expected a number that fits f64'],
    [stored({ dtype: 'f32', data: [1e39, 1] }), 'data.0: expected a number that fits f32'],
    [stored({ dtype: 'i64', data: [2 ** 53, 1] }), 'data.0: expected a whole number'],
    [stored({ dtype: 'u64', data: ['1', '18446744073709551616'] }), 'data.1: expected a whole number'],
    [stored({ dtype: 'c64', data: [{ re: 1, im: 2 }, { re: 1 }] }), 'data.1: expected { re, im }'],
    [stored({ components: [0], data: [] }), 'components: an array cannot hold empty elements'],
    [[[1, 2], [3]], '1: expected a list of 2, not a list of 1'],
    [
      [
        [1, 2],
        [3, [4]],
      ],
      '1.1: expected a number',
    ],
  ])('names its place: %#', (input, message) => {
    const error = refusal(arrayCodec(), input);
    expect(error.message.slice(0, message.length)).toBe(message);
    expect(error.path).toEqual(message.split(':')[0].split('.'));
  });

  it('says how the data differs from the demand, and never casts', () => {
    expect(refusal(arrayCodec({ dtype: 'u16' }), stored()).message).toBe('dtype: expected dtype u16, not u8');
    expect(refusal(arrayCodec({ rank: 2 }), stored()).message).toBe('shape: expected rank 2, not 1');
    expect(refusal(vectorCodec('f64', 3), [1, 2]).message).toBe('expected shape [3], not [2]');
  });

  it('has its whole path inside other codecs, with PathReporter too', () => {
    const Job = t.type({ masks: t.array(t.union([t.null, arrayCodec()])), name: t.string });
    const input = { name: 'a', masks: [null, stored({ data: [1, -1] })] };
    const message = 'masks.1.data.1: expected a whole number from 0 to 255, not -1';
    expect(refusal(Job, input)).toMatchObject({ name: 'DecodeError', message, path: ['masks', '1', 'data', '1'] });
    expect(refusal(Job, input)).toBeInstanceOf(NdError);
    expect(PathReporter.report(Job.decode(input))).toContain(message);
    expect(refusal(Job, { masks: [], name: 1n }).message).toBe('name: expected string, not 1n');
  });

  it('is a value, whatever the input', () => {
    const anything = fc.anything({
      withBigInt: true,
      withTypedArray: true,
      withNullPrototype: true,
      withSparseArray: true,
    });
    const field = fc.constantFrom('version', 'kind', 'dtype', 'components', 'shape', 'data');
    const inputs = fc.oneof(
      anything,
      fc.tuple(field, anything).map(([key, value]) => stored({ [key]: value })),
    );
    for (const codec of [arrayCodec(), vectorCodec('u8'), matrixCodec('f64')]) {
      const decoded = decode(codec);
      holds(
        fc.property(inputs, (input) => decoded(input).left instanceof DecodeError || codec.is(decoded(input).right)),
        500,
      );
    }
  });

  it('comes before any memory is taken for a size that the data does not bear out', () => {
    const row = new Array(20_000).fill(0);
    const cyclic = [];
    cyclic.push(cyclic);
    const before = process.memoryUsage().arrayBuffers;
    expect(refusal(arrayCodec(), stored({ shape: [2 ** 15, 2 ** 15] })).path).toEqual(['data']);
    expect(refusal(arrayCodec(), [row, ...row.map(() => [])]).path).toEqual(['1']);
    expect(process.memoryUsage().arrayBuffers - before).toBeLessThan(2 ** 20);
    expect(refusal(arrayCodec(), stored({ shape: new Array(17).fill(1) })).path).toEqual(['shape']);
    expect(refusal(arrayCodec(), stored({ components: [2 ** 20] })).path).toEqual(['components']);
    expect(refusal(arrayCodec(), cyclic).message).toMatch(/beyond the limit/);
    expect(refusal(matrixCodec('u8'), stored({ kind: 'matrix', shape: [2 ** 31, 0], data: [] })).path).toEqual([
      'shape',
    ]);
  });
});

it('refuses a demand that makes no sense when the codec is made', () => {
  for (const demand of [
    { dtype: 'float' },
    { rank: -1 },
    { rank: 1, shape: [2, 3] },
    { shape: [0.5] },
    { shap: [] },
    'f32',
  ])
    expect(() => arrayCodec(demand)).toThrow(NdError);
  expect(() => vectorCodec()).toThrow(NdError);
  expect(() => matrixCodec(vectorOf('f32', 2))).toThrow(NdError);
});
