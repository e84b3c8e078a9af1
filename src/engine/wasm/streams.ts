import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { shortRunLength } from '../../graph/fold.js';
import { words, type Loop } from '../kernel.js';
import type { Assembler } from './assembler.js';
import type { Lanes, Value } from './lanes.js';
import type { Place } from './memory.js';

/** Which of the vectors after the current element is meant, or 'single' for that element alone, in every lane. */
export type Slot = number | 'single';

export const integerLocalsFor = (loop: Loop): number => 8 + 4 * loop.kernel.streams.length;

const bandRows = shortRunLength;

/** The loop counters and the address arithmetic of a kernel. */
export class Streams {
  /** Makes `place` mean a later row than the current one. */
  rowsAhead = 0;
  readonly #x: number;
  readonly #count: number;
  readonly #scalars: number;
  readonly #cursor: number;
  readonly #limit: number;
  readonly #planesLeft: number;
  readonly #rowsLeft: number;
  /** The first row of the current band. */
  readonly #band: number;
  readonly #locals: readonly { plane: number; row: number; rowStep: number; step: number }[];

  constructor(
    private readonly lanes: Lanes,
    private readonly loop: Loop,
  ) {
    const { code } = lanes;
    const read = (word: number): number => {
      const local = code.newInteger();
      this.#pushWord(word);
      code.set(local);
      return local;
    };
    [this.#x, this.#cursor, this.#limit, this.#rowsLeft, this.#band] = [0, 1, 2, 3, 4].map(() => code.newInteger());
    [this.#planesLeft, this.#count, this.#scalars] = [words.planes, words.count, words.scalars].map(read);
    this.#locals = loop.steps.map((step, stream) => ({
      plane: read(words.stream(stream)),
      row: code.newInteger(),
      rowStep: read(words.stream(stream) + 2),
      step: step === 'any' || step === 'crossed' ? read(words.stream(stream) + 3) : -1,
    }));
  }

  #pushWord(word: number): Assembler {
    return this.lanes.code.integer(0).memory('i32.load', 4 * word);
  }

  #add(local: number, amount: number): void {
    this.lanes.code.get(local).integer(amount).op('i32.add').set(local);
  }

  eachPlane(body: () => void): void {
    const { code } = this.lanes;
    code.repeat(
      () => code.get(this.#planesLeft),
      () => {
        body();
        this.#locals.forEach(({ plane }, stream) => {
          this.#pushWord(words.stream(stream) + 1);
          code.get(plane).op('i32.add').set(plane);
        });
        this.#add(this.#planesLeft, -1);
      },
    );
  }

  /** Runs `body` once, or for each band of rows. */
  eachBand(body: () => void): void {
    if (!this.loop.inBands) return body();
    const { code } = this.lanes;
    code.integer(0).set(this.#band);
    code.repeat(
      () => this.#pushWord(words.rows).get(this.#band).op('i32.gt_s'),
      () => {
        body();
        this.#add(this.#band, bandRows);
      },
    );
  }

  /** Of the plane, or of the current band. */
  toFirstRow(): void {
    const { code } = this.lanes;
    const { inBands } = this.loop;
    for (const { plane, row, rowStep } of this.#locals) {
      code.get(plane);
      if (inBands) code.get(this.#band).get(rowStep).op('i32.mul').op('i32.add');
      code.set(row);
    }
    this.#pushWord(words.rows).get(this.#band).op('i32.sub').set(this.#rowsLeft);
    if (!inBands) return;
    code.integer(bandRows).get(this.#rowsLeft).op('i32.lt_s');
    code.when(() => code.integer(bandRows).set(this.#rowsLeft));
  }

  nextRow(): void {
    for (const { row, rowStep } of this.#locals) this.lanes.code.get(row).get(rowStep).op('i32.add').set(row);
    this.#add(this.#rowsLeft, -1);
  }

  /** Repeats `body`, which must call `nextRow` `rows` times, while that many are left. */
  whileRows(rows: number, body: () => void): void {
    this.lanes.code.repeat(() => this.lanes.code.integer(rows).get(this.#rowsLeft).op('i32.le_s'), body);
  }

  /** Repeats `body` until it has called `nextRow` `rows` times. */
  forRows(rows: number, body: () => void): void {
    const { code } = this.lanes;
    code.get(this.#rowsLeft).integer(rows).op('i32.sub').set(this.#limit);
    code.repeat(() => code.get(this.#limit).get(this.#rowsLeft).op('i32.lt_s'), body);
  }

  /** Runs `action` with `place` meaning this row, and then each of the next three. */
  inFourRows<T>(action: (row: number) => T): T[] {
    const results = [0, 1, 2, 3].map((row) => action((this.rowsAhead = row)));
    this.rowsAhead = 0;
    return results;
  }

  toFirstElement(): void {
    this.lanes.code.integer(0).set(this.#x);
  }

  /** Repeats `body` for `slots` while the row has that many elements left. */
  whileElements(slots: readonly Slot[], body: (slots: readonly Slot[]) => void): void {
    const { code } = this.lanes;
    const width = slots[0] === 'single' ? 1 : slots.length * this.lanes.count;
    code.repeat(
      () => code.get(this.#x).get(this.#count).integer(width).op('i32.sub').op('i32.le_s'),
      () => {
        body(slots);
        this.#add(this.#x, width);
      },
    );
  }

  /** Repeats `body`, which must make progress, until the row is done. `singles` runs for at most one vector's worth. */
  untilRowEnds(body: () => void, singles: () => void): void {
    const { code, count } = this.lanes;
    const moreInRow = (): Assembler => code.get(this.#x).get(this.#count).op('i32.lt_s');
    code.repeat(moreInRow, () => {
      body();
      code.get(this.#x).integer(count).op('i32.add').set(this.#limit);
      code.repeat(
        () => moreInRow().get(this.#x).get(this.#limit).op('i32.lt_s').op('i32.mul'),
        () => {
          singles();
          this.#add(this.#x, 1);
        },
      );
    });
  }

  place(stream: number, slot: Slot, offset = 0): Place {
    const { code, count } = this.lanes;
    const type = this.loop.kernel.streams[stream];
    const moves = this.loop.steps[stream] === 'crossed' ? 'any' : this.loop.steps[stream];
    const ahead = this.rowsAhead;
    const { bytes } = scalarInfo[type];
    const { row, rowStep, step } = this.#locals[stream];
    const first = slot === 'single' ? 0 : slot * count;
    const pitch = moves === 'unit' ? bytes : moves === 'double' ? 2 * bytes : 0;
    const pushAddress = (): void => {
      code.get(row);
      if (ahead > 0) code.get(rowStep).integer(ahead).op('i32.mul').op('i32.add');
      if (moves === 'unit' || moves === 'double')
        code.get(this.#x).integer(Math.log2(pitch)).op('i32.shl').op('i32.add');
      if (moves === 'back')
        code
          .get(this.#x)
          .integer(slot === 'single' ? 0 : first + count - 1)
          .op('i32.add')
          .integer(Math.log2(bytes))
          .op('i32.shl')
          .op('i32.sub');
      if (moves === 'any') code.get(this.#x).integer(first).op('i32.add').get(step).op('i32.mul').op('i32.add');
    };
    return {
      type,
      step: slot === 'single' ? 'none' : moves,
      pushAddress,
      offset: offset + first * pitch,
      stepLocal: step,
      cursor: this.#cursor,
    };
  }

  /** Stores a vector where nothing reads it. */
  discard(local: number): void {
    this.lanes.code
      .integer(0)
      .get(local)
      .memory('v128.store', 4 * words.stream(this.#locals.length));
  }

  scalar(type: ScalarType, offset: number): Place {
    return {
      type,
      step: 'none',
      pushAddress: () => this.lanes.code.get(this.#scalars),
      offset,
      stepLocal: -1,
      cursor: this.#cursor,
    };
  }

  /** The stream's own position in each lane. Such streams are never of class 'unit'. */
  index(stream: number, slot: Slot, type: ScalarType): Value {
    const { code } = this.lanes;
    const place = this.place(stream, slot);
    place.pushAddress();
    code.op('i32x4.splat');
    if (place.step === 'none') return this.lanes.splat(type);
    code.withBytes('v128.const', new Uint8Array(Int32Array.of(0, 1, 2, 3).buffer));
    return { type, locals: [code.get(place.stepLocal).op('i32x4.splat').op('i32x4.mul').op('i32x4.add').keep()] };
  }
}
