/* What an image says about its array, and how that follows the array through crops and changes of axes. */
import { checkOptions, hasFields } from './checks.js';

export interface Labels {
  readonly axes?: string | undefined;
  readonly spacing?: readonly number[] | undefined;
  readonly origin?: readonly number[] | undefined;
  readonly frameInterval?: number | undefined;
  readonly channelNames?: readonly string[] | undefined;
}

/** As an image has them: axes and spacing always, the others only if they are known. */
export type ImageLabels = Labels & { readonly [Name in 'axes' | 'spacing']: Labels[Name] };

export const labelNames = ['axes', 'spacing', 'origin', 'frameInterval', 'channelNames'] as const;

export const labelsOf = ({ axes, spacing, origin, frameInterval, channelNames }: Labels): ImageLabels => ({
  axes,
  spacing,
  ...(origin && { origin }),
  ...(frameInterval && { frameInterval }),
  ...(channelNames && { channelNames }),
});

export const isSpatial = (letter: string | undefined): boolean => letter !== 'T' && letter !== 'C' && letter !== 'S';

export const channelCount = (axes: string | undefined, shape: readonly number[]): number =>
  shape[axes?.indexOf('C') ?? -1] ?? 1;

/** Without those that belong to an array of another shape. */
export function fittingLabels(labels: Labels, shape: readonly number[]): ImageLabels {
  const { axes, origin, channelNames } = labels;
  return labelsOf({
    ...labels,
    origin: origin?.length === shape.length ? origin.map((at, axis) => (isSpatial(axes?.[axis]) ? at : 0)) : undefined,
    channelNames: channelNames?.length === channelCount(axes, shape) ? channelNames : undefined,
  });
}

/** Of the part that has `shape` and begins at `start`. */
export function cropLabels(labels: Labels, start: readonly number[], shape: readonly number[]): ImageLabels {
  const { axes = '', spacing, origin, channelNames } = labels;
  const channels = axes.indexOf('C');
  return labelsOf({
    ...labels,
    origin: origin?.map((at, axis) => (isSpatial(axes[axis]) ? at + start[axis] * (spacing?.[axis] ?? 1) : 0)),
    channelNames: channels < 0 ? channelNames : channelNames?.slice(start[channels], start[channels] + shape[channels]),
  });
}

/** Of the array that has only the axes `kept`, in that order. A channel that is left alone keeps its name. */
export function pickLabels(labels: Labels, kept: readonly number[]): ImageLabels {
  const pick = <A>(items: ArrayLike<A> | undefined): A[] | undefined => items && kept.map((axis) => items[axis]);
  const axes = pick(labels.axes || undefined)?.join('') || undefined;
  const isLost = (letter: string): boolean => Boolean(labels.axes?.includes(letter) && !axes?.includes(letter));
  return labelsOf({
    axes,
    spacing: pick(labels.spacing),
    origin: pick(labels.origin),
    frameInterval: isLost('T') ? undefined : labels.frameInterval,
    channelNames: isLost('C') && labels.channelNames?.length !== 1 ? undefined : labels.channelNames,
  });
}

const imageFields: Readonly<Record<keyof Labels | 'data', true>> = {
  data: true,
  axes: true,
  spacing: true,
  origin: true,
  frameInterval: true,
  channelNames: true,
};

/** Refuses a misspelt label. The description of a file's array, which has a shape and a dtype, may hold more. */
export function checkLabelNames(labels: unknown): void {
  if (!hasFields(labels) || !('shape' in labels && 'dtype' in labels)) checkOptions(labels, Object.keys(imageFields));
}
