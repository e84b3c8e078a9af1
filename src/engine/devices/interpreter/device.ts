import { BoundedCache } from '../../../core/cache.js';
import type { Loop } from '../../commands/kernel.js';
import { ArenaPool, page, reserve } from '../arena.js';
import type { Device } from '../device.js';
import { KernelArena, loadInArena } from '../in-arena.js';
import { wasm } from '../wasm/device.js';
import { interpret } from './loop.js';

export class InterpreterArena extends KernelArena {
  readonly #instances = new BoundedCache<string, () => void>(1024);

  constructor(bytes: number, scratchBytes?: number, shared = false) {
    super(
      reserve(bytes, (pages) => new (shared ? SharedArrayBuffer : ArrayBuffer)(pages * page)),
      scratchBytes,
    );
  }

  instanceOf(loop: Loop): () => void {
    return (
      this.#instances.get(loop.key) ?? this.#instances.set(loop.key, interpret(loop, this), 1 + loop.key.length / 4096)
    );
  }
}

const arenas = new ArenaPool((bytes) => new InterpreterArena(bytes));

export const interpreter: Device = {
  target: 'interpreter',
  // The same costs give the same tiles, so it judges the very commands that WebAssembly runs.
  costs: wasm.costs,
  addressesArrays: false,
  borrow: (bytes) => arenas.borrow(bytes),
  load: loadInArena,
};
