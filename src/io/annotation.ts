import * as t from 'io-ts';
import { fittingLabels, type Labels } from '../core/labels.js';
import { decode, Finite, Positive } from './decode.js';
import { quote, UnsupportedError } from './errors.js';

// Our own record of an image's labels, for formats that have room for JSON but no convention. A release passes over
// fields that it does not know, so one can be added within a version.

const version = 1;
const Holder = t.type({ ndfuse: t.partial({ version: t.unknown }) });
const Annotation = t.partial({
  version: t.literal(version),
  axes: t.string,
  spacing_um: t.readonlyArray(Positive),
  origin_um: t.readonlyArray(Finite),
  frame_interval_s: Positive,
  channel_names: t.readonlyArray(t.string),
});

export function annotate(labels: Labels): { ndfuse?: t.TypeOf<typeof Annotation> } {
  const { axes, spacing, origin, frameInterval, channelNames } = labels;
  const fields = {
    axes,
    spacing_um: spacing,
    origin_um: origin,
    frame_interval_s: frameInterval,
    channel_names: channelNames,
  };
  return Object.values(fields).some(Boolean) ? { ndfuse: { version, ...fields } } : {};
}

/** Text in ASCII alone, with Java's and JSON's escapes for the rest. */
export const escapeUnicode = (text: string): string =>
  text.replace(/[^\0-~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** The labels that `annotate` put into `holder`, as far as they fit: other programs copy it to other arrays. */
export function readAnnotation(holder: unknown, shape: readonly number[], knownAxes?: string): Labels {
  if (!Holder.is(holder) || holder.ndfuse.version === undefined) return {};
  if (holder.ndfuse.version !== version) {
    const found = quote(JSON.stringify(holder.ndfuse.version));
    throw new UnsupportedError(`the axes and voxel size are in version ${found} of ndfuse's record: update ndfuse`);
  }
  const record = decode(Annotation, holder.ndfuse, 'record of axes and voxel size');
  const labels = {
    axes: record.axes?.length === shape.length && /^[A-Z]*$/.test(record.axes) ? record.axes : knownAxes,
    spacing: record.spacing_um?.length === shape.length ? record.spacing_um : undefined,
    origin: record.origin_um,
    frameInterval: record.frame_interval_s,
    channelNames: record.channel_names,
  };
  return Object.fromEntries(Object.entries(fittingLabels(labels, shape)).filter(([, value]) => value !== undefined));
}

const words = {
  spacing: 'voxel size',
  origin: 'origin',
  frameInterval: 'frame interval',
  channelNames: 'channel names',
};

export type LabelName = keyof typeof words;

export const allLabels = Object.keys(words) as readonly LabelName[];

/** Such as 'voxel size and origin', for those among `names` that `labels` has. Empty if it has none. */
export const showLabels = (labels: Labels, names: readonly LabelName[] = allLabels): string =>
  names
    .flatMap((name) => (labels[name] ? words[name] : []))
    .join(', ')
    .replace(/, (?!.*,)/, ' and ');
