import { calibrate, type Calibration } from '../calibration.js';
import type { TiffFile } from './directory.js';
import type { Page } from './page.js';

export type Sizes = Readonly<Record<string, number | undefined>>;

/** The size of a pixel along X and Y, in whatever unit the file has. */
export async function pixelSize(file: TiffFile, { directory }: Page): Promise<Sizes> {
  const [x] = directory.XResolution ? await file.numbers(directory.XResolution) : [];
  const [y = x] = directory.YResolution ? await file.numbers(directory.YResolution) : [];
  return x > 0 && y > 0 ? { X: 1 / x, Y: 1 / y } : {};
}

export const calibrateAxes = (axes: string, sizes: Sizes): Calibration =>
  calibrate(
    axes,
    [...axes].map((letter) => sizes[letter]),
  );

/** Micrometres in each ResolutionUnit. 4 and 5 are DNG's. */
const resolutionUnits: Sizes = { 2: 25400, 3: 10000, 4: 1000, 5: 1 };

/** Pixels of 1200 dots per inch or coarser describe paper or a screen, not a specimen. */
export const largestPixel = 20;

/** In micrometres, or 0 if there is none. */
export async function resolutionUnit(file: TiffFile, { directory }: Page): Promise<number> {
  const [code] = directory.ResolutionUnit ? await file.numbers(directory.ResolutionUnit) : [2];
  return resolutionUnits[code] ?? 0;
}

/** The calibration that the resolution tags give on their own. */
export async function plainCalibration(file: TiffFile, page: Page, axes: string): Promise<Calibration> {
  const { X = 0, Y = 0 } = await pixelSize(file, page);
  const unit = await resolutionUnit(file, page);
  return calibrateAxes(axes, Math.max(X, Y) * unit < largestPixel ? { X: X * unit, Y: Y * unit } : {});
}
