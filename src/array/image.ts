import type { DType, NdArray } from './index.js';

/**
 * An array that knows what its axes mean and how large its voxels are. Files give and take it.
 *
 * @category Images
 */
export interface Image<T extends DType = DType, N extends number = number> {
  readonly data: NdArray<T, N>;
  /**
   * One letter for each axis, such as `'ZCYX'`: Z, Y and X are space, T is time, C a channel, S a colour sample, and
   * Q or I an axis without a name. `undefined` when nothing is known.
   */
  readonly axes: string | undefined;
  /**
   * The size of a voxel in micrometres, one number for each axis in array order, so that it can be passed to a
   * filter as it is. Axes that are not space have 1. `undefined` when the size is not known.
   */
  readonly spacing: readonly number[] | undefined;
}
