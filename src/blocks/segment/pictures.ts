/* The surfaces and pictures of a segmentation in blocks, as far as the memory allows. */
import { type NdArray, wrap } from '../../array/index.js';
import { harmonicMesh, type Mesh, renderImage, renderMeshes } from '../../render/index.js';
import { mergeMeshes } from '../../render/mesh.js';
import { plyFaces, plyHeader, plyVertices } from '../../render/ply.js';
import { renderPlanes } from '../../render/slices.js';
import { shSphere } from '../../segmentation/index.js';
import { type Triple, triple } from '../../segmentation/pipeline/volume.js';
import { tidy } from '../run/garbage.js';
import { mebibyte } from '../run/options.js';
import type { Context } from './context.js';
import { openLabels, readLabels } from './measure.js';
import { resolutionFor, type Style } from './presentation.js';
import { records } from './records.js';
import type { Stitched } from './stitch.js';

type Picture = NdArray<'u8', 3>;

/** Measured, in bytes. */
const costs = { canvas: 24 * mebibyte, pixel: 110, vertex: 200 };
const [smallestSide, usualSide] = [400, 1200];

/** The side of the largest picture that fits, if one worth looking at does. */
function sideWithin(bytes: number): number | undefined {
  const side = Math.floor(Math.sqrt((bytes - costs.canvas) / costs.pixel));
  return side >= smallestSide ? Math.min(side, usualSide) : undefined;
}

/** One for each object, block by block. */
function* meshesOf(
  { layout, grid, access }: Context,
  { labelIfLargest }: Stitched,
  resolution: number,
): Generator<Mesh> {
  const box = { shape: triple(grid.shape), spacing: layout.lattice.spacing };
  for (let block = 0; block < grid.size; block++) {
    for (const row of records.surfaces.rows(access, block)) {
      const [piece, z, y, x] = row;
      const label = labelIfLargest(block, piece);
      if (!label) continue;
      tidy();
      const coefficients = wrap(Float64Array.from(row.subarray(4)), [(row.length - 4) / 2], 'c128');
      yield harmonicMesh({ center: [z, y, x], coefficients }, { label, box, resolution });
    }
  }
}

/** The parts of a PLY file, unless it would have more vertices than its indices can count. */
export function plyOf(
  context: Context,
  stitched: Stitched,
  report: (fraction: number) => void,
): Iterable<Uint8Array> | undefined {
  const { count } = stitched;
  const resolution = resolutionFor(count);
  // Meshes of one resolution have the same triangles.
  const ball = mergeMeshes(harmonicMesh({ center: [0, 0, 0], coefficients: shSphere(1, 1) }, { resolution }));
  const vertices = ball.labels.length;
  function* parts(): Generator<Uint8Array> {
    yield plyHeader(count * vertices, (count * ball.corners.length) / 3);
    let done = 0;
    for (const mesh of meshesOf(context, stitched, resolution)) {
      report(done++ / count);
      yield plyVertices(mergeMeshes(mesh));
    }
    for (let object = 0; object < count; object++) yield plyFaces(ball.corners, object * vertices);
  }
  return count * vertices < 2 ** 31 ? parts() : undefined;
}

/** With meshes as fine as half of `bytes` holds. */
export function drawSurfaces(
  context: Context,
  stitched: Stitched,
  { unit }: Style,
  bytes: number,
): Picture | undefined {
  const bytesAt = (resolution: number): number => stitched.count * (resolution ** 2 + 2) * costs.vertex;
  const finest = resolutionFor(stitched.count);
  const resolution = [64, 48, 32, 24, 16, 12, 8].find((each) => each <= finest && bytesAt(each) <= bytes / 2);
  const size = resolution && sideWithin(bytes - bytesAt(resolution));
  if (!size) return undefined;
  const box = { shape: triple(context.grid.shape), spacing: context.layout.lattice.spacing };
  return renderMeshes([...meshesOf(context, stitched, resolution)], { box, size, unit, onProgress: () => tidy() });
}

/** Shows the part round `focus` that has no more voxels along an axis than half the picture has pixels. */
export async function drawOverlay(
  context: Context,
  focus: Triple,
  style: Style,
  bytes: number,
): Promise<Picture | undefined> {
  const { grid, layout, intensities } = context;
  const size = sideWithin(bytes);
  if (!size) return undefined;
  const shape = grid.shape.map((extent) => Math.min(extent, layout.rank === 2 ? size : size >> 1));
  const start = focus.map((at, axis) => Math.max(0, Math.min(at - (shape[axis] >> 1), grid.shape[axis] - shape[axis])));
  const [planes, labels]: [NdArray<'f64', 2>[], NdArray<'u32', 2>[]] = [[], []];
  const store = await openLabels(context);
  try {
    for (const axis of layout.rank === 2 ? [0] : [0, 1, 2]) {
      const box = { start: start.with(axis, focus[axis]), shape: shape.with(axis, 1) };
      planes.push((await intensities.read(box)).pick(axis, 0));
      labels.push((await readLabels(store, layout, box)).pick(axis, 0));
    }
  } finally {
    store.close();
  }
  const { spacing } = layout.lattice;
  if (layout.rank === 2)
    return renderImage(planes[0], { ...style, labels: labels[0], spacing: [spacing[1], spacing[2]], size });
  const at = focus.map((index, axis) => index - start[axis]);
  return renderPlanes({ shape, start, at, planes, labels }, { ...style, spacing, size });
}
