/* The note on subtractions of unsigned integers, where a result below 0 becomes a huge one. */
import { hasDType, isExpr, type Expr, type Int } from '../array/index.js';
import type { Watcher } from '../core/formula-watch.js';
import { note } from './report.js';

export interface Subtraction {
  readonly column: number;
  readonly dtype: string;
  readonly wraps: Expr<'bool'>;
}

/** Adds the unsigned subtractions of a formula to `found`. */
export const collectSubtractions =
  (found: Subtraction[]): Watcher =>
  (name, operands, result, column) => {
    if (name !== 'sub' || !isExpr(result) || !hasDType(result, 'u8', 'u16', 'u32', 'u64')) return;
    const [a, b] = operands as Expr<Int>[];
    found.push({ column, dtype: result.dtype, wraps: isExpr(operands[0]) ? a.lt(b) : b.gt(a) });
  };

/** Counting takes another sweep, which only arrays in memory get. */
export function noteWrapping(subtractions: readonly Subtraction[], canCount: boolean): void {
  for (const { column, dtype, wraps } of subtractions) {
    const count = canCount ? wraps.count() : undefined;
    if (count === 0) continue;
    const where = count === undefined ? 'wherever it would be negative' : `at ${count} of ${wraps.size} elements`;
    note(
      `the subtraction at column ${column} is in ${dtype}, and wraps around to large values ${where}: ` +
        "write cast(x, 'f32') for one side to get negative ones",
    );
  }
}
