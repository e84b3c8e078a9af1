import { type NdArray, type TinyVector, vectorOf, zeros } from '../array/index.js';
import type { Color } from './color.js';
import { lettering, type Path, type Point } from './lettering.js';
import { triple } from './transform.js';

/**
 * Rows of pixels from the top, each of red, green and blue. `writeImage` of `ndfuse/io` saves it.
 *
 * @category Pictures
 */
export type Picture = NdArray<'u8', 3, [number, number, 3]>;

export type Pixels = NdArray<TinyVector<'f32', 3>, 2>;

function placed(text: string, [x, y]: Point, height: number, anchor: number): Path[] {
  const { paths, width } = lettering(text, height);
  return paths.map((path) => path.map(([u, v]): Point => [u + x - anchor * width, v + y]));
}

const penFor = (height: number): number => Math.max(1, 0.125 * height);

/** A picture to draw on, with levels from 0 to 1. Pixel (0, 0) covers x and y from 0 to 1. */
export class Canvas {
  readonly pixels: Pixels;
  /** The colour of text: black or white, whichever shows better. */
  readonly ink: Color;

  constructor(
    readonly width: number,
    readonly height: number,
    readonly background: Color,
  ) {
    this.pixels = zeros([height, width], vectorOf('f32', 3)).assign(triple(background).toExpr());
    const [red, green, blue] = background;
    this.ink = 0.3 * red + 0.6 * green + 0.1 * blue > 0.45 ? [0, 0, 0] : [1, 1, 1];
  }

  /** A view of a rectangle. */
  part([left, top]: Point, width: number, height: number): Pixels {
    return this.pixels.crop([top, left], [top + height, left + width]);
  }

  /** Notes, by pixel, how much of it lies within `radius` of the segment. */
  #cover(coverage: Map<number, number>, [ax, ay]: Point, [bx, by]: Point, radius: number): void {
    const [dx, dy, reach] = [bx - ax, by - ay, radius + 0.5];
    const span = (a: number, b: number, end: number): number[] => [
      Math.max(0, Math.floor(Math.min(a, b) - reach)),
      Math.min(end, Math.ceil(Math.max(a, b) + reach)),
    ];
    const [[left, right], [top, bottom]] = [span(ax, bx, this.width), span(ay, by, this.height)];
    for (let row = top; row < bottom; row++) {
      for (let column = left; column < right; column++) {
        const x = column + 0.5 - ax;
        const y = row + 0.5 - ay;
        const along = Math.min(Math.max((x * dx + y * dy) / (dx * dx + dy * dy || 1), 0), 1);
        const share = Math.min(reach - Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2), 1);
        const pixel = row * this.width + column;
        if (share > 0) coverage.set(pixel, Math.max(share, coverage.get(pixel) ?? 0));
      }
    }
  }

  #blend(coverage: Iterable<readonly [number, number]>, opacity: number, ink = this.ink): void {
    const levels = this.pixels.toTypedArray();
    for (const [pixel, share] of coverage) {
      for (let k = 0; k < 3; k++) levels[3 * pixel + k] += (ink[k] - levels[3 * pixel + k]) * share * opacity;
    }
  }

  /** Antialiased lines with round ends. */
  stroke(paths: readonly Path[], thickness: number, opacity = 1, ink = this.ink): void {
    const coverage = new Map<number, number>();
    for (const path of paths) path.slice(1).forEach((point, i) => this.#cover(coverage, path[i], point, thickness / 2));
    this.#blend(coverage, opacity, ink);
  }

  /** A rectangle whose width need not be whole; the rest must be. */
  bar([left, top]: Point, width: number, height: number): void {
    const coverage = new Map<number, number>();
    for (let row = top; row < top + height; row++) {
      for (let i = 0; i < width; i++) coverage.set(row * this.width + left + i, Math.min(width - i, 1));
    }
    this.#blend(coverage, 1);
  }

  /** `anchor` is the share of the text's width that lies left of the point, which is on its baseline. */
  text(text: string, at: Point, height: number, anchor = 0): void {
    this.stroke(placed(text, at, height, anchor), penFor(height));
  }

  /** Centred on the point, in white on a black rim. */
  rimmedText(text: string, at: Point, height: number): void {
    const paths = placed(text, at, height, 0.5);
    this.stroke(paths, penFor(height) + 2, 0.8, [0, 0, 0]);
    this.stroke(paths, penFor(height), 1, [1, 1, 1]);
  }

  toPicture(): Picture {
    return this.pixels.unpack().mul(255).round().cast('u8').eval();
  }
}
