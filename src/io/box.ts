import { dot, sizeOf } from '../core/view.js';
import { copiesNatively } from './native-copy.js';

/** A rectangular part of an array. */
export interface Box {
  readonly start: readonly number[];
  readonly shape: readonly number[];
}

/** Elements in memory. Offset and strides count bytes. */
export interface Strided {
  readonly bytes: Uint8Array;
  readonly offset: number;
  readonly strides: readonly number[];
}

export const wholeBox = (shape: readonly number[]): Box => ({ start: shape.map(() => 0), shape });

export const rowMajor = (shape: readonly number[], itemBytes: number): number[] =>
  shape.map((_, axis) => sizeOf(shape.slice(axis + 1)) * itemBytes);

export const packed = (bytes: Uint8Array, shape: readonly number[], itemBytes: number): Strided => ({
  bytes,
  offset: 0,
  strides: rowMajor(shape, itemBytes),
});

/** The same elements, seen from `index`, which counts from `origin`. */
export const seenFrom = (view: Strided, index: readonly number[], origin?: readonly number[]): Strided => ({
  ...view,
  offset: view.offset + dot(index, view.strides) - (origin ? dot(origin, view.strides) : 0),
});

/** Every index in `box`, in row-major order. */
export function* indices({ start, shape }: Box): Generator<number[]> {
  const index = [...start];
  for (let left = sizeOf(shape); left > 0; left--) {
    yield [...index];
    for (let axis = shape.length - 1; axis >= 0 && ++index[axis] === start[axis] + shape[axis]; axis--) {
      index[axis] = start[axis];
    }
  }
}

/** The cells of a regular grid that `box` touches. */
export function cellsUnder(box: Box, cellShape: readonly number[]): Box {
  const start = box.start.map((position, axis) => Math.floor(position / cellShape[axis]));
  const shape = box.shape.map(
    (extent, axis) => extent && Math.ceil((box.start[axis] + extent) / cellShape[axis]) - start[axis],
  );
  return { start, shape };
}

export interface Overlap extends Box {
  /** The index of the cell in the grid. */
  readonly cell: readonly number[];
  /** Where the cell begins in the array. */
  readonly origin: readonly number[];
}

/** The parts into which a regular grid cuts `box`. */
export function* overlaps(box: Box, cellShape: readonly number[]): Generator<Overlap> {
  for (const cell of indices(cellsUnder(box, cellShape))) {
    const origin = cell.map((index, axis) => index * cellShape[axis]);
    const start = origin.map((position, axis) => Math.max(position, box.start[axis]));
    const shape = origin.map(
      (position, axis) => Math.min(position + cellShape[axis], box.start[axis] + box.shape[axis]) - start[axis],
    );
    yield { cell, origin, start, shape };
  }
}

/** The same part, counted from the start of its cell. */
export const withinCell = ({ start, shape, origin }: Overlap): Box => ({
  start: start.map((position, axis) => position - origin[axis]),
  shape,
});

/** Cuts `box` into parts of at most `maxItems` elements that follow each other in row-major order. */
export function* slabs(box: Box, maxItems: number): Generator<Box> {
  const cellShape = box.shape.map((_, axis) =>
    Math.max(1, Math.floor(maxItems / (sizeOf(box.shape.slice(axis + 1)) || 1))),
  );
  for (const { start, shape } of overlaps(wholeBox(box.shape), cellShape)) {
    yield { start: start.map((position, axis) => position + box.start[axis]), shape };
  }
}

/** In bytes: from here on, the cost of starting a copy no longer counts. */
const longRun = 2 ** 12;

function copyItems(from: DataView, to: DataView, i: number, j: number, loop: Loop, itemBytes: number): void {
  const { count, fromStep, toStep } = loop;
  if (itemBytes % 4 === 0) {
    for (let n = 0; n < count; n++, i += fromStep, j += toStep) {
      for (let k = 0; k < itemBytes; k += 4) to.setInt32(j + k, from.getInt32(i + k, true), true);
    }
  } else if (itemBytes === 2) {
    for (let n = 0; n < count; n++, i += fromStep, j += toStep) to.setInt16(j, from.getInt16(i, true), true);
  } else {
    for (let n = 0; n < count; n++, i += fromStep, j += toStep) {
      for (let k = 0; k < itemBytes; k++) to.setInt8(j + k, from.getInt8(i + k));
    }
  }
}

interface Loop {
  readonly count: number;
  readonly fromStep: number;
  readonly toStep: number;
}

/** Copies `shape` elements between any two layouts. */
export function copyBox(from: Strided, to: Strided, shape: readonly number[], itemBytes: number): void {
  if (shape.includes(0)) return;
  const loops: Loop[] = shape
    .map((count, axis) => ({ count, fromStep: from.strides[axis], toStep: to.strides[axis] }))
    .filter(({ count }) => count > 1);
  let run = itemBytes;
  while (loops.at(-1)?.fromStep === run && loops.at(-1)?.toStep === run) run *= loops.pop()!.count;
  const [counts, fromSteps, toSteps] = (['count', 'fromStep', 'toStep'] as const).map((key) =>
    loops.map((loop) => loop[key]),
  );
  if (run < longRun && copiesNatively({ ...from, strides: fromSteps }, { ...to, strides: toSteps }, counts, run))
    return;
  const inner = loops.pop() ?? { count: 1, fromStep: 0, toStep: 0 };
  // In a transposing copy, the next loop out should walk along the cache lines that the inner one has fetched.
  loops.sort((a, b) => b.fromStep - a.fromStep);
  const [source, target] = [from, to].map(({ bytes }) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length));
  // Quicker than `subarray`, which looks up the class and the buffer each time.
  const { buffer, byteOffset } = from.bytes;
  const runAt = (i: number): Uint8Array => new Uint8Array(buffer, byteOffset + i, run);
  const walk = (depth: number, i: number, j: number): void => {
    const { count, fromStep, toStep } = loops[depth] ?? inner;
    if (depth < loops.length) for (let n = 0; n < count; n++) walk(depth + 1, i + n * fromStep, j + n * toStep);
    else if (run < 96) copyItems(source, target, i, j, inner, run);
    else for (let n = 0; n < count; n++, i += fromStep, j += toStep) to.bytes.set(runAt(i), j);
  };
  walk(0, from.offset, to.offset);
}
