/* Thinning. The 27 voxels around one are the bits of a number: the step (z, y, x) is bit 13 + 9z + 3y + x. */
import { pad, ShapeError, wrap, type Dims, type Expr, type NdArray, type Real } from '../../array/index.js';
import { showShape } from '../../core/view.js';
import { checkReal } from './input.js';

const steps = Array.from({ length: 27 }, (_, bit) => [
  Math.floor(bit / 9) - 1,
  (Math.floor(bit / 3) % 3) - 1,
  (bit % 3) - 1,
]);
const bitsWhere = (holds: (step: number[]) => boolean): number =>
  steps.reduce((bits, step, bit) => (holds(step) ? bits | (1 << bit) : bits), 0);
const axesMoved = (step: number[]): number => step.filter((move) => move !== 0).length;

const centre = 1 << 13;
const faces = bitsWhere((step) => axesMoved(step) === 1);
const facesAndEdges = faces | bitsWhere((step) => axesMoved(step) === 2);
const [notFirstY, notLastY] = [-1, 1].map((end) => bitsWhere((step) => step[1] !== end));
const [notFirstX, notLastX] = [-1, 1].map((end) => bitsWhere((step) => step[2] !== end));

const spreadX = (bits: number): number => bits | ((bits & notLastX) << 1) | ((bits & notFirstX) >> 1);
const spreadY = (bits: number): number => bits | ((bits & notLastY) << 3) | ((bits & notFirstY) >> 3);
const spreadZ = (bits: number): number => bits | (bits << 9) | (bits >> 9);
const throughCorners = (bits: number): number => spreadZ(spreadY(spreadX(bits)));
const throughFaces = (bits: number): number => spreadZ(bits) | spreadY(bits) | spreadX(bits);

/** Whether there are `wanted` bits, and all of them are joined through `within`. */
function areJoined(wanted: number, within: number, spread: (bits: number) => number): boolean {
  let reached = wanted & -wanted;
  for (let before = 0; reached !== before; reached = spread(reached) & within) before = reached;
  return wanted !== 0 && (wanted & ~reached) === 0;
}

/** Whether taking the centre away keeps all parts, tunnels and cavities (Bertrand and Malandain, 1994). */
const isSimple = (around: number): boolean =>
  areJoined(around, around, throughCorners) && areJoined(~around & faces, ~around & facesAndEdges, throughFaces);

/** Thins, in place, a volume of 0 and 1 whose faces are 0. Only voxels that the background has reached are visited. */
function thin(voxels: Uint8Array, [depth, height, width]: readonly number[]): void {
  const plane = height * width;
  const offsets = Int32Array.from(steps, ([z, y, x]) => z * plane + y * width + x);
  const sides = [-width, width, 1, -1, ...(depth > 3 ? [plane, -plane] : [])];
  const around = (voxel: number): number => {
    let bits = 0;
    for (let bit = 0; bit < 27; bit++) bits |= voxels[voxel + offsets[bit]] << bit;
    return bits & ~centre;
  };
  const isListed = new Uint8Array(voxels.length);
  let exposed: number[] = [];
  const expose = (voxel: number): void => {
    if (voxels[voxel] === 1 && isListed[voxel] === 0) exposed.push(voxel);
    isListed[voxel] = 1;
  };
  for (let i = 0; i < voxels.length; i++)
    if (voxels[i] === 1 && sides.some((side) => voxels[i + side] === 0)) expose(i);

  for (let isThinning = true; isThinning; exposed = exposed.filter((voxel) => voxels[voxel] === 1)) {
    isThinning = false;
    for (const side of sides) {
      const candidates = exposed.filter((voxel) => {
        if (voxels[voxel] === 0 || voxels[voxel + side] === 1) return false;
        const bits = around(voxel);
        const endsLine = (bits & (bits - 1)) === 0;
        return !endsLine && isSimple(bits);
      });
      for (const voxel of Int32Array.from(candidates).sort()) {
        // Its neighbours may have gone since.
        if (!isSimple(around(voxel))) continue;
        voxels[voxel] = 0;
        isThinning = true;
        for (const other of sides) expose(voxel + other);
      }
    }
  }
}

/**
 * Thins a mask to lines one voxel wide, peeling one side after another (Lee, Kashyap and Chu, 1994). Parts, loops and
 * cavities are kept, and voxels that share a corner are joined. It counts voxels, so resample a stack with a coarse z first
 * if the lines must be central in space.
 *
 * @throws ShapeError if more than three axes are longer than 1.
 * @category Labels
 * @example
 * ```ts
 * import { ones } from 'ndfuse';
 * import { skeletonize } from 'ndfuse/segmentation';
 *
 * skeletonize(ones([3, 7], 'bool')).pick(0, 1).count(); // => 7
 * ```
 */
export function skeletonize<N extends number, S extends Dims<N>>(mask: Expr<Real, N, S>): NdArray<'bool', N, S>;
export function skeletonize(mask: Expr<Real>): NdArray<'bool'> {
  checkReal(mask, 'the mask');
  const long = mask.shape.filter((extent) => extent !== 1);
  if (long.length > 3)
    throw new ShapeError(`a skeleton needs at most three axes, not the shape ${showShape(mask.shape)}`);
  const framed = pad(mask.ne(0).reshape([long.at(-3) ?? 1, long.at(-2) ?? 1, long.at(-1) ?? 1]), 1);
  const voxels = framed.toTypedArray();
  thin(voxels, framed.shape);
  return wrap(voxels, framed.shape, 'bool').slice('1:-1', '1:-1', '1:-1').eval().reshape(mask.shape);
}
