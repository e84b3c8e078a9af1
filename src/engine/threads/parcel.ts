/* What the calling thread and its workers send each other. */
import type { Cells, Raw, ScalarType } from '../../core/scalar.js';
import type { Box } from '../schedule/partition.js';
import type { Placed } from '../schedule/place.js';

export interface Task extends Box {
  /** Makes it a box of the sweep under this reducing stage, whose states are then the result. */
  readonly stage?: number;
  /** Makes it a slab of one tile. One that resumes must come right after the slab before it, on the same thread. */
  readonly slab?: 'starts' | 'resumes';
  /** The same slab as one that resumes, unless it is the first of its tile. */
  readonly resumed?: Task;
}

/** The states of a reduction, each in row-major order. */
export type States = readonly Cells[];

export type PortableTarget = 'wasm' | 'interpreter';

/** A task with copies of all that it reads, and room for all that it writes, in one buffer that changes hands. */
export interface Parcel {
  /** Equal for equal schedules. */
  readonly key: number;
  /** Left out where the worker's previous parcel had the same. */
  readonly placed: Placed | undefined;
  readonly task: Task;
  readonly target: PortableTarget;
  readonly parameters: Raw[];
  readonly buffer: ArrayBuffer;
  readonly arrays: readonly { readonly type: ScalarType; readonly offset: number }[];
}

export type Reply = 'ready' | { readonly buffer: ArrayBuffer; readonly states: States } | { readonly failure: string };
