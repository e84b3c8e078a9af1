/* Machine code for AVX2, run in place on the arrays' own memory. */
import { OutOfMemoryError } from '../../../core/errors.js';
import { scalarInfo, type Cells } from '../../../core/scalar.js';
import { noArray, ownScratch, type Batch, type Command, type HostCommand, type Task } from '../../commands/commands.js';
import { ArenaPool, type Arena } from '../arena.js';
import type { LoadedBatch, NativeDevice } from '../device.js';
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

export class X64Device implements NativeDevice {
  readonly target = 'x64';
  readonly costs = { call: 200, row: 2, instruction: 0.02, lanes: 8, productRows: 6, phase: 0 };
  readonly addressesArrays = true;
  readonly code: CodeCache;
  readonly #system: System;
  readonly #driver: Driver;
  readonly #arenas = new ArenaPool((bytes) => new NativeArena(bytes, this.#driver.addressOf));

  constructor(system: System) {
    this.#system = system;
    this.#driver = new Driver(system);
    this.code = new CodeCache(system);
  }

  borrow(bytes: number): Arena {
    return this.#arenas.borrow(bytes);
  }

  adviseHugePages(data: Cells): void {
    this.#system.adviseHugePages(this.#driver.addressOf(data), data.byteLength);
  }

  #loadNative(tasks: readonly Task[], threads: number, ports: readonly number[]): LoadedBatch {
    let body: JobBody | undefined;
    return ({ bindings, arena }, first, end) => {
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
      if (i > start) pieces.push(this.#loadNative([{ script: script.slice(start, i), shifts }], 1, ports));
      if (command) pieces.push((run) => (runHostCommand(command, run, this.#compactRow), true));
      start = i + 1;
    }
    return pieces;
  }

  load({ tasks, threads }: Batch, ports: readonly number[]): LoadedBatch {
    if (tasks.length === 0) return () => true;
    if (!tasks[0].script.some(isForHost)) return this.#loadNative(tasks, threads, ports);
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
