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
  const key = `${loop.mode} ${loop.steps.join()} ${kernelKey}`;
  return loops.get(key) ?? loops.set(key, { loop, modules: [] }, 1 + key.length / 4096);
}

const page = 65536;
const mostPages = 65536;

/** One memory, with scratch space at its start, and the kernels that run on it. */
export class Arena {
  cells!: Readonly<Record<ScalarType, Cells>>;
  words!: Int32Array;
  bytes!: Uint8Array;
  /** A sweep is using the scratch space. */
  busy = false;
  /** It lives as long as the process. */
  isPooled = false;
  private readonly memory: WebAssembly.Memory | undefined;
  private readonly instances = new WeakMap<CachedLoop, () => void>();

  /** With `fixed`, the memory never grows, and only its first `fixed.scratch` bytes are scratch. */
  constructor(
    backend: Backend,
    bytes: number,
    private readonly fixed?: { readonly scratch: number; readonly shared: boolean },
  ) {
    const initial = Math.ceil(bytes / page);
    try {
      const limits = fixed ? { initial, maximum: initial, shared: fixed.shared } : { initial };
      this.memory = backend === 'wasm' ? new WebAssembly.Memory(limits) : undefined;
      this.lookAt(this.memory?.buffer ?? new (fixed?.shared ? SharedArrayBuffer : ArrayBuffer)(initial * page));
    } catch (cause) {
      throw new OutOfMemoryError(`cannot reserve ${bytes} bytes`, { cause });
    }
  }

  get runsWasm(): boolean {
    return this.memory !== undefined;
  }

  private lookAt(buffer: ArrayBufferLike): void {
    const views = scalarTypes.map((type) => [type, new scalarInfo[type].Cells(buffer)]);
    this.cells = Object.fromEntries(views) as Record<ScalarType, Cells>;
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
  }

  hasRoomFor(scratchBytes: number): boolean {
    return scratchBytes <= (this.fixed?.scratch ?? this.bytes.length);
  }

  /** No array of a user lives in an arena that grows, so growing detaches nothing of theirs. */
  grow(scratchBytes: number): void {
    const pages = Math.ceil(scratchBytes / page);
    try {
      if (pages > mostPages) throw new RangeError('beyond 4 GiB');
      this.memory?.grow(pages - this.bytes.length / page);
      this.lookAt(this.memory?.buffer ?? new ArrayBuffer(pages * page));
    } catch (cause) {
      throw new OutOfMemoryError(`cannot reserve ${scratchBytes} bytes of scratch memory`, { cause });
    }
  }

  /** The loop as a function that reads its arguments from the start of this memory. */
  instanceOf(cached: CachedLoop): () => void {
    let instance = this.instances.get(cached);
    if (!instance) {
      const shared = this.fixed?.shared ?? false;
      instance = this.memory
        ? instantiate((cached.modules[+shared] ??= compileLoop(cached.loop, shared)), this.memory)
        : interpret(cached.loop, this);
      this.instances.set(cached, instance);
    }
    return instance;
  }
}

const pools: Record<Backend, Arena[]> = { wasm: [], interpreter: [] };
const keptBytes = 64 * 2 ** 20;

/** Scratch memory for ordinary arrays. There is one, unless a callback evaluates while a sweep is running. */
export function borrowArena(backend: Backend, scratchBytes: number): Arena {
  // Memory never shrinks, so an unusually large need gets an arena that is dropped afterwards.
  if (scratchBytes > keptBytes) return new Arena(backend, scratchBytes);
  const pool = backend === 'wasm' ? pools.wasm : pools.interpreter;
  let arena = pool[0]?.busy === false ? pool[0] : pool.find(({ busy }) => !busy);
  if (!arena) {
    pool.push((arena = new Arena(backend, scratchBytes)));
    arena.isPooled = true;
  }
  if (!arena.hasRoomFor(scratchBytes)) arena.grow(scratchBytes);
  return arena;
}
