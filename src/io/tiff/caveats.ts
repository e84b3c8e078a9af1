/* What ImageJ will show otherwise than it was written. test/io/imagej.test.ts holds this against ImageJ itself. */
import type { DType } from '../../array/index.js';
import { allLabels, showLabels } from '../annotation.js';
import type { Flavour } from './flavour.js';

const asFloats = 'as 32-bit floats, which are exact only up to 2^24';

/** Empty for the types that it shows as they are. It cannot open those that are missing. */
const greyValues: Readonly<Partial<Record<DType, string>>> = {
  ...{ bool: '', u8: '', i16: '', u16: '', f32: '' },
  i8: 'shows i8 as unsigned, so that -1 is 255',
  i32: `shows i32 ${asFloats}`,
  u32: `shows u32 ${asFloats}, and may take those from 2^31 on for negative`,
};

const colourValues: Readonly<Partial<Record<DType, string>>> = {
  u8: '',
  i8: greyValues.i8,
  u16: 'shows 16-bit colour samples as planes of their own',
  i16: 'shows 16-bit colour samples as planes of their own, and unsigned',
};

/** `samples` is the number of them in a pixel. `isChosen` says that the caller asked for this flavour. */
export function imageJCaveats({ kind, image }: Flavour, samples: number, isChosen: boolean): string[] {
  const { dtype, shape, axes = '' } = image;
  const values = samples === 1 ? greyValues[dtype] : samples === 3 ? colourValues[dtype] : undefined;
  const otherSamples = samples > 1 && samples !== 3;
  const ofValues = otherSamples
    ? `may not show ${samples} samples in a pixel as they are`
    : (values ?? `cannot open ${dtype}${samples > 1 ? ' colours' : ''}`);
  const outer = [...shape.keys()].slice(0, samples > 1 ? -3 : -2).filter((axis) => shape[axis] > 1);
  const isFlattened = outer.length > 1 || outer.some((axis) => /[TCXY]/.test(axes[axis] ?? ''));
  // OME-TIFF has the size of a pixel in the resolution tags too.
  const hasAll = kind === 'ome' && outer.length === 0;
  const unread = isChosen
    ? ''
    : showLabels(
        image,
        allLabels.filter((name) => name !== 'spacing' || !hasAll),
      );
  const layout = [
    isFlattened && `shows ${axes || 'the planes'} as one plain stack`,
    unread && `does not read its ${unread}`,
  ];
  const problems = [ofValues, ...(kind === 'imagej' ? [] : layout)].filter(Boolean);
  const remedy = { imagej: '', ome: '; it is OME-TIFF, which Fiji reads through Bio-Formats', shaped: '' }[kind];
  return problems.length > 0 ? [`ImageJ ${problems.join(', and ')}${remedy}`] : [];
}
