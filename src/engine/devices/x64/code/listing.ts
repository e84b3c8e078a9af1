/* A kernel on virtual registers, in blocks of straight-line code, with what the register allocator must know of each. */
import type { Raw, ScalarType } from '../../../../core/scalar.js';
import { rawText } from '../../../../graph/program.js';
import type { Address, Amount, Condition, Integer, Vector } from '../../vector/machine.js';
import { patternOf } from '../../vector/patterns.js';
import { at, Label, none, rdi, rsp, type Assembler, type Memory } from './assembler.js';
import { vectorForms, type Form, type VectorName } from './forms.js';

/** The operands of the form are the target, if there is one, and then the sources. `address` takes the place of `rm`. */
export interface VectorOperation {
  readonly kind: 'vector';
  readonly form: Form;
  readonly target: Vector;
  sources: readonly Vector[];
  address: Address | undefined;
  readonly immediate: number;
  /** The target is read too. */
  readonly accumulates: boolean;
}

/** `mask` and `shiftDown` take constants alone. */
export type IntegerKind = 'set' | 'add' | 'multiply' | 'mask' | 'shiftDown';

export type Operation =
  | VectorOperation
  | { readonly kind: IntegerKind; readonly target: Integer; readonly amount: Amount }
  | { readonly kind: 'store'; readonly address: Address; readonly source: Integer }
  /** May change rax and rdx. */
  | { readonly kind: 'raw'; readonly write: (assembler: Assembler) => void };

export interface Block {
  readonly label: Label;
  /** The number of loops around it. */
  readonly depth: number;
  operations: Operation[];
  /** Where it goes at its end, if not to the next block. */
  exit: { readonly condition: Condition; readonly to: Label } | undefined;
  startsInnermostLoop: boolean;
}

export interface Variable {
  /** How often it is likely to be read or written. */
  weight: number;
  /** The real register that it has throughout, if any. */
  register: number;
  /** Where it is kept if not. */
  home: Memory | undefined;
}

export interface VectorVariable extends Variable {
  firstBlock: number;
  lastBlock: number;
  deepest: number;
  reads: number;
  writes: number;
}

const opposites = { '<': '>=', '<=': '>', '>': '<=', '>=': '<' } as const;
const opposite = (condition: Condition): Condition => ({ ...condition, is: opposites[condition.is] });

/** Bytes at the bottom of the stack frame, through which values pass between integer and vector registers. */
export const exchangeBytes = 64;

const recentOperations = 32;

export class Listing {
  readonly blocks: Block[] = [];
  readonly loops: { readonly first: number; readonly last: number }[] = [];
  readonly vectors: VectorVariable[] = [];
  readonly integers: Variable[] = [];
  /** The constants, which come before the code. */
  readonly pool: number[] = [];
  readonly #constants = new Map<string, Vector>();
  readonly #stack = this.#newInteger(rsp, undefined);
  #block = this.#open(0);

  constructor(readonly laneBits: number) {}

  #open(depth: number, label = new Label()): Block {
    const block = { label, depth, operations: [], exit: undefined, startsInnermostLoop: false };
    this.blocks.push(block);
    return block;
  }

  #newInteger(register: number, home: Memory | undefined): Integer {
    return { id: this.integers.push({ weight: 0, register, home }) - 1 };
  }

  newInteger(): Integer {
    return this.#newInteger(none, undefined);
  }

  /** Unless it gets a register, it stays in the words of the call. */
  argument(word: number): Integer {
    return this.#newInteger(none, at(rdi, 8 * word));
  }

  exchange(offset = 0): Address {
    return { base: this.#stack, index: undefined, scale: 1, offset };
  }

  #use(amount: Amount | undefined): void {
    if (typeof amount === 'object') this.integers[amount.id].weight += 8 ** this.#block.depth;
  }

  #newVector(firstBlock: number, home: Memory | undefined): Vector {
    const variable = {
      weight: 0,
      register: none,
      home,
      firstBlock,
      lastBlock: firstBlock,
      deepest: 0,
      reads: 0,
      writes: 0,
    };
    return this.vectors.push(variable) - 1;
  }

  #touch(vector: Vector): VectorVariable {
    const variable = this.vectors[vector];
    const { depth } = this.#block;
    variable.weight += 1 << (3 * depth);
    variable.lastBlock = this.blocks.length - 1;
    if (depth > variable.deepest) variable.deepest = depth;
    return variable;
  }

  /** A vector of these 32 bytes. Equal keys share one. */
  bytes(key: string, make: () => ArrayLike<number>): Vector {
    let vector = this.#constants.get(key);
    if (vector === undefined) {
      this.#constants.set(key, (vector = this.#newVector(0, at(none, this.pool.length))));
      const bytes = make();
      for (let i = 0; i < 32; i++) this.pool.push(bytes[i]);
    }
    return vector;
  }

  constant(value: Raw, type: ScalarType, laneBits = this.laneBits): Vector {
    return this.bytes(`${type} ${laneBits} ${rawText(value)}`, () => patternOf(value, type, laneBits));
  }

  #push(
    name: VectorName,
    target: Vector,
    sources: readonly Vector[],
    address: Address | undefined,
    immediate: number,
    accumulates = false,
  ): Vector {
    for (let i = 0; i < sources.length; i++) this.#touch(sources[i]).reads++;
    if (target !== none) this.#touch(target).writes++;
    if (address) {
      this.#use(address.base);
      this.#use(address.index);
    }
    const form = vectorForms.get(name);
    this.#block.operations.push({ kind: 'vector', form, target, sources, address, immediate, accumulates });
    return target;
  }

  /** An instruction into a new register. */
  op(name: VectorName, sources: readonly Vector[], immediate = 0): Vector {
    return this.#push(name, this.#newVector(this.blocks.length - 1, undefined), sources, undefined, immediate);
  }

  /** The same, with its last operand in memory. */
  load(name: VectorName, address: Address, sources: readonly Vector[] = [], immediate = 0): Vector {
    return this.#push(name, this.#newVector(this.blocks.length - 1, undefined), sources, address, immediate);
  }

  /** Where a vector was loaded from a moment ago, if neither that memory nor its address can have changed since. */
  loadedFrom(vector: Vector): Address | undefined {
    const { operations } = this.#block;
    for (let i = operations.length - 1; i >= Math.max(0, operations.length - recentOperations); i--) {
      const operation = operations[i];
      if (operation.kind !== 'vector' || operation.target === none) return undefined;
      if (operation.target === vector)
        return operation.form === vectorForms.get('vmovups') ? operation.address : undefined;
    }
    return undefined;
  }

  store(name: VectorName, address: Address, source: Vector, immediate = 0): void {
    this.#push(name, none, [source], address, immediate);
  }

  /** An instruction into an existing register. With `accumulates`, it reads that too. */
  into(target: Vector, name: VectorName, sources: readonly Vector[], accumulates = false): void {
    this.#push(name, target, sources, undefined, 0, accumulates);
  }

  integer(kind: IntegerKind, target: Integer, amount: Amount): void {
    this.#use(target);
    this.#use(amount);
    this.#block.operations.push({ kind, target, amount });
  }

  storeInteger(address: Address, source: Integer): void {
    this.#use(source);
    this.#block.operations.push({ kind: 'store', address, source });
  }

  raw(write: (assembler: Assembler) => void): void {
    this.#block.operations.push({ kind: 'raw', write });
  }

  #branch(condition: Condition, to: Label): void {
    this.#use(condition.left);
    this.#use(condition.right);
    this.#block.exit = { condition, to };
  }

  when(condition: Condition, body: () => void): void {
    const [{ depth }, after] = [this.#block, new Label()];
    this.#branch(opposite(condition), after);
    this.#block = this.#open(depth);
    body();
    this.#block = this.#open(depth, after);
  }

  repeat(condition: Condition, body: () => void): void {
    const [{ depth }, after, first] = [this.#block, new Label(), this.blocks.length];
    this.#branch(opposite(condition), after);
    const start = (this.#block = this.#open(depth + 1));
    body();
    this.#branch(condition, start.label);
    start.startsInnermostLoop = start === this.#block;
    this.loops.push({ first, last: this.blocks.length - 1 });
    this.#block = this.#open(depth, after);
  }
}
