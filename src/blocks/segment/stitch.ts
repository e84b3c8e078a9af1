/* Joins the pieces of all blocks into objects, and numbers those as a run in memory does. */
import type { ObjectRule } from '../../segmentation/pipeline/method.js';
import { FormatError } from '../../io/errors.js';
import type { JobAccess } from '../run/access.js';
import { records } from './records.js';

/** The most that the submitter holds for a piece, here or in the table. */
export const bytesPerPiece = 64;

export interface Stitched {
  readonly count: number;
  /** The label of a piece's object if this is the object's largest piece, and otherwise 0. */
  labelIfLargest(block: number, piece: number): number;
  /** By label less 1: that of the object's largest piece, or NaN if the run of that piece recorded none. */
  readonly confidences: Float64Array;
}

/** `counts` has the pieces of each block. Writes the names of the pieces. */
export function stitch(
  access: JobAccess,
  counts: readonly number[],
  isObject: ObjectRule,
  dropEdge: boolean,
): Stitched {
  const offsets = [0];
  for (const count of counts) offsets.push(offsets[offsets.length - 1] + count);
  const total = offsets[counts.length];
  const indexOf = (block: number, piece: number): number => {
    if (piece >= 1 && piece <= counts[block]) return offsets[block] + piece - 1;
    throw new FormatError(`block ${block} has no piece ${piece}: start afresh with the option 'restart'`);
  };

  const tallies = new Float64Array(2 * total);
  counts.forEach((count, block) => tallies.set(records.tallies.read(access, block, count), 2 * offsets[block]));
  const parents = new Uint32Array(total).map((_, piece) => piece);
  const rootOf = (piece: number): number => {
    while (parents[piece] !== piece) piece = parents[piece] = parents[parents[piece]];
    return piece;
  };
  for (const block of counts.keys()) {
    for (const [piece, other, partner] of records.links.rows(access, block)) {
      const [a, b] = [rootOf(indexOf(block, piece)), rootOf(indexOf(other, partner))];
      if (tallies[2 * a] >= tallies[2 * b]) parents[b] = a;
      else parents[a] = b;
    }
  }
  for (let piece = 0; piece < total; piece++) {
    const root = rootOf(piece);
    if (root === piece || tallies[2 * piece] === 0) continue;
    tallies[2 * root] += tallies[2 * piece];
    tallies[2 * root + 1] = Math.min(tallies[2 * root + 1], tallies[2 * piece + 1]);
  }

  const forEachTrait = (visit: (piece: number, confidence: number, onEdge: boolean) => void): void =>
    counts.forEach((count, block) => {
      if (!dropEdge && !records.traits.exist(access, block)) return;
      const traits = records.traits.read(access, block, count);
      for (let i = 0; i < count; i++) visit(offsets[block] + i, traits[2 * i], traits[2 * i + 1] > 0);
    });
  forEachTrait((piece, _, onEdge) => {
    if (onEdge && !isObject(tallies[2 * rootOf(piece)], true)) tallies[2 * rootOf(piece)] = 0;
  });

  const roots = parents.filter((parent, piece) => parent === piece && isObject(tallies[2 * piece], false));
  roots.sort((a, b) => tallies[2 * a + 1] - tallies[2 * b + 1]);
  const labels = new Uint32Array(total);
  roots.forEach((root, index) => (labels[root] = index + 1));
  counts.forEach((count, block) => {
    const names = new Uint32Array(count).map((_, piece) => labels[rootOf(offsets[block] + piece)]);
    records.names.write(access, block, names);
  });
  const confidences = new Float64Array(roots.length).fill(NaN);
  forEachTrait((piece, confidence) => void (labels[piece] > 0 && (confidences[labels[piece] - 1] = confidence)));
  return spokesmen(confidences, labels, offsets);
}

/** Apart from `stitch`, so that its other arrays can be freed. */
const spokesmen = (confidences: Float64Array, labels: Uint32Array, offsets: readonly number[]): Stitched => ({
  count: confidences.length,
  confidences,
  labelIfLargest: (block, piece) => labels[offsets[block] + piece - 1],
});
