import { isSpatial, type Labels } from '../core/labels.js';

/** Powers of ten from each unit to micrometres. */
const metric = new Map<string, number>([
  ...Object.entries({ pm: -6, '\xe5': -4, a: -4, angstrom: -4, '\xe5ngstr\xf6m': -4, nm: -3, um: 0, micron: 0 }),
  ...Object.entries({ mm: 3, cm: 4, dm: 5, m: 6, km: 9, meter: 6 }),
  ...Object.entries({ femto: -9, pico: -6, nano: -3, micro: 0, milli: 3, centi: 4, deci: 5, kilo: 9 }).map(
    ([prefix, power]): [string, number] => [`${prefix}meter`, power],
  ),
]);

/** A length in micrometres, or undefined if `unit` is not one of length (such as 'pixel'). */
export function toMicrometres(length: number, unit: string): number | undefined {
  const name = unit
    .trim()
    .toLowerCase()
    .replace(/[\xb5\u03bc]/, 'u')
    .replace(/(?<=..)s$/, '')
    .replace('metre', 'meter');
  if (name === 'in' || name === 'inch' || name === 'inche') return length * 25400;
  const power = metric.get(name);
  if (power === undefined) return undefined;
  return power < 0 ? length / 10 ** -power : length * 10 ** power;
}

const durations: readonly (readonly [name: RegExp, seconds: number, per: number])[] = [
  [/^(s|secs?|seconds?)$/, 1, 1],
  [/^(ms|msecs?|millisec(ond)?s?)$/, 1, 1e3],
  [/^([u\xb5\u03bc]s(ecs?)?|microsec(ond)?s?)$/, 1, 1e6],
  [/^(ns|nsecs?|nanosec(ond)?s?)$/, 1, 1e9],
  [/^(ps|psecs?|picosec(ond)?s?)$/, 1, 1e12],
  [/^(m|mins?|minutes?)$/, 60, 1],
  [/^(h|hrs?|hours?)$/, 3600, 1],
  [/^(d|days?)$/, 86400, 1],
];

/** A duration in seconds, or undefined if it is not positive or `unit` is not one of time (such as 'frame'). */
export function toSeconds(duration: number, unit: string): number | undefined {
  const [, seconds = NaN, per = 1] = durations.find(([name]) => name.test(unit.trim().toLowerCase())) ?? [];
  const result = (duration * seconds) / per;
  return result > 0 && result < Infinity ? result : undefined;
}

/** A position for each axis from those that a file stores, if it stores any. A gap becomes 0. */
export function originFrom(axes: string | undefined, places: readonly (number | undefined)[]): number[] | undefined {
  const known = places.map((at, axis) => (isSpatial(axes?.[axis]) && Number.isFinite(at) ? at : undefined));
  return known.some((at) => at !== undefined) ? known.map((at) => at || 0) : undefined;
}

/** Channel names, unless all are empty. */
export const namesFrom = (names: readonly (string | null | undefined)[]): string[] | undefined =>
  names.some(Boolean) ? names.map((name) => name ?? '') : undefined;

export interface Calibration extends Omit<Labels, 'axes'> {
  readonly spacing: readonly number[] | undefined;
  readonly notes: readonly string[];
}

/** One size for each axis from those that a file stores. A gap becomes 1, with a note if the axis is in space. */
export function calibrate(axes: string | undefined, sizes: readonly (number | undefined)[]): Calibration {
  const known = sizes.map((size, i) => (isSpatial(axes?.[i]) && size && size > 0 && size < Infinity ? size : 0));
  if (!known.some(Boolean)) return { spacing: undefined, notes: [] };
  const notes = known.flatMap((size, i) =>
    size || !isSpatial(axes?.[i]) ? [] : [`no voxel size is stored for axis ${axes?.[i] ?? i}; 1 um is assumed`],
  );
  return { spacing: known.map((size) => size || 1), notes };
}

/**
 * An `element_size_um` as one size for each axis. It may have one for each already, one for all, or only those in
 * space; then it ends with the last of these, so that a plane can keep the Z of its volume.
 */
export function spreadSizes(sizes: readonly number[], rank: number, axes: string | undefined): (number | undefined)[] {
  if (sizes.length === 1) return Array<number>(rank).fill(sizes[0]);
  const zyx = rank === 3 && sizes.some((size, axis) => size !== 1 && size !== 0 && !isSpatial(axes?.[axis]));
  if (sizes.length === rank && !zyx) return [...sizes];
  const left = [...sizes];
  const backwards = Array.from({ length: rank }, (_, i) => (isSpatial(axes?.[rank - 1 - i]) ? left.pop() : undefined));
  return backwards.reverse();
}

const letters = new Map(Object.entries({ time: 'T', channel: 'C', channels: 'C', sample: 'S' }));

/** Axis letters from names such as 'z' or 'channel'; undefined if none is recognised. */
export function axesFromNames(names: readonly (string | null)[]): string | undefined {
  const found = names.map((name) =>
    /^[tczyxsi]$/i.test(name ?? '') ? name!.toUpperCase() : (letters.get(name?.toLowerCase() ?? '') ?? 'Q'),
  );
  const axes = found.map((letter, i) => (found.indexOf(letter) < i ? 'Q' : letter)).join('');
  return /[^Q]/.test(axes) ? axes : undefined;
}

/** Letters for formats that need every axis named: unnamed ones are taken as Z, Y and X. Undefined if they cannot be. */
export function nameAxes(axes: string | undefined, rank: number): string | undefined {
  const given = axes ?? 'Q'.repeat(rank);
  const free = [...'ZYX'].filter((letter) => !given.includes(letter));
  const named = [...given]
    .reverse()
    .map((letter) => ('TCZYXS'.includes(letter) ? letter : (free.pop() ?? '?')))
    .reverse()
    .join('');
  return named.includes('?') || !named.includes('X') || !named.includes('Y') ? undefined : named;
}
