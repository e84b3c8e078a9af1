import type { DType } from '../../array/index.js';
import { arrangeAxes } from '../arrange.js';
import { nameAxes } from '../calibration.js';
import { UnsupportedError } from '../errors.js';
import type { PlainImage } from '../stored.js';
import { imageJDescription } from './imagej.js';
import { omeDescription, omeTypes } from './ome.js';
import { shapedDescription } from './shaped.js';

/** How an image is to be described in a TIFF. */
export interface Flavour {
  readonly kind: 'imagej' | 'ome' | 'shaped';
  readonly image: PlainImage;
  readonly description: string;
}

export interface FlavourOptions {
  readonly ome: boolean;
  readonly compress: boolean;
  readonly onNote: (note: string) => void;
}

const imageJTypes: readonly DType[] = ['u8', 'u16', 'i16', 'u32', 'i32', 'f32'];
const omeOrder = /^[TZC]*YXS?$/;

/** ImageJ's convention where it can hold the image as it is, else OME's, else tifffile's, which holds anything. */
export function chooseFlavour(image: PlainImage, { ome, compress, onNote }: FlavourOptions): Flavour {
  const { dtype, shape, spacing } = image;
  const named = nameAxes(image.axes, shape.length);
  if (ome) {
    if (!named || !omeTypes[dtype]) {
      const reason = named ? `has no ${dtype}` : 'needs axes Y and X, and the others among T, Z and C';
      throw new UnsupportedError(`OME-TIFF ${reason}: write a plain .tif`);
    }
    const arranged = arrangeAxes(image, named, omeOrder.test(named) ? named : 'TZCYXS');
    if (arranged.axes !== named) onNote(`OME-TIFF keeps the axes ${named} in the order ${arranged.axes}`);
    return { kind: 'ome', image: arranged, description: omeDescription(arranged, arranged.axes) };
  }
  // Axes get names that the caller did not give only to carry a voxel size.
  const axes = spacing || named === image.axes || shape.length === 2 ? named : undefined;
  const samples = axes?.endsWith('S') ? shape.at(-1) : undefined;
  // ImageJ reads a stack past 4 GiB only if it is uncompressed.
  const fits = !compress || image.values.byteLength < 2 ** 31;
  if (axes && /^T?Z?C?YXS?$/.test(axes) && imageJTypes.includes(dtype) && fits) {
    if (samples === undefined || (samples === 3 && dtype === 'u8' && !axes.includes('C'))) {
      return { kind: 'imagej', image: { ...image, axes }, description: imageJDescription(image, axes) };
    }
  }
  if (axes && omeOrder.test(axes) && omeTypes[dtype] && !shape.includes(1)) {
    return { kind: 'ome', image: { ...image, axes }, description: omeDescription(image, axes) };
  }
  return { kind: 'shaped', image, description: shapedDescription(image) };
}
