/* Reads the volume tile by tile, so that a window of bins never needs all its voxels at once. */
import { wrap, zeros, type Expr, type NdArray } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import type { Node } from '../internals.js';
import { overlaps, wholeBox, type Box } from '../../io/box.js';
import { binned, checkFinite, sceneOf, type Scene, type Span } from '../../segmentation/pipeline/scene.js';
import { triple, type Triple } from '../../segmentation/pipeline/volume.js';
import { BoxPlanner, Evaluator } from '../expression/evaluator.js';
import { defaultTolerance } from '../options.js';
import { tidy } from '../run/garbage.js';
import type { JobAccess } from '../run/access.js';
import type { Layout } from './layout.js';

const tileVoxels = 2 ** 19;
const unbinned = [1, 1, 1];

/** The parts of a box, of which each element stands for `weight` voxels. */
export function* tilesOf({ start, shape }: Box, weight = 1): Generator<Box> {
  const tile = [...shape];
  while (sizeOf(tile) * weight > tileVoxels && sizeOf(tile) > 1) {
    const longest = tile.indexOf(Math.max(...tile));
    tile[longest] = Math.ceil(tile[longest] / 2);
  }
  for (const part of overlaps(wholeBox(shape), tile))
    yield { start: part.start.map((at, axis) => at + start[axis]), shape: part.shape };
}

const inVoxels = ({ start, shape }: Box, factors: Triple): Box => ({
  start: start.map((at, axis) => at * factors[axis]),
  shape: shape.map((extent, axis) => extent * factors[axis]),
});

/** The view of `box` in an array that holds `frame`. */
export function partOf<T extends 'f32' | 'f64' | 'u8' | 'u32'>(x: NdArray<T, 3>, frame: Box, box: Box): NdArray<T, 3> {
  const start = box.start.map((at, axis) => at - frame.start[axis]);
  return x.crop(triple(start), triple(start.map((at, axis) => at + box.shape[axis])));
}

const workOf = (roots: readonly Node[]): ConstructorParameters<typeof Evaluator>[0] => ({
  roots,
  folds: false,
  tolerance: defaultTolerance,
});

/** What reading a tile in the middle of the volume takes, and the means of its bins. */
export function readingBytes(roots: readonly Node[], { bins, factors }: Layout): number {
  const [{ shape }] = tilesOf(wholeBox(bins.shape), sizeOf(factors));
  const tile = inVoxels({ start: shape.map((extent, axis) => (bins.shape[axis] - extent) >> 1), shape }, factors);
  return new BoxPlanner(workOf(roots)).plan(tile).bytes() + 8 * sizeOf(shape);
}

export class Intensities {
  readonly #layout: Layout;
  readonly #evaluator: Evaluator;

  constructor(roots: readonly Node[], layout: Layout, access: JobAccess) {
    this.#layout = layout;
    this.#evaluator = new Evaluator(workOf(roots), access);
  }

  /** The values hold until the next call. */
  async tile(box: Box): Promise<NdArray<'f64', 3>> {
    tidy();
    const [{ buffer, byteOffset }] = await this.#evaluator.compute(box);
    const values = wrap(new Float64Array(buffer, byteOffset, sizeOf(box.shape)), triple(box.shape));
    checkFinite(values);
    return values;
  }

  async *#tiles(box: Box, factors: Triple): AsyncGenerator<[Box, Expr<'f64', 3>]> {
    for (const tile of tilesOf(box, sizeOf(factors)))
      yield [tile, binned(await this.tile(inVoxels(tile, factors)), factors)];
  }

  /** Of voxels, or with `factors` of bins. */
  async read(box: Box, factors: Triple = unbinned): Promise<NdArray<'f64', 3>> {
    const whole = zeros(triple(box.shape), 'f64');
    for await (const [tile, means] of this.#tiles(box, factors)) partOf(whole, box, tile).assign(means);
    return whole;
  }

  /** A box of bins, with positions that count from its first voxel. */
  async scene(box: Box, span: Span): Promise<Scene> {
    const { bins, factors } = this.#layout;
    const data = zeros(triple(box.shape), 'f32');
    for await (const [tile, means] of this.#tiles(box, factors))
      partOf(data, box, tile).assign(sceneOf(means, bins, span).data);
    return { data, lattice: { ...bins, shape: box.shape } };
  }

  close(): void {
    this.#evaluator.close();
  }
}
