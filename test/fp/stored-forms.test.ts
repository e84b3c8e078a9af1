// What users have stored must open in every later release. The fixtures never change: a new version adds files.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { array, fromText, random, tinyMatrix, tinyVector, toText, vec } from '../../src/index.js';
import { arrayCodec, BSplineFromJson, decode, matrixCodec, vectorCodec } from '../../src/fp/index.js';
import { seen } from './support.js';

const text = (name) => readFileSync(new URL(`../fixtures/forms/${name}`, import.meta.url), 'utf8');
const json = (name) => JSON.parse(text(name));

describe('version 1', () => {
  it.each([
    ['floats', arrayCodec(), array([NaN, -0, Infinity, 0.5], 'f32').reshape([2, 2])],
    ['wide', arrayCodec(), array([2n ** 64n - 1n], 'u64')],
    ['complex', arrayCodec(), array({ re: 1, im: -Infinity })],
    ['field', arrayCodec(), array([tinyVector([true, false], 'bool')])],
    ['tensors', arrayCodec(), array([tinyMatrix([[-128, 2]], 'i8'), tinyMatrix([[3, 4]], 'i8')])],
    ['vector', vectorCodec('f64'), vec(0.1, 2)],
    ['matrix', matrixCodec('u16'), tinyMatrix([[7], [65535]], 'u16')],
  ])('of the JSON of arrays holds the %s', (name, codec, value) => {
    const stored = json('tensors-v1.json')[name];
    expect(seen(codec.decode(stored).right)).toStrictEqual(seen(value));
    expect(codec.encode(value)).toStrictEqual(stored);
    expect(decode(codec)({ version: 2 }).left.message).toBe('version: expected version 1, not 2');
  });

  it('of the JSON of curves holds numbers and vectors', () => {
    const stored = json('curves-v1.json');
    const [numbers, vectors] = [stored.numbers, stored.vectors].map((each) => BSplineFromJson.decode(each).right);
    expect([2.5, 5].map((u) => numbers.at(u))).toEqual([2, 2.5]);
    expect(vectors.at(0.5).toArray()).toEqual([1, 1]);
    expect([numbers, vectors].map(BSplineFromJson.encode)).toStrictEqual([stored.numbers, stored.vectors]);
    const newer = { type: 'BSpline', version: 2 };
    expect(decode(BSplineFromJson)(newer).left.message).toBe('version: expected version 1, not 2');
  });

  it('of the text of arrays holds vectors of complex numbers', () => {
    const x = fromText(text('array-v1.txt'));
    expect([x.dtype.dtype, x.dtype.length, x.shape]).toEqual(['c64', 2, [2, 1]]);
    expect([...x.toTypedArray()]).toEqual([0.5, -0, NaN, 1, Infinity, -Infinity, 2, 3]);
    expect(toText(x)).toBe(text('array-v1.txt').replaceAll('\r', ''));
  });

  it("of a random state goes on as NumPy's RandomState(9) does after three normal samples", () => {
    const next = random(json('random-state-v1.json')).normal([3]).toArray();
    expect(next).toEqual(
      [-0.012882756745794295, -0.3783614642079181, -0.4811353628769039].map((value) => expect.closeTo(value, 12)),
    );
  });
});
