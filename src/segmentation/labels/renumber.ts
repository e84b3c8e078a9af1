/** Labels without gaps, in the order of the originals: `originals[ids[i]]` is the label of voxel `i`. 0 stays 0. */
export interface Renumbered {
  readonly ids: Uint32Array;
  readonly originals: readonly number[];
}

/** Memory follows the number of voxels and objects, however large the labels are. */
export function renumber(labels: Uint32Array): Renumbered {
  const idOf = new Map<number, number>([[0, 0]]);
  for (let i = 0, last = 0; i < labels.length; i++)
    if (labels[i] !== last && labels[i] !== 0) idOf.set((last = labels[i]), 0);
  const originals = Array.from(Uint32Array.from(idOf.keys()).sort());
  if (originals[originals.length - 1] === originals.length - 1) return { ids: labels, originals };

  originals.forEach((label, id) => idOf.set(label, id));
  const ids = new Uint32Array(labels.length);
  for (let i = 0, last = 0, id = 0; i < labels.length; i++) {
    if (labels[i] !== last) id = idOf.get((last = labels[i])) ?? 0;
    ids[i] = id;
  }
  return { ids, originals };
}
