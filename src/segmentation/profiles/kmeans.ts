import { ArgumentError, NdError, wrap, type Expr, type NdArray, type Progress, type Real } from '../../array/index.js';
import { checkOptions, progressNames } from '../../core/checks.js';
import { nonNegative, wholeFrom } from '../edges/checks.js';
import { reportTo } from '../labels/input.js';
import { distinctIndices, seededRandom } from './random.js';
import { finiteCopy } from './rows.js';

/**
 * Fewer points than clusters.
 *
 * @category Errors
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { kmeans } from 'ndfuse/segmentation';
 *
 * kmeans(3, array([[0], [1]])); // throws LabellingError
 * ```
 */
export class LabellingError extends NdError {
  override readonly name: string = 'LabellingError';
}

/**
 * Options of {@link kmeans}.
 *
 * @category Profiles
 */
export interface KMeansOptions extends Progress {
  /** The same whole number gives the same clusters. The default is 0. */
  readonly seed?: number;
  /** The most rounds of one run; 50 by default. */
  readonly maxIterations?: number;
  /** The most runs; 100 by default. */
  readonly maxRestarts?: number;
  /** Restarts end once the variance is at most this; 0 by default. */
  readonly targetVariance?: number;
  /** Restarts end when a batch of this many runs brings no gain; 10 by default. */
  readonly checkEvery?: number;
}

/**
 * The result of {@link kmeans}.
 *
 * @category Profiles
 */
export interface Clustering {
  /** One row for each cluster. */
  readonly means: NdArray<'f64', 2>;
  /** The cluster of each point, from 0. */
  readonly labels: NdArray<'i32', 1>;
  /** The mean squared distance from a point to the mean of its cluster. */
  readonly variance: number;
}

/** One run of Lloyd's algorithm, which skips the points that cannot have changed sides (Hamerly, 2010). */
class Run {
  readonly #points: Float64Array;
  readonly #width: number;
  readonly means: Float64Array;
  readonly labels: Int32Array;
  /** By point: at least how much nearer its own mean is than any other. */
  readonly #leads: Float64Array;

  constructor(points: Float64Array, width: number, starts: readonly number[]) {
    this.#points = points;
    this.#width = width;
    this.means = new Float64Array(starts.length * width);
    this.labels = new Int32Array(points.length / width).fill(-1);
    this.#leads = new Float64Array(this.labels.length);
    starts.forEach((row, label) => this.means.set(points.subarray(row * width, (row + 1) * width), label * width));
  }

  #squaredDistance(row: number, label: number): number {
    const { means } = this;
    const points = this.#points;
    const width = this.#width;
    let sum = 0;
    for (let i = 0; i < width; i++) {
      const difference = points[row * width + i] - means[label * width + i];
      sum += difference * difference;
    }
    return sum;
  }

  /** Gives each point to its nearest mean, and tells whether any has moved. */
  assign(): boolean {
    const { labels } = this;
    const leads = this.#leads;
    const k = this.means.length / this.#width;
    let moved = false;
    for (let row = 0; row < labels.length; row++) {
      if (leads[row] > 0) continue;
      let nearest = 0;
      let least = Infinity;
      let second = Infinity;
      for (let label = 0; label < k; label++) {
        const distance = this.#squaredDistance(row, label);
        second = Math.min(second, Math.max(least, distance));
        if (distance < least) nearest = label;
        least = Math.min(least, distance);
      }
      // The factor keeps rounding from hiding a tie.
      leads[row] = Math.sqrt(second) * (1 - 1e-9) - Math.sqrt(least);
      moved ||= labels[row] !== nearest;
      labels[row] = nearest;
    }
    return moved;
  }

  /** An empty cluster keeps its mean. */
  average(): void {
    const { means, labels } = this;
    const points = this.#points;
    const leads = this.#leads;
    const width = this.#width;
    const before = means.slice();
    const counts = new Int32Array(means.length / width);
    for (let row = 0; row < labels.length; row++) {
      const at = labels[row] * width;
      if (counts[labels[row]]++ === 0) means.fill(0, at, at + width);
      for (let i = 0; i < width; i++) means[at + i] += points[row * width + i];
    }
    for (let i = 0; i < means.length; i++) means[i] /= counts[Math.floor(i / width)] || 1;
    const shifts = Float64Array.from(counts, (_, label) => {
      const mean = means.subarray(label * width, (label + 1) * width);
      return Math.sqrt(mean.reduce((sum, value, i) => sum + (value - before[label * width + i]) ** 2, 0));
    });
    const longest = shifts.reduce((a, b) => Math.max(a, b));
    for (let row = 0; row < labels.length; row++) leads[row] -= shifts[labels[row]] + longest;
  }

  variance(): number {
    return this.labels.reduce((sum, label, row) => sum + this.#squaredDistance(row, label), 0) / this.labels.length;
  }
}

/**
 * Groups the rows of `points` into `k` clusters by squared Euclidean distance. Each run starts from `k` different
 * random rows, and the run with the least variance wins. Ties go to the lower label. It is deterministic.
 *
 * @throws LabellingError for fewer rows than `k`; ArgumentError for `k` below 1, or a value that is not finite.
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { kmeans } from 'ndfuse/segmentation';
 *
 * kmeans(2, array([[0], [2], [10], [12]])).variance; // => 1
 * ```
 */
export function kmeans(k: number, points: Expr<Real, 2>, options: KMeansOptions = {}): Clustering {
  checkOptions(options, ['seed', 'maxIterations', 'maxRestarts', 'targetVariance', 'checkEvery', ...progressNames]);
  const { seed = 0, maxIterations = 50, maxRestarts = 100, targetVariance = 0, checkEvery = 10 } = options;
  for (const [name, value] of Object.entries({ k, maxIterations, maxRestarts, checkEvery })) wholeFrom(1, value, name);
  nonNegative(targetVariance, 'targetVariance');
  if (!Number.isSafeInteger(seed)) throw new ArgumentError(`seed must be a whole number, not ${String(seed)}`);
  const rows = finiteCopy(points, 2, 'the points');
  const [count, width] = rows.shape;
  if (count < k) throw new LabellingError(`${k} clusters need at least as many points, not ${count}`);

  const [random, report] = [seededRandom(seed), reportTo(options)];
  const runAfter = (done: number): Clustering => {
    const run = new Run(rows.toTypedArray(), width, distinctIndices(k, count, random));
    for (let round = 0; round < maxIterations && run.assign(); round++) {
      report((done + round / maxIterations) / maxRestarts);
      run.average();
    }
    return { means: wrap(run.means, [k, width]), labels: wrap(run.labels), variance: run.variance() };
  };

  let best = runAfter(0);
  for (let done = 1, checked = Infinity; done < maxRestarts && best.variance > targetVariance; done++) {
    if (done % checkEvery === 0) {
      if (best.variance >= checked) break;
      checked = best.variance;
    }
    const next = runAfter(done);
    if (next.variance < best.variance) best = next;
  }
  report(1);
  return best;
}
