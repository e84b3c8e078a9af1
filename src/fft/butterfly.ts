/* The transform of a few values, written out as expressions that share their terms. Each becomes one kernel. */
import { range } from '../core/view.js';
import { roots } from './roots.js';
import { minus, minusTurned, plus, plusTurned, scaled, type Split } from './split.js';

/** Of 2, 4 or 8 values. */
function ofPowerOfTwo(values: readonly Split[]): Split[] {
  const half = values.length / 2;
  if (half < 1) return [...values];
  const [even, odd] = [0, 1].map((parity) => ofPowerOfTwo(values.filter((_, k) => k % 2 === parity)));
  const results: Split[] = [];
  odd.forEach((z, k) => {
    const eighths = (4 * k) / half;
    const term = eighths % 2 === 0 ? z : scaled(minusTurned(z, z), Math.SQRT1_2);
    results[k] = (eighths < 2 ? plus : minusTurned)(even[k], term);
    results[k + half] = (eighths < 2 ? minus : plusTurned)(even[k], term);
  });
  return results;
}

/** Values and results at `k` and `n - k` meet the same cosine and opposite sines, which saves three products in four. */
function ofOddLength(values: readonly Split[]): Split[] {
  const n = values.length;
  const table = roots(n, [n], 'f64', (k) => k);
  const [re, im] = [table.re.toTypedArray(), table.im.toTypedArray()];
  const lower = range((n + 1) / 2).slice(1);
  const sums = lower.map((k) => plus(values[k], values[n - k]));
  const differences = lower.map((k) => minus(values[k], values[n - k]));
  const results = [sums.reduce(plus, values[0])];
  for (const j of lower) {
    const even = lower.map((k) => scaled(sums[k - 1], re[(j * k) % n])).reduce(plus, values[0]);
    const odd = lower.map((k) => scaled(differences[k - 1], im[(j * k) % n])).reduce(plus);
    results[j] = plusTurned(even, odd);
    results[n - j] = minusTurned(even, odd);
  }
  return results;
}

export const butterfly = (values: readonly Split[]): Split[] =>
  values.length % 2 === 0 ? ofPowerOfTwo(values) : ofOddLength(values);
