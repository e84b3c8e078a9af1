/* Deals out vector registers within one block. When none is free, the value whose next use is furthest away goes. */
import type { Vector } from '../../vector/machine.js';
import { memorySource, outlivesBlock, vectorRegisters, type Frame } from './allocate.js';
import { none, type Assembler, type Memory, type Operand } from './assembler.js';
import type { Listing, Operation, VectorOperation } from './listing.js';

const never = 2 ** 30;

export class BlockRegisters {
  readonly #vectors: Listing['vectors'];
  readonly #assembler: Assembler;
  readonly #frame: Frame;
  /** By register: the vector that it holds. */
  readonly #holders = new Int32Array(vectorRegisters);
  /** By vector. */
  readonly #registers: Int8Array;
  readonly #nextUse: Int32Array;
  /** For each operand of the block, last first: when that vector is read again. */
  readonly #laterUses: number[] = [];
  readonly #spareHomes: Memory[] = [];
  #taken = 0;

  constructor({ vectors }: Listing, assembler: Assembler, frame: Frame) {
    this.#vectors = vectors;
    this.#assembler = assembler;
    this.#frame = frame;
    this.#registers = new Int8Array(vectors.length).fill(none);
    this.#nextUse = new Int32Array(vectors.length).fill(never);
  }

  /** `taken` is a mask of the registers that the block must leave alone. */
  start(operations: readonly Operation[], taken: number): void {
    const nextUse = this.#nextUse;
    this.#taken = taken;
    this.#holders.fill(none);
    for (let i = operations.length - 1; i >= 0; i--) {
      const operation = operations[i];
      if (operation.kind !== 'vector') continue;
      const { target, sources } = operation;
      if (target !== none) {
        this.#laterUses.push(nextUse[target]);
        nextUse[target] = operation.accumulates ? i : never;
      }
      for (let k = 0; k < sources.length; k++) this.#laterUses.push(nextUse[sources[k]]);
      for (let k = 0; k < sources.length; k++) nextUse[sources[k]] = i;
    }
  }

  #release(vector: Vector): void {
    const register = this.#registers[vector];
    if (register !== none) this.#holders[register] = this.#registers[vector] = none;
  }

  #retire(vector: Vector): void {
    const variable = this.#vectors[vector];
    this.#release(vector);
    if (variable.home && variable.writes > 0 && !outlivesBlock(variable)) {
      this.#spareHomes.push(variable.home);
      variable.home = undefined;
    }
  }

  /** A register for `vector`, other than those in the mask `inUse`. */
  #claim(vector: Vector, inUse: number): number {
    const holders = this.#holders;
    const barred = this.#taken | inUse;
    let register = none;
    for (let r = 0; r < vectorRegisters; r++) {
      if (barred & (1 << r)) continue;
      if (register === none || holders[r] === none || this.#nextUse[holders[r]] > this.#nextUse[holders[register]])
        register = r;
      if (holders[r] === none) break;
    }
    if (register === none) throw new Error('an instruction has more operands than there are registers');
    if (holders[register] !== none) {
      const evicted = this.#vectors[holders[register]];
      if (!evicted.home) {
        evicted.home = this.#spareHomes.pop() ?? this.#frame.take(32);
        this.#assembler.vector('vmovups.store', evicted.home, register);
      }
      this.#release(holders[register]);
    }
    holders[register] = vector;
    return (this.#registers[vector] = register);
  }

  #registerOf(vector: Vector): number {
    const { register } = this.#vectors[vector];
    return register === none ? this.#registers[vector] : register;
  }

  #operand(vector: Vector, mayBeMemory: boolean, inUse: number): Operand {
    const register = this.#registerOf(vector);
    if (register !== none) return register;
    const { home } = this.#vectors[vector];
    if (!home) throw new Error('a vector is read before it is written');
    if (mayBeMemory) return home;
    const claimed = this.#claim(vector, inUse);
    this.#assembler.vector('vmovups', claimed, home);
    return claimed;
  }

  /** Writes the next vector operation of the block. `memory` is its address on real registers. */
  write(operation: VectorOperation, memory: Memory | undefined): void {
    const { form, target, accumulates } = operation;
    const slot = memorySource(operation);
    const given = operation.sources;
    const swaps = slot === 1 && form.commutes && this.#registerOf(given[0]) === none;
    const sources = swaps ? [given[1], given[0]] : given;
    const operands: Operand[] = target === none ? [] : [0];
    let inUse = 0;
    for (let k = 0; k < sources.length; k++) {
      const register = this.#registerOf(sources[k]);
      if (register !== none) inUse |= 1 << register;
    }
    for (let k = 0; k < sources.length; k++) {
      const operand = this.#operand(sources[k], k === slot, inUse);
      if (typeof operand === 'number') inUse |= 1 << operand;
      operands.push(operand);
    }
    if (accumulates) operands[0] = this.#operand(target, false, inUse);
    const isDead = (vector: Vector): boolean => this.#nextUse[vector] === never && vector !== target;
    for (let k = given.length - 1; k >= 0; k--) {
      this.#nextUse[given[k]] = this.#laterUses.pop() ?? never;
      if (isDead(given[k])) this.#release(given[k]);
    }
    if (target !== none) {
      const register = this.#registerOf(target);
      operands[0] = register === none ? this.#claim(target, 0) : register;
    }
    if (memory) operands.splice(form.rm, 0, memory);
    operands.push(operation.immediate);
    this.#assembler.write(form, operands);
    for (let k = 0; k < given.length; k++) if (isDead(given[k])) this.#retire(given[k]);
    if (target === none) return;
    const { home, register } = this.#vectors[target];
    if (home && register === none) this.#assembler.vector('vmovups.store', home, operands[0]);
    if ((this.#nextUse[target] = this.#laterUses.pop() ?? never) === never) this.#retire(target);
  }
}
