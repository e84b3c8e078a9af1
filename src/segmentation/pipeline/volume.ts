/** A position in micrometres, or anything else that has a number for z, y and x. */
export type Triple = readonly number[];

export const triple = ([z, y, x]: Triple): [number, number, number] => [z, y, x];

/** Where the voxels of a volume lie: voxel `i` of an axis is at `origin + i * spacing`. */
export interface Lattice {
  readonly shape: Triple;
  readonly spacing: readonly [number, number, number];
  readonly origin: Triple;
}

export const ballVolume = (diameter: number): number => (Math.PI / 6) * diameter ** 3;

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

/** Intensities that can be read anywhere: trilinear inside, mirrored outside, which closes a nucleus cut by the edge. */
export class Volume {
  constructor(
    readonly values: Float32Array,
    readonly lattice: Lattice,
  ) {}

  at(z: number, y: number, x: number): number {
    const { spacing, origin } = this.lattice;
    return this.#atIndex((z - origin[0]) / spacing[0], (y - origin[1]) / spacing[1], (x - origin[2]) / spacing[2]);
  }

  /** Fills `profile` with the values at `from + (first + k * step) * direction`. */
  readRay(from: Triple, direction: ArrayLike<number>, first: number, step: number, profile: Float64Array): void {
    const { spacing, origin } = this.lattice;
    const z = (from[0] - origin[0]) / spacing[0];
    const y = (from[1] - origin[1]) / spacing[1];
    const x = (from[2] - origin[2]) / spacing[2];
    const dz = direction[0] / spacing[0];
    const dy = direction[1] / spacing[1];
    const dx = direction[2] / spacing[2];
    for (let k = 0, t = first; k < profile.length; k++, t += step) {
      profile[k] = this.#atIndex(z + t * dz, y + t * dy, x + t * dx);
    }
  }

  #atIndex(z: number, y: number, x: number): number {
    const { values } = this;
    const { shape } = this.lattice;
    z = mirrored(z, shape[0] - 1);
    y = mirrored(y, shape[1] - 1);
    x = mirrored(x, shape[2] - 1);
    const near = ((z | 0) * shape[1] + (y | 0)) * shape[2] + (x | 0);
    z -= z | 0;
    y -= y | 0;
    x -= x | 0;
    // On the last voxel of an axis the fraction is 0 and there is no next one to read.
    const right = x > 0 ? 1 : 0;
    const down = y > 0 ? shape[2] : 0;
    const far = z > 0 ? near + shape[1] * shape[2] : near;
    const a = values[near] + x * (values[near + right] - values[near]);
    const b = values[near + down] + x * (values[near + down + right] - values[near + down]);
    const c = values[far] + x * (values[far + right] - values[far]);
    const d = values[far + down] + x * (values[far + down + right] - values[far + down]);
    const front = a + y * (b - a);
    return front + z * (c + y * (d - c) - front);
  }
}
