import { scalarInfo, type Cells, type ScalarType } from '../../core/scalar.js';
import { allocate, dot, rowMajorStrides, type Shape } from '../../core/view.js';
import type { Context } from './context.js';
import { asBits } from './copy.js';
import { eachRow, type Row } from './host.js';
import type { StageRunner } from './stage.js';

/** Selected values that follow each other in row-major order, from the element at `position` on. */
interface Piece {
  readonly position: number;
  readonly block: Cells;
  readonly start: number;
  end: number;
}

const largestBlock = 2 ** 20;

/** Every value is written and the position moves on only if it is selected, so that there is no branch to miss. */
function compact(
  source: Cells,
  { at, step }: Row,
  flags: Uint8Array,
  mask: Row,
  length: number,
  block: Cells,
  end: number,
  spacing: number,
): number {
  let next = end | 0;
  for (let left = length | 0, a = at | 0, m = mask.at | 0; left > 0; left--) {
    block[next] = source[a];
    next = (next + Math.imul(spacing, flags[m])) | 0;
    a = (a + (step | 0)) | 0;
    m = (m + (mask.step | 0)) | 0;
  }
  return next;
}

/** Gathers the values that a mask selects. Tiles may come in any order. */
export class Selection {
  readonly #pieces: Piece[] = [];
  readonly #strides: readonly number[];
  #block: Cells;
  #used = 0;
  #nextPosition = -1;

  constructor(
    private readonly type: ScalarType,
    shape: Shape,
  ) {
    this.#strides = rowMajorStrides(shape);
    this.#block = asBits(new scalarInfo[type].Cells(1));
  }

  /** The stage's buffers are the components, and then the mask. */
  readonly consume = (context: Context, stage: StageRunner): void => {
    const components = stage.buffers.length - 1;
    const source = asBits(context.arena.cells[this.type]);
    eachRow(context, stage.buffers, stage, this.#strides.length - 1, (rows, length, index) => {
      const position = dot(index, this.#strides);
      if (this.#used + (length + 1) * components > this.#block.length) {
        const size = Math.max((length + 1) * components, Math.min(4 * this.#block.length, largestBlock));
        this.#block = asBits(new scalarInfo[this.type].Cells(size));
        this.#used = 0;
        this.#nextPosition = -1;
      }
      if (position !== this.#nextPosition)
        this.#pieces.push({ position, block: this.#block, start: this.#used, end: this.#used });
      let end = this.#used;
      for (let c = 0; c < components; c++)
        end =
          compact(
            source,
            rows[c],
            context.arena.bytes,
            rows[components],
            length,
            this.#block,
            this.#used + c,
            components,
          ) - c;
      this.#used = this.#pieces[this.#pieces.length - 1].end = end;
      this.#nextPosition = position + length;
    });
  };

  finish(): Cells {
    const result = allocate(this.type, [this.#pieces.reduce((length, { start, end }) => length + end - start, 0)]);
    const bits = result.length > 0 ? asBits(result) : undefined;
    let at = 0;
    for (const { block, start, end } of this.#pieces.sort((a, b) => a.position - b.position)) {
      bits?.set(block.subarray(start, end), at);
      at += end - start;
    }
    return result;
  }
}
