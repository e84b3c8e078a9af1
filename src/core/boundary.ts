/** How an axis continues beyond its ends. */
export const extensions = ['value', 'repeat', 'mirror', 'cyclic', 'reflect'] as const;
export type Extension = (typeof extensions)[number];

/** Positions `start` to `start + length` of the extended axis read the samples `source`, `source + step`, … */
export interface Segment {
  readonly start: number;
  readonly length: number;
  /** NaN where the constant stands in for a sample. */
  readonly source: number;
  readonly step: -1 | 0 | 1;
}

export const modulo = (a: number, n: number): number => ((a % n) + n) % n;

/** After how many samples an axis repeats itself, or `undefined` if it goes on as a constant. */
export function periodOf(rule: Extension, n: number): number | undefined {
  if (rule === 'mirror') return Math.max(1, 2 * n - 2);
  return rule === 'reflect' ? 2 * n : rule === 'cyclic' ? n : undefined;
}

function segmentAt(rule: Extension, n: number, start: number): Segment {
  if (start >= 0 && start < n) return { start, length: n - start, source: start, step: 1 };
  const period = periodOf(rule, n);
  if (period === undefined || n === 1) {
    const source = rule === 'value' ? NaN : start < 0 ? 0 : n - 1;
    return { start, length: start < 0 ? -start : Infinity, source, step: 0 };
  }
  const phase = modulo(start, period);
  if (phase < n) return { start, length: n - phase, source: phase, step: 1 };
  return { start, length: period - phase, source: period - phase - (rule === 'reflect' ? 1 : 0), step: -1 };
}

/** Cuts positions `from` to `to` of an extended axis of `n` samples into runs that are each a plain walk. */
export function segments(rule: Extension, n: number, from: number, to: number): Segment[] {
  const runs: Segment[] = [];
  for (let start = from; start < to;) {
    const { length, source, step } = segmentAt(rule, n, start);
    runs.push({ start, length: Math.min(length, to - start), source, step });
    start += length;
  }
  return runs;
}
