/* Hands jobs to the driver. Addresses of arrays are looked up and checked here for each job, and kept nowhere. */
import { scalarInfo, scalarTypes, type Cells } from '../../../core/scalar.js';
import { bufferGone } from '../../../core/view.js';
import { firstPort, noArray } from '../../commands/commands.js';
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
  #job = new Float64Array(4096);
  #jobAddress: number;
  /** The scratch memory of the other threads. Any that was ever asked for may still take a task. */
  readonly #helpers: NativeArena[] = [];
  readonly #tinyArena: NativeArena;
  /** By the class of a typed array: the tiny arena, seen as one. */
  readonly #tinyViews = new Map<unknown, Cells>();
  readonly #tiny: (Cells | undefined)[] = [];
  #tinyCount = 0;
  /** A bit for each of those that is copied back. */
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

  #tinyAddress(data: Cells, cells: Cells, isWritten: boolean): number {
    let slot = 0;
    while (slot < this.#tinyCount && this.#tiny[slot] !== data) slot++;
    if (slot === this.#tinyCount) {
      this.#tiny[this.#tinyCount++] = data;
      for (let i = 0, at = (slot * tinyBytes) / data.BYTES_PER_ELEMENT; i < data.length; i++) cells[at + i] = data[i];
    }
    if (isWritten) this.#writtenTiny |= 1 << slot;
    return this.#tinyArena.address + slot * tinyBytes;
  }

  #copyTinyBack(): void {
    for (let slot = 0; slot < this.#tinyCount; slot++) {
      const data = this.#tiny[slot];
      this.#tiny[slot] = undefined;
      const cells = data && this.#writtenTiny & (1 << slot) ? this.#tinyViews.get(data.constructor) : undefined;
      if (!data || !cells) continue;
      for (let i = 0, at = (slot * tinyBytes) / data.BYTES_PER_ELEMENT; i < data.length; i++) data[i] = cells[at + i];
    }
  }

  #setBases(
    { bounds: { first, end } }: JobBody,
    ports: readonly number[],
    operands: Operands,
    arena: NativeArena,
  ): void {
    const job = this.#job;
    const { arrays, inputCount, firstPrivate } = operands;
    for (let b = 0; b < firstPort; b++) {
      if (first[b] < 0 || end[b] > arena.scratchBytes) throw new Error('commands reach beyond their scratch memory');
      job[jobWords.bases + b] = arena.address;
    }
    job[jobWords.scratch] = arena.address;
    job[jobWords.bases + ports.length] = 0;
    let latest: Cells | undefined;
    let address = 0;
    for (let b = firstPort; b < ports.length; b++) {
      const array = ports[b];
      job[jobWords.bases + b] = 0;
      if (array === noArray || first[b] > end[b]) continue;
      const { data, offset } = arrays[array];
      const [start, bytes] = [offset * data.BYTES_PER_ELEMENT, data.length * data.BYTES_PER_ELEMENT];
      if (!(start + first[b] >= 0 && start + end[b] <= bytes)) throw bufferGone();
      const mayCopy = bytes <= tinyBytes && (array < inputCount || array >= firstPrivate) && this.#tinyCount < mostTiny;
      const cells = mayCopy ? this.#tinyViews.get(data.constructor) : undefined;
      // Slices of one array tend to follow each other.
      if (!cells && data !== latest) address = this.addressOf((latest = data));
      job[jobWords.bases + b] = start + (cells ? this.#tinyAddress(data, cells, array >= firstPrivate) : address);
    }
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
    const { words } = body;
    if (body.refused) return false;
    const bodyStart = jobWords.bases + ports.length + 1;
    if (bodyStart + words.length > this.#job.length) {
      this.#job = new Float64Array(2 * (bodyStart + words.length));
      this.#jobAddress = this.addressOf(this.#job);
    }
    const job = this.#job;
    if (words.length > 64) job.set(words, bodyStart);
    else for (let i = 0; i < words.length; i++) job[bodyStart + i] = words[i];
    job[jobWords.threads] = Math.min(threads, end - first);
    job[jobWords.firstTask] = first;
    job[jobWords.endTask] = end;
    job[jobWords.taskBytes] = 8 * (ports.length + 2);
    job[jobWords.bodyOffset] = 8 * bodyStart;
    if (job[jobWords.threads] > 1) this.#provideScratch(job[jobWords.threads], body.bounds.end[0]);
    this.#tinyCount = this.#writtenTiny = 0;
    this.#setBases(body, ports, operands, arena);
    const gaveUp = this.#run(this.#jobAddress);
    this.#copyTinyBack();
    return gaveUp === 0;
  }
}
