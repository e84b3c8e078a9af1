import { afterEach, describe, expect, it, vi } from 'vitest';
import * as nd from '../../src/index.js';
import { dtypes } from '../support/close.js';

const { array, fromImageData, fromText, toImageData, toText, zeros } = nd;

/** Random bit patterns, which reach every magnitude. */
function noise(shape, dtype) {
  const x = zeros(shape, dtype);
  const bytes = new Uint8Array(x.toTypedArray().buffer);
  bytes.set(
    nd
      .random(1)
      .integers([bytes.length], { high: dtype === 'bool' ? 2 : 256 })
      .toTypedArray(),
  );
  return x;
}

describe('text', () => {
  const elements = [...dtypes, nd.vectorOf('c64', 2), nd.matrixOf('i64', 2, 3)];

  it.each(elements.map((each) => [each]))('reads back exactly: %s', (dtype) => {
    for (const shape of [[], [0, 3], [3, 0], [4, 5, 20]]) {
      const x = noise(shape, dtype).transpose();
      const back = fromText(toText(x), { dtype, rank: shape.length });
      expect([back.shape, [...back.toTypedArray()]]).toEqual([x.shape, [...x.toTypedArray()]]);
    }
  });

  it('keeps its first version', () => {
    const text = 'ndfuse 1 f32 [2, 3]\n0.1 -0 NaN\nInfinity -Infinity 1e-45\nend\n';
    expect(toText(array([0.1, -0, NaN, Infinity, -Infinity, 1e-45], 'f32').reshape([2, 3]))).toBe(text);
    expect(toText(fromText(`\ufeff\r\n${text.replaceAll('\n', ' \r\n').replaceAll(' ', '\t')}`))).toBe(text);
  });

  it('notices a text that is cut anywhere', () => {
    const text = toText(array([1.25, 300])).trimEnd();
    for (let end = 0; end < text.length; end++) expect(() => fromText(text.slice(0, end))).toThrow(nd.NdError);
  });

  it.each([
    ['ndfuse 2 u8 [] 1 end', 'this text has version 2'],
    ['1 2 3', 'expected a text that starts like'],
    ['ndfuse 1 u8 [2]\n1\n256\nend', "line 3: expected value 2 of 2, of type u8, not '256'"],
    ['ndfuse 1 f64 [1]\n1,5\nend', "line 2: expected value 1 of 1, of type f64, not '1,5'"],
    ['ndfuse 1 f32 [1] 1e39 end', "not '1e39'"],
    ['ndfuse 1 f32 [1] 0x10 end', "not '0x10'"],
    ['ndfuse 1 u8 [1] 1 2 end', "expected 'end' after 1 values, not '2'"],
    ['ndfuse 1 u8 [1] 1 end 2', 'expected nothing more'],
    ['ndfuse 1 u8 [1,] end', 'is not a shape'],
    ['ndfuse 1 u8[1, 1, 1] [] 1 end', 'is not the size of a vector or matrix'],
    ['ndfuse 1 f64 [60000, 60000] end', 'the text is too short for 3600000000 values'],
  ])('refuses %j', (text, message) => expect(() => fromText(text)).toThrow(message));

  it('checks demands and its limit', () => {
    expect(() => fromText(toText(zeros([1])), { dtype: 'f32' })).toThrow('expected f32, not f64');
    expect(() => fromText(toText(zeros([1])), { rank: 2 })).toThrow('expected rank 2, not shape [1]');
    expect(() => toText(zeros([1]).broadcastTo([2 ** 25]))).toThrow(nd.LimitError);
  });
});

describe('ImageData', () => {
  afterEach(() => vi.unstubAllGlobals());

  it('shares its memory both ways', () => {
    const image = { data: new Uint8ClampedArray(24), width: 3, height: 2 };
    const x = fromImageData(image);
    x.set(1, 0, 3, 255);
    const row = toImageData(x.slice('1:'));
    row.data[0] = 7;
    expect([image.data[15], image.data[12], row.width, row.height]).toEqual([255, 7, 3, 1]);
  });

  it('copies strided and shared memory', () => {
    const x = nd.arange(8, 'u8').reshape([1, 2, 4]);
    expect([...toImageData(x.flip(1)).data]).toEqual([4, 5, 6, 7, 0, 1, 2, 3]);
    const shared = nd.wrap(new Uint8Array(new SharedArrayBuffer(4)), [1, 1, 4]);
    expect(toImageData(shared).data.buffer).toBeInstanceOf(ArrayBuffer);
  });

  it('uses the class where there is one', () => {
    const made = vi.fn();
    vi.stubGlobal('ImageData', made);
    expect(toImageData(zeros([2, 3, 4], 'u8'))).toBeInstanceOf(made);
    expect(made).toHaveBeenCalledWith(new Uint8ClampedArray(24), 3, 2);
  });

  it('refuses other shapes', () => {
    expect(() => toImageData(zeros([2, 2, 3], 'u8'))).toThrow('expected u8 [height, width, 4], not u8 [2, 2, 3]');
    expect(() => fromImageData({ data: new Uint8ClampedArray(5), width: 1, height: 1 })).toThrow(nd.ShapeError);
  });
});
