/* The columns of the table of `measure`. Each name ends in its unit: um, or px for a file without a voxel size. */
import type { Cell } from '../../io/index.js';
import type { ChannelMeasurements, RegionProperties } from '../../segmentation/index.js';

export interface Layout {
  /** The letter of each axis in space, in lower case. */
  readonly axes: readonly string[];
  readonly unit: 'um' | 'px';
  readonly channelNames: readonly string[];
}

export type Column = readonly [name: string, cell: (region: RegionProperties) => Cell];

const statistics: readonly Exclude<keyof ChannelMeasurements, 'weightedCentroid'>[] = [
  'sum',
  'mean',
  'min',
  'max',
  'std',
  'median',
];

export function columnsOf({ axes, unit, channelNames }: Layout): Column[] {
  const eachAxis = (
    name: (letter: string) => string,
    cell: (region: RegionProperties, axis: number) => Cell,
  ): Column[] => axes.map((letter, axis) => [name(letter), (region) => cell(region, axis)]);
  const isFlat = axes.length === 2;
  const ellipsoid = isFlat ? ['major', 'minor'] : ['major', 'middle', 'minor'];
  return [
    ['label', ({ label, exactLabel }) => exactLabel ?? label],
    ...eachAxis(
      (letter) => `centroid_${letter}_${unit}`,
      ({ centroid }, axis) => centroid.get(axis),
    ),
    [isFlat ? 'pixels' : 'voxels', ({ voxels }) => voxels],
    [isFlat ? `area_${unit}2` : `volume_${unit}3`, ({ volume }) => volume],
    [isFlat ? `perimeter_${unit}` : `surface_area_${unit}2`, ({ surfaceArea }) => surfaceArea],
    ['sphericity', ({ sphericity }) => sphericity],
    ['touches_edge', ({ touchesEdge }) => touchesEdge],
    ...eachAxis(
      (letter) => `box_start_${letter}`,
      ({ start }, axis) => start[axis],
    ),
    ...eachAxis(
      (letter) => `box_stop_${letter}`,
      ({ stop }, axis) => stop[axis],
    ),
    ...ellipsoid.map((name, k): Column => [`axis_${name}_${unit}`, ({ axisLengths }) => axisLengths[k]]),
    ['eccentricity', ({ eccentricity }) => eccentricity],
    ['solidity', ({ solidity }) => solidity],
    [`feret_diameter_${unit}`, ({ feretDiameter }) => feretDiameter],
    ...channelNames.flatMap((channelName, k) => {
      const of = channelNames.length > 1 ? `_${channelName}` : '';
      return [
        ...statistics.map((name): Column => [`${name}_intensity${of}`, ({ channels }) => channels[k][name]]),
        ...eachAxis(
          (letter) => `weighted_centroid${of}_${letter}_${unit}`,
          ({ channels }, axis) => channels[k].weightedCentroid.get(axis),
        ),
      ];
    }),
  ];
}

/** Names that differ, and need no quotes. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set<string>();
  for (const given of names) {
    const plain = given.replace(/[^\p{L}\p{N}]+/gu, '_');
    let name = plain;
    for (let copy = 2; taken.has(name); copy++) name = `${plain}_${copy}`;
    taken.add(name);
  }
  return [...taken];
}
