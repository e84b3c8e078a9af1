/* The values of named extents within one call of `decode`, so that all the fields of a record agree on them. */
import * as t from 'io-ts';
import type { ExtentName } from '../../array/index.js';
import { twoValues } from '../../core/names.js';

/** For each name, its values, and the places where each was met. */
type Sightings = Map<string, Map<number, t.Context[]>>;

// io-ts makes the first entry of a context anew for each call, and hands that same object down.
const byCall = new WeakMap<t.ContextEntry, Sightings>();

/** Whether `place` lies in a member of a union that was tried and then refused. */
const wasAbandoned = (place: t.Context, here: t.Context): boolean =>
  place.some(
    (entry, depth) =>
      entry !== here[depth] &&
      place[depth - 1]?.type instanceof t.UnionType &&
      (place[depth - 1] === here[depth - 1] || entry.type.decode(entry.actual)._tag === 'Left'),
  );

/** Notes the named extents of an array, or says which of them had another value earlier in the same input. */
export function clashOfNames(
  names: readonly ExtentName[],
  shape: readonly number[],
  here: t.Context,
): string | undefined {
  if (here.length === 0) return undefined;
  const sightings: Sightings = byCall.get(here[0]) ?? new Map();
  byCall.set(here[0], sightings);
  for (const [axis, name] of names.entries()) {
    if (typeof name !== 'string') continue;
    const values = sightings.get(name) ?? new Map<number, t.Context[]>();
    sightings.set(name, values);
    for (const [value, places] of values) {
      if (value === shape[axis]) continue;
      if (!places.every((place) => wasAbandoned(place, here))) return twoValues(name, value, shape[axis]);
      values.delete(value);
    }
    const places = values.get(shape[axis]) ?? [];
    places.push(here);
    values.set(shape[axis], places);
  }
  return undefined;
}
