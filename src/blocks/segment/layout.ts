/*
 * How a volume is cut. A block segments a window, which is its core with a halo, and keeps the labels of its core with
 * an apron. Where two aprons overlap, both blocks have labelled the same voxels, which shows what belongs together.
 */
import { sizeOf } from '../../core/view.js';
import type { Box } from '../../io/box.js';
import { checkLimit } from '../../io/limits.js';
import { binningFor, paintsSurfaces, type Method } from '../../segmentation/pipeline/method.js';
import { patchCounts, sampledPatches } from '../../segmentation/pipeline/sample.js';
import { binnedLattice } from '../../segmentation/pipeline/scene.js';
import { ballVolume, sidesOf, voxelVolume, type Lattice, type Triple } from '../../segmentation/pipeline/volume.js';
import { mebibyte } from '../run/options.js';

/** In diameters. An object that reaches into the apron must lie in the window, with the neighbours that it touches. */
const margins = { apron: 0.25, halo: 1.5 };

/** Measured, in bytes. Noise gives a basin for each few wall widths, and texture a few seeds for each nucleus. */
const costs = { bin: 48, basin: 2500, nucleus: 15_000, label: 12, writing: 8 * mebibyte };

export function intersection(a: Box, b: Box): Box {
  const start = a.start.map((first, axis) => Math.max(first, b.start[axis]));
  const stop = a.start.map((first, axis) => Math.min(first + a.shape[axis], b.start[axis] + b.shape[axis]));
  return { start, shape: stop.map((end, axis) => end - start[axis]) };
}

/** `box` with a margin on every side, as far as it stays in an array of `shape`. */
export const widened = (box: Box, margin: Triple, shape: Triple): Box =>
  intersection(
    {
      start: box.start.map((first, axis) => first - margin[axis]),
      shape: box.shape.map((extent, axis) => extent + 2 * margin[axis]),
    },
    { start: [0, 0, 0], shape },
  );

export class Layout {
  /** How many voxels along each axis make a bin. */
  readonly factors: Triple;
  readonly bins: Lattice;
  readonly patches: number;
  /** In voxels. */
  readonly halo: Triple;
  readonly #apron: Triple;

  constructor(
    readonly lattice: Lattice,
    readonly method: Method,
    /** That of the input and the labels. An image is worked on as a volume of one plane. */
    readonly rank: 2 | 3,
  ) {
    this.factors = binningFor(lattice, method);
    this.bins = binnedLattice(lattice, this.factors);
    this.patches = sizeOf(patchCounts(this.bins));
    const inVoxels = (diameters: number, least: number): Triple =>
      lattice.spacing.map((side) => Math.max(least, Math.ceil((diameters * method.diameter) / side)));
    this.#apron = inVoxels(margins.apron, 1);
    this.halo = inVoxels(margins.halo + Math.abs(method.grow ?? 0) / method.diameter, 3);
  }

  /** A box in the axes of the labels. */
  stored({ start, shape }: Box): Box {
    return { start: start.slice(-this.rank), shape: shape.slice(-this.rank) };
  }

  keptOf(core: Box): Box {
    return widened(core, this.#apron, this.lattice.shape);
  }

  /** Counted in bins. */
  windowOf(core: Box): Box {
    const { start, shape } = widened(core, this.halo, this.lattice.shape);
    const first = start.map((at, axis) => Math.floor(at / this.factors[axis]));
    const extents = first.map((bin, axis) => Math.ceil((start[axis] + shape[axis]) / this.factors[axis]) - bin);
    return intersection({ start: first, shape: extents }, { start: [0, 0, 0], shape: this.bins.shape });
  }

  /** The most that a block of this shape spans with a margin. Of two blocks, each has it on one side only. */
  #spanOf(block: Triple, margin: Triple): number[] {
    return this.lattice.shape.map((extent, axis) =>
      Math.min(extent, block[axis] + (extent > 2 * block[axis] ? 2 : 1) * margin[axis]),
    );
  }

  /** The bins in the largest window. */
  windowSize(block: Triple): number {
    const { factors, bins } = this;
    const inBins = (extent: number, axis: number): number =>
      Math.min(bins.shape[axis], Math.ceil((extent - 1) / factors[axis]) + 1);
    return sizeOf(this.#spanOf(block, this.halo).map(inBins));
  }

  get #bytesPerBin(): number {
    const { bins, method } = this;
    const { diameter, membranes = false } = method;
    if (!membranes) return costs.bin + (costs.nucleus * voxelVolume(bins)) / ballVolume(diameter, bins);
    return costs.bin + costs.basin / sizeOf(sidesOf(bins).map((side) => Math.max(3, diameter / 4 / side)));
  }

  get calibrationBytes(): number {
    const counts = patchCounts(this.bins);
    const patch = sizeOf(this.bins.shape.map((extent, axis) => Math.ceil(extent / counts[axis])));
    return patch * (costs.bin + 4 * Math.min(this.patches, sampledPatches));
  }

  /** What a block needs in any step, beside reading. */
  bytesFor(block: Triple): number {
    const labels = sizeOf(this.#spanOf(block, this.#apron)) * costs.label;
    // Bins are gone by the time that the finer labels are stitched.
    const painting = paintsSurfaces(this.method) ? labels / 3 : labels;
    return Math.max(this.windowSize(block) * this.#bytesPerBin + painting, labels + costs.writing);
  }
}

/** Beyond this, the patches would be too many for one phase. */
export const checkSize = (shape: Triple): void => checkLimit('the number of voxels', sizeOf(shape), 2 ** 42);
