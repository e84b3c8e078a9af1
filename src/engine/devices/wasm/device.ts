import { BoundedCache } from '../../../core/cache.js';
import type { Loop } from '../../commands/kernel.js';
import { ArenaPool, reserve } from '../arena.js';
import type { Device } from '../device.js';
import { KernelArena, loadInArena } from '../in-arena.js';
import { compileLoop, instantiate, type CompiledLoop } from './compile.js';

/** By loop: its module for unshared and for shared memory. */
const modules = new BoundedCache<string, (CompiledLoop | undefined)[]>(1024);

export class WasmArena extends KernelArena {
  readonly #memory: WebAssembly.Memory;
  readonly #shared: boolean;
  readonly #instances = new WeakMap<CompiledLoop, () => void>();

  constructor(bytes: number, scratchBytes?: number, shared = false) {
    const memory = reserve(bytes, (initial) => new WebAssembly.Memory({ initial, maximum: initial, shared }));
    super(memory.buffer, scratchBytes);
    this.#memory = memory;
    this.#shared = shared;
  }

  instanceOf(loop: Loop): () => void {
    const known = modules.get(loop.key) ?? modules.set(loop.key, [], 1 + loop.key.length / 4096);
    const compiled = (known[+this.#shared] ??= compileLoop(loop, this.#shared));
    let instance = this.#instances.get(compiled);
    if (!instance) this.#instances.set(compiled, (instance = instantiate(compiled, this.#memory)));
    return instance;
  }
}

const arenas = new ArenaPool((bytes) => new WasmArena(bytes));

export const wasm: Device = {
  target: 'wasm',
  // Large typed arrays start 16 bytes into a page. Scratch that starts likewise avoids block copies whose two sides lie
  // a few bytes apart within their pages, which some processors run eight times slower.
  costs: { call: 450, row: 4, instruction: 0.05, lanes: 4, productRows: 4, scratch: Infinity, phase: 16 },
  addressesArrays: false,
  borrow: (bytes) => arenas.borrow(bytes),
  load: loadInArena,
};
