import { isFloat, type Raw, type ScalarType } from '../../../core/scalar.js';
import { bitsOf, isSigned } from '../vector/lanes.js';
import type { Address, Vector } from '../vector/machine.js';
import { patternOf } from '../vector/patterns.js';
import { Assembler } from './assembler.js';

export const signOf = (type: ScalarType): 's' | 'u' => (isSigned(type) ? 's' : 'u');
export const integerShape = (bits: number): string => `i${bits}x${128 / bits}`;

/** An assembler that knows the lanes of its kernel. */
export class VectorCode extends Assembler {
  constructor(readonly laneBits: number) {
    super();
  }

  bitsFor(type: ScalarType): number {
    return Math.max(this.laneBits, bitsOf(type));
  }

  shape(type: ScalarType): string {
    return isFloat(type) ? `${type}x${128 / bitsOf(type)}` : integerShape(this.bitsFor(type));
  }

  constant(value: Raw, type: ScalarType): this {
    return this.withBytes('v128.const', patternOf(value, type, this.laneBits));
  }

  /** Pushes the 32-bit words `picks` of two vectors, numbered 0 to 7. */
  shuffle(first: Vector, second: Vector, picks: readonly number[]): this {
    const bytes = picks.flatMap((word) => [4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3]);
    return this.get(first).get(second).withBytes('i8x16.shuffle', bytes);
  }

  /** Pushes an address without its offset, which the load or store adds. */
  address({ base, index, scale }: Address): this {
    this.get(base.id);
    return index ? this.get(index.id).integer(Math.log2(scale)).op('i32.shl').op('i32.add') : this;
  }

  /** Pushes one lane of a value in 32-bit or 64-bit lanes. */
  lane(type: ScalarType, halves: readonly Vector[], lane: number): this {
    const perHalf = 128 / this.bitsFor(type);
    return this.get(halves[Math.floor(lane / perHalf)]).op(`${this.shape(type)}.extract_lane`, lane % perHalf);
  }

  /** A vector built lane by lane from the scalars that `push` leaves on the stack. */
  byLane(type: ScalarType, push: (lane: number) => void): Vector {
    this.constant(0, type);
    for (let lane = 0; lane < 128 / this.bitsFor(type); lane++) {
      push(lane);
      this.op(`${this.shape(type)}.replace_lane`, lane);
    }
    return this.keep();
  }
}
