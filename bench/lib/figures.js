// Summaries of measurements, and how they are written.

export function spreadOf(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return { median, low: sorted[0], high: sorted.at(-1) };
}

/** How many times as fast we are, round by round, so that a slow spell of the machine falls on both sides. */
export function speedRatio(ourTimes, theirTimes) {
  // A slow entrant has fewer rounds, which are used again.
  const at = (times, round) => times[round % times.length];
  const length = Math.max(ourTimes.length, theirTimes.length);
  return spreadOf(Array.from({ length }, (_, round) => at(theirTimes, round) / at(ourTimes, round)));
}

export const rounded = (value) => Number(value.toPrecision(3));

export const showSpread = ({ median, low, high }, unit) =>
  `${rounded(median)}${unit}${low < high ? ` (${rounded(low)} to ${rounded(high)})` : ''}`;

export const showTime = (ms) => (ms < 0.1 ? `${rounded(1000 * ms)} µs` : `${rounded(ms)} ms`);

export const mebibytes = (bytes) => bytes / 2 ** 20;

export const verdictOf = (met) => (met ? 'met' : 'missed');

/** A finding is one line of the table: `{ what, measured, target, verdict }`. This is one with an upper limit. */
export function limited(what, figure, limit, unit) {
  if (figure === undefined) return { what, measured: 'not measured', target: `≤ ${limit}${unit}`, verdict: 'missing' };
  const isSpread = typeof figure === 'object';
  return {
    what,
    measured: isSpread ? showSpread(figure, unit) : `${rounded(figure)}${unit}`,
    target: `≤ ${limit}${unit}`,
    verdict: verdictOf((isSpread ? figure.median : figure) <= limit),
  };
}
