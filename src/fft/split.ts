/* Complex arrays as two real ones, which is what lets every vector load and store be contiguous. */
import { assignAll, fromStrided, zeros, type Complex, type Expr, type Float, type NdArray } from '../array/index.js';
import { range, type Shape } from '../core/view.js';

export type Part = Expr<Float>;

export interface Split<P extends Part = Part> {
  readonly re: P;
  readonly im: P;
}

export type StoredSplit = Split<NdArray<Float>>;

export const both = <From extends Part, To extends Part>(z: Split<From>, change: (part: From) => To): Split<To> => ({
  re: change(z.re),
  im: change(z.im),
});

export const plus = (a: Split, b: Split): Split => ({ re: a.re.add(b.re), im: a.im.add(b.im) });
export const minus = (a: Split, b: Split): Split => ({ re: a.re.sub(b.re), im: a.im.sub(b.im) });

/** `a + i·b`. */
export const plusTurned = (a: Split, b: Split): Split => ({ re: a.re.sub(b.im), im: a.im.add(b.re) });
/** `a - i·b`. */
export const minusTurned = (a: Split, b: Split): Split => ({ re: a.re.add(b.im), im: a.im.sub(b.re) });

export const times = (a: Split, b: Split): Split => ({
  re: a.re.mul(b.re).sub(a.im.mul(b.im)),
  im: a.re.mul(b.im).add(a.im.mul(b.re)),
});

export const scaled = (z: Split, factor: number): Split => (factor === 1 ? z : both(z, (part) => part.mul(factor)));

/** Exchanging the parts before and after a forward transform makes it the backward one. */
export const swapped = <P extends Part>({ re, im }: Split<P>): Split<P> => ({ re: im, im: re });

export const pairsOf = (target: StoredSplit, value: Split): [NdArray<Float>, Part][] => [
  [target.re, value.re],
  [target.im, value.im],
];

export const store = (target: StoredSplit, value: Split): void => assignAll(pairsOf(target, value));

/** A range along the first axis, in the words of `slice`. */
export function rows(z: StoredSplit, which: string): StoredSplit;
export function rows(z: Split, which: string): Split;
export function rows(z: Split, which: string): Split {
  return both(z, (part) => part.sliceAlong(0, which));
}

export const newSplit = (shape: Shape, dtype: Float): StoredSplit => ({
  re: zeros([...shape], dtype),
  im: zeros([...shape], dtype),
});

/** A real array as a complex one, which takes no memory for its zeros. */
export const withoutImaginary = (re: NdArray<Float>): StoredSplit => ({
  re,
  im: zeros([], re.dtype).broadcastTo([...re.shape]),
});

/** A table with `count` more axes of extent 1, so that it broadcasts over that many axes of lines. */
export const overLines = (table: StoredSplit, count: number): StoredSplit =>
  both(table, (part) => part.reshape([...part.shape, ...range(count).fill(1)]));

/** A view in which the components of real vectors or matrices are more axes. */
export const scalarsOf = (x: NdArray): NdArray<Float> =>
  (typeof x.dtype === 'string' ? x : fromStrided(x.toStrided())) as NdArray<Float>;

/** The same for the two parts of a complex array. */
export const partsOf = (x: NdArray): StoredSplit => ({
  re: scalarsOf(x.real()),
  im: scalarsOf((x as NdArray<Complex>).imag()),
});
