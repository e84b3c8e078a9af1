import * as t from 'io-ts';
import type { DType } from '../../array/index.js';
import { dtypes } from '../../core/dtype.js';
import { limits as arrayLimits } from '../../core/limits.js';
import { sizeOf } from '../../core/view.js';
import type { Box } from '../../io/box.js';
import { numberWhere } from '../../io/decode.js';
import { FormatError } from '../../io/errors.js';

/** A list that is refused by its length before its entries are looked at. */
export function listUpTo<A>(most: number, entry: t.Type<A>): t.Type<readonly A[]> {
  const list = t.readonlyArray(entry);
  const validate: t.Validate<unknown, readonly A[]> = (value, context) =>
    Array.isArray(value) && value.length > most ? t.failure(value, context) : list.validate(value, context);
  return new t.Type(`a list of up to ${most}`, list.is, validate, t.identity);
}

export const wholeIn = (least: number, most: number): t.Type<number> =>
  numberWhere(`${least} to ${most}`, (value) => Number.isInteger(value) && value >= least && value <= most);

export function oneOf<Name extends string>(names: readonly Name[], what: string): t.Type<Name> {
  const is = (value: unknown): value is Name => names.some((name) => name === value);
  return new t.Type(
    what,
    is,
    (value, context) => (is(value) ? t.success(value) : t.failure(value, context)),
    t.identity,
  );
}

export const perAxisOf = <A>(entry: t.Type<A>): t.Type<readonly A[]> => listUpTo(arrayLimits.rank, entry);
export const ShapeCodec = perAxisOf(wholeIn(0, arrayLimits.arraySize));
export const CellCodec = perAxisOf(wholeIn(1, arrayLimits.arraySize));
export const DTypeCodec = oneOf<DType>(dtypes, 'a dtype');

/** An array cut into blocks, which are numbered in row-major order. Those at the far ends can be smaller. */
export class Grid {
  readonly counts: readonly number[];
  readonly size: number;

  constructor(
    readonly shape: readonly number[],
    readonly block: readonly number[],
  ) {
    if (block.length !== shape.length) throw new FormatError('bad job: its blocks and its array differ in rank');
    this.counts = shape.map((extent, axis) => Math.ceil(extent / block[axis]));
    this.size = sizeOf(this.counts);
  }

  cellOf(number: number): number[] {
    if (!(number < this.size)) throw new FormatError(`bad job: there is no block ${number} among ${this.size}`);
    return this.counts.map((count, axis) => Math.floor(number / sizeOf(this.counts.slice(axis + 1))) % count);
  }

  boxAt(cell: readonly number[]): Box {
    const start = cell.map((index, axis) => index * this.block[axis]);
    return { start, shape: start.map((first, axis) => Math.min(this.block[axis], this.shape[axis] - first)) };
  }

  boxOf(number: number): Box {
    return this.boxAt(this.cellOf(number));
  }
}
