import { OutOfMemoryError } from '../../core/errors.js';
import { scalarInfo, scalarTypes, type Cells, type ScalarType } from '../../core/scalar.js';

/**
 * One memory, with scratch space at its start. It never grows: that would detach a buffer, after which V8 checks every
 * typed array of the process at every access.
 */
export class Arena {
  readonly cells: Readonly<Record<ScalarType, Cells>>;
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  /** A run is using the scratch space. */
  busy = false;

  /** A workspace keeps its arrays after its first `scratchBytes`. */
  constructor(
    buffer: ArrayBufferLike,
    readonly scratchBytes = buffer.byteLength,
    start = 0,
  ) {
    const views = scalarTypes.map((type) => [type, new scalarInfo[type].Cells(buffer, start)]);
    this.cells = Object.fromEntries(views) as Record<ScalarType, Cells>;
    this.words = new Int32Array(buffer, start);
    this.bytes = new Uint8Array(buffer, start);
  }
}

export const page = 65536;

export function reserve<T>(bytes: number, make: (pages: number) => T): T {
  try {
    return make(Math.ceil(bytes / page));
  } catch (cause) {
    throw new OutOfMemoryError(`cannot reserve ${bytes} bytes`, { cause });
  }
}

const firstBytes = 2 ** 20;
export const keptBytes = 32 * 2 ** 20;
const mostKept = 4;

/** Scratch memory for ordinary arrays. One is enough, unless a run starts while another has not ended. */
export class ArenaPool<A extends Arena> {
  /** While this stays the same, scratch memory holds what was left in it. */
  static timesBorrowed = 0;
  readonly #kept: A[] = [];
  readonly #make: (bytes: number) => A;

  constructor(make: (bytes: number) => A) {
    this.#make = make;
  }

  borrow(bytes: number): A {
    const kept = this.#kept;
    ArenaPool.timesBorrowed++;
    let free = 0;
    while (free < kept.length && kept[free].busy) free++;
    if (free < kept.length && bytes <= kept[free].scratchBytes) return kept[free];
    if (bytes > keptBytes || free === mostKept) return this.#make(bytes);
    // Pages cost nothing until they are touched, and each new arena has to instantiate its kernels again.
    return (kept[free] = this.#make(bytes <= firstBytes ? firstBytes : keptBytes));
  }
}
