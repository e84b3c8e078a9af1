import { type Expr, type Inexact, type NdArray, type TinyVector, vectorOf, wrap, zeros, zip } from '../array/index.js';
import type { Pixels } from './canvas.js';

/** Triangles on the screen. */
export interface Projected {
  /** By vertex: x and y in pixels, and the height towards the viewer. */
  readonly points: Float32Array;
  /** By vertex: red, green, blue and a value that is not used, from 0 to 1. */
  readonly colors: Float32Array;
  readonly corners: Uint32Array;
}

/** What the triangles leave in each pixel. Colour and height are multiplied by the share that is covered. */
export interface Layer {
  readonly color: Pixels;
  readonly height: NdArray<'f32', 2>;
  readonly coverage: NdArray<'f32', 2>;
}

export const meanOf = <T extends Inexact>(samples: readonly Expr<T, 2>[]): Expr<T, 2> =>
  samples.reduce((sum, sample) => sum.add(sample)).div(samples.length);

/** The buffers hold about this many samples, however large the picture is. */
const bandSamples = 2 ** 21;
/** Marks a packed colour as drawn. */
const drawn = 1 << 24;

/** Some rows of the picture, at `samples` samples per pixel each way, with a depth buffer. */
class Band {
  readonly #scene: Projected;
  readonly #samples: number;
  readonly #rows: number;
  readonly #columns: number;
  readonly heights: Float32Array;
  readonly packed: Int32Array;
  /** Where each column lies in its row: sorted by place within the pixel, so that averaging reads whole runs. */
  readonly #slots: Int32Array;
  #top = 0;

  constructor(scene: Projected, samples: number, rows: number, columns: number) {
    this.#scene = scene;
    this.#samples = samples;
    this.#rows = rows;
    this.#columns = columns;
    this.heights = new Float32Array(rows * columns);
    this.packed = new Int32Array(rows * columns);
    this.#slots = new Int32Array(columns).map((_, x) => ((x % samples) * columns) / samples + Math.floor(x / samples));
  }

  draw(top: number): void {
    this.#top = top;
    this.heights.fill(0);
    this.packed.fill(0);
    const { corners } = this.#scene;
    for (let t = 0; t < corners.length; t += 3) this.#triangle(corners[t], corners[t + 1], corners[t + 2]);
  }

  #triangle(a: number, b: number, c: number): void {
    const { heights, packed } = this;
    const samples = this.#samples;
    const columns = this.#columns;
    const top = this.#top;
    const slots = this.#slots;
    const { points, colors } = this.#scene;
    // Samples lie at whole coordinates.
    const ay = points[3 * a + 1] * samples - 0.5;
    const by = points[3 * b + 1] * samples - 0.5;
    const cy = points[3 * c + 1] * samples - 0.5;
    const firstRow = Math.max(top, Math.ceil(Math.min(ay, by, cy)));
    const lastRow = Math.min(top + this.#rows - 1, Math.floor(Math.max(ay, by, cy)));
    if (firstRow > lastRow) return;
    const ax = points[3 * a] * samples - 0.5;
    const bx = points[3 * b] * samples - 0.5;
    const cx = points[3 * c] * samples - 0.5;
    const firstColumn = Math.max(0, Math.ceil(Math.min(ax, bx, cx)));
    const lastColumn = Math.min(columns - 1, Math.floor(Math.max(ax, bx, cx)));
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    if (area === 0) return;
    const share = 1 / area;
    for (let y = firstRow; y <= lastRow; y++) {
      for (let x = firstColumn; x <= lastColumn; x++) {
        // Two triangles get exactly opposite products for the edge that they share, so no sample falls between them.
        const u = ((bx - x) * (cy - y) - (by - y) * (cx - x)) * share;
        const v = ((cx - x) * (ay - y) - (cy - y) * (ax - x)) * share;
        const w = ((ax - x) * (by - y) - (ay - y) * (bx - x)) * share;
        if (u < 0 || v < 0 || w < 0) continue;
        const at = (y - top) * columns + slots[x];
        const height = u * points[3 * a + 2] + v * points[3 * b + 2] + w * points[3 * c + 2];
        if (packed[at] !== 0 && height <= heights[at]) continue;
        let color = drawn;
        for (let k = 0; k < 3; k++) {
          const level = u * colors[4 * a + k] + v * colors[4 * b + k] + w * colors[4 * c + k];
          color |= Math.min(255 * level + 0.5, 255) << (8 * k);
        }
        heights[at] = height;
        packed[at] = color;
      }
    }
  }
}

function unpacked(color: Expr<'i32', 2>): Expr<TinyVector<'f32', 3>, 2> {
  const [red, green, blue] = [0, 8, 16].map((shift) => color.shiftRight(shift).and(255).cast('f32'));
  return zip([red, green, blue]).div(255);
}

/** Draws the nearest triangle at each of `samples`² points of a pixel, with colours interpolated from its corners. */
export function rasterise(
  scene: Projected,
  [rows, columns]: readonly [number, number],
  samples: number,
  report: (fraction: number) => void,
): Layer {
  const layer: Layer = {
    color: zeros([rows, columns], vectorOf('f32', 3)),
    height: zeros([rows, columns], 'f32'),
    coverage: zeros([rows, columns], 'f32'),
  };
  const step = Math.min(rows, Math.ceil(bandSamples / (columns * samples ** 2)));
  const band = new Band(scene, samples, step * samples, columns * samples);
  const bySample = <T extends 'i32' | 'f32'>(buffer: NdArray<T, 3>): NdArray<T, 2>[] => [...buffer.swapAxes(0, 1)];
  const packed = bySample(wrap(band.packed, [step, samples ** 2, columns]));
  const heights = bySample(wrap(band.heights, [step, samples ** 2, columns]));
  for (let next = 0; next < rows; next += step) {
    report(next / rows);
    const top = Math.min(next, rows - step);
    band.draw(top * samples);
    const part = `${top}:${top + step}`;
    layer.color.sliceAlong(0, part).assign(meanOf(packed.map(unpacked)));
    layer.height.sliceAlong(0, part).assign(meanOf(heights));
    layer.coverage.sliceAlong(0, part).assign(meanOf(packed.map((color) => color.ne(0).cast('f32'))));
  }
  return layer;
}
