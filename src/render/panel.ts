import {
  ArgumentError,
  type Expr,
  gather,
  type NdArray,
  type Real,
  stencil,
  take,
  where,
  wrap,
  zip,
} from '../array/index.js';
import { gaussian } from '../filters/index.js';
import type { Pixels } from './canvas.js';
import { labelColor } from './color.js';
import { meanOf } from './raster.js';

/** One of the four voxels around each pixel, with its bilinear weight. */
interface Corner<T extends Real> {
  readonly value: Expr<T, 2>;
  readonly weight: Expr<'f32', 2>;
}

/** Outlines are found at this many samples per pixel, each way. */
const samples = 2;

/** The corners for a plane that is stretched to `shape`, so that the outer borders of voxels and pixels meet. */
function cornersOf<T extends Real>(plane: Expr<T, 2>, shape: readonly number[]): Corner<T>[] {
  const [rows, columns] = [0, 1].map((axis) => {
    const extent = plane.shape[axis];
    const at = Float64Array.from({ length: shape[axis] }, (_, i) => ((i + 0.5) * extent) / shape[axis] - 0.5);
    const position = wrap(at).clip(0, extent - 1);
    const share = position.sub(position.floor()).cast('f32');
    return [
      { index: position.floor().cast('i32').eval(), weight: share.neg().add(1).eval() },
      { index: position.ceil().cast('i32').eval(), weight: share.eval() },
    ];
  });
  return columns.flatMap((column) => {
    const widened: NdArray<T, 2> = take(plane, column.index, 1).eval();
    return rows.map((row) => ({
      value: take(widened, row.index, 0),
      weight: row.weight.expandDims(1).mul(column.weight),
    }));
  });
}

/** Fills the panel with a plane of levels from 0 to 1, interpolated linearly. */
export function paintGrey(panel: Pixels, levels: Expr<'f32', 2>): void {
  // Where there are fewer pixels than voxels, fine detail would alias.
  const [down, across] = [0, 1].map((axis) => Math.max(0, levels.shape[axis] / panel.shape[axis] - 1) / 2);
  const smooth = down + across > 0 ? gaussian(levels, [down, across]) : levels;
  const grey = cornersOf(smooth.eval(), panel.shape)
    .map(({ value, weight }) => value.mul(weight))
    .reduce((sum, term) => sum.add(term));
  panel.assign(zip([grey, grey, grey]));
}

/** Numbers the labels of a plane from 1, and lists their colours after black. */
function paletteOf(labels: Expr<Real, 2>): { entries: NdArray<'i32', 2>; colors: NdArray<'f32', 2> } {
  const known = new Map([[0, 0]]);
  const levels = [0, 0, 0];
  const entries = Int32Array.from(labels.cast('f64').toTypedArray(), (label) => {
    if (!known.has(label)) {
      if (label >>> 0 !== label)
        throw new ArgumentError(`labels must be whole numbers from 0 to 2^32 - 1, not ${label}`);
      known.set(label, known.size);
      levels.push(...labelColor(label));
    }
    return known.get(label) ?? 0;
  });
  return { entries: wrap(entries, labels.shape), colors: wrap(Float32Array.from(levels), [known.size, 3]) };
}

/** The label with the most weight around each pixel, which rounds off the steps of the voxels. */
function elected(corners: readonly Corner<'i32'>[]): Expr<'i32', 2> {
  const candidates = corners.map(({ value }) => ({
    value,
    weight: corners.map((other) => other.weight.mul(other.value.eq(value))).reduce((sum, vote) => sum.add(vote)),
  }));
  return candidates.reduce((best, next) => ({
    value: where(next.weight.gt(best.weight), next.value, best.value),
    weight: next.weight.maximum(best.weight),
  })).value;
}

/** Draws a line of about `thickness` pixels along the inside of each label's border. */
export function paintOutlines(panel: Pixels, labels: Expr<Real, 2>, thickness: number): void {
  const { entries, colors } = paletteOf(labels);
  const fineShape = panel.shape.map((extent) => extent * samples);
  const fine = elected(cornersOf(entries, fineShape)).eval();
  const reach = Math.max(1, Math.round(thickness * samples));
  const around = Array.from({ length: 12 }, (_, k) =>
    [Math.sin, Math.cos].map((wave) => Math.round(reach * wave((k * Math.PI) / 6))),
  );
  const nearBorder = stencil(
    fine,
    (at) => around.map((offset) => at.by(offset).ne(fine)).reduce((any, differs) => any.or(differs)),
    { boundary: 'repeat' },
  );
  const lines = where(nearBorder, fine, 0n).eval();
  const palette = colors.pack(3);
  const bySample = Array.from({ length: samples ** 2 }, (_, k) =>
    lines.crop([Math.floor(k / samples), k % samples], lines.shape, [samples, samples]).eval(),
  );
  const uncovered = meanOf(bySample.map((entry) => entry.eq(0).cast('f32')));
  panel.assign(panel.mul(uncovered).add(meanOf(bySample.map((entry) => gather(palette, entry)))));
}
