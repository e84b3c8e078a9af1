/* Segments the window of one block. */
import { wrap } from '../../array/index.js';
import { dot, sizeOf } from '../../core/view.js';
import { rowMajor, type Box } from '../../io/box.js';
import { renumber } from '../../segmentation/labels/renumber.js';
import type { Body } from '../../segmentation/pipeline/body.js';
import { labelScene, paintsSurfaces, type Calibration } from '../../segmentation/pipeline/method.js';
import { placesOf, surfaceOfRegion } from '../../segmentation/pipeline/region-surface.js';
import { stackOf, type Span } from '../../segmentation/pipeline/scene.js';
import { rankOf, triple, type Triple } from '../../segmentation/pipeline/volume.js';
import { tidy } from '../run/garbage.js';
import type { Context } from './context.js';
import { partOf } from './intensities.js';
import { records } from './records.js';

interface Seen {
  /** Of the core and its apron, with gaps. */
  readonly labels: Uint32Array;
  /** Where the positions of the bodies count from. */
  readonly origin: Triple;
  readonly confidences: ArrayLike<number>;
  bodyOf(label: number): Body;
}

async function look({ layout, intensities }: Context, core: Box, span: Span, calibration: Calibration): Promise<Seen> {
  const { method, factors, lattice } = layout;
  const { spacing } = lattice;
  const [window, kept] = [layout.windowOf(core), layout.keptOf(core)];
  const origin = window.start.map((bin, axis) => bin * factors[axis] * spacing[axis]);
  const scene = await intensities.scene(window, span);
  const offset = kept.start.map((at, axis) => at * spacing[axis] - origin[axis]);
  const canvas = paintsSurfaces(method) ? { shape: kept.shape, spacing, origin: offset } : scene.lattice;
  const { labels, bodies, confidences } = labelScene(scene, canvas, method, calibration, () => tidy());
  if (bodies) return { labels, origin, confidences, bodyOf: (label) => bodies[label - 1] };

  tidy(16 * scene.data.size);
  const places = placesOf(labels, canvas);
  const bodyOf = (label: number): Body => surfaceOfRegion(places.get(label)!, labels, canvas);
  return { labels: partOf(stackOf(labels, canvas), window, kept).toTypedArray(), origin, confidences, bodyOf };
}

function tally(pieces: Uint32Array, count: number, kept: Box, core: Box, volume: Triple): Float64Array {
  const tallies = new Float64Array(records.tallies.width * count);
  const ids = partOf(wrap(pieces, triple(kept.shape)), kept, core).toTypedArray();
  const [, height, width] = core.shape;
  const strides = rowMajor(volume, 1);
  for (let i = 0; i < ids.length; i++) {
    if (ids[i] === 0 || tallies[2 * ids[i] - 2]++ > 0) continue;
    const place = [Math.floor(i / width / height), Math.floor(i / width) % height, i % width];
    tallies[2 * ids[i] - 1] = dot(core.start, strides) + dot(place, strides);
  }
  return tallies;
}

function traitsOf(
  seen: Seen | undefined,
  pieces: Uint32Array,
  originals: readonly number[],
  { layout }: Context,
  core: Box,
): Float64Array {
  const { lattice } = layout;
  const kept = layout.keptOf(core);
  const traits = new Float64Array(records.traits.width * (originals.length - 1));
  originals.slice(1).forEach((label, index) => (traits[2 * index] = seen?.confidences[label] ?? NaN));
  const ids = partOf(wrap(pieces, triple(kept.shape)), kept, core);
  for (const axis of ([0, 1, 2] as const).slice(-rankOf(lattice))) {
    const faces = [0, lattice.shape[axis] - 1].map((face) => face - core.start[axis]);
    for (const face of faces.filter((at) => at >= 0 && at < core.shape[axis])) {
      for (const piece of ids.pick(axis, face).toTypedArray()) if (piece > 0) traits[2 * piece - 1] = 1;
    }
  }
  return traits;
}

function surfacesOf({ origin, bodyOf }: Seen, originals: readonly number[], pieces: readonly number[]): Float32Array {
  const { width } = records.surfaces;
  const surfaces = new Float32Array(width * pieces.length);
  pieces.forEach((piece, row) => {
    const body = bodyOf(originals[piece]);
    surfaces.set([piece, ...body.centre.map((at, axis) => at + origin[axis])], row * width);
    surfaces.set(body.coefficients(), row * width + 4);
  });
  return surfaces;
}

/** Gives the number of pieces. */
export async function find(context: Context, block: number, span: Span, calibration: Calibration): Promise<number> {
  const { layout, grid, access } = context;
  const core = grid.boxOf(block);
  const kept = layout.keptOf(core);
  const seen = calibration.kind === 'blank' ? undefined : await look(context, core, span, calibration);
  tidy(32 * sizeOf(layout.windowOf(core).shape));
  const { ids, originals } = renumber(seen?.labels ?? new Uint32Array(sizeOf(kept.shape)));
  const count = originals.length - 1;
  const tallies = tally(ids, count, kept, core, grid.shape);
  const inCore = [...originals.keys()].filter((piece) => piece > 0 && tallies[2 * piece - 2] > 0);
  records.pieces.write(access, block, ids);
  records.tallies.write(access, block, tallies);
  records.traits.write(access, block, traitsOf(seen, ids, originals, context, core));
  records.surfaces.write(
    access,
    block,
    seen && layout.rank === 3 ? surfacesOf(seen, originals, inCore) : new Float32Array(),
  );
  return count;
}
