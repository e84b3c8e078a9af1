/* What the shared loop code needs from a device: its instructions, on any number of virtual registers. */
import type { Raw, ScalarType } from '../../../core/scalar.js';
import type { PrimitiveName } from '../../../graph/ops/primitives.js';
import type { HostFunction } from '../../../graph/program.js';
import type { StepClass } from '../../commands/kernel.js';

/** A vector register. */
export type Vector = number;

/** A variable that holds an address or a count. */
export interface Integer {
  readonly id: number;
}

export type Amount = Integer | number;

export interface Condition {
  readonly left: Integer;
  readonly is: '<' | '<=' | '>' | '>=';
  readonly right: Amount;
}

/** `base + index · scale + offset`, in bytes. */
export interface Address {
  readonly base: Integer;
  readonly index: Integer | undefined;
  readonly scale: number;
  readonly offset: number;
}

/**
 * One value for each lane. A type wider than the lanes takes two registers, its halves. Integers narrower than the
 * lanes are kept extended. A bool is a mask, and has two halves when it comes from comparing values that have.
 */
export interface Value {
  readonly type: ScalarType;
  readonly halves: readonly Vector[];
  /** All lanes are known to be equal. */
  readonly uniform?: boolean;
}

/** The elements of one vector in memory. */
export interface Place {
  readonly type: ScalarType;
  /** With 'none', all lanes are the one element at the address. */
  readonly step: Exclude<StepClass, 'crossed'>;
  /** Of the first lane; for 'back', of the last. */
  readonly address: Address;
  /** For 'any': moves `address` on to the next lane. */
  readonly advance: () => void;
  /** For a store: it is aligned to the size of a register, and may bypass the cache. */
  readonly isStreamed?: boolean;
}

/** What is known of a device before it writes any code. */
export interface MachineTraits {
  readonly vectorBits: 128 | 256;
  /** Kernels of 64-bit types alone may use lanes this wide. */
  readonly widestLane: 32 | 64;
  /** Another compiler reorders the instructions and allocates the registers. */
  readonly isRecompiled: boolean;
}

export interface Machine {
  readonly traits: MachineTraits;
  /** All values of a kernel have lanes of this many bits, unless their type is wider. */
  readonly laneBits: number;

  integer(start: Amount): Integer;
  /** A word of the call, as a variable. Ask before any loop. */
  argument(word: number): Integer;
  set(target: Integer, amount: Amount): void;
  add(target: Integer, amount: Amount): void;
  multiply(target: Integer, amount: Amount): void;
  /** Sets `target` to the number of elements of `bytes` from `address` to the next whole vector. Not every device can. */
  readonly distanceToAligned: ((target: Integer, address: Integer, bytes: number) => void) | undefined;
  when(condition: Condition, body: () => void): void;
  /** `while (condition) body`. Vectors made in the body are not valid after it. */
  repeat(condition: Condition, body: () => void): void;

  constant(value: Raw, type: ScalarType): Vector;
  /** A new register, for a value that `assign` will change. */
  copy(vector: Vector): Vector;
  /** Sets all of `variables` at once, since a new value may be another's old one. */
  assign(variables: readonly Vector[], vectors: readonly Vector[]): void;
  /** `type` is that of the first operand. With `lastIsUniform`, all lanes of the last operand are equal. */
  primitive(name: PrimitiveName, type: ScalarType, operands: readonly Vector[], lastIsUniform: boolean): Vector;
  /** Adds `a · b` to a variable of floats, with one rounding if it can. Only contractions may use it. */
  addProduct(sum: Vector, a: Vector, b: Vector, type: ScalarType): void;
  /** Brings integers back into the range of a type that is narrower than the lanes. */
  wrap(vector: Vector, type: ScalarType): Vector;
  /** Between two types of which one is a float. */
  convert(value: Value, to: ScalarType): readonly Vector[];
  /** One half of the 32-bit lanes, extended to 64 bits. */
  widen(vector: Vector, half: number, signed: boolean): Vector;
  /** The low 32 bits of each 64-bit lane. */
  narrow(low: Vector, high: Vector): Vector;
  /** Swaps each byte with the one `distance` away, a power of two. */
  swap(vector: Vector, distance: number): Vector;
  /** The low 32 bits of an integer in each lane. */
  splat(integer: Integer): Vector;
  /** 0, 1, 2, … in 32-bit lanes. */
  laneNumbers(): Vector;

  load(place: Place): readonly Vector[];
  store(place: Place, halves: readonly Vector[]): void;
  /** This row and the next three, of a stream that is contiguous from row to row. */
  loadCrossed(place: Place): (readonly Vector[])[];
  storeCrossed(place: Place, rows: readonly (readonly Vector[])[]): void;

  /**
   * `usual`, but with `host(a, b)` in the lanes of `condition`. A device that cannot call JavaScript notes instead
   * that its results are void.
   */
  host(host: HostFunction, condition: Vector, operands: readonly Value[]): readonly Vector[];
  /** Leaves the loop whose body this is directly in, if any lane is set. Only for a device that can call JavaScript. */
  readonly breakIfAny: ((masks: readonly Vector[]) => void) | undefined;
  /** Keeps a later compiler from moving the loads that follow to before these values. */
  pin(vectors: readonly Vector[]): void;
}
