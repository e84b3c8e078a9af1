/* The loop counters and the address arithmetic of a kernel. */
import { scalarInfo, type ScalarType } from '../../../core/scalar.js';
import { shortRunLength } from '../../../graph/fold.js';
import { words, type Loop } from '../../commands/kernel.js';
import type { Lanes } from './lanes.js';
import type { Address, Amount, Integer, Machine, Place, Value } from './machine.js';

/**
 * Which elements are meant: a number counts whole vectors from the current element, 'last' is the vector that ends the
 * row, and 'single' is the current element alone, in every lane.
 */
export type Slot = number | 'last' | 'single';

interface StreamRegisters {
  readonly plane: Integer;
  readonly planeStep: Integer;
  readonly row: Integer;
  readonly rowStep: Integer;
  readonly step: Integer;
}

const bandRows = shortRunLength;
const stay = (): void => {};

export class Streams {
  /** Makes `place` mean a later row than the current one. */
  rowsAhead = 0;
  readonly #machine: Machine;
  readonly #lanes: Lanes;
  readonly #loop: Loop;
  readonly #planesLeft: Integer;
  readonly #rows: Integer;
  readonly #count: Integer;
  readonly #scalars: Integer;
  readonly #rowsLeft: Integer;
  /** The first row of the current band. */
  readonly #band: Integer;
  readonly #x: Integer;
  /** The first element of the slot 'last'. */
  readonly #last: Integer;
  readonly #limit: Integer;
  readonly #cursor: Integer;
  readonly #spare: Integer;
  readonly #registers: readonly StreamRegisters[];
  /** By index stream: how far each lane lies from the first. */
  readonly #ramps = new Map<number, Value>();

  constructor(lanes: Lanes, loop: Loop) {
    const { machine } = lanes;
    this.#machine = machine;
    this.#lanes = lanes;
    this.#loop = loop;
    this.#planesLeft = machine.argument(words.planes);
    this.#rows = machine.argument(words.rows);
    this.#count = machine.argument(words.count);
    this.#scalars = machine.argument(words.scalars);
    this.#rowsLeft = machine.integer(0);
    this.#band = machine.integer(0);
    this.#x = machine.integer(0);
    this.#limit = machine.integer(0);
    this.#cursor = machine.integer(0);
    this.#spare = machine.integer(0);
    this.#last = machine.integer(this.#count);
    machine.add(this.#last, -lanes.count);
    this.#registers = loop.steps.map((_, stream) => {
      const first = words.stream(stream);
      const plane = machine.argument(first);
      return {
        plane,
        planeStep: machine.argument(first + 1),
        row: machine.integer(plane),
        rowStep: machine.argument(first + 2),
        step: machine.argument(first + 3),
      };
    });
    for (const input of loop.kernel.inputs) {
      if (input.kind !== 'index' || loop.steps[input.stream] === 'none') continue;
      const factors = [machine.laneNumbers(), machine.splat(this.#registers[input.stream].step)];
      this.#ramps.set(input.stream, { type: 'i32', halves: [machine.primitive('mul', 'i32', factors, false)] });
    }
  }

  /** Sets `target` to `a · b + c`. */
  #affine(target: Integer, a: Integer, b: Amount, c: Amount): void {
    this.#machine.set(target, a);
    if (b !== 1) this.#machine.multiply(target, b);
    if (c !== 0) this.#machine.add(target, c);
  }

  eachPlane(body: () => void): void {
    const machine = this.#machine;
    machine.repeat({ left: this.#planesLeft, is: '>', right: 0 }, () => {
      body();
      for (const { plane, planeStep } of this.#registers) machine.add(plane, planeStep);
      machine.add(this.#planesLeft, -1);
    });
  }

  /** Runs `body` once, or for each band of rows. */
  eachBand(body: () => void): void {
    if (!this.#loop.inBands) return body();
    const machine = this.#machine;
    machine.set(this.#band, 0);
    machine.repeat({ left: this.#band, is: '<', right: this.#rows }, () => {
      body();
      machine.add(this.#band, bandRows);
    });
  }

  /** Of the plane, or of the current band. */
  toFirstRow(): void {
    const machine = this.#machine;
    if (!this.#loop.inBands) {
      for (const { plane, row } of this.#registers) machine.set(row, plane);
      return machine.set(this.#rowsLeft, this.#rows);
    }
    for (const { plane, row, rowStep } of this.#registers) this.#affine(row, this.#band, rowStep, plane);
    this.#affine(this.#rowsLeft, this.#band, -1, this.#rows);
    machine.when({ left: this.#rowsLeft, is: '>', right: bandRows }, () => machine.set(this.#rowsLeft, bandRows));
  }

  nextRow(): void {
    for (const { row, rowStep } of this.#registers) this.#machine.add(row, rowStep);
    this.#machine.add(this.#rowsLeft, -1);
  }

  /** Repeats `body`, which must call `nextRow` `rows` times, while that many are left. */
  whileRows(rows: number, body: () => void): void {
    this.#machine.repeat({ left: this.#rowsLeft, is: '>=', right: rows }, body);
  }

  /** Repeats `body` until it has called `nextRow` `rows` times. */
  forRows(rows: number, body: () => void): void {
    const end = this.#machine.integer(this.#rowsLeft);
    this.#machine.add(end, -rows);
    this.#machine.repeat({ left: this.#rowsLeft, is: '>', right: end }, body);
  }

  /** Runs `action` with `place` meaning this row, and then each of the next three. */
  inFourRows<T>(action: (row: number) => T): T[] {
    const results = [0, 1, 2, 3].map((row) => action((this.rowsAhead = row)));
    this.rowsAhead = 0;
    return results;
  }

  toFirstElement(): void {
    this.#machine.set(this.#x, 0);
  }

  /** To the first element of the row at which a contiguous stream is aligned. */
  toAlignedElement(stream: number): void {
    this.#machine.distanceToAligned?.(
      this.#x,
      this.#registers[stream].row,
      scalarInfo[this.#loop.kernel.streams[stream]].bytes,
    );
  }

  /** Repeats `body` for `slots` while the row has that many elements left, and `margin` more. */
  whileElements(slots: readonly Slot[], body: (slots: readonly Slot[]) => void, margin = 0): void {
    const width = slots[0] === 'single' ? 1 : slots.length * this.#lanes.count;
    this.#affine(this.#limit, this.#count, 1, -width - margin);
    this.#machine.repeat({ left: this.#x, is: '<=', right: this.#limit }, () => {
      body(slots);
      this.#machine.add(this.#x, width);
    });
  }

  /** Runs `long` if a row holds a whole vector, and `short` if not. */
  byRowLength(long: () => void, short: () => void): void {
    this.#machine.when({ left: this.#last, is: '>=', right: 0 }, long);
    this.#machine.when({ left: this.#last, is: '<', right: 0 }, short);
  }

  /** Repeats `body`, which must make progress, until the row is done. `singles` runs for at most one vector's worth. */
  untilRowEnds(body: () => void, singles: () => void): void {
    const machine = this.#machine;
    const [x, limit, count] = [this.#x, this.#limit, this.#count];
    machine.repeat({ left: x, is: '<', right: count }, () => {
      body();
      this.#affine(limit, x, 1, this.#lanes.count);
      machine.when({ left: limit, is: '>', right: count }, () => machine.set(limit, count));
      machine.repeat({ left: x, is: '<', right: limit }, () => {
        singles();
        machine.add(x, 1);
      });
    });
  }

  /** An address that is good until the next is asked for. */
  #addressOf(stream: number, slot: Slot, offset: number): Address {
    const { row, rowStep, step } = this.#registers[stream];
    const { bytes } = scalarInfo[this.#loop.kernel.streams[stream]];
    const { count } = this.#lanes;
    const cursor = this.#cursor;
    const x = slot === 'last' ? this.#last : this.#x;
    const first = typeof slot === 'number' ? slot * count : 0;
    const base = this.rowsAhead === 0 ? row : this.#spare;
    if (base !== row) this.#affine(base, rowStep, this.rowsAhead, row);
    switch (this.#loop.steps[stream]) {
      case 'none':
        return { base, index: undefined, scale: 1, offset };
      case 'unit':
        return { base, index: x, scale: bytes, offset: offset + first * bytes };
      case 'double':
        this.#affine(cursor, x, 1, x);
        return { base, index: cursor, scale: bytes, offset: offset + 2 * first * bytes };
      case 'back':
        this.#affine(cursor, x, -1, slot === 'single' ? 0 : 1 - first - count);
        return { base, index: cursor, scale: bytes, offset };
      case 'any':
      case 'crossed':
        this.#affine(cursor, x, 1, first);
        this.#machine.multiply(cursor, step);
        this.#machine.add(cursor, base);
        return { base: cursor, index: undefined, scale: 1, offset };
    }
  }

  place(stream: number, slot: Slot, offset = 0): Place {
    const moves = this.#loop.steps[stream];
    const step = slot === 'single' ? 'none' : moves === 'crossed' ? 'any' : moves;
    return {
      type: this.#loop.kernel.streams[stream],
      step,
      address: this.#addressOf(stream, slot, offset),
      advance: step === 'any' ? () => this.#machine.add(this.#cursor, this.#registers[stream].step) : stay,
    };
  }

  scalar(type: ScalarType, offset: number): Place {
    return { type, step: 'none', address: { base: this.#scalars, index: undefined, scale: 1, offset }, advance: stay };
  }

  /** The stream's own position in each lane. Such streams are of class 'none' or 'any'. */
  index(stream: number, slot: Slot, type: ScalarType): Value {
    const first: Value = { type, halves: [this.#machine.splat(this.#addressOf(stream, slot, 0).base)], uniform: true };
    const ramp = slot === 'single' ? undefined : this.#ramps.get(stream);
    return ramp ? this.#lanes.primitive('add', [first, ramp]) : first;
  }
}
