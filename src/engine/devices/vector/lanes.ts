/* Values of any type, in the registers of any device: which take two halves, and how masks and integers are kept. */
import { isFloat, scalarInfo, type Raw, type ScalarType } from '../../../core/scalar.js';
import { primitives, type PrimitiveName } from '../../../graph/ops/primitives.js';
import type { PrimitiveInstruction } from '../../../graph/program.js';
import type { Machine, Place, Value, Vector } from './machine.js';

export const bitsOf = (type: ScalarType): number => scalarInfo[type].bytes * 8;
export const isSigned = (type: ScalarType): boolean => scalarInfo[type].kind === 'signed';

export class Lanes {
  readonly count: number;

  constructor(readonly machine: Machine) {
    this.count = machine.traits.vectorBits / machine.laneBits;
  }

  halvesOf(type: ScalarType): number {
    return bitsOf(type) > this.machine.laneBits ? 2 : 1;
  }

  #spread(type: ScalarType, vector: Vector, halves = this.halvesOf(type)): Value {
    return { type, halves: halves === 2 ? [vector, vector] : [vector], uniform: true };
  }

  constant(value: Raw, type: ScalarType): Value {
    return this.#spread(type, this.machine.constant(value, type));
  }

  load(place: Place): Value {
    const halves = this.machine.load(place);
    return place.step === 'none' ? this.#spread(place.type, halves[0]) : { type: place.type, halves };
  }

  store(place: Place, value: Value): void {
    this.machine.store(place, this.canonical(value).halves);
  }

  /** A mask in one register or in two, as the values that it is used with have. */
  #mask(value: Value, count: number): Value {
    const { machine } = this;
    const { type, halves } = value;
    if (halves.length === count) return value;
    if (value.uniform) return this.#spread(type, halves[0], count);
    if (count === 1) return { type, halves: [machine.narrow(halves[0], halves[1])] };
    return { type, halves: [machine.widen(halves[0], 0, true), machine.widen(halves[0], 1, true)] };
  }

  /** The form in which values are stored and carried. */
  canonical(value: Value): Value {
    return value.type === 'bool' ? this.#mask(value, 1) : value;
  }

  /** Fresh registers, for a value that changes in a loop. */
  variable(start: Value): Value {
    const { type, halves } = this.canonical(start);
    return { type, halves: halves.map((half) => this.machine.copy(half)) };
  }

  assign(variables: readonly Value[], values: readonly Value[]): void {
    if (variables.length === 0) return;
    this.machine.assign(
      variables.flatMap(({ halves }) => halves),
      values.flatMap((value) => this.canonical(value).halves),
    );
  }

  /** Swaps each lane with the one `distance` away. */
  swapped(value: Value, distance: number): Value {
    const { type, halves } = this.canonical(value);
    if (halves.length === 2 && 2 * distance === this.count) return { type, halves: [halves[1], halves[0]] };
    const bytes = (distance * Math.max(this.machine.laneBits, bitsOf(type))) / 8;
    return { type, halves: halves.map((half) => this.machine.swap(half, bytes)) };
  }

  #wrapped(vector: Vector, type: ScalarType): Vector {
    return bitsOf(type) < this.machine.laneBits ? this.machine.wrap(vector, type) : vector;
  }

  #half(name: PrimitiveName, operands: readonly Value[], half: number): Vector {
    const { type } = operands[0];
    const vectors = operands.map(({ halves }) => halves[half]);
    const vector = this.machine.primitive(name, type, vectors, operands[operands.length - 1].uniform === true);
    return primitives[name].wraps && !isFloat(type) ? this.#wrapped(vector, type) : vector;
  }

  primitive(name: PrimitiveName, given: readonly Value[]): Value {
    const { type } = given[0];
    const count = type === 'bool' ? Math.min(...given.map(({ halves }) => halves.length)) : this.halvesOf(type);
    const hasMask = given[given.length - 1].type === 'bool';
    const operands = hasMask ? given.map((value) => (value.type === 'bool' ? this.#mask(value, count) : value)) : given;
    const result = primitives[name].result ?? type;
    const first = this.#half(name, operands, 0);
    if (operands.every(({ uniform }) => uniform)) return this.#spread(result, first, count);
    return { type: result, halves: count === 2 ? [first, this.#half(name, operands, 1)] : [first] };
  }

  #betweenIntegers({ type: from, halves }: Value, to: ScalarType): readonly Vector[] {
    const { machine } = this;
    if (bitsOf(from) === 64 && bitsOf(to) === 64) return halves;
    if (bitsOf(to) === 64) return [0, 1].map((half) => machine.widen(halves[0], half, isSigned(from)));
    if (bitsOf(from) < bitsOf(to) && (!isSigned(from) || isSigned(to))) return halves;
    return [this.#wrapped(bitsOf(from) === 64 ? machine.narrow(halves[0], halves[1]) : halves[0], to)];
  }

  #cast(value: Value, to: ScalarType): Value {
    const from = value.type;
    if (from === 'bool') return this.primitive('and', [this.constant(1, to), value]);
    if (to === 'bool') return this.primitive('ne', [value, this.constant(0, from)]);
    const halves = isFloat(from) || isFloat(to) ? this.machine.convert(value, to) : this.#betweenIntegers(value, to);
    return value.uniform ? this.#spread(to, halves[0]) : { type: to, halves };
  }

  compute(step: Exclude<PrimitiveInstruction, { kind: 'argument' }>, operands: readonly Value[]): Value {
    switch (step.kind) {
      case 'constant':
        return this.constant(step.value, step.type);
      case 'cast':
        return this.#cast(operands[0], step.type);
      case 'primitive':
        return this.primitive(step.name, operands);
      case 'host': {
        const [condition] = this.canonical(operands[0]).halves;
        const halves = this.machine.host(step.host, condition, operands.slice(1));
        return { type: step.type, halves, uniform: operands.every(({ uniform }) => uniform) };
      }
    }
  }
}
