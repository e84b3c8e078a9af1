/* The histogram that thresholds are chosen from, with scikit-image's bins. */
import { ArgumentError } from '../../array/index.js';

const floatBins = 256;
/** Integers get a bin each as long as they span no more than this. */
const mostIntegerBins = 2 ** 20;

export interface Bins {
  /** The first and the last are not empty. */
  readonly counts: Float64Array;
  readonly middleOf: (bin: number) => number;
}

/** The least and the greatest finite value. `user` names the function for the message. */
export function finiteRange(values: Float32Array | Float64Array, user: string): [number, number] {
  let least = Infinity;
  let greatest = -Infinity;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value < least && value > -Infinity) least = value;
    if (value > greatest && value < Infinity) greatest = value;
  }
  if (least > greatest) throw new ArgumentError(`${user} needs at least one finite value`);
  return [least, greatest];
}

/** NaN and infinities are left out. Equal values give a single bin. */
export function binned(values: Float32Array | Float64Array, whole: boolean, user: string): Bins {
  const [least, greatest] = finiteRange(values, user);
  const exact = least === greatest || (whole && greatest - least < mostIntegerBins);
  const width = exact ? 1 : greatest / floatBins - least / floatBins;
  const counts = new Float64Array(exact ? greatest - least + 1 : floatBins);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (value >= least && value <= greatest) counts[Math.min(((value - least) / width) | 0, counts.length - 1)]++;
  }
  return { counts, middleOf: (bin) => least + (bin + (exact ? 0 : 0.5)) * width };
}
