/* The two buffers between which passes go. */
import { explain, Workspace, zeros, type Float, type NdArray } from '../array/index.js';
import { sizeOf, type Shape } from '../core/view.js';
import { bytesOf } from './plan.js';
import type { StoredSplit } from './split.js';

/** Planes that are a power of two apart would fight for the same cache sets. */
const planeGap = 144;

/** The complex numbers in each of the buffers that plans share. Pages that no plan reaches take no memory. */
const sharedSize = 2 ** 17;

/** From here on, what WebAssembly saves in a workspace outweighs that `kernel` cannot replay statements there. */
const worthWorkspace = 2 ** 13;

const shared = new Map<string, NdArray<Float>>();

export interface Buffers {
  /** The memory that only these hold. */
  readonly bytes: number;
  /** The start of buffer 0 or 1. */
  view(which: number, shape: Shape): StoredSplit;
}

function sharedPlanes(dtype: Float, inWorkspace: boolean): NdArray<Float> {
  const [key, shape] = [`${dtype} ${inWorkspace}`, [4, sharedSize + planeGap]];
  const planes =
    shared.get(key) ??
    (inWorkspace ? new Workspace(bytesOf(2 * shape[1], dtype)).zeros(shape, dtype) : zeros(shape, dtype));
  shared.set(key, planes);
  return planes;
}

export function buffersOf(size: number, dtype: Float): Buffers {
  const isShared = size <= sharedSize;
  const planes = isShared
    ? sharedPlanes(dtype, size >= worthWorkspace && explain(zeros([1]).neg()).target === 'wasm')
    : zeros([4, size + planeGap], dtype);
  const part = (plane: number, shape: Shape): NdArray<Float> =>
    planes
      .pick(0, plane)
      .sliceAlong(0, `:${sizeOf(shape)}`)
      .reshape([...shape]);
  return {
    bytes: isShared ? 0 : bytesOf(2 * size, dtype),
    view: (which, shape) => ({ re: part(2 * which, shape), im: part(2 * which + 1, shape) }),
  };
}
