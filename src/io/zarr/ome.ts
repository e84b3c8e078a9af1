import * as t from 'io-ts';
import { channelCount, isSpatial } from '../../core/labels.js';
import { annotate } from '../annotation.js';
import {
  axesFromNames,
  calibrate,
  namesFrom,
  originFrom,
  toMicrometres,
  toSeconds,
  type Calibration,
} from '../calibration.js';
import { decode, nullable } from '../decode.js';
import { elements } from '../elements.js';
import { FormatError } from '../errors.js';
import type { Description } from '../stored.js';
import type { ZarrNode } from './metadata.js';
import { storePath } from './store.js';

const Step = t.intersection([
  t.type({ type: t.string }),
  t.partial({ scale: t.array(t.number), translation: t.array(t.number) }),
]);
const Transform = t.intersection([
  Step,
  // From version 0.6 on, steps come in a sequence, which names the coordinate system that it leads to.
  t.partial({ transformations: t.array(Step), output: nullable(t.union([t.string, t.partial({ name: t.unknown })])) }),
]);
const Transforms = nullable(t.array(Transform));
const Axis = t.intersection([
  t.type({ name: t.string }),
  t.partial({ type: nullable(t.string), unit: nullable(t.string) }),
]);

const Dataset = t.intersection([t.type({ path: t.string }), t.partial({ coordinateTransformations: Transforms })]);
const Multiscale = t.intersection([
  t.type({ datasets: t.array(Dataset) }),
  t.partial({
    version: t.unknown,
    // Before version 0.3 the axes were always TCZYX, and before 0.4 they were only names.
    axes: t.array(t.union([t.string, Axis])),
    coordinateSystems: t.array(t.type({ name: t.string, axes: t.array(Axis) })),
    coordinateTransformations: Transforms,
  }),
]);
const Attributes = t.partial({ multiscales: t.array(Multiscale), labels: t.unknown, omero: t.unknown });
const Omero = t.type({ channels: t.array(t.partial({ label: nullable(t.string) })) });

type Labels = Calibration & Pick<Description, 'axes'>;

/** One resolution of an OME-Zarr image. */
export interface Level {
  readonly path: string;
  describe(rank: number): Labels;
}

/** Version 0.5 keeps everything under one key. */
const omeAttributes = ({ attributes }: Pick<ZarrNode, 'attributes'>): t.TypeOf<typeof Attributes> =>
  decode(Attributes, t.UnknownRecord.is(attributes.ome) ? attributes.ome : attributes, 'OME-Zarr metadata');

/** The axes of a dataset, and the transforms that lead from its indices to their units. */
function frameOf(
  image: t.TypeOf<typeof Multiscale>,
  dataset: t.TypeOf<typeof Dataset>,
): { axes: t.TypeOf<typeof Axis>[] | undefined; transforms: t.TypeOf<typeof Transform>[] } {
  const own = dataset.coordinateTransformations ?? [];
  if (!image.coordinateSystems) {
    const axes = image.axes?.map((axis) => (typeof axis === 'string' ? { name: axis } : axis));
    return { axes, transforms: [...own, ...(image.coordinateTransformations ?? [])] };
  }
  // Here the image's transforms lead on to other systems.
  const output = own.at(-1)?.output;
  const name = typeof output === 'string' ? output : output?.name;
  return { axes: image.coordinateSystems.find((system) => system.name === name)?.axes, transforms: own };
}

function describeFrame({ axes: stated, transforms }: ReturnType<typeof frameOf>, rank: number): Labels {
  if (!stated) return { spacing: undefined, notes: [] };
  const all = transforms.flatMap((transform) => transform.transformations ?? [transform]);
  const scales = all.flatMap(({ type, scale }) => (type === 'scale' && scale ? [scale] : []));
  if ([stated, ...scales].some(({ length }) => length !== rank)) {
    throw new FormatError(`the OME-Zarr axes or scales are not those of an array of rank ${rank}`);
  }
  const axes = axesFromNames(stated.map(({ name, type }) => (type === 'time' || type === 'channel' ? type : name)));
  const units = stated.map(({ unit }) => unit ?? '');
  const steps = stated.map((_, axis) => scales.reduce((size, scale) => size * Math.abs(scale[axis]), 1));
  const sizes = steps.map((size, axis) => (scales.length > 0 ? toMicrometres(size, units[axis]) : undefined));
  // A translation is stretched by the scales that come after it.
  const offsets = stated.map((_, axis) =>
    all.reduce((at, { scale, translation }) => at * (scale?.[axis] ?? 1) + (translation?.[axis] ?? 0), 0),
  );
  const places = offsets.map((at, axis) => toMicrometres(at, units[axis]));
  const time = axes?.indexOf('T') ?? -1;
  const frameInterval = time >= 0 && scales.length > 0 ? toSeconds(steps[time], units[time]) : undefined;
  const { spacing, notes } = calibrate(axes, sizes);
  const remarks = {
    'the scale has no unit, so it gives no voxel size':
      !spacing && steps.some((size, axis) => size !== 1 && isSpatial(axes?.[axis])),
    'the scale of time has no unit, so it gives no frame interval': time >= 0 && !frameInterval && steps[time] !== 1,
    'the translation has no unit, so it gives no origin': offsets.some(
      (at, axis) => at !== 0 && places[axis] === undefined && isSpatial(axes?.[axis]),
    ),
    'the time of the first frame is not kept': time >= 0 && offsets[time] !== 0,
  };
  return {
    axes,
    spacing,
    origin: all.some(({ translation }) => translation) ? originFrom(axes, places) : undefined,
    frameInterval,
    notes: [...notes, ...Object.entries(remarks).flatMap(([note, applies]) => (applies ? note : []))],
  };
}

/** The arrays that `group` describes, the finest of its first image first. */
export function levelsOf(group: ZarrNode): Level[] {
  const { multiscales = [], omero } = omeAttributes(group);
  const channelNames = Omero.is(omero) ? namesFrom(omero.channels.map(({ label }) => label)) : undefined;
  return multiscales.flatMap((image) =>
    image.datasets.map((dataset) => ({
      path: storePath(group.path, dataset.path),
      describe(rank) {
        const labels = describeFrame(frameOf(image, dataset), rank);
        const isFixed =
          rank === 5 && !image.axes && !image.coordinateSystems && /^0\.[12]$/.test(`${image.version ?? 0.1}`);
        return { ...labels, channelNames, ...(isFixed && { axes: 'TCZYX' }) };
      },
    })),
  );
}

/** The paths of the resolutions of the first image that a group with these attributes describes. */
export const pyramidOf = (attributes: ZarrNode['attributes']): string[] =>
  omeAttributes({ attributes })
    .multiscales?.at(0)
    ?.datasets.map(({ path }) => storePath(path)) ?? [];

/** The label images that a `labels` group names. */
export function labelsOf(group: ZarrNode): string[] {
  const { labels } = omeAttributes(group);
  return t.array(t.string).is(labels) ? labels : [];
}

/** A channel must have a colour and a range of values to show. */
function channelsOf({ dtype, shape, channelNames }: Description, axes: string): unknown[] | undefined {
  if (channelNames?.length !== channelCount(axes, shape)) return undefined;
  const { kind, bytes } = elements[dtype];
  const min = kind === 'i' ? -(2 ** (8 * bytes - 1)) : 0;
  const max = kind === 'i' || kind === 'u' ? min + 2 ** (8 * bytes) - 1 : 1;
  return channelNames.map((label) => ({ label, color: 'FFFFFF', window: { min, max, start: min, end: max } }));
}

/** The attributes of an OME-Zarr 0.5 image with one level, at the path '0'. `axes` are some of TCZYX, in that order. */
export function imageAttributes(description: Description, axes: string): Record<string, unknown> {
  const { spacing, origin, frameInterval } = description;
  const described = [...axes].map((letter) => ({
    name: letter.toLowerCase(),
    type: { T: 'time', C: 'channel' }[letter] ?? 'space',
    ...(spacing && isSpatial(letter) && { unit: 'micrometer' }),
    ...(frameInterval && letter === 'T' && { unit: 'second' }),
  }));
  const scale = [...axes].map((letter, axis) => (letter === 'T' ? frameInterval : spacing?.[axis]) ?? 1);
  const shift = origin && spacing ? [{ type: 'translation', translation: origin }] : [];
  const datasets = [{ path: '0', coordinateTransformations: [{ type: 'scale', scale }, ...shift] }];
  const channels = channelsOf(description, axes);
  const multiscales = [{ name: 'image', axes: described, datasets }];
  return { ome: { version: '0.5', multiscales, omero: channels && { channels } } };
}

/** The attributes of that level, with what OME-Zarr can only say where there is a voxel size or an axis T. */
export const levelAttributes = ({ spacing, origin, frameInterval }: Description, axes: string): object =>
  annotate({ origin: spacing ? undefined : origin, frameInterval: axes.includes('T') ? undefined : frameInterval });
