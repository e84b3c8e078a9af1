/* Machine code for AVX2, run in place on the arrays' own memory. */
import { OutOfMemoryError } from '../../../core/errors.js';
import { scalarInfo, type Cells } from '../../../core/scalar.js';
import { noArray, ownScratch, type Batch, type Command, type HostCommand, type Task } from '../../commands/commands.js';
import { ArenaPool, type Arena } from '../arena.js';
import type { LoadedBatch, NativeDevice, Run } from '../device.js';
import { runHostCommand } from '../host/commands.js';
import type { CompactRow } from '../host/selection.js';
import { CodeCache } from './code-cache.js';
import { featureRoutine } from './code/driver.js';
import { encodeCompaction, encodeTasks, type JobBody } from './encode.js';
import { Driver, NativeArena } from './jobs.js';
import { openSystem, type System } from './system.js';

const isForHost = (command: Command): command is HostCommand =>
  command.kind === 'compact' || command.kind === 'call' || command.kind === 'extern';

function native(arena: Arena): NativeArena {
  if (arena instanceof NativeArena) return arena;
  throw new Error('machine code runs on an arena of its own');
}

/** A compaction has one port, onto the block that it fills. */
const compactionPorts = [noArray, noArray, noArray, 0];

/** In milliseconds: jobs this close together are back to back, and after this long that is likely to go on. */
const streak = { gap: 0.06, length: 0.5 };

export class X64Device implements NativeDevice {
  readonly target = 'x64';
  readonly costs = { call: 200, row: 2, instruction: 0.02, lanes: 8, productRows: 6, scratch: 3 * 2 ** 20, phase: 0 };
  readonly addressesArrays = true;
  readonly code: CodeCache;
  readonly #system: System;
  readonly #driver: Driver;
  readonly #streak = { start: 0, end: 0 };
  readonly #arenas = new ArenaPool((bytes) => new NativeArena(bytes, this.#driver.addressOf));

  constructor(system: System) {
    this.#system = system;
    this.#driver = new Driver(system);
    this.code = new CodeCache(system);
    system.keepFreedMemory();
  }

  borrow(bytes: number): Arena {
    return this.#arenas.borrow(bytes);
  }

  adviseHugePages(data: Cells): void {
    this.#system.adviseHugePages(this.#driver.addressOf(data), data.byteLength);
  }

  #loadNative(
    tasks: readonly Task[],
    ports: readonly number[],
    usual = 1,
  ): (run: Run, first: number, end: number, threads?: number) => boolean {
    let body: JobBody | undefined;
    return ({ bindings, arena }, first, end, threads = usual) => {
      this.code.trim();
      if (body?.generation !== this.code.generation) body = encodeTasks(tasks, ports.length + 1, this.code);
      return this.#driver.run(body, ports, bindings, native(arena), first, end, threads);
    };
  }

  readonly #compactRow: CompactRow = (arena, type, values, mask, length, block, to) => {
    const { bytes } = scalarInfo[type];
    const streams = [
      [ownScratch, values.at * bytes, values.step * bytes],
      [ownScratch, mask.at, mask.step],
      [compactionPorts.length - 1, to.at * bytes, to.step * bytes],
    ];
    const body = encodeCompaction(type, length, streams, compactionPorts.length + 1, this.code);
    const operands = { arrays: [{ data: block, offset: 0, shape: [], strides: [] }], inputCount: 0, firstPrivate: 1 };
    if (!this.#driver.run(body, compactionPorts, operands, native(arena), 0, 1, 1))
      throw new OutOfMemoryError('the system refuses memory for code');
    // The routine leaves its count in the second 64-bit word.
    return arena.words[2];
  };

  /** Each stretch between two commands for JavaScript is a job of its own, which looks its arrays up afresh. */
  #loadMixed({ script, shifts }: Task, ports: readonly number[]): LoadedBatch[] {
    const pieces: LoadedBatch[] = [];
    let start = 0;
    for (let i = 0; i <= script.length; i++) {
      const command: Command | undefined = script[i];
      if (command && !isForHost(command)) continue;
      if (i > start) pieces.push(this.#loadNative([{ script: script.slice(start, i), shifts }], ports));
      if (command) pieces.push((run) => (runHostCommand(command, run, this.#compactRow), true));
      start = i + 1;
    }
    return pieces;
  }

  /**
   * Waking a thread costs the caller about as much as a brief job gains. So those are shared only once they have come
   * back to back for a while, after which the threads stay awake between them.
   */
  #loadBrief({ tasks, threads }: Batch, ports: readonly number[]): LoadedBatch {
    const runOn = this.#loadNative(tasks, ports);
    return (run, first, end) => {
      const now = performance.now();
      if (now - this.#streak.end > streak.gap) this.#streak.start = now;
      const finished = runOn(run, first, end, now - this.#streak.start > streak.length ? threads : 1);
      this.#streak.end = performance.now();
      return finished;
    };
  }

  load(batch: Batch, ports: readonly number[]): LoadedBatch {
    const { tasks, threads } = batch;
    if (tasks.length === 0) return () => true;
    if (!tasks[0].script.some(isForHost))
      return batch.isBrief && threads > 1 ? this.#loadBrief(batch, ports) : this.#loadNative(tasks, ports, threads);
    const loaded: LoadedBatch[][] = [];
    return (run, first, end) => {
      for (let t = first; t < end; t++) {
        const pieces = loaded[t] ?? this.#loadMixed(tasks[t], ports);
        if (tasks.length === 1) loaded[t] = pieces;
        if (!pieces.every((piece) => piece(run, 0, 1))) return false;
      }
      return true;
    };
  }
}

/** The device, or why there is none. */
export function openX64(): X64Device | string {
  if (process.platform !== 'linux' || process.arch !== 'x64') return 'native code is for Linux on x86-64';
  if ('permission' in process) return "Node's permission model is on";
  let system: System;
  try {
    system = openSystem();
  } catch (error) {
    return `the optional dependency koffi did not load (${String(error).split('\n')[0]})`;
  }
  try {
    const hasFeatures = system.keep<number>(featureRoutine(), 'intptr_t')(0) === 1;
    return hasFeatures ? new X64Device(system) : 'the processor lacks AVX2 or FMA';
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}
