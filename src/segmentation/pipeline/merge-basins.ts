import { MinHeap } from '../labels/min-heap.js';
import { forEachBorder } from './regions.js';
import { type Lattice, voxelVolume } from './volume.js';

/** What two regions share: its area, and the ridge strength summed over that. */
interface Border {
  area: number;
  ridge: number;
}

const strengthOf = ({ area, ridge }: Border): number => ridge / area;

/** Regions and the borders between them. Joining two adds up their borders with every neighbour. */
class RegionGraph {
  readonly volumes: Float64Array;
  readonly #parents: Int32Array;
  readonly #borders: Map<number, Border>[];

  constructor(labels: Uint32Array, count: number, ridges: Float32Array, lattice: Lattice) {
    this.volumes = new Float64Array(count + 1);
    this.#parents = Int32Array.from({ length: count + 1 }, (_, label) => label);
    this.#borders = Array.from({ length: count + 1 }, () => new Map<number, Border>());
    const voxel = voxelVolume(lattice);
    for (let i = 0; i < labels.length; i++) this.volumes[labels[i]] += voxel;
    forEachBorder(labels, lattice, (i, j, axis) => {
      const face = voxel / lattice.spacing[axis];
      this.#extend(labels[i], labels[j], face, face * Math.max(ridges[i], ridges[j]));
    });
  }

  rootOf(label: number): number {
    const parents = this.#parents;
    while (parents[label] !== label) label = parents[label] = parents[parents[label]];
    return label;
  }

  /** Goes through the borders, weakest first, and removes those that `isFalse` picks. */
  dissolve(isFalse: (strength: number, a: number, b: number) => boolean): void {
    const heap = new MinHeap();
    const pairs: [number, number][] = [];
    const offer = (a: number, b: number, border: Border): void => heap.push(strengthOf(border), pairs.push([a, b]) - 1);
    this.#borders.forEach((borders, a) => borders.forEach((border, b) => a < b && offer(a, b, border)));
    while (heap.size > 0) {
      const strength = heap.lowestKey;
      const [a, b] = pairs[heap.pop()];
      const border = this.#borders[a].get(b);
      if (border === undefined || strengthOf(border) !== strength || !isFalse(strength, a, b)) continue;
      const [kept, gone] = this.#borders[a].size >= this.#borders[b].size ? [a, b] : [b, a];
      this.#parents[gone] = kept;
      this.volumes[kept] += this.volumes[gone];
      for (const [other, { area, ridge }] of this.#borders[gone]) {
        this.#borders[other].delete(gone);
        if (other !== kept) offer(kept, other, this.#extend(kept, other, area, ridge));
      }
      this.#borders[gone].clear();
    }
  }

  #extend(a: number, b: number, area: number, ridge: number): Border {
    let border = this.#borders[a].get(b);
    if (border === undefined) {
      border = { area: 0, ridge: 0 };
      this.#borders[a].set(b, border);
      this.#borders[b].set(a, border);
    }
    border.area += area;
    border.ridge += ridge;
    return border;
  }
}

export interface MergeRules {
  /** A border whose mean ridge strength is below this is no wall. */
  readonly weakestWall: number;
  /** A region below this volume joins the neighbour behind its weakest wall. */
  readonly leastVolume: number;
}

/** Joins, in place, the `count` basins of a watershed that no wall divides. The labels that remain have gaps. */
export function mergeBasins(
  labels: Uint32Array,
  count: number,
  ridges: Float32Array,
  lattice: Lattice,
  { weakestWall, leastVolume }: MergeRules,
): void {
  const graph = new RegionGraph(labels, count, ridges, lattice);
  const { volumes } = graph;
  graph.dissolve((strength) => strength < weakestWall);
  graph.dissolve((_, a, b) => Math.min(volumes[a], volumes[b]) < leastVolume);
  const roots = Uint32Array.from(volumes, (_, label) => graph.rootOf(label));
  for (let i = 0; i < labels.length; i++) labels[i] = roots[labels[i]];
}
