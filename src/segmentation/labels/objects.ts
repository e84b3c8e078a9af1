/* Labels as any program writes them, and where each object's voxels are. */
import { ArgumentError, hasDType, type Expr, type Real } from '../../array/index.js';
import { describe } from '../../core/errors.js';
import { checkReal } from './input.js';
import { renumber } from './renumber.js';

/**
 * Which value of a label array is no object.
 *
 * @category Labels
 */
export interface BackgroundOptions {
  /** By default 0 and all negative values are background. With -1, say, that alone is, and 0 is an object. */
  readonly background?: number | bigint | undefined;
}

/**
 * Which object a result is about.
 *
 * @category Labels
 */
export interface Labelled {
  /** Its value in the label array. */
  readonly label: number;
  /** Only where `label` is rounded, which is beyond 2^53. */
  readonly exactLabel?: bigint;
}

/** The objects numbered from 1 in the order of their labels, on a background of 0. `ids` may be the caller's memory. */
export interface Objects {
  readonly ids: Uint32Array;
  /** Entry `id - 1` is the label of that object. */
  readonly labels: readonly (number | bigint)[];
}

export const labelled = (label: number | bigint): Labelled =>
  Number.isSafeInteger(Number(label)) ? { label: Number(label) } : { label: Number(label), exactLabel: BigInt(label) };

function numberAnyValues(values: ArrayLike<number | bigint>, isObject: (value: number | bigint) => boolean): Objects {
  const idOf = new Map<number | bigint, number>();
  for (let i = 0; i < values.length; i++) if (values[i] !== values[i - 1]) idOf.set(values[i], 0);
  const labels = [...idOf.keys()].filter(isObject).sort((a, b) => (a < b ? -1 : 1));
  labels.forEach((label, index) => idOf.set(label, index + 1));
  const ids = new Uint32Array(values.length);
  for (let i = 0; i < ids.length; i++) ids[i] = values[i] === values[i - 1] ? ids[i - 1] : (idOf.get(values[i]) ?? 0);
  return { ids, labels };
}

export function objectsOf(given: Expr<Real>, { background }: BackgroundOptions = {}, name = 'the labels'): Objects {
  checkReal(given, name);
  if (background !== undefined && typeof background !== 'bigint' && !Number.isInteger(background))
    throw new ArgumentError(`the background must be a whole number, not ${describe(background)}`);
  if (background === undefined && hasDType(given, 'bool', 'u8', 'u16', 'u32')) return numberSmallValues(given);
  const x = given.eval();
  if (hasDType(x, 'f32', 'f64') && x.sub(x.floor()).ne(0).any())
    throw new ArgumentError(`${name} must be whole numbers`);
  if (background === undefined && !x.gt(2 ** 32 - 1).any()) return numberSmallValues(x.maximum(0n));
  const none = background === undefined ? undefined : BigInt(background);
  return numberAnyValues(x.toTypedArray(), (value) => (none === undefined ? value > 0 : BigInt(value) !== none));
}

function numberSmallValues(x: Expr<Real>): Objects {
  const { ids, originals } = renumber(hasDType(x, 'u32') ? x.toTypedArray() : x.cast('u32').toTypedArray());
  return { ids, labels: originals.slice(1) };
}

/** The stretches of one object along the last axis, in row-major order, as flat indices. */
export interface ObjectRuns {
  readonly starts: Int32Array;
  readonly stops: Int32Array;
}

function eachRun(ids: Uint32Array, width: number, visit: (id: number, start: number, stop: number) => void): void {
  for (let end = width, i = 0; i < ids.length; end += width) {
    while (i < end) {
      const [id, start] = [ids[i], i++];
      while (i < end && ids[i] === id) i++;
      if (id !== 0) visit(id, start, i);
    }
  }
}

/** Sorts the runs of a grid by object, and gives a way to get those of each id. */
export function runsByObject({ ids, labels }: Objects, width: number): (id: number) => ObjectRuns {
  const ends = new Int32Array(labels.length + 2);
  eachRun(ids, width, (id) => ends[id + 1]++);
  for (let id = 1; id < ends.length; id++) ends[id] += ends[id - 1];
  const [starts, stops] = [0, 1].map(() => new Int32Array(ends[labels.length + 1]));
  eachRun(ids, width, (id, start, stop) => {
    starts[ends[id]] = start;
    stops[ends[id]++] = stop;
  });
  return (id) => ({ starts: starts.subarray(ends[id - 1], ends[id]), stops: stops.subarray(ends[id - 1], ends[id]) });
}
