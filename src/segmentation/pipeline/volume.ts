/** A position in micrometres, or anything else that has a number for z, y and x. */
export type Triple = readonly number[];

export const triple = ([z, y, x]: Triple): [number, number, number] => [z, y, x];

/** Where the voxels of a volume lie: voxel `i` of an axis is at `origin + i * spacing`. */
export interface Lattice {
  readonly shape: Triple;
  readonly spacing: readonly [number, number, number];
  readonly origin: Triple;
}

export const isSameLattice = (a: Lattice, b: Lattice): boolean =>
  (['shape', 'spacing', 'origin'] as const).every((key) => a[key].every((value, axis) => value === b[key][axis]));

/** An image is a volume of one plane. Its objects are discs, with no top or bottom to look for. */
export const rankOf = ({ shape }: Lattice): 2 | 3 => (shape[0] === 1 ? 2 : 3);

/** The sides of a voxel along the axes that count. */
export const sidesOf = (lattice: Lattice): number[] => lattice.spacing.slice(-rankOf(lattice));

/** In an image, that of a disc as thick as the plane. */
export const ballVolume = (diameter: number, lattice: Lattice): number =>
  rankOf(lattice) === 3 ? (Math.PI / 6) * diameter ** 3 : (Math.PI / 4) * diameter ** 2 * lattice.spacing[0];

export const diameterOf = (volume: number, lattice: Lattice): number =>
  (volume / ballVolume(1, lattice)) ** (1 / rankOf(lattice));

export const voxelVolume = ({ spacing }: Lattice): number => spacing[0] * spacing[1] * spacing[2];

/** The flat index of the voxel that holds a point, or -1 if it is outside. */
export function voxelAt({ shape, spacing, origin }: Lattice, z: number, y: number, x: number): number {
  const i = Math.floor((z - origin[0]) / spacing[0] + 0.5);
  const j = Math.floor((y - origin[1]) / spacing[1] + 0.5);
  const k = Math.floor((x - origin[2]) / spacing[2] + 0.5);
  const inside = i >= 0 && j >= 0 && k >= 0 && i < shape[0] && j < shape[1] && k < shape[2];
  return inside ? (i * shape[1] + j) * shape[2] + k : -1;
}

/** Reflects a coordinate into 0..last. */
function mirrored(at: number, last: number): number {
  if (at >= 0 && at <= last) return at;
  if (last === 0) return 0;
  const folded = Math.abs(at) % (2 * last);
  return folded > last ? 2 * last - folded : folded;
}

/** Whether two coordinates lie before the last voxel of an axis, and not before the first. */
const spans = (from: number, to: number, extent: number): boolean =>
  Math.min(from, to) >= 0 && Math.max(from, to) < extent - 1;

function bilinear(values: Float32Array, at: number, down: number, right: number, y: number, x: number): number {
  const below = (at + down) | 0;
  const a = values[at];
  const b = values[below];
  const top = a + x * (values[(at + right) | 0] - a);
  return top + y * (b + x * (values[(below + right) | 0] - b) - top);
}

function trilinear(values: Float32Array, height: number, width: number, z: number, y: number, x: number): number {
  const at = (Math.imul(Math.imul(z | 0, height) + (y | 0), width) + (x | 0)) | 0;
  z -= z | 0;
  y -= y | 0;
  x -= x | 0;
  // On the last voxel of an axis the fraction is 0 and there is no next one to read.
  const right = x > 0 ? 1 : 0;
  const down = y > 0 ? width : 0;
  const front = bilinear(values, at, down, right, y, x);
  if (z === 0) return front;
  return front + z * (bilinear(values, (at + Math.imul(height, width)) | 0, down, right, y, x) - front);
}

/** Intensities that can be read anywhere: trilinear inside, mirrored outside, which closes a nucleus cut by the edge. */
export class Volume {
  constructor(
    readonly values: Float32Array,
    readonly lattice: Lattice,
  ) {}

  at(z: number, y: number, x: number): number {
    const { shape, spacing, origin } = this.lattice;
    z = mirrored((z - origin[0]) / spacing[0], shape[0] - 1);
    y = mirrored((y - origin[1]) / spacing[1], shape[1] - 1);
    x = mirrored((x - origin[2]) / spacing[2], shape[2] - 1);
    return trilinear(this.values, shape[1] | 0, shape[2] | 0, z, y, x);
  }

  /** Fills `profile` with the values at `from + (first + k * step) * direction`. */
  readRay(from: Triple, direction: ArrayLike<number>, first: number, step: number, profile: Float64Array): void {
    const { values } = this;
    const { shape, spacing, origin } = this.lattice;
    const depth = shape[0] | 0;
    const height = shape[1] | 0;
    const width = shape[2] | 0;
    const z = (from[0] - origin[0]) / spacing[0];
    const y = (from[1] - origin[1]) / spacing[1];
    const x = (from[2] - origin[2]) / spacing[2];
    const dz = direction[0] / spacing[0];
    const dy = direction[1] / spacing[1];
    const dx = direction[2] / spacing[2];
    const last = first + profile.length * step;
    const isInside =
      (depth === 1 || spans(z + first * dz, z + last * dz, depth)) &&
      spans(y + first * dy, y + last * dy, height) &&
      spans(x + first * dx, x + last * dx, width);
    if (isInside) {
      // Most rays need no mirroring and have a next voxel along every axis. An image's next plane is itself.
      const plane = depth === 1 ? 0 : Math.imul(height, width);
      for (let k = 0, t = first; k < profile.length; k++, t += step) {
        let u = z + t * dz;
        let v = y + t * dy;
        let w = x + t * dx;
        const at = (Math.imul(u | 0, plane) + Math.imul(v | 0, width) + (w | 0)) | 0;
        u -= u | 0;
        v -= v | 0;
        w -= w | 0;
        const front = bilinear(values, at, width, 1, v, w);
        profile[k] = plane === 0 ? front : front + u * (bilinear(values, (at + plane) | 0, width, 1, v, w) - front);
      }
      return;
    }
    for (let k = 0, t = first; k < profile.length; k++, t += step) {
      const i = mirrored(z + t * dz, depth - 1);
      const j = mirrored(y + t * dy, height - 1);
      profile[k] = trilinear(values, height, width, i, j, mirrored(x + t * dx, width - 1));
    }
  }
}
