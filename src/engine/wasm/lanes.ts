import { isFloat, scalarInfo, toRaw, type Raw, type ScalarType } from '../../core/scalar.js';
import type { Assembler } from './assembler.js';

/**
 * One value for each lane, in locals: two for 64-bit types, else one. Integers narrower than the lanes are kept
 * extended. A bool is a mask, and has two locals when it comes from comparing 64-bit values.
 */
export interface Value {
  readonly type: ScalarType;
  readonly locals: readonly number[];
  /** All lanes are known to be equal. */
  readonly uniform?: boolean;
}

export const bitsOf = (type: ScalarType): number => scalarInfo[type].bytes * 8;
export const signOf = (type: ScalarType): 's' | 'u' => (scalarInfo[type].kind === 'signed' ? 's' : 'u');
export const integerShape = (bits: number): string => `i${bits}x${128 / bits}`;

/** The vectors of one kernel: all have the same number of lanes, of `bits` each unless the type is wider. */
export class Lanes {
  readonly count: number;

  constructor(
    readonly code: Assembler,
    readonly bits: number,
  ) {
    this.count = 128 / bits;
  }

  laneBits(type: ScalarType): number {
    return Math.max(this.bits, bitsOf(type));
  }

  shape(type: ScalarType): string {
    return isFloat(type) ? `${type}x${128 / bitsOf(type)}` : integerShape(this.laneBits(type));
  }

  /** A value whose locals `push` leaves on the stack, one at a time. */
  make(type: ScalarType, push: (half: number) => void, halves = bitsOf(type) === 64 ? 2 : 1): Value {
    const locals: number[] = [];
    for (let half = 0; half < halves; half++) {
      push(half);
      locals.push(this.code.keep());
    }
    return { type, locals };
  }

  pushConstant(value: Raw, type: ScalarType): Assembler {
    const bits = this.laneBits(type);
    const holder: ScalarType = isFloat(type)
      ? type
      : bits === 64
        ? 'i64'
        : bits === 32
          ? 'i32'
          : bits === 16
            ? 'i16'
            : 'i8';
    const cells = new scalarInfo[holder].Cells(128 / bits);
    cells.fill(toRaw(type === 'bool' ? -value : value, holder));
    return this.code.withBytes('v128.const', new Uint8Array(cells.buffer));
  }

  constant(value: Raw, type: ScalarType): Value {
    this.pushConstant(value, type);
    return this.splat(type);
  }

  /** The vector on the stack, whose lanes are all equal. */
  splat(type: ScalarType): Value {
    const local = this.code.keep();
    return { type, locals: bitsOf(type) === 64 ? [local, local] : [local], uniform: true };
  }

  /** Pushes the 32-bit words `picks` of two vectors, numbered 0 to 7. */
  shuffle(first: number, second: number, picks: readonly number[]): Assembler {
    const bytes = picks.flatMap((word) => [4 * word, 4 * word + 1, 4 * word + 2, 4 * word + 3]);
    return this.code.get(first).get(second).withBytes('i8x16.shuffle', bytes);
  }

  /** A mask in one local or in two, as the values that it is used with have. */
  mask(value: Value, halves: number): Value {
    const [first, second] = value.locals;
    if (value.locals.length === halves) return value;
    if (halves === 1) return this.make('bool', () => this.shuffle(first, second, [0, 2, 4, 6]));
    return this.make('bool', (half) => this.shuffle(first, first, half ? [2, 2, 3, 3] : [0, 0, 1, 1]), 2);
  }

  /** The form in which values are stored and carried. */
  canonical(value: Value): Value {
    return value.type === 'bool' ? this.mask(value, 1) : value;
  }

  /** Brings the integers on the stack back into the range of `type`. */
  wrap(type: ScalarType): void {
    const spare = this.bits - bitsOf(type);
    const shape = integerShape(this.bits);
    if (spare <= 0) return;
    if (signOf(type) === 's') this.code.integer(spare).op(`${shape}.shl`).integer(spare).op(`${shape}.shr_s`);
    else this.pushConstant(2 ** bitsOf(type) - 1, type).op('v128.and');
  }

  /** Pushes lane `lane` of a value in 32-bit or 64-bit lanes. */
  pushLane({ type, locals }: Value, lane: number): Assembler {
    const perLocal = this.count / locals.length;
    return this.code.get(locals[Math.floor(lane / perLocal)]).op(`${this.shape(type)}.extract_lane`, lane % perLocal);
  }

  /** A value built lane by lane from the scalars that `push` leaves on the stack. */
  byLane(type: ScalarType, push: (lane: number) => void): Value {
    const perLocal = 128 / this.laneBits(type);
    return this.make(type, (half) => {
      this.pushConstant(0, type);
      for (let lane = 0; lane < perLocal; lane++) {
        push(half * perLocal + lane);
        this.code.op(`${this.shape(type)}.replace_lane`, lane);
      }
    });
  }

  /** Swaps each lane with the one `distance` away. */
  swapped({ type, locals }: Value, distance: number): Value {
    if (locals.length === 2 && distance === 2) return { type, locals: [locals[1], locals[0]] };
    const bytes = Array.from({ length: 16 }, (_, byte) => byte ^ ((distance * this.laneBits(type)) / 8));
    return this.make(type, (half) => this.code.get(locals[half]).get(locals[half]).withBytes('i8x16.shuffle', bytes));
  }

  /** Fresh locals, for a value that changes in a loop. */
  variable(start: Value): Value {
    const { type, locals } = this.canonical(start);
    return this.make(type, (half) => this.code.get(locals[half]));
  }

  /** Sets all of `variables` at once, since a new value may be another's old one. */
  assign(variables: readonly Value[], values: readonly Value[]): void {
    for (const local of values.flatMap((value) => this.canonical(value).locals)) this.code.get(local);
    for (const local of variables.flatMap(({ locals }) => locals).reverse()) this.code.set(local);
  }
}
