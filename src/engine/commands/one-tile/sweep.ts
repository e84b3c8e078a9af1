/*
 * The commands of a sweep that needs no tiles: a small one, or elementwise work and reductions in one pass through
 * arrays in place. All that does not depend on extents is done once for the plan, so a new extent costs about a
 * microsecond for each stage.
 */
import { infoOf } from '../../../core/scalar.js';
import { sameShape, sizeOf, type Shape } from '../../../core/view.js';
import { budgets } from '../../budgets.js';
import { valueOf, type Numbers } from '../../plan/numbers.js';
import type { Sweep } from '../../plan/types.js';
import { isBrief, isLong, type Crew } from '../../schedule/partition.js';
import type { Resolver } from '../../schedule/resolve.js';
import type { Costs } from '../../schedule/types.js';
import { axes } from '../axes.js';
import {
  inRows,
  ownScratch,
  type Batch,
  type Command,
  type Launch,
  type ScalarPlace,
  type SweepCommands,
} from '../commands.js';
import { writeLaunches } from '../fit.js';
import { inBytes } from '../streams.js';
import { haloed } from './buffer.js';
import { delayWrites } from './cut-launch.js';
import { alone, cutLong } from './long-launch.js';
import { Passes, type ArrayStream, type Pass } from './passes.js';
import { inGroupsOfRows } from './row-groups.js';
import { staged } from './staging.js';

/** Beyond this, one loop is cut by the general scheduler, in batches. */
const mostElements = 2 ** 26;
/** The same for sweeps that `mustBeSmall`. */
const mostWithoutTiles = (): number => 4 * budgets.smallSweep;

export class OneTileCommands implements SweepCommands {
  readonly #batches: readonly Batch[];

  /** `writes` is the one launch that is all it does, or 'last' if it has read everything before it writes. */
  constructor(
    readonly ports: readonly number[],
    readonly scalars: readonly ScalarPlace[],
    readonly scratchBytes: number,
    batches: readonly Batch[],
    readonly writes: Launch | 'last' | undefined,
  ) {
    this.#batches = batches;
  }

  batches(): readonly Batch[] {
    return this.#batches;
  }

  /** The same for a target that its operands overlap, at most `reach` bytes away. Undefined if that cannot be. */
  withDelayedWrites(reach: number): OneTileCommands | undefined {
    if (this.writes === 'last') return this;
    const delayed = this.writes && delayWrites(this.writes, reach, this.scratchBytes);
    return delayed && new OneTileCommands(this.ports, this.scalars, delayed.end, [alone(delayed.script)], undefined);
  }
}

function boxOf({ sweep: { shape }, stage: { varies } }: Pass, numbers: Numbers): Shape {
  const box = new Array<number>(shape.length);
  for (let axis = 0; axis < shape.length; axis++) {
    const extent = numbers[shape[axis]];
    box[axis] = varies[axis] || extent === 0 ? extent : 1;
  }
  return box;
}

/** Puts the strides of an array into `axes` as stream `s`, and gives the offset of its first element. */
function walkArray({ access, bytes, component, componentStride }: ArrayStream, s: number, resolver: Resolver): number {
  const { numbers } = resolver;
  const { links } = access;
  let offset = bytes * component * numbers[componentStride];
  for (let k = 0; k < links.length; k++) {
    const { axis, step, origin } = links[k];
    const stride = bytes * resolver.strideOf(access, k);
    offset += stride * valueOf(numbers, origin);
    if (axis >= 0) axes.setStride(axis, s, axes.stride(axis, s) + stride * step);
  }
  return offset;
}

/** How far stream `s` of `axes` moves from position 0 to this one. */
function distanceTo(position: Shape | undefined, s: number): number {
  let distance = 0;
  for (let axis = 0; position && axis < position.length; axis++) distance += position[axis] * axes.stride(axis, s);
  return distance;
}

/** Whether a stage, if it scans, runs along just what the sweep covers of its axis. */
function coversItsDomain({ stage: { role } }: Pass, box: Shape, numbers: Numbers): boolean {
  if (role.kind !== 'scan') return true;
  const { axis, from, extent } = role.domain;
  return valueOf(numbers, from) === 0 && box[axis] === numbers[extent];
}

/** Makes all streams of `axes` walk an axis from its end. */
function reverse(axis: number, offsets: number[]): void {
  for (let s = 0; s < offsets.length; s++) {
    offsets[s] += (axes.length(axis) - 1) * axes.stride(axis, s);
    axes.setStride(axis, s, 0 - axes.stride(axis, s));
  }
}

function writeGather(
  script: Command[],
  { stage: { role }, gather, outputs, order }: Pass,
  box: Shape,
  resolver: Resolver,
): void {
  if (role.kind !== 'gather' || !gather) return;
  const { access, axes: indexed } = resolver.gather(role, box.length);
  const { type, origin } = access;
  script.push({
    kind: 'gather',
    extents: box,
    inner: inRows(box, order).inner,
    source: { type, buffer: gather.port, strides: inBytes(access.strides, type), offset: origin * infoOf(type).bytes },
    indices: gather.indices.map((buffer) => buffer.region()),
    strides: inBytes(indexed.strides, type),
    lengths: indexed.extents,
    target: outputs[0].region(),
  });
}

/** The buffers of a selection's last stage hold the values, and then the mask. */
function writeCompaction(script: Command[], { outputs }: Pass): void {
  const components = outputs.map((buffer) => buffer.region());
  const [mask] = components.splice(-1);
  const [{ extents }] = outputs;
  if (sizeOf(extents) > 0) script.push({ kind: 'compact', from: extents.map(() => 0), extents, components, mask });
}

export class OneTileSweep {
  readonly #costs: Costs;
  readonly #passes: Passes;
  /** While commands are written: where the scratch memory in use ends, and whether any array is used in place. */
  #end = 0;
  #isInPlace = false;

  constructor(sweep: Sweep, costs: Costs) {
    this.#costs = costs;
    this.#passes = new Passes(sweep, costs);
  }

  #use(bytes: number): void {
    this.#end += Math.ceil(bytes / 64) * 64;
  }

  /** Over `box`, which starts at position 0 or at `from`. */
  #launch(
    script: Command[],
    { stage: { role }, order, kernel }: Pass,
    box: Shape,
    resolver: Resolver,
    from?: Shape,
  ): void {
    if (!kernel) return;
    const { streams, fitter, scalars } = kernel;
    const offsets = new Array<number>(streams.length);
    let { buffers } = kernel;
    let copiesOut: Command[] | undefined;
    axes.begin(box, streams.length);
    for (let s = 0; s < streams.length; s++) {
      const stream = streams[s];
      let offset: number;
      if (stream.kind === 'array') offset = walkArray(stream, s, resolver);
      else if (stream.kind === 'buffer') {
        stream.buffer.walk(s);
        offset = stream.buffer.zero + distanceTo(stream.shifts, s);
      } else {
        const { axis, step, origin } = stream.link;
        if (axis >= 0) axes.setStride(axis, s, step);
        offset = valueOf(resolver.numbers, origin);
      }
      offsets[s] = from ? offset + distanceTo(from, s) : offset;
      if (stream.kind !== 'array') continue;
      if (resolver.isResident(stream.access.array)) this.#isInPlace = true;
      else {
        const copied = staged(stream, s, buffers[s], offsets[s], this.#end);
        (stream.isWritten ? (copiesOut ??= []) : script).push(copied.copy);
        this.#use(copied.bytes);
        offsets[s] = copied.offset;
        buffers = buffers.with(s, ownScratch);
      }
    }
    if (role.kind === 'scan' && role.recurrence.reverse) reverse(role.domain.axis, offsets);
    const nest = fitter.nestFor(order, role.kind === 'scan' ? role.domain.axis : -1);
    if (axes.left === 0) script.push({ kind: 'launch', nest, buffers, offsets, scalars });
    else writeLaunches(script, { nest, outer: axes.rest() }, buffers, offsets, scalars);
    if (copiesOut) script.push(...copiesOut);
  }

  /** Gives the buffers of a stage their places, and a reduction its first states. */
  #placeOutputs(script: Command[], { stage: { role }, outputs }: Pass, box: Shape): void {
    for (let i = 0; i < outputs.length; i++) {
      const isLastState = role.kind === 'scan' && i < role.recurrence.states;
      const extents = isLastState ? box.map((extent, axis) => (axis === role.domain.axis ? 1 : extent)) : box;
      const { type } = outputs[i];
      const count = sizeOf(extents);
      if (role.kind === 'reduce' && count > 0)
        script.push({ kind: 'fill', type, value: role.fold.identity[i], scratch: this.#end, count });
      this.#use(outputs[i].place(this.#end, extents));
    }
  }

  /** Computes all real samples of a stage with a boundary, and then its halo. False if that needs tiles. */
  #extend(script: Command[], pass: Pass, box: Shape, resolver: Resolver): boolean {
    const { stage, outputs, halo, order } = pass;
    const { role, sources } = stage;
    if (role.kind !== 'extend' || !halo || role.edges.some(({ axis }) => axis < 0)) return false;
    const boxes = haloed(role, box, halo.margins, resolver.numbers);
    const { real, held } = boxes;
    // Other stages have computed just the sweep's box.
    const isOwnBox = sameShape(real.extents, box) && !real.from.some(Boolean);
    if (!isOwnBox && sources.some(({ kind }) => kind === 'stage')) return false;
    if (sizeOf(real.extents) === 0 || sizeOf(held.extents) > 2 * mostWithoutTiles()) return false;
    this.#use(outputs[0].place(this.#end, held.extents, held.from));
    this.#launch(script, pass, real.extents, resolver, real.from);
    outputs[0].fillHalo(script, role, boxes, order, halo.constant, this.#costs.lanes);
    return true;
  }

  /** Undefined where these extents call for tiles. `inPlace` says that the device addresses every array. */
  commandsFor(resolver: Resolver, crew: Crew, inPlace: boolean): OneTileCommands | undefined {
    const { all, headBytes, scalars, ports, mustBeSmall } = this.#passes;
    const limit = headBytes + (inPlace ? budgets.oneTile : budgets.oneStagedTile);
    const script: Command[] = [];
    let time = 0;
    let longest = 0;
    let longestAt = 0;
    this.#end = headBytes;
    this.#isInPlace = false;
    for (let p = 0; p < all.length; p++) {
      const pass = all[p];
      const box = boxOf(pass, resolver.numbers);
      const size = sizeOf(box);
      const own = size * pass.time;
      if (size > mostElements || (isLong(own) && (box.length > 3 || !inPlace))) return undefined;
      if (mustBeSmall && (size > mostWithoutTiles() || !coversItsDomain(pass, box, resolver.numbers))) return undefined;
      if (!pass.halo || size === 0) this.#placeOutputs(script, pass, box);
      if (own > longest) longestAt = script.length;
      if (size === 0) continue;
      if (pass.halo && !this.#extend(script, pass, box, resolver)) return undefined;
      if (pass.gather) writeGather(script, pass, box, resolver);
      else if (!pass.halo) this.#launch(script, pass, box, resolver);
      if (this.#end > limit) return undefined;
      time += own;
      longest = Math.max(longest, own);
    }
    if (all[all.length - 1].outputs.length > 0) writeCompaction(script, all[all.length - 1]);
    const first = script[0];
    const only = all.length === 1 && script.length === 1 && first.kind === 'launch' ? first : undefined;
    if ((isLong(longest) && !mustBeSmall) || (only && crew.isWatched)) {
      const cut = longest >= time / 2 ? cutLong(script, longestAt, longest, this.#end, crew, this.#costs) : undefined;
      if (cut) return new OneTileCommands(ports.arrays, scalars, cut.end, cut.batches, only);
      if (!isBrief(time) || only) return undefined;
    }
    const main = all.length > 1 ? script[longestAt] : undefined;
    const grouped = main?.kind === 'launch' ? inGroupsOfRows(main) : undefined;
    if (grouped) script.splice(longestAt, 1, ...grouped);
    return new OneTileCommands(
      ports.arrays,
      scalars,
      this.#end,
      [alone(script)],
      this.#isInPlace || mustBeSmall ? only : 'last',
    );
  }
}
