/* The few C functions that the device needs, reached through koffi. Constants are Linux's. */
import { createRequire } from 'node:module';
import type * as Koffi from 'koffi';
import type { Routine } from './code/assembler.js';

const [read, write, execute] = [1, 2, 4];
const privateAnonymous = 0x22;
const hugePageAdvice = 14;
const detached = 1;
const pageBytes = 4096;
const largestAdaptingBlock = 2 ** 25 - 2 ** 16;
const threadStackBytes = 2 ** 21;

export interface Pages {
  readonly address: number;
  readonly bytes: number;
}

/** Throws where koffi is missing or may not be loaded. */
export function openSystem(): System {
  // A name that bundlers cannot see, so that they leave the native module out.
  const name = ['kof', 'fi'].join('');
  return new System(createRequire(import.meta.url)(name));
}

export class System {
  readonly #koffi: typeof Koffi;
  readonly #library: ReturnType<typeof Koffi.load>;
  readonly #map: (...args: number[]) => number;
  readonly #unmap: (address: number, bytes: number) => number;
  readonly #protect: (address: number, bytes: number, rights: number) => number;
  readonly #advise: (address: number, bytes: number, advice: number) => number;
  readonly #copy: (address: number, source: Uint8Array, bytes: number) => void;

  constructor(koffi: typeof Koffi) {
    // This also readies koffi for the thread: without it, the first call of generated code crashes.
    const library = koffi.load(null);
    this.#koffi = koffi;
    this.#library = library;
    this.#map = library.func('mmap', 'intptr_t', ['intptr_t', 'size_t', 'int', 'int', 'int', 'intptr_t']);
    this.#unmap = library.func('munmap', 'int', ['intptr_t', 'size_t']);
    this.#protect = library.func('mprotect', 'int', ['intptr_t', 'size_t', 'int']);
    this.#advise = library.func('madvise', 'int', ['intptr_t', 'size_t', 'int']);
    this.#copy = library.func('memcpy', 'void', ['intptr_t', 'void *', 'size_t']);
  }

  /** Zeroed pages that can be read and written. Undefined if the system refuses. */
  map(length: number): Pages | undefined {
    const bytes = Math.ceil(length / pageBytes) * pageBytes;
    const address = this.#map(0, bytes, read | write, privateAnonymous, -1, 0);
    return address === -1 ? undefined : { address, bytes };
  }

  unmap({ address, bytes }: Pages): void {
    this.#unmap(address, bytes);
  }

  /** Pages with this code. They become executable only as they stop being writable. Undefined if the system refuses. */
  install({ bytes }: Routine): Pages | undefined {
    const pages = this.map(bytes.length);
    if (!pages) return undefined;
    this.#copy(pages.address, new Uint8Array(bytes), bytes.length);
    return this.#protect(pages.address, pages.bytes, read | execute) === 0 ? pages : void this.unmap(pages);
  }

  /** A routine that is never unmapped, as a function of one argument. */
  keep<Argument>(routine: Routine, argument: 'void *' | 'intptr_t'): (argument: Argument) => number {
    const pages = this.install(routine);
    if (!pages) throw new Error('the system refuses executable memory');
    return this.#koffi.decode(BigInt(pages.address + routine.entry), this.#koffi.proto('intptr_t', [argument]));
  }

  /** For the whole pages of a range that has not been touched. It is only advice, so a refusal does not matter. */
  adviseHugePages(address: number, bytes: number): void {
    const first = Math.ceil(address / pageBytes) * pageBytes;
    this.#advise(first, Math.floor((address + bytes - first) / pageBytes) * pageBytes, hugePageAdvice);
  }

  /**
   * glibc gives freed memory back to the system at once, until it has seen a large block freed; from then on it keeps
   * up to twice that much (mallopt(3), on the dynamic mmap threshold). V8 frees dead arrays in batches of that size, so
   * without this, a loop that makes new arrays spends a third of its time on page faults. No setting is changed.
   */
  keepFreedMemory(): void {
    const block: number = this.#library.func('malloc', 'intptr_t', ['size_t'])(largestAdaptingBlock);
    this.#library.func('free', 'void', ['intptr_t'])(block);
  }

  /** Fills in the attributes of a thread that nobody joins, and gives the address of `pthread_create`. */
  prepareThreads(attributes: number): number {
    const set = (name: string, value: number): unknown =>
      this.#library.func(name, 'int', ['intptr_t', 'size_t'])(attributes, value);
    set('pthread_attr_init', 0);
    set('pthread_attr_setdetachstate', detached);
    set('pthread_attr_setstacksize', threadStackBytes);
    return Number(this.#koffi.address(this.#library.symbol('pthread_create')));
  }
}
