/* Measures the written labels. Each block gives sums, which add up to those of a whole object. */
import { wrap, zeros, type NdArray } from '../../array/index.js';
import { sizeOf } from '../../core/view.js';
import type { Box } from '../../io/box.js';
import { FormatError } from '../../io/errors.js';
import { surfaceAreas } from '../../segmentation/labels/crofton.js';
import { accumulate, sphericityOf } from '../../segmentation/labels/measure.js';
import { renumber } from '../../segmentation/labels/renumber.js';
import { triple, voxelVolume } from '../../segmentation/pipeline/volume.js';
import { openSource, type SourceReader } from '../store/source.js';
import { sourceOf } from '../store/target.js';
import { labelStore, type Context } from './context.js';
import { partOf, tilesOf } from './intensities.js';
import { type Layout, widened } from './layout.js';
import type { Row } from './presentation.js';
import { bytesOf, records } from './records.js';
import type { Stitched } from './stitch.js';

export const openLabels = (context: Context): Promise<SourceReader> =>
  openSource(sourceOf(labelStore(context)), context.access);

export async function readLabels(store: SourceReader, layout: Layout, box: Box): Promise<NdArray<'u32', 3>> {
  const labels = new Uint32Array(sizeOf(box.shape));
  await store.read(layout.stored(box), bytesOf(labels));
  return wrap(labels, triple(box.shape));
}

async function sumsIn({ layout, intensities }: Context, store: SourceReader, tile: Box): Promise<number[]> {
  const { shape, spacing } = layout.lattice;
  const { rank } = layout;
  const intensity = (await intensities.tile(tile)).toTypedArray();
  // Whether a voxel lies on a surface depends on its neighbours.
  const frame = widened(tile, [1, 1, 1], shape);
  const { ids, originals } = renumber((await readLabels(store, layout, frame)).toTypedArray());
  const count = originals.length - 1;
  if (count === 0) return [];
  const counted = zeros(triple(frame.shape), 'u8');
  partOf(counted, frame, tile).assign(1);
  const areas = surfaceAreas(ids, count, frame.shape.slice(-rank), spacing.slice(-rank), counted.toTypedArray());
  const inner = partOf(wrap(ids, triple(frame.shape)), frame, tile).toTypedArray();
  const { voxels, brightness, moments, starts, stops } = accumulate(inner, count, tile.shape, intensity);
  return originals.flatMap((label, id) => {
    if (voxels[id] === 0) return [];
    const shifted = tile.start.map((at, axis) => moments[3 * id + axis] + at * voxels[id]);
    const onFace = tile.start.some(
      (at, axis) => axis >= 3 - rank && (at + starts[3 * id + axis] === 0 || at + stops[3 * id + axis] === shape[axis]),
    );
    return [label, voxels[id], ...shifted, brightness[id], areas[id], Number(onFace)];
  });
}

export async function measure(context: Context, block: number): Promise<void> {
  const store = await openLabels(context);
  try {
    const sums: number[][] = [];
    for (const tile of tilesOf(context.grid.boxOf(block))) sums.push(await sumsIn(context, store, tile));
    records.sums.write(context.access, block, Float64Array.from(sums.flat()));
  } finally {
    store.close();
  }
}

/** Adds up in the order of the blocks, so that the last bits do not depend on which was done first. */
export function tableOf(
  { layout: { lattice, rank }, grid, access }: Context,
  { count, confidences }: Stitched,
): Iterable<Row> {
  const width = records.sums.width - 1;
  const totals = new Float64Array(width * count);
  for (let block = 0; block < grid.size; block++) {
    for (const [label, ...sums] of records.sums.rows(access, block)) {
      if (!(label >= 1 && label <= count)) throw new FormatError(`block ${block} measured the unknown label ${label}`);
      sums.forEach((sum, column) => (totals[(label - 1) * width + column] += sum));
    }
  }
  const rowOf = (label: number): Row => {
    const [voxels, z, y, x, brightness, surfaceArea, onFaces] = totals.subarray((label - 1) * width, label * width);
    const volume = voxels * voxelVolume(lattice);
    return {
      label,
      voxels,
      centroid: [z, y, x].map((moment, axis) => (lattice.spacing[axis] * moment) / voxels).slice(-rank),
      confidence: confidences[label - 1],
      volume,
      surfaceArea,
      sphericity: sphericityOf(volume, surfaceArea, rank),
      meanIntensity: brightness / voxels,
      touchesEdge: onFaces > 0,
    };
  };
  return {
    *[Symbol.iterator]() {
      for (let label = 1; label <= count; label++) yield rowOf(label);
    },
  };
}
