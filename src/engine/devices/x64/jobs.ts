/* Hands jobs to the driver. Addresses of arrays are looked up and checked here for each job, and kept nowhere. */
import { scalarInfo, scalarTypes, type Cells } from '../../../core/scalar.js';
import { bufferGone } from '../../../core/view.js';
import { firstPort, noArray, ownScratch } from '../../commands/commands.js';
import type { Bindings } from '../../plan/job.js';
import { Arena, keptBytes, page, reserve } from '../arena.js';
import { control, driverRoutine, identityRoutine, jobWords } from './code/driver.js';
import type { JobBody } from './encode.js';
import type { System } from './system.js';

/** Scratch memory that starts on a cache line. Its buffer is ours, so its address holds. */
export class NativeArena extends Arena {
  readonly address: number;

  constructor(bytes: number, addressOf: (data: Cells) => number) {
    const buffer = reserve(bytes + 64, (pages) => new ArrayBuffer(pages * page));
    const address = addressOf(new Uint8Array(buffer));
    const start = (64 - (address % 64)) % 64;
    super(buffer, buffer.byteLength - start, start);
    this.address = address + start;
  }
}

/**
 * V8 keeps a typed array of up to this size inside its heap, and takes a microsecond to move it out when asked for its
 * address. Those that are only read, or that nothing else can see, are copied instead.
 */
const tinyBytes = 64;
const mostTiny = 30;

/** What a job is run on. */
export type Operands = Pick<Bindings, 'arrays' | 'inputCount' | 'firstPrivate'>;

export class Driver {
  readonly addressOf: (data: Cells) => number;
  readonly #run: (job: number) => number;
  /** The head of the current job, and then the bodies of recent ones, so that one that runs again is not copied again. */
  #job = new Float64Array(2 ** 13);
  #mostPorts = 64;
  #end = Infinity;
  /** Counts how often the bodies have been dropped. */
  #round = 0;
  #jobAddress: number;
  /** The scratch memory of the other threads. Any that was ever asked for may still take a task. */
  readonly #helpers: NativeArena[] = [];
  readonly #tinyArena: NativeArena;
  /** By the class of a typed array: the tiny arena, seen as one. */
  readonly #tinyViews = new Map<unknown, Cells>();
  /** A bit for each slot that is copied back. */
  #writtenTiny = 0;

  constructor(system: System) {
    const shared = system.map(control.bytes);
    if (!shared) throw new Error('the system refuses memory');
    const createThread = system.prepareThreads(shared.address + control.threadAttributes);
    this.addressOf = system.keep(identityRoutine(), 'void *');
    this.#run = system.keep(driverRoutine(shared.address, createThread), 'intptr_t');
    this.#jobAddress = this.addressOf(this.#job);
    this.#tinyArena = new NativeArena(mostTiny * tinyBytes, this.addressOf);
    for (const type of scalarTypes) this.#tinyViews.set(scalarInfo[type].Cells, this.#tinyArena.cells[type]);
  }

  #provideScratch(threads: number, bytes: number): void {
    const helpers = this.#helpers;
    for (let i = 0; i < Math.max(threads - 1, helpers.length); i++) {
      const has = helpers[i]?.scratchBytes ?? 0;
      if (has < bytes || (has > keptBytes && bytes <= keptBytes)) helpers[i] = new NativeArena(bytes, this.addressOf);
      this.#job[jobWords.scratch + 1 + i] = helpers[i].address;
    }
  }

  #tinyViewLike(data: Cells): Cells | undefined {
    return data instanceof Float64Array ? this.#tinyArena.cells.f64 : this.#tinyViews.get(data.constructor);
  }

  #copyTinyBack({ arrays }: Operands): void {
    for (let slot = 0, left = this.#writtenTiny; left !== 0; slot++, left >>= 1) {
      if ((left & 1) === 0) continue;
      const { data } = arrays[slot];
      const cells = this.#tinyViewLike(data);
      const at = (slot * tinyBytes) / data.BYTES_PER_ELEMENT;
      for (let i = data.length - 1; cells && i >= 0; i--) data[i] = cells[at + i];
    }
  }

  /** A tiny array's slot is its number. Those that are written and have the same data take that of the first. */
  #tinyAddress(array: number, { arrays, firstPrivate }: Operands, cells: Cells, size: number): number {
    const { data } = arrays[array];
    let slot = Math.min(array, firstPrivate);
    while (arrays[slot]?.data !== data) slot++;
    if (array >= firstPrivate) this.#writtenTiny |= 1 << slot;
    for (let i = data.length - 1, at = (slot * tinyBytes) / size; i >= 0; i--) cells[at + i] = data[i];
    return this.#tinyArena.address + slot * tinyBytes;
  }

  #setBases({ bounds }: JobBody, ports: readonly number[], operands: Operands, arena: NativeArena): void {
    const job = this.#job;
    const { arrays, inputCount, firstPrivate } = operands;
    for (let b = 0; b < firstPort; b++) {
      if (bounds[2 * b] < 0 || bounds[2 * b + 1] > arena.scratchBytes)
        throw new Error('commands reach beyond their scratch memory');
      job[jobWords.bases + b] = arena.address;
    }
    job[jobWords.scratch] = arena.address;
    job[jobWords.bases + ports.length] = 0;
    let latest: Cells | undefined;
    let address = 0;
    for (let b = firstPort; b < ports.length; b++) {
      const array = ports[b];
      job[jobWords.bases + b] = 0;
      if (array === noArray || bounds[2 * b] > bounds[2 * b + 1]) continue;
      const { data, offset } = arrays[array];
      const size = data.BYTES_PER_ELEMENT;
      const start = offset * size;
      const bytes = data.length * size;
      if (!(start + bounds[2 * b] >= 0 && start + bounds[2 * b + 1] <= bytes)) throw bufferGone();
      const mayCopy = bytes <= tinyBytes && (array < inputCount || array >= firstPrivate) && arrays.length <= mostTiny;
      const cells = mayCopy ? this.#tinyViewLike(data) : undefined;
      // Slices of one array tend to follow each other.
      if (!cells && data !== latest) address = this.addressOf((latest = data));
      job[jobWords.bases + b] = start + (cells ? this.#tinyAddress(array, operands, cells, size) : address);
    }
  }

  #keep(body: JobBody, ports: number): void {
    const { words } = body;
    if (ports >= this.#mostPorts || this.#end + words.length > this.#job.length) {
      this.#mostPorts = Math.max(this.#mostPorts, ports + 1);
      this.#end = jobWords.bases + this.#mostPorts;
      this.#round++;
    }
    if (this.#end + words.length > this.#job.length) {
      this.#job = new Float64Array(2 * (this.#end + words.length));
      this.#jobAddress = this.addressOf(this.#job);
    }
    this.#job.set(words, this.#end);
    body.keptIn = this.#round;
    body.keptAt = this.#end;
    this.#end += words.length;
  }

  /** Runs the tasks from `first` up to `end`. False if a routine gave up. */
  run(
    body: JobBody,
    ports: readonly number[],
    operands: Operands,
    arena: NativeArena,
    first: number,
    end: number,
    threads: number,
  ): boolean {
    if (body.refused) return false;
    if (body.keptIn !== this.#round || ports.length >= this.#mostPorts) this.#keep(body, ports.length);
    const job = this.#job;
    job[jobWords.threads] = Math.min(threads, end - first);
    job[jobWords.firstTask] = first;
    job[jobWords.endTask] = end;
    job[jobWords.taskBytes] = 8 * (ports.length + 2);
    job[jobWords.bodyOffset] = 8 * body.keptAt;
    if (job[jobWords.threads] > 1) this.#provideScratch(job[jobWords.threads], body.bounds[2 * ownScratch + 1]);
    this.#writtenTiny = 0;
    this.#setBases(body, ports, operands, arena);
    const gaveUp = this.#run(this.#jobAddress);
    if (this.#writtenTiny !== 0) this.#copyTinyBack(operands);
    return gaveUp === 0;
  }
}
