/* Transforms along one axis of an array, block by block. */
import { fromStrided, type Float, type NdArray, type Strided, type TypedArrayOf } from '../array/index.js';
import { BoundedCache } from '../core/cache.js';
import { dot, nextIndex, range, type Shape } from '../core/view.js';
import type { Block } from './plan.js';
import { linesPerBlock, planOf } from './planner.js';
import { complexLength, halfToReal, realToHalf, type Transform } from './real.js';
import { scaled, store, type StoredSplit } from './split.js';

type Reals = NdArray<Float>;

/** Gives the part of an array that is in the current block. */
type Cut = (x: Reals) => Reals;

const keptBytes = 2 ** 27;
const kept = new BoundedCache<string, Transform<never, never>>(keptBytes);

function transformOf<From, To>(
  kind: string,
  block: Block,
  make: (block: Block) => Transform<From, To>,
): Transform<From, To> {
  const key = `${kind} ${block.dtype} ${block.n} ${block.lines} ${block.lineByLine}`;
  // The key starts with the kind, which stands for `make`.
  const found = kept.get(key) as Transform<From, To> | undefined;
  if (found) return found;
  const made = make(block);
  if (made.bytes <= keptBytes) kept.set(key, made, made.bytes);
  return made;
}

/** The extents of a box of at most `most` lines, which is whole along the last axes first. */
function boxOf(extents: Shape, most: number): number[] {
  const box = [...extents];
  for (let axis = box.length - 1, left = most; axis >= 0; left = Math.floor(left / box[axis--]))
    if (box[axis] > left) box[axis] = left > 8 ? left - (left % 8) : left;
  return box;
}

function eachBlock<From, To>(
  kind: string,
  make: (block: Block) => Transform<From, To>,
  { shape, dtype }: Reals,
  axis: number,
  complexN: number,
  visit: (transform: Transform<From, To>, cut: Cut) => void,
): void {
  if (shape.includes(0)) return;
  const others = range(shape.length).filter((other) => other !== axis && shape[other] > 1);
  const extents = others.map((other) => shape[other]);
  const lineByLine = others.every((other) => other < axis);
  const box = boxOf(extents, linesPerBlock(complexN, !lineByLine));
  const counts = extents.map((extent, k) => Math.ceil(extent / box[k]));
  const spanned = range(box.length).filter((k) => box[k] > 1);
  // A plan that is too large for the cache must still serve all blocks.
  const transforms = new Map<string, Transform<From, To>>();
  const layouts = new Map<Reals, Strided<TypedArrayOf<Float>>>();
  const index = counts.map(() => 0);
  do {
    const corner = index.map((place, k) => place * box[k]);
    const lines = spanned.map((k) => Math.min(box[k], extents[k] - corner[k]));
    const transform =
      transforms.get(`${lines}`) ?? transformOf(kind, { n: shape[axis], lines, dtype, lineByLine }, make);
    transforms.set(`${lines}`, transform);
    visit(transform, (x) => {
      if (x.rank === 1) return x;
      const layout = layouts.get(x) ?? x.toStrided();
      layouts.set(x, layout);
      const { data, stride, offset = 0 } = layout;
      const steps = others.map((other) => stride[other]);
      return fromStrided({
        data,
        shape: [x.shape[axis], ...lines],
        stride: [stride[axis], ...spanned.map((k) => steps[k])],
        offset: offset + dot(corner, steps),
      });
    });
  } while (nextIndex(index, counts));
}

const cutBoth = (z: StoredSplit, cut: Cut): StoredSplit => ({ re: cut(z.re), im: cut(z.im) });

function complexToComplex(block: Block): Transform<StoredSplit, StoredSplit> {
  const plan = planOf(block);
  return { bytes: plan.bytes, run: (source, target, scale) => store(target, scaled(plan.run(source), scale)) };
}

/** The forward transform. The target may be the source. */
export function complexAlong(source: StoredSplit, target: StoredSplit, axis: number, scale: number): void {
  eachBlock('complex', complexToComplex, source.re, axis, source.re.shape[axis], (transform, cut) =>
    transform.run(cutBoth(source, cut), cutBoth(target, cut), scale),
  );
}

/** The first half of the forward transform. */
export function realToHalfAlong(source: Reals, target: StoredSplit, axis: number, scale: number): void {
  eachBlock('real', realToHalf, source, axis, complexLength(source.shape[axis]), (transform, cut) =>
    transform.run(cut(source), cutBoth(target, cut), scale),
  );
}

/** The backward transform of a spectrum whose second half mirrors the given one. */
export function halfToRealAlong(source: StoredSplit, target: Reals, axis: number, scale: number): void {
  eachBlock('half', halfToReal, target, axis, complexLength(target.shape[axis]), (transform, cut) =>
    transform.run(cutBoth(source, cut), cut(target), scale),
  );
}
