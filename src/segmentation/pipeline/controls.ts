// What a user can adjust about a segmentation, beside the method.
import { ArgumentError } from '../../array/index.js';
import { checkFlag } from '../../core/checks.js';

/**
 * Adjustments of {@link segment}. Lengths and sizes are in the unit of the spacing.
 *
 * @category Segmentation
 */
export interface SegmentControls {
  /** From 0 to 1, and 0.5 by default. More finds fainter nuclei, or splits cells at fainter walls. */
  readonly sensitivity?: number;
  /** Drop objects of a smaller volume, or area in an image. The default is a hundredth of a typical one. */
  readonly minSize?: number;
  /** Drop objects of a larger volume or area. Nuclei have no limit by default, and cells that of 3 diameters across, or 2 at the edge. */
  readonly maxSize?: number;
  /** Move each outline outwards by this length, or inwards if it is negative. At most the diameter. */
  readonly grow?: number;
  /** Drop objects that touch the edge. */
  readonly dropEdge?: boolean;
}

export const controlNames = ['sensitivity', 'minSize', 'maxSize', 'grow', 'dropEdge'] as const;

export const usualControls = { sensitivity: 0.5, minSize: undefined, maxSize: undefined, grow: 0, dropEdge: false };

/** Those that differ from their defaults. */
export const controlsOf = (options: SegmentControls): SegmentControls =>
  Object.fromEntries(
    controlNames.flatMap((name) =>
      [undefined, usualControls[name]].includes(options[name]) ? [] : [[name, options[name]]],
    ),
  );

function checkRange(value: number | undefined, name: string, least: number, most: number): void {
  if (value === undefined || (Number.isFinite(value) && value >= least && value <= most)) return;
  const range =
    most < Infinity ? `from ${least} to ${most}` : least > -Infinity ? `from ${least} up` : 'that is finite';
  throw new ArgumentError(`the option '${name}' takes a number ${range}, not ${String(value)}`);
}

export function checkControls(
  { sensitivity, minSize, maxSize, grow, dropEdge }: SegmentControls,
  diameter = Infinity,
): void {
  checkRange(sensitivity, 'sensitivity', 0, 1);
  checkRange(minSize, 'minSize', 0, Infinity);
  checkRange(maxSize, 'maxSize', minSize ?? 0, Infinity);
  checkRange(grow, 'grow', -diameter, diameter);
  checkFlag(dropEdge, 'dropEdge');
}

/** The factor on the evidence that an object needs: from 2 at no sensitivity to a half at the most. */
export const strictnessOf = ({ sensitivity = usualControls.sensitivity }: SegmentControls): number =>
  2 ** (1 - 2 * sensitivity);
