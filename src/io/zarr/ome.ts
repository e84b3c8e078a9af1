import * as t from 'io-ts';
import { axesFromNames, calibrate, type Calibration, isSpatial, toMicrometres } from '../calibration.js';
import { decode, nullable } from '../decode.js';
import { FormatError } from '../errors.js';
import type { Description } from '../stored.js';
import type { ZarrNode } from './metadata.js';
import { storePath } from './store.js';

const Step = t.intersection([t.type({ type: t.string }), t.partial({ scale: t.array(t.number) })]);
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
    // Before version 0.3 there were no axes, and before 0.4 they were only names.
    axes: t.array(t.union([t.string, Axis])),
    coordinateSystems: t.array(t.type({ name: t.string, axes: t.array(Axis) })),
    coordinateTransformations: Transforms,
  }),
]);
const Attributes = t.partial({ multiscales: t.array(Multiscale), labels: t.unknown });

type Labels = Calibration & Pick<Description, 'axes'>;

/** One resolution of an OME-Zarr image. */
export interface Level {
  readonly path: string;
  describe(rank: number): Labels;
}

/** Version 0.5 keeps everything under one key. */
const omeAttributes = ({ attributes }: ZarrNode): t.TypeOf<typeof Attributes> =>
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
  const scales = transforms
    .flatMap((transform) => transform.transformations ?? [transform])
    .flatMap(({ type, scale }) => (type === 'scale' && scale ? [scale] : []));
  if ([stated, ...scales].some(({ length }) => length !== rank)) {
    throw new FormatError(`the OME-Zarr axes or scales are not those of an array of rank ${rank}`);
  }
  const axes = axesFromNames(stated.map(({ name, type }) => (type === 'time' || type === 'channel' ? type : name)));
  if (scales.length === 0) return { axes, spacing: undefined, notes: [] };
  const steps = stated.map((_, axis) => scales.reduce((size, scale) => size * Math.abs(scale[axis]), 1));
  const sizes = steps.map((size, axis) => toMicrometres(size, stated[axis].unit ?? ''));
  const { spacing, notes } = calibrate(axes, sizes);
  const unitless = !spacing && steps.some((size, axis) => size !== 1 && isSpatial(axes?.[axis]));
  return { axes, spacing, notes: unitless ? ['the scale has no unit, so it gives no voxel size'] : notes };
}

/** The arrays that `group` describes, the finest of its first image first. */
export const levelsOf = (group: ZarrNode): Level[] =>
  (omeAttributes(group).multiscales ?? []).flatMap((image) =>
    image.datasets.map((dataset) => ({
      path: storePath(group.path, dataset.path),
      describe: (rank) => describeFrame(frameOf(image, dataset), rank),
    })),
  );

/** The label images that a `labels` group names. */
export function labelsOf(group: ZarrNode): string[] {
  const { labels } = omeAttributes(group);
  return t.array(t.string).is(labels) ? labels : [];
}

/** The attributes of an OME-Zarr 0.5 image with one level, at the path '0'. `axes` are some of TCZYX, in that order. */
export function imageAttributes({ shape, spacing }: Description, axes: string): Record<string, unknown> {
  const described = [...axes].map((letter) => ({
    name: letter.toLowerCase(),
    type: { T: 'time', C: 'channel' }[letter] ?? 'space',
    ...(spacing && isSpatial(letter) && { unit: 'micrometer' }),
  }));
  const scale = spacing ?? shape.map(() => 1);
  const datasets = [{ path: '0', coordinateTransformations: [{ type: 'scale', scale }] }];
  return { ome: { version: '0.5', multiscales: [{ name: 'image', axes: described, datasets }] } };
}
