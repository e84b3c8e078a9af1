/* What the engine needs of a device. Each is one folder: `x64`, `wasm` and `interpreter`. */
import type { Cells } from '../../core/scalar.js';
import type { Batch } from '../commands/commands.js';
import type { Bindings } from '../plan/job.js';
import type { Costs } from '../schedule/types.js';
import type { Arena } from './arena.js';
import type { Selection } from './host/selection.js';

export type Target = 'x64' | 'wasm' | 'interpreter';

/** What commands are run on. */
export interface Run {
  readonly bindings: Bindings;
  /** The calling thread's scratch memory. */
  readonly arena: Arena;
  selection: Selection | undefined;
}

/**
 * Runs the tasks of a batch from `first` up to `end`. False if it gave up, on a lane that needs JavaScript or an index
 * out of range: what it has written is then void.
 */
export type LoadedBatch = (run: Run, first: number, end: number) => boolean;

export interface Device {
  readonly target: Target;
  readonly costs: Costs;
  /** Its kernels reach every array where it lies, and its threads share them. Otherwise they see only their arena. */
  readonly addressesArrays: boolean;
  /** Scratch memory that no other run is using. */
  borrow(bytes: number): Arena;
  /** Makes a batch ready to run, any number of times. */
  load(batch: Batch, ports: readonly number[]): LoadedBatch;
}

export interface NativeDevice extends Device {
  /** Fresh memory costs far less in huge pages. Call it before `data` is touched. */
  adviseHugePages(data: Cells): void;
}

/** What a runtime offers beyond the web's. `#runtime` picks the module for Node or for a browser. */
export interface Runtime {
  readonly cores: number;
  environment(name: string): string | undefined;
  /** Memory with anything in it, where that is quicker to get than zeros. */
  readonly unclearedBuffer: ((bytes: number) => ArrayBufferLike) | undefined;
  /** The native device, or why there is none. */
  openNative(): NativeDevice | string;
}
