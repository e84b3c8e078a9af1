import { checkPdf, type NormalPDF } from './normal-pdf.js';
import { ProfileSampler } from './sampler.js';

/**
 * What the profile across a boundary looks like: a sampler, and a distribution for each kind of boundary. `saveModel`
 * and `loadModel` of `ndfuse/io` keep it in an HDF5 file.
 *
 * @category Profiles
 * @example
 * ```ts
 * import { array } from 'ndfuse';
 * import { NormalPDF, SegmentationModel } from 'ndfuse/segmentation';
 *
 * const model = new SegmentationModel(3, 0.5);
 * model.appendPdf(NormalPDF.fromSamples(array([[-1, 0], [0, -1], [-1, -1]]))).size; // => 1
 * model.clear();
 * model.size; // => 0
 * ```
 */
export class SegmentationModel {
  /** Reads the profiles that the distributions describe. */
  readonly sampler: ProfileSampler;
  #pdfs: NormalPDF[] = [];

  /**
   * The first two arguments are those of {@link ProfileSampler}; each of `pdfs` is appended.
   *
   * @throws ArgumentError or LimitError for values out of range; what `appendPdf` throws.
   */
  constructor(numSamples: number, samplingDistance: number, pdfs: Iterable<NormalPDF> = []) {
    this.sampler = new ProfileSampler(numSamples, samplingDistance);
    for (const pdf of pdfs) this.appendPdf(pdf);
  }

  /** The distributions, in a new list. */
  get pdfs(): readonly NormalPDF[] {
    return [...this.#pdfs];
  }

  /** The number of distributions. */
  get size(): number {
    return this.#pdfs.length;
  }

  /**
   * Adds the distribution of one more kind of boundary.
   *
   * @throws ShapeError unless it has `numSamples - 1` variables; SingularError if its covariance has no inverse.
   */
  appendPdf(pdf: NormalPDF): this {
    checkPdf(pdf, this.sampler.numSamples - 1);
    pdf.invertCovariance();
    this.#pdfs.push(pdf);
    return this;
  }

  /** Removes the distributions. */
  clear(): void {
    this.#pdfs = [];
  }
}
