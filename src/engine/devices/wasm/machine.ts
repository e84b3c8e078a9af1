import type { Raw, ScalarType } from '../../../core/scalar.js';
import type { PrimitiveName } from '../../../graph/ops/primitives.js';
import type { HostFunction } from '../../../graph/program.js';
import { bitsOf, isSigned } from '../vector/lanes.js';
import type { Amount, Condition, Integer, Machine, MachineTraits, Place, Value, Vector } from '../vector/machine.js';
import { integerShape, VectorCode } from './code.js';
import { writeConversion } from './convert.js';
import { load, loadCrossed, store, storeCrossed } from './memory.js';
import { writePrimitive } from './primitives.js';

export const wasmTraits: MachineTraits = { vectorBits: 128, widestLane: 32, isRecompiled: true };

const comparisons = { '<': 'i32.lt_s', '<=': 'i32.le_s', '>': 'i32.gt_s', '>=': 'i32.ge_s' } as const;

/** Registers are locals, which the WebAssembly compiler allocates. */
export class WasmMachine implements Machine {
  readonly traits = wasmTraits;
  readonly distanceToAligned = undefined;
  readonly code: VectorCode;
  /** The functions that the module imports. */
  readonly hosts: HostFunction[] = [];
  readonly #unreadAddress: number;

  /** Nothing reads the sixteen bytes at `unreadAddress`. */
  constructor(
    readonly laneBits: number,
    unreadAddress: number,
  ) {
    this.code = new VectorCode(laneBits);
    this.#unreadAddress = unreadAddress;
  }

  #push(amount: Amount): VectorCode {
    return typeof amount === 'number' ? this.code.integer(amount) : this.code.get(amount.id);
  }

  #test({ left, is, right }: Condition): void {
    this.code.get(left.id);
    this.#push(right).op(comparisons[is]);
  }

  integer(start: Amount): Integer {
    const id = this.code.newInteger();
    this.#push(start).set(id);
    return { id };
  }

  argument(word: number): Integer {
    const id = this.code.newInteger();
    this.code
      .integer(0)
      .memory('i32.load', 4 * word)
      .set(id);
    return { id };
  }

  set(target: Integer, amount: Amount): void {
    this.#push(amount).set(target.id);
  }

  add(target: Integer, amount: Amount): void {
    this.code.get(target.id);
    this.#push(amount).op('i32.add').set(target.id);
  }

  multiply(target: Integer, amount: Amount): void {
    this.code.get(target.id);
    this.#push(amount).op('i32.mul').set(target.id);
  }

  when(condition: Condition, body: () => void): void {
    this.#test(condition);
    this.code.when(body);
  }

  repeat(condition: Condition, body: () => void): void {
    this.code.repeat(() => this.#test(condition), body);
  }

  constant(value: Raw, type: ScalarType): Vector {
    return this.code.constant(value, type).keep();
  }

  copy(vector: Vector): Vector {
    return this.code.get(vector).keep();
  }

  assign(variables: readonly Vector[], vectors: readonly Vector[]): void {
    for (const vector of vectors) this.code.get(vector);
    for (const variable of variables.toReversed()) this.code.set(variable);
  }

  primitive(name: PrimitiveName, type: ScalarType, operands: readonly Vector[], lastIsUniform: boolean): Vector {
    return writePrimitive(this.code, name, type, operands, lastIsUniform);
  }

  addProduct(sum: Vector, a: Vector, b: Vector, type: ScalarType): void {
    const shape = this.code.shape(type);
    this.code.get(sum).get(a).get(b).op(`${shape}.mul`).op(`${shape}.add`).set(sum);
  }

  wrap(vector: Vector, type: ScalarType): Vector {
    const [spare, shape] = [this.laneBits - bitsOf(type), integerShape(this.laneBits)];
    const code = this.code.get(vector);
    if (isSigned(type)) return code.integer(spare).op(`${shape}.shl`).integer(spare).op(`${shape}.shr_s`).keep();
    return code
      .constant(2 ** bitsOf(type) - 1, type)
      .op('v128.and')
      .keep();
  }

  convert(value: Value, to: ScalarType): readonly Vector[] {
    return writeConversion(this.code, value, to);
  }

  widen(vector: Vector, half: number, signed: boolean): Vector {
    return this.code
      .get(vector)
      .op(`i64x2.extend_${half ? 'high' : 'low'}_i32x4_${signed ? 's' : 'u'}`)
      .keep();
  }

  narrow(low: Vector, high: Vector): Vector {
    return this.code.shuffle(low, high, [0, 2, 4, 6]).keep();
  }

  swap(vector: Vector, distance: number): Vector {
    const bytes = Array.from({ length: 16 }, (_, byte) => byte ^ distance);
    return this.code.get(vector).get(vector).withBytes('i8x16.shuffle', bytes).keep();
  }

  splat(integer: Integer): Vector {
    return this.code.get(integer.id).op('i32x4.splat').keep();
  }

  laneNumbers(): Vector {
    return this.code
      .withBytes(
        'v128.const',
        [0, 1, 2, 3].flatMap((lane) => [lane, 0, 0, 0]),
      )
      .keep();
  }

  load(place: Place): readonly Vector[] {
    return load(this.code, place);
  }

  store(place: Place, halves: readonly Vector[]): void {
    store(this.code, place, halves);
  }

  loadCrossed(place: Place): (readonly Vector[])[] {
    return loadCrossed(this.code, place);
  }

  storeCrossed(place: Place, rows: readonly (readonly Vector[])[]): void {
    storeCrossed(this.code, place, rows);
  }

  host(host: HostFunction, condition: Vector, [usual, ...operands]: readonly Value[]): readonly Vector[] {
    const { code, hosts } = this;
    const { type } = usual;
    const result = usual.halves.map((half) => this.copy(half));
    const perHalf = 4 / result.length;
    if (!hosts.includes(host)) hosts.push(host);
    code.get(condition).op('v128.any_true');
    code.when(() => {
      for (let lane = 0; lane < 4; lane++) {
        const vector = result[Math.floor(lane / perHalf)];
        code.lane('bool', [condition], lane).when(() => {
          code.get(vector);
          for (const { halves } of operands) {
            code.lane(type, halves, lane);
            if (type === 'f32') code.op('f64.promote_f32');
          }
          code.op('call', hosts.indexOf(host));
          if (type === 'f32') code.op('f32.demote_f64');
          code.op(`${code.shape(type)}.replace_lane`, lane % perHalf).set(vector);
        });
      }
    });
    return result;
  }

  readonly breakIfAny = (masks: readonly Vector[]): void => {
    masks.forEach((mask, i) => (i === 0 ? this.code.get(mask) : this.code.get(mask).op('v128.or')));
    if (masks.length > 0) this.code.op('v128.any_true').breakIf();
  };

  /** V8 would move most loads of a long sum to the front and spill them. It moves none across a store. */
  pin(vectors: readonly Vector[]): void {
    for (const vector of vectors) this.code.integer(0).get(vector).memory('v128.store', this.#unreadAddress);
  }
}
