/*
 * Everything that a run does, as plain data. An address is a buffer and an offset in bytes. Buffer 0 is the scratch
 * memory of the thread that runs the command, buffers 1 and 2 that of the calling thread, and the rest are ports
 * onto arrays.
 */
import type { Raw, ScalarType } from '../../core/scalar.js';
import type { Shape } from '../../core/view.js';
import type { ScalarSource } from '../plan/types.js';
import type { Loop } from './kernel.js';

export const ownScratch = 0;
export const sharedScratch = 1;
/** The shared scratch again, for a task to shift to its own row of a reduction's states. */
export const stateRow = 2;
export const firstPort = 3;

/** The array of a port that only counts: its "addresses" are the values of an index. */
export const noArray = -1;

/** Three nested loops. */
export interface Nest {
  readonly loop: Loop;
  readonly planes: number;
  readonly rows: number;
  readonly count: number;
  /** For each stream in turn: its steps per plane, row and element. */
  readonly steps: readonly number[];
}

/** Runs a kernel. `buffers` and `offsets` are by stream; `scalars` is an offset in the shared scratch. */
export interface Launch {
  readonly kind: 'launch';
  readonly nest: Nest;
  readonly buffers: readonly number[];
  readonly offsets: readonly number[];
  readonly scalars: number;
}

/** A box in memory, with strides in bytes. */
export interface Region {
  readonly type: ScalarType;
  readonly buffer: number;
  readonly offset: number;
  readonly strides: readonly number[];
}

/** Strides are in elements. Commands share equal layouts. */
export interface CopyLayout {
  readonly extents: Shape;
  readonly arrayStrides: readonly number[];
  readonly scratchStrides: readonly number[];
}

/** Between an array and scratch memory, for a device that cannot address the array. */
export interface CopyCommand {
  readonly kind: 'copy';
  readonly direction: 'in' | 'out';
  readonly type: ScalarType;
  readonly layout: CopyLayout;
  readonly buffer: number;
  readonly offset: number;
  readonly scratch: number;
}

/** To a lower address within scratch memory. The two may overlap. */
export interface Move {
  readonly kind: 'move';
  readonly from: number;
  readonly to: number;
  readonly bytes: number;
}

export interface Fill {
  readonly kind: 'fill';
  readonly type: ScalarType;
  readonly value: Raw;
  readonly scratch: number;
  readonly count: number;
}

/** A box that is walked in rows along `inner`, which is -1 for a single element. */
export interface Rows {
  readonly extents: Shape;
  readonly inner: number;
}

/** Along the innermost axis that is not short, or else any that has a length. */
export function inRows(extents: Shape, order: readonly number[]): Rows {
  const inner = order.findLast((axis) => extents[axis] >= 8) ?? order.findLast((axis) => extents[axis] > 1) ?? -1;
  return { extents, inner };
}

/** Reads `source`, moved by each index times its stride. An index must lie within plus or minus its length. */
export interface Gather extends Rows {
  readonly kind: 'gather';
  readonly source: Region;
  readonly indices: readonly Region[];
  readonly strides: readonly number[];
  readonly lengths: Shape;
  readonly target: Region;
}

/** Adds the values that `mask` selects to the run's selection. `from` is where the box lies in the sweep. */
export interface Compact {
  readonly kind: 'compact';
  readonly from: readonly number[];
  readonly extents: Shape;
  readonly components: readonly Region[];
  readonly mask: Region;
}

/** Calls a user's function for each element. */
export interface Call extends Rows {
  readonly kind: 'call';
  readonly slot: number;
  readonly operands: readonly Region[];
  readonly target: Region;
}

/** Calls an extern on a box. `axes` gives the axis of the box for each of the extern's, or -1 where it has no reach. */
export interface ExternCall {
  readonly kind: 'extern';
  readonly slot: number;
  readonly extents: Shape;
  readonly axes: readonly number[];
  readonly start: readonly number[];
  readonly whole: Shape;
  /** At the first position of the box, with the reach around it. */
  readonly samples: Region;
  readonly target: Region;
}

/** These need the calling thread. */
export type HostCommand = Compact | Call | ExternCall;
export type Command = Launch | CopyCommand | Move | Fill | Gather | HostCommand;

/** Commands that run in order, on one thread. */
export type Script = readonly Command[];

/** A script, repeated at another place: `shifts` are added to the addresses, by buffer. Missing ones are 0. */
export interface Task {
  readonly script: Script;
  readonly shifts: readonly number[];
}

/** A batch starts when the one before has ended. */
export interface Batch {
  readonly tasks: readonly Task[];
  /** How many threads may share its tasks, which then run in any order. */
  readonly threads: number;
  /** It takes little longer than waking a thread does. */
  readonly isBrief?: boolean;
  /** Its part of the sweep's work, from 0 to 1. */
  readonly share: number;
}

/** A scalar that is written to the shared scratch before the first command. */
export interface ScalarPlace {
  readonly source: ScalarSource;
  readonly type: ScalarType;
  readonly offset: number;
}

/** The commands of one sweep. */
export interface SweepCommands {
  /** By buffer: the bound array. */
  readonly ports: readonly number[];
  readonly scalars: readonly ScalarPlace[];
  readonly scratchBytes: number;
  /** They are made on demand, since those of a huge sweep would not fit in memory together. */
  batches(): Iterable<Batch>;
}
