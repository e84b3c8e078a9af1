import { OutOfMemoryError } from '../core/errors.js';
import { scalarInfo, scalarTypes, type Cells, type ScalarType } from '../core/scalar.js';
import { BoundedCache } from './cache.js';
import { interpret } from './interpreter/loop.js';
import type { Loop } from './kernel.js';
import { compileLoop, instantiate, type CompiledLoop } from './wasm/compile.js';

export type Backend = 'wasm' | 'interpreter';

/** A loop as the kernel cache knows it. It is compiled when an arena first runs it. */
export interface CachedLoop {
  readonly loop: Loop;
  /** For unshared and for shared memory. */
  readonly modules: (CompiledLoop | undefined)[];
}

const loops = new BoundedCache<string, CachedLoop>(1024);

export function cachedLoop(kernelKey: string, loop: Loop): CachedLoop {
  const key = `${loop.mode} ${loop.inBands} ${loop.steps.join()} ${kernelKey}`;
  return loops.get(key) ?? loops.set(key, { loop, modules: [] }, 1 + key.length / 4096);
}

const page = 65536;

/**
 * One memory, with scratch space at its start, and the kernels that run on it. It never grows: that would detach a
 * buffer, after which V8 checks every typed array of the process at every access.
 */
export class Arena {
  readonly cells: Readonly<Record<ScalarType, Cells>>;
  readonly words: Int32Array;
  readonly bytes: Uint8Array;
  /** A sweep is using the scratch space. */
  busy = false;
  /** It is kept for later sweeps, and holds no user's array. */
  isPooled = false;
  readonly #memory: WebAssembly.Memory | undefined;
  readonly #instances = new WeakMap<CachedLoop, () => void>();

  /** With `fixed`, it is a workspace, and only its first `fixed.scratch` bytes are scratch. */
  constructor(
    backend: Backend,
    bytes: number,
    private readonly fixed?: { readonly scratch: number; readonly shared: boolean },
  ) {
    const initial = Math.ceil(bytes / page);
    const shared = fixed?.shared ?? false;
    let buffer: ArrayBufferLike;
    try {
      this.#memory = backend === 'wasm' ? new WebAssembly.Memory({ initial, maximum: initial, shared }) : undefined;
      buffer = this.#memory?.buffer ?? new (shared ? SharedArrayBuffer : ArrayBuffer)(initial * page);
    } catch (cause) {
      throw new OutOfMemoryError(`cannot reserve ${bytes} bytes`, { cause });
    }
    const views = scalarTypes.map((type) => [type, new scalarInfo[type].Cells(buffer)]);
    this.cells = Object.fromEntries(views) as Record<ScalarType, Cells>;
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
  }

  get runsWasm(): boolean {
    return this.#memory !== undefined;
  }

  hasRoomFor(scratchBytes: number): boolean {
    return scratchBytes <= (this.fixed?.scratch ?? this.bytes.length);
  }

  /** The loop as a function that reads its arguments from the start of this memory. */
  instanceOf(cached: CachedLoop): () => void {
    let instance = this.#instances.get(cached);
    if (!instance) {
      const shared = this.fixed?.shared ?? false;
      instance = this.#memory
        ? instantiate((cached.modules[+shared] ??= compileLoop(cached.loop, shared)), this.#memory)
        : interpret(cached.loop, this);
      this.#instances.set(cached, instance);
    }
    return instance;
  }
}

const pools: Record<Backend, Arena[]> = { wasm: [], interpreter: [] };
const firstBytes = 2 ** 20;
export const keptBytes = 32 * 2 ** 20;

/** While this stays the same, scratch memory holds what was left in it. */
export const loans = { count: 0 };

/** Scratch memory for ordinary arrays. There is one, unless a callback evaluates while a sweep is running. */
export function borrowArena(backend: Backend, scratchBytes: number): Arena {
  const pool = backend === 'wasm' ? pools.wasm : pools.interpreter;
  loans.count++;
  let free = 0;
  while (free < pool.length && pool[free].busy) free++;
  if (free < pool.length && pool[free].hasRoomFor(scratchBytes)) return pool[free];
  // An unusually large need gets an arena that is dropped afterwards.
  if (scratchBytes > keptBytes) return new Arena(backend, scratchBytes);
  // Pages cost nothing until they are touched, and each new arena has to instantiate its kernels again.
  const arena = new Arena(backend, scratchBytes <= firstBytes ? firstBytes : keptBytes);
  arena.isPooled = true;
  return (pool[free] = arena);
}
