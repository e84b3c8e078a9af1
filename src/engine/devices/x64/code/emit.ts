/* Turns a listing into a routine. It is called with rdi at the words of the call, and may change every register. */
import type { Address, Amount, Integer } from '../../vector/machine.js';
import { allocate } from './allocate.js';
import { Assembler, at, none, rax, rdx, rsp, type Memory, type Operand, type Routine } from './assembler.js';
import { BlockRegisters } from './block-registers.js';
import type { Block, Listing, Operation } from './listing.js';

/** Well within the stack of every thread. */
const largestFrame = 2 ** 19;

const withConstant = {
  set: 'mov.constant',
  add: 'add.constant',
  mask: 'and.constant',
  shiftDown: 'shr.constant',
} as const;

class Emitter {
  readonly assembler = new Assembler();
  readonly #integers: Listing['integers'];

  constructor({ integers }: Listing) {
    this.#integers = integers;
  }

  #place({ id }: Integer): Operand {
    const { register, home } = this.#integers[id];
    return register === none && home ? home : register;
  }

  #inRegister(integer: Integer, spare: number): number {
    const place = this.#place(integer);
    if (typeof place === 'number') return place;
    this.assembler.op('mov', spare, place);
    return spare;
  }

  memory({ base, index, scale, offset }: Address): Memory {
    return at(this.#inRegister(base, rax), offset, index ? this.#inRegister(index, rdx) : none, scale);
  }

  #multiply(target: Operand, amount: Amount): void {
    const { assembler } = this;
    const register = typeof target === 'number' ? target : rax;
    if (typeof amount === 'number') assembler.op('imul.constant', register, target, amount);
    else {
      if (register !== target) assembler.op('mov', register, target);
      assembler.op('imul', register, this.#place(amount));
    }
    if (register !== target) assembler.op('mov.store', target, register);
  }

  integer(operation: Exclude<Operation, { kind: 'vector' }>): unknown {
    const { assembler } = this;
    if (operation.kind === 'raw') return operation.write(assembler);
    if (operation.kind === 'store')
      return assembler.op('mov.store', this.memory(operation.address), this.#inRegister(operation.source, rdx));
    const { kind, amount } = operation;
    const target = this.#place(operation.target);
    if (kind === 'multiply') return this.#multiply(target, amount);
    if (typeof amount === 'number') return assembler.op(withConstant[kind], target, amount);
    if (typeof target === 'number') return assembler.op(kind === 'set' ? 'mov' : 'add', target, this.#place(amount));
    return assembler.op(kind === 'set' ? 'mov.store' : 'add.store', target, this.#inRegister(amount, rax));
  }

  branch({ condition: { left, is, right }, to }: NonNullable<Block['exit']>): void {
    if (typeof right === 'number') this.assembler.op('cmp.constant', this.#place(left), right);
    else this.assembler.op('cmp', this.#inRegister(left, rax), this.#place(right));
    this.assembler.jump(to, is);
  }
}

/** The listing must leave its result in rax. Undefined if it needs more stack than is safe. */
export function emit(listing: Listing): Routine | undefined {
  const { frame, taken } = allocate(listing);
  const emitter = new Emitter(listing);
  const { assembler } = emitter;
  const registers = new BlockRegisters(listing, assembler, frame);
  for (const byte of listing.pool) assembler.bytes.push(byte);
  const entry = assembler.bytes.length;
  const frameSizeEnd = assembler.op('add.constant', rsp, 0).bytes.length;
  for (const { register, home } of listing.integers) if (register !== none && home) assembler.op('mov', register, home);
  for (const { register, home } of listing.vectors)
    if (register !== none && home) assembler.vector('vmovups', register, home);

  listing.blocks.forEach(({ label, operations, exit, startsInnermostLoop }, b) => {
    if (startsInnermostLoop) assembler.align(16);
    assembler.mark(label);
    if (operations.length > 0) registers.start(operations, taken[b]);
    for (let i = 0; i < operations.length; i++) {
      const operation = operations[i];
      if (operation.kind !== 'vector') emitter.integer(operation);
      else registers.write(operation, operation.address && emitter.memory(operation.address));
    }
    if (exit) emitter.branch(exit);
  });

  const frameBytes = Math.ceil(frame.bytes / 64) * 64;
  assembler.patch(frameSizeEnd, -frameBytes);
  assembler.op('add.constant', rsp, frameBytes).op('ret');
  return frameBytes <= largestFrame ? { bytes: assembler.bytes, entry } : undefined;
}
