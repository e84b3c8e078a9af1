import type { Raw, ScalarType } from '../../../../core/scalar.js';
import { range } from '../../../../core/view.js';
import type { PrimitiveName } from '../../../../graph/ops/primitives.js';
import type { HostFunction } from '../../../../graph/program.js';
import { bitsOf, isSigned } from '../../vector/lanes.js';
import type { Amount, Condition, Integer, Machine, MachineTraits, Place, Value, Vector } from '../../vector/machine.js';
import { at, rax, rdx, rsp, type Routine } from './assembler.js';
import { narrow, upperHalf, writeConversion } from './convert.js';
import { emit } from './emit.js';
import { Listing } from './listing.js';
import { load, loadCrossed, store, storeCrossed } from './memory.js';
import { writePrimitive } from './primitives.js';

export const x64Traits: MachineTraits = { vectorBits: 256, widestLane: 64, isRecompiled: false };

export class X64Machine implements Machine {
  readonly traits = x64Traits;
  readonly breakIfAny = undefined;
  readonly #code: Listing;
  /** Has a lane set once any needed JavaScript. */
  readonly #rare: Vector | undefined;
  #hasStreamed = false;

  constructor(
    readonly laneBits: number,
    callsHost: boolean,
  ) {
    this.#code = new Listing(laneBits);
    this.#rare = callsHost ? this.copy(this.constant(0, 'i32')) : undefined;
  }

  /** The routine gives 0, or 1 if its results are void because a lane needed JavaScript. */
  finish(): Routine | undefined {
    const code = this.#code;
    if (this.#rare !== undefined) code.store('vmovups.store', code.exchange(), this.#rare);
    code.raw((assembler) => {
      // Stores that bypass the cache are not ordered with those that tell other threads that the task is done.
      if (this.#hasStreamed) assembler.sfence();
      assembler.op('mov.constant', rax, 0);
      if (this.#rare === undefined) return;
      assembler.vector('vmovups', 0, at(rsp)).vector('vptest', 0, 0);
      assembler.op('mov.constant', rdx, 1).op('cmovne', rax, rdx);
    });
    return emit(code);
  }

  integer(start: Amount): Integer {
    const integer = this.#code.newInteger();
    this.set(integer, start);
    return integer;
  }

  argument(word: number): Integer {
    return this.#code.argument(word);
  }

  set(target: Integer, amount: Amount): void {
    this.#code.integer('set', target, amount);
  }

  add(target: Integer, amount: Amount): void {
    this.#code.integer('add', target, amount);
  }

  multiply(target: Integer, amount: Amount): void {
    this.#code.integer('multiply', target, amount);
  }

  readonly distanceToAligned = (target: Integer, address: Integer, bytes: number): void => {
    this.set(target, address);
    this.multiply(target, -1);
    this.#code.integer('mask', target, 31);
    this.#code.integer('shiftDown', target, Math.log2(bytes));
  };

  when(condition: Condition, body: () => void): void {
    this.#code.when(condition, body);
  }

  repeat(condition: Condition, body: () => void): void {
    this.#code.repeat(condition, body);
  }

  constant(value: Raw, type: ScalarType): Vector {
    return this.#code.constant(value, type);
  }

  copy(vector: Vector): Vector {
    return this.#code.op('vmovups', [vector]);
  }

  assign(variables: readonly Vector[], vectors: readonly Vector[]): void {
    const safe = vectors.map((vector, i) => (variables.slice(0, i).includes(vector) ? this.copy(vector) : vector));
    variables.forEach((variable, i) => variable === safe[i] || this.#code.into(variable, 'vmovups', [safe[i]]));
  }

  primitive(name: PrimitiveName, type: ScalarType, operands: readonly Vector[]): Vector {
    return writePrimitive(this.#code, name, type, operands);
  }

  addProduct(sum: Vector, a: Vector, b: Vector, type: ScalarType): void {
    this.#code.into(sum, type === 'f32' ? 'vfmadd231ps' : 'vfmadd231pd', [a, b], true);
  }

  wrap(vector: Vector, type: ScalarType): Vector {
    const code = this.#code;
    const spare = this.laneBits - bitsOf(type);
    if (!isSigned(type)) return code.op('vandps', [vector, code.constant(2 ** bitsOf(type) - 1, type)]);
    const width = this.laneBits === 16 ? 'w' : 'd';
    return code.op(`vpsra${width}`, [code.op(`vpsll${width}`, [vector], spare)], spare);
  }

  convert(value: Value, to: ScalarType): readonly Vector[] {
    return writeConversion(this.#code, value, to);
  }

  widen(vector: Vector, half: number, signed: boolean): Vector {
    return this.#code.op(signed ? 'vpmovsxdq' : 'vpmovzxdq', [half ? upperHalf(this.#code, vector) : vector]);
  }

  narrow(low: Vector, high: Vector): Vector {
    return narrow(this.#code, low, high);
  }

  swap(vector: Vector, distance: number): Vector {
    const code = this.#code;
    if (distance === 16) return code.op('vpermpd', [vector], 0b01_00_11_10);
    return code.op('vpshufb', [
      vector,
      code.bytes(`swap ${distance}`, () => range(32).map((byte) => (byte ^ distance) & 15)),
    ]);
  }

  splat(integer: Integer): Vector {
    const code = this.#code;
    code.storeInteger(code.exchange(), integer);
    return code.load('vbroadcastss', code.exchange());
  }

  laneNumbers(): Vector {
    return this.#code.bytes('lanes', () => range(8).flatMap((lane) => [lane, 0, 0, 0]));
  }

  load(place: Place): readonly Vector[] {
    return load(this.#code, place);
  }

  store(place: Place, halves: readonly Vector[]): void {
    this.#hasStreamed ||= place.isStreamed === true;
    store(this.#code, place, halves);
  }

  loadCrossed(place: Place): (readonly Vector[])[] {
    return loadCrossed(this.#code, place);
  }

  storeCrossed(place: Place, rows: readonly (readonly Vector[])[]): void {
    storeCrossed(this.#code, place, rows);
  }

  host(_: HostFunction, condition: Vector, [usual]: readonly Value[]): readonly Vector[] {
    if (this.#rare === undefined) throw new Error('a kernel calls the host unannounced');
    this.#code.into(this.#rare, 'vorps', [this.#rare, condition]);
    return usual.halves;
  }

  pin(): void {}
}
