// Whether two libraries did the same work.

/** As a share of the largest value. Sums are looser, because some peers add a million terms in float32. */
const tolerances = { f64: 1e-11, f32: 2e-5, sum: 1e-3 };
/** Rounding may tip a value that lies on a threshold. */
const flippedShare = 1e-4;

/** Says how `theirs`, times `scale`, differs from `ours`, or gives undefined if they agree. */
export function difference(ours, theirs, { out, scale = 1, tolerance }) {
  if (ours.length !== theirs.length) return `${theirs.length} values against ${ours.length}`;
  let [largest, worst, unequal] = [0, 0, 0];
  for (let i = 0; i < ours.length; i++) {
    const error = Math.abs(ours[i] - scale * theirs[i]);
    if (!Number.isFinite(error)) return `${theirs[i]} against ${ours[i]} at ${i}`;
    if (error > 0) unequal++;
    if (error > worst) worst = error;
    if (Math.abs(ours[i]) > largest) largest = Math.abs(ours[i]);
  }
  if (out === 'bool') return unequal > flippedShare * ours.length ? `${unequal} of ${ours.length} differ` : undefined;
  const allowed = tolerance ?? tolerances[ours.length === 1 && out === 'f32' ? 'sum' : out];
  return worst > allowed * largest ? `off by ${worst.toPrecision(2)} in ${largest.toPrecision(2)}` : undefined;
}
