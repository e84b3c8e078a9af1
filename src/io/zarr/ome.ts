import * as t from 'io-ts';
import { axesFromNames, calibrate, type Calibration, isSpatial, toMicrometres } from '../calibration.js';
import { decode, nullable } from '../decode.js';
import { FormatError } from '../errors.js';
import type { Description } from '../stored.js';
import type { ZarrNode } from './metadata.js';
import { storePath } from './store.js';

const Transforms = nullable(
  t.array(t.intersection([t.type({ type: t.string }), t.partial({ scale: t.array(t.number) })])),
);
const Axis = t.intersection([
  t.type({ name: t.string }),
  t.partial({ type: nullable(t.string), unit: nullable(t.string) }),
]);

const Multiscale = t.intersection([
  t.type({
    datasets: t.array(
      t.intersection([t.type({ path: t.string }), t.partial({ coordinateTransformations: Transforms })]),
    ),
  }),
  // Before version 0.3 there were no axes, and before 0.4 they were only names.
  t.partial({ axes: t.array(t.union([t.string, Axis])), coordinateTransformations: Transforms }),
]);
const Attributes = t.partial({ multiscales: t.array(Multiscale), labels: t.unknown });

/** One resolution of an OME-Zarr image. */
export interface Level {
  readonly path: string;
  describe(rank: number): Calibration & Pick<Description, 'axes'>;
}

/** Version 0.5 keeps everything under one key. */
const omeAttributes = ({ attributes }: ZarrNode): t.TypeOf<typeof Attributes> =>
  decode(Attributes, t.UnknownRecord.is(attributes.ome) ? attributes.ome : attributes, 'OME-Zarr metadata');

/** The arrays that `group` describes, the finest of its first image first. */
export function levelsOf(group: ZarrNode): Level[] {
  return (omeAttributes(group).multiscales ?? []).flatMap((image) =>
    image.datasets.map((dataset) => ({
      path: storePath(group.path, dataset.path),
      describe(rank) {
        if (!image.axes) return { spacing: undefined, notes: [] };
        const stated = image.axes.map((axis): t.TypeOf<typeof Axis> =>
          typeof axis === 'string' ? { name: axis } : axis,
        );
        const scales = [dataset, image]
          .flatMap(({ coordinateTransformations }) => coordinateTransformations ?? [])
          .flatMap(({ type, scale }) => (type === 'scale' && scale ? [scale] : []));
        if ([stated, ...scales].some(({ length }) => length !== rank)) {
          throw new FormatError(`the OME-Zarr axes or scales are not those of an array of rank ${rank}`);
        }
        const axes = axesFromNames(
          stated.map(({ name, type }) => (type === 'time' || type === 'channel' ? type : name)),
        );
        const steps = stated.map((_, axis) => scales.reduce((size, scale) => size * scale[axis], scales.length && 1));
        const calibration = calibrate(
          axes,
          steps.map((size, axis) => toMicrometres(size, stated[axis].unit ?? '')),
        );
        const unitless =
          !calibration.spacing && steps.some((size, axis) => size && size !== 1 && isSpatial(axes?.[axis]));
        return {
          axes,
          ...calibration,
          ...(unitless && { notes: ['the scale has no unit, so it gives no voxel size'] }),
        };
      },
    })),
  );
}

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
