import { scalarInfo, type Cells, type ScalarType } from '../../../core/scalar.js';
import { dot, rowMajorStrides, sizeOf, type allocate, type Shape } from '../../../core/view.js';
import type { Compact, Region, Rows } from '../../commands/commands.js';
import type { Arena } from '../arena.js';
import { asBits } from './copy.js';
import { eachRow, type Row } from './rows.js';

/** Selected values that follow each other in row-major order, from the element at `position` on. */
interface Piece {
  readonly position: number;
  readonly block: Cells;
  readonly start: number;
  end: number;
}

const largestBlock = 2 ** 20;

/** Copies the selected values of a row of scratch memory to a row of `block`, which has room for all. Gives their number. */
export type CompactRow = (
  arena: Arena,
  type: ScalarType,
  values: Row,
  mask: Row,
  length: number,
  block: Cells,
  to: Row,
) => number;

/** Every value is written and the position moves on only if it is selected, so that there is no branch to miss. */
function compactCells(
  source: Cells,
  flags: Uint8Array,
  values: Row,
  mask: Row,
  length: number,
  block: Cells,
  to: Row,
): number {
  let next = to.at | 0;
  for (let left = length | 0, a = values.at | 0, m = mask.at | 0; left > 0; left--) {
    block[next] = source[a];
    next = (next + Math.imul(to.step, flags[m])) | 0;
    a = (a + (values.step | 0)) | 0;
    m = (m + (mask.step | 0)) | 0;
  }
  return (next - to.at) / to.step;
}

/** Gathers the values that a mask selects. Tiles may come in any order. */
export class Selection {
  readonly #type: ScalarType;
  readonly #make: typeof allocate;
  readonly #strides: readonly number[];
  readonly #pieces: Piece[] = [];
  #block: Cells;
  #used = 0;
  #nextPosition = -1;

  constructor(type: ScalarType, shape: Shape, make: typeof allocate) {
    this.#make = make;
    this.#type = type;
    this.#strides = rowMajorStrides(shape);
    this.#block = new Uint8Array(0);
  }

  /** Rows as long as the elements follow each other, both in the sweep and in every region. */
  #rowsOf(extents: Shape, regions: readonly Region[]): Rows {
    const inner = extents.length - 1;
    const walks = [this.#strides, ...regions.map(({ strides }) => strides)];
    const merged = extents.slice();
    for (let axis = inner - 1; axis >= 0; axis--) {
      if (extents[axis] > 1 && walks.some((strides) => strides[axis] !== strides[inner] * merged[inner])) break;
      [merged[inner], merged[axis]] = [merged[inner] * extents[axis], 1];
    }
    return { extents: merged, inner };
  }

  add({ from, extents, components, mask }: Compact, arena: Arena, compactRow?: CompactRow): void {
    const [type, count, regions] = [this.#type, components.length, [...components, mask]];
    const source = compactRow ? arena.cells[type] : asBits(arena.cells[type]);
    const first = dot(from, this.#strides);
    eachRow(regions, this.#rowsOf(extents, regions), (rows, length, index) => {
      const position = first + dot(index, this.#strides);
      if (this.#used + (length + 1) * count > this.#block.length) {
        const size = Math.max((sizeOf(extents) + 1) * count, Math.min(4 * this.#block.length, largestBlock));
        this.#block = asBits(new scalarInfo[type].Cells(size));
        this.#used = 0;
        this.#nextPosition = -1;
      }
      const block = this.#block;
      if (position !== this.#nextPosition) this.#pieces.push({ position, block, start: this.#used, end: this.#used });
      let selected = 0;
      for (let c = 0; c < count; c++) {
        const to = { at: this.#used + c, step: count };
        selected = compactRow
          ? compactRow(arena, type, rows[c], rows[count], length, block, to)
          : compactCells(source, arena.bytes, rows[c], rows[count], length, block, to);
      }
      this.#pieces[this.#pieces.length - 1].end = this.#used += selected * count;
      this.#nextPosition = position + length;
    });
  }

  finish(): Cells {
    const result = this.#make(this.#type, [this.#pieces.reduce((length, { start, end }) => length + end - start, 0)]);
    const bits = result.length > 0 ? asBits(result) : undefined;
    let at = 0;
    for (const { block, start, end } of this.#pieces.sort((a, b) => a.position - b.position)) {
      bits?.set(block.subarray(start, end), at);
      at += end - start;
    }
    return result;
  }
}
