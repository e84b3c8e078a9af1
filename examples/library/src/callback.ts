// The slow way out, for what no expression can say: here, a loop whose length depends on the element.
import type { Dims, Expr, Int, Rank } from 'ndfuse/types';

/** How many Collatz steps take each element down to 1. It is lazy and fuses, but calls JavaScript for each element. */
export function collatzSteps<T extends Int, N extends Rank, S extends Dims<N>>(x: Expr<T, N, S>): Expr<'i32', N, S> {
  return x.map((value) => {
    let steps = 0;
    for (let n = BigInt(value); n > 1n; n = n % 2n === 0n ? n / 2n : 3n * n + 1n) steps++;
    return steps;
  }, 'i32');
}
