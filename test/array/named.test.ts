import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as t from 'io-ts';
import { afterAll, expect, test } from 'vitest';
import { openStored } from '../../src/blocks/index.js';
import { arrayCodec, decode, narrow } from '../../src/fp/index.js';
import * as nd from '../../src/index.js';
import { readImage, writeImage } from '../../src/io/index.js';

const folder = mkdtempSync(join(tmpdir(), 'ndfuse-named-'));
afterAll(() => rmSync(folder, { recursive: true }));
const x = nd.zeros([4, 3]);

test('a name changes nothing at run time', () => {
  expect(nd.dim('n', 4)).toBe(4);
  expect(nd.named(x, ['n', 'p'])).toBe(x);
  expect(nd.named(x, [null, 3])).toBe(x);
  expect(nd.withShape(x, nd.vec(4, 3))).toBe(x);
  expect(
    nd.named(
      nd.arange(5).filter((v) => v.gt(1)),
      ['k'],
    ).shape,
  ).toEqual([3]);
});

test.each([
  [() => nd.dim('n', 2.5), nd.ShapeError, 'n cannot be 2.5'],
  [() => nd.dim('n', -1), nd.ShapeError, 'n cannot be -1'],
  [() => nd.dim(3, 'n'), nd.ArgumentError, 'the name of an extent'],
  [() => nd.named(x, ['n']), nd.ShapeError, 'expected shape [n], not [4, 3]'],
  [() => nd.named(x, ['n', 2]), nd.ShapeError, 'expected shape [n, 2], not [4, 3]'],
  [() => nd.named(x, ['n', 'n']), nd.ShapeError, 'n is both 4 and 3'],
  [() => nd.named(x, 'np'), nd.ArgumentError, 'expected a list of names'],
  [() => nd.named([1], ['n']), nd.ArgumentError, 'named needs an array'],
  [() => nd.withShape(x, [3, 4]), nd.ShapeError, 'expected shape [3, 4], not [4, 3]'],
  [
    () => nd.named(nd.zeros([2]), ['n']).add(nd.named(nd.zeros([3]), ['n'])),
    nd.ShapeError,
    'cannot broadcast [2] with [3]',
  ],
])('refuses %s', (call, type, words) => {
  expect(call).toThrow(type);
  expect(call).toThrow(words);
});

test.each([readImage, openStored])('a file is checked against names (%#)', async (read) => {
  const path = join(folder, 'x.npy');
  await writeImage(path, x);
  expect((await read(path, { shape: ['n', 3] })).data.shape).toEqual([4, 3]);
  expect((await read(path, { shape: ['n', 'n'], region: [[0, 3]] })).data.shape).toEqual([3, 3]);
  await expect(read(path, { shape: ['n', 'n'] })).rejects.toThrow('n is both 4 and 3');
  await expect(read(path, { shape: ['n'] })).rejects.toThrow('expected rank 1');
});

const line = arrayCodec({ shape: ['n'] });

test('a name has one value in all that a codec decodes at once', () => {
  const data = t.type({ x: arrayCodec({ shape: ['n', 'p'] }), more: t.array(line) });
  expect(data.decode({ x: [[1], [2]], more: [[1, 2], nd.zeros([2])] })._tag).toBe('Right');
  expect(data.decode({ x: [[1]], more: [[1]] })._tag).toBe('Right');
  expect(decode(data)({ x: [[1], [2]], more: [[1, 2], [3]] }).left.message).toContain('n is both 2 and 1');
  expect(arrayCodec({ shape: ['n', 'n'] }).is(x)).toBe(false);
  expect(arrayCodec({ shape: ['n', 'p'] }).decode([]).right.shape).toEqual([0, 0]);
  expect(narrow({ shape: ['n', 'n'] })(x).left.message).toContain('n is both 4 and 3');
});

test('a member of a union that is refused binds no name', () => {
  const first = t.union([t.type({ v: line, n: t.number }), t.type({ v: t.unknown })]);
  const data = t.type({ first, second: line });
  expect(data.decode({ first: { v: [1] }, second: [1, 2] })._tag).toBe('Right');
  expect(data.decode({ first: { v: [1], n: 1 }, second: [1, 2] })._tag).toBe('Left');
});
