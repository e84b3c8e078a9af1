/*
 * Picks the tile of a sweep. It starts small, and keeps doubling or halving the axes that lower the estimated time
 * per element most. One model thus weighs halos, short runs of transposed operands, reuse of broadcast ones, calls
 * and cache. Times are rough nanoseconds.
 */
import { scalarInfo } from '../../core/scalar.js';
import { sizeOf, type Shape } from '../../core/view.js';
import { budgets } from '../budgets.js';
import { accessesOf } from '../plan/stage.js';
import type { Geometry } from './geometry.js';
import { instructionsOf } from './effort.js';
import { stagingFor } from './staging.js';
import { neighboursOf, type Access, type Costs, type Stage } from './types.js';

const perRun = { read: 150, written: 120, inPlace: 60 };
const perCopiedByte = 0.04;
/** A short run is copied element by element, at about the cost of a block this long. */
const shortRun = 24;
/** For each element of a transposed operand and each MiB of its tile: a walk across rows misses cache and TLB. */
const perCrossedMiB = 0.3;
const perExtern = { call: 1e5, sample: 20 };
/** An operand of so few elements stays in the cache, however often it is read. */
const fewElements = 2 ** 13;
const firstLevelCache = 24 * 1024;

/** Scratch traffic gets slower as the scratch outgrows one cache after another. */
const perScratchByte = (memory: number): number => 0.004 * Math.max(1, memory / firstLevelCache) ** 0.3;

interface Estimate {
  time: number;
  memory: number;
  traffic: number;
}

function addAccess(
  { strides, type, resident }: Access,
  extents: Shape,
  innermost: number,
  reading: boolean,
  times: number,
  sum: Estimate,
): void {
  const { size, runLength } = stagingFor(strides, extents, reading);
  const bytes = size * scalarInfo[type].bytes * times;
  const perElement = (resident ? perRun.inPlace : reading ? perRun.read : perRun.written) / (runLength + shortRun);
  const crossed = strides.some(
    (stride, axis) => extents[axis] >= 4 && stride !== 0 && Math.abs(stride) * 16 <= Math.abs(strides[innermost]),
  );
  if (crossed) sum.time += (size * times * perCrossedMiB * bytes) / 2 ** 20;
  sum.time += size * times * perElement + bytes * perCopiedByte;
  if (resident) return;
  sum.memory += bytes;
  // An operand that is broadcast is read again and again.
  sum.traffic += Math.max(bytes, (sizeOf(extents) * scalarInfo[type].bytes) / 4);
}

function callsOf(stage: Stage): number {
  const { role } = stage;
  if (role.kind === 'extend') return 1 + role.edges.length;
  return role.kind === 'window' ? 3 : 1 + 3 * neighboursOf(stage).length;
}

function estimate(geometry: Geometry, tile: Shape, costs: Costs): Estimate {
  const { sweep, order, slide } = geometry;
  const innermost = order[order.length - 1];
  const sum = { time: 0, memory: 0, traffic: 0 };
  sweep.stages.forEach((stage, i) => {
    const extents = tile.map((length, axis) =>
      Math.min(geometry.computed(i, axis, length), axis === slide ? length : Infinity),
    );
    const volume = sizeOf(extents);
    const row = extents[innermost] ?? 1;
    sum.time +=
      callsOf(stage) * costs.call + volume * instructionsOf(stage) * costs.instruction + (volume / row) * costs.row;
    if (stage.role.kind === 'extern') {
      const { reach, domains } = stage.role;
      const grown = (length: number, axis: number): number =>
        length + 2 * (reach[domains.findIndex((domain) => domain?.axis === axis)] ?? 0);
      sum.time += perExtern.call + perExtern.sample * sizeOf(extents.map(grown));
    }
    const nested = geometry.nested.get(stage);
    if (nested)
      sum.time += estimate(
        nested,
        nested.bounds.map((_, axis) => extents[axis] ?? nested.length(axis)),
        costs,
      ).time;
    for (const access of accessesOf(stage)) addAccess(access, extents, innermost, true, 1, sum);
    if (i === sweep.stages.length - 1) {
      for (const { access, components } of sweep.sinks) addAccess(access, extents, innermost, false, components, sum);
      if (sweep.sinks.length > 0 || stage.role.kind === 'accumulate') return;
    }
    const bytes = stage.types.reduce((total, type) => total + scalarInfo[type].bytes, 0);
    sum.memory += bytes * sizeOf(tile.map((length, axis) => geometry.held(i, axis, length)));
    // A window goes over its samples and its results twice.
    sum.traffic += bytes * volume * (stage.role.kind === 'window' ? 3 : 1);
  });
  return sum;
}

/** Whether one loop reads and writes all arrays in place and in the order in which they lie, so that tiles gain nothing. */
function streamsThrough({ sweep, order }: Geometry, limits: Shape): boolean {
  const inOrder = ({ strides, resident }: Access): boolean => {
    const walked = order
      .filter((axis) => limits[axis] > 1 && strides[axis] !== 0)
      .map((axis) => Math.abs(strides[axis]));
    const isReused = limits.some((limit, axis) => limit > 1 && strides[axis] === 0);
    const size = sizeOf(limits.filter((_, axis) => strides[axis] !== 0));
    return (
      resident && (!isReused || size <= fewElements) && walked.every((stride, i) => i === 0 || stride <= walked[i - 1])
    );
  };
  const [stage, ...others] = sweep.stages;
  if (others.length > 0 || neighboursOf(stage).length > 0) return false;
  const writesNoBuffer = stage.role.kind === 'accumulate' || (stage.role.kind === 'map' && sweep.sinks.length > 0);
  return writesNoBuffer && [...accessesOf(stage), ...sweep.sinks.map(({ access }) => access)].every(inOrder);
}

/** The tile for boxes of at most `limits`. */
export function chooseTile(geometry: Geometry, limits: Shape, costs: Costs): number[] {
  if (sizeOf(limits) <= budgets.smallSweep || (budgets.smallSweep > 0 && streamsThrough(geometry, limits)))
    return limits.map((limit) => Math.max(limit, 1));
  const rate = (tile: Shape): { cost: number; memory: number } => {
    const { time, memory, traffic } = estimate(geometry, tile, costs);
    return { cost: (time + traffic * perScratchByte(memory)) / sizeOf(tile), memory };
  };
  // Tiles of equal length leave no sliver at the end.
  const evened = (length: number, axis: number): number => {
    const even = Math.ceil(limits[axis] / Math.ceil(limits[axis] / length));
    return Math.min(limits[axis], even > 64 ? Math.ceil(even / 16) * 16 : even);
  };
  const free = geometry.order.filter((axis) => !geometry.whole[axis] && limits[axis] > 1).reverse();
  let tile = limits.map((limit, axis) => (geometry.whole[axis] ? limit : 1));
  for (const axis of free) tile[axis] = Math.min(limits[axis], Math.ceil(budgets.smallSweep / sizeOf(tile)) || 1);
  let best = rate(tile.map(evened));
  const allowed = Math.max(Math.min(budgets.scratch, costs.scratch), 2 * best.memory);
  for (let current; current !== tile;) {
    current = tile;
    for (const longer of [...free.filter((axis) => tile[axis] < limits[axis]), -1]) {
      for (const shorter of [-1, ...free.filter((axis) => axis !== longer && tile[axis] > 1)]) {
        const candidate = current.map((length, k) =>
          k === longer ? Math.min(2 * length, limits[k]) : k === shorter ? Math.ceil(length / 2) : length,
        );
        const rated = rate(candidate.map(evened));
        if (rated.cost < best.cost && rated.memory <= allowed) [tile, best] = [candidate, rated];
      }
    }
  }
  return tile.map(evened);
}
