import { AbortError, ArgumentError, concat, type Expr, type Progress } from '../array/index.js';
import { checkOptions, progressNames } from '../core/checks.js';
import { gaussian } from '../filters/index.js';
import { Camera, rotationOf } from './camera.js';
import { Canvas, type Picture } from './canvas.js';
import { wholeBetween } from './checks.js';
import { figureOf, scaleBarOf, type FigureOptions } from './figure.js';
import { axesReach, boxCorners, drawAxes, drawBox, type VolumeBox } from './frame.js';
import type { Point } from './lettering.js';
import { Lighting } from './lighting.js';
import { mergeMeshes, type Mesh } from './mesh.js';
import { rasterise, type Layer } from './raster.js';

/**
 * Options of {@link renderMeshes}. The unit is µm by default.
 *
 * @category Pictures
 */
export interface RenderOptions extends FigureOptions, Progress {
  /** The volume that the meshes come from. Its far walls are outlined. */
  readonly box?: VolumeBox;
  /** Degrees that the viewer has moved to the right, from looking along z with x to the right and y down; 20 by default. */
  readonly azimuth?: number;
  /** Degrees that the viewer has then moved up; 15 by default. */
  readonly elevation?: number;
  /** Lights in eye coordinates, and the gloss of the material. Each mesh gives its own ambient and diffuse colour. */
  readonly lighting?: Lighting;
  /** How much a surface is darkened beside a nearer one, from 0 to 1; 0.5 by default. */
  readonly occlusion?: number;
  /** Samples per pixel each way, from 1 to 4; 3 by default. */
  readonly samples?: number;
  /** Whether the directions of the axes are shown, as they are by default. */
  readonly axes?: boolean;
}

/** A key light from the upper left, a weak fill from the lower right, and a soft highlight. */
const studio = (): Lighting =>
  new Lighting()
    .setSceneAmbient([0.38, 0.38, 0.38, 1])
    .setMaterial('SPECULAR', [0.2, 0.2, 0.2, 1])
    .setMaterial('SHININESS', 28)
    .enable(0)
    .setLight(0, 'POSITION', [-0.45, 0.6, 1, 0])
    .setLight(0, 'DIFFUSE', [0.62, 0.62, 0.62, 1])
    .enable(1)
    .setLight(1, 'POSITION', [0.8, -0.3, 0.6, 0])
    .setLight(1, 'DIFFUSE', [0.16, 0.16, 0.18, 1]);

/** From 0 to 1, how far each pixel lies behind the surfaces within about `reach` pixels: an unsharp mask of depth. */
function shadow({ height, coverage }: Layer, reach: number): Expr<'f32', 2> {
  const own = height.div(coverage.maximum(1e-6));
  const behind = gaussian(height, reach).sub(gaussian(coverage, reach).mul(own)).maximum(0);
  return behind.div(behind.add(2 * reach));
}

/**
 * A picture of meshes, lit by OpenGL's equation at their vertices, with a depth buffer and antialiasing. The view is
 * orthographic, so the scale bar holds at every depth, and it is framed to show everything.
 *
 * @throws IndexError for a corner that is not a vertex; ArgumentError or LimitError for a value out of range.
 * @category Pictures
 * @example
 * ```ts
 * import { writeImage } from 'ndfuse/io';
 * import { renderMeshes, sphereMesh } from 'ndfuse/render';
 *
 * const balls = [1, 2].map((label) => sphereMesh(() => 6, { center: [8, 8, 9 * label], label }));
 * await writeImage('balls.png', renderMeshes(balls, { box: { shape: [16, 16, 28] }, size: 400 }));
 * ```
 */
export function renderMeshes(meshes: Mesh | readonly Mesh[], options: RenderOptions = {}): Picture {
  checkOptions(options, [
    'box',
    'azimuth',
    'elevation',
    'lighting',
    'occlusion',
    'samples',
    'axes',
    'size',
    'background',
    'unit',
    'scaleBar',
    ...progressNames,
  ]);
  const { box, azimuth = 20, elevation = 15, lighting = studio(), occlusion = 0.5, axes = true, signal } = options;
  const figure = figureOf(options, 'µm');
  const samples = wholeBetween(1, 4, options.samples ?? 3, 'samples');
  if (!(occlusion >= 0 && occlusion <= 1)) throw new ArgumentError(`occlusion must be from 0 to 1, not ${occlusion}`);
  if (!(lighting instanceof Lighting)) throw new ArgumentError('lighting must be a Lighting');
  const report = (fraction: number): void => {
    if (signal?.aborted) throw new AbortError('the work was aborted', { cause: signal.reason });
    options.onProgress?.(fraction);
  };
  const { positions, normals, colors, corners } = mergeMeshes(meshes);
  const walls = box && boxCorners(box.shape, box.spacing);

  const { em, size } = figure;
  const reach = axes ? Math.ceil(axesReach * em) : 0;
  const footer = Math.max(2 * reach - em, figure.scaleBar === false ? 0 : 3 * em);
  const framed = walls ? concat([positions, walls], 0) : positions;
  const camera = new Camera(rotationOf(azimuth, elevation), framed, [size - 2 * em, size - 2 * em - footer]);
  // With nothing in view there is no scale to show.
  const bar = scaleBarOf(walls || positions.size > 0 ? figure : { ...figure, scaleBar: false }, camera.scale);
  const width = Math.max(camera.width, 2 * reach + bar.width) + 2 * em;
  const height = camera.height + footer + 2 * em;
  const middle: Point = [width / 2, em + camera.height / 2];

  const canvas = new Canvas(width, height, figure.background);
  if (walls) drawBox(canvas, [...camera.project(walls, middle).values()], Math.max(1, 0.08 * em));
  const scene = {
    points: camera.project(positions, middle).toTypedArray(),
    colors: lighting.shade(positions, normals, { colors, modelview: camera.modelview }).toTypedArray(),
    corners,
  };
  const layer = rasterise(scene, [height, width], samples, report);
  const color =
    occlusion > 0
      ? layer.color.mul(
          shadow(layer, size / 200)
            .mul(-occlusion)
            .add(1),
        )
      : layer.color;
  canvas.pixels.assign(canvas.pixels.mul(layer.coverage.neg().add(1)).add(color));
  if (axes) drawAxes(canvas, camera, [reach, height - reach], em);
  bar.draw(canvas);
  report(1);
  return canvas.toPicture();
}
