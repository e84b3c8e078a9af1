/*
 * The commands of a sweep that needs no tiles: elementwise work and reductions that are small, or one pass through
 * arrays in place. All that does not depend on extents is done once for the plan, so a new extent costs less than a
 * microsecond.
 */
import { sizeOf, type Shape } from '../../../core/view.js';
import { budgets } from '../../budgets.js';
import { valueOf, type Numbers } from '../../plan/numbers.js';
import type { Sweep } from '../../plan/types.js';
import { isBrief, isLong, type Crew } from '../../schedule/partition.js';
import type { Resolver } from '../../schedule/resolve.js';
import type { Costs } from '../../schedule/types.js';
import { axes } from '../axes.js';
import {
  ownScratch,
  type Batch,
  type Command,
  type Launch,
  type ScalarPlace,
  type SweepCommands,
} from '../commands.js';
import { writeLaunches } from '../fit.js';
import { delayWrites } from './cut-launch.js';
import { alone, cutLong } from './long-launch.js';
import { Passes, type ArrayStream, type Pass, type PassKernel } from './passes.js';
import { inGroupsOfRows } from './row-groups.js';
import { staged } from './staging.js';

/** Beyond this, one loop is cut by the general scheduler, in batches. */
const mostElements = 2 ** 26;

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

/** The same for a dense buffer that holds `box`. */
function walkBuffer(box: Shape, bytes: number, s: number): void {
  for (let axis = box.length - 1, stride = bytes; axis >= 0; stride *= box[axis--])
    if (box[axis] > 1) axes.setStride(axis, s, stride);
}

export class OneTileSweep {
  readonly #costs: Costs;
  readonly #passes: Passes;
  /** By buffer, while commands are written: where it lies, what it holds, and the size of an element. */
  readonly #buffers: { offset: number; box: Shape; bytes: number }[];
  /** While commands are written: where the scratch memory in use ends, and whether any array is used in place. */
  #end = 0;
  #isInPlace = false;

  constructor(sweep: Sweep, costs: Costs) {
    this.#costs = costs;
    this.#passes = new Passes(sweep, costs);
    this.#buffers = Array.from({ length: this.#passes.bufferCount }, () => ({ offset: 0, box: [], bytes: 0 }));
  }

  #take(bytes: number): number {
    const offset = this.#end;
    this.#end += Math.ceil(bytes / 64) * 64;
    return offset;
  }

  #launch(script: Command[], kernel: PassKernel, order: readonly number[], box: Shape, resolver: Resolver): void {
    const { streams, fitter, scalars } = kernel;
    const offsets = new Array<number>(streams.length);
    let { buffers } = kernel;
    let copiesOut: Command[] | undefined;
    axes.begin(box, streams.length);
    for (let s = 0; s < streams.length; s++) {
      const stream = streams[s];
      if (stream.kind === 'buffer') {
        const buffer = this.#buffers[stream.number];
        walkBuffer(buffer.box, buffer.bytes, s);
        offsets[s] = buffer.offset;
      } else if (stream.kind === 'index') {
        const { axis, step, origin } = stream.link;
        if (axis >= 0) axes.setStride(axis, s, step);
        offsets[s] = valueOf(resolver.numbers, origin);
      } else if (resolver.isResident(stream.access.array)) {
        offsets[s] = walkArray(stream, s, resolver);
        this.#isInPlace = true;
      } else {
        const { copy, offset, bytes } = staged(stream, s, buffers[s], walkArray(stream, s, resolver), this.#end);
        (stream.isWritten ? (copiesOut ??= []) : script).push(copy);
        this.#take(bytes);
        offsets[s] = offset;
        buffers = buffers.with(s, ownScratch);
      }
    }
    const nest = fitter.nestFor(order);
    if (axes.left === 0) script.push({ kind: 'launch', nest, buffers, offsets, scalars });
    else writeLaunches(script, { nest, outer: axes.rest() }, buffers, offsets, scalars);
    if (copiesOut) script.push(...copiesOut);
  }

  /** Undefined where these extents call for tiles. `inPlace` says that the device addresses every array. */
  commandsFor(resolver: Resolver, crew: Crew, inPlace: boolean): OneTileCommands | undefined {
    const { all, headBytes, scalars, ports } = this.#passes;
    const limit = headBytes + (inPlace ? budgets.oneTile : budgets.oneStagedTile);
    const script: Command[] = [];
    let time = 0;
    let longest = 0;
    let longestAt = 0;
    this.#end = headBytes;
    this.#isInPlace = false;
    for (let p = 0, next = 0; p < all.length; p++) {
      const pass = all[p];
      const { stage, bufferBytes, kernel } = pass;
      const box = boxOf(pass, resolver.numbers);
      const size = sizeOf(box);
      for (let i = 0; i < bufferBytes.length; i++) {
        const buffer = this.#buffers[next++];
        buffer.box = box;
        buffer.bytes = bufferBytes[i];
        const scratch = (buffer.offset = this.#take(size * buffer.bytes));
        if (stage.role.kind === 'reduce' && size > 0)
          script.push({ kind: 'fill', type: stage.types[i], value: stage.role.fold.identity[i], scratch, count: size });
      }
      const own = size * pass.time;
      if (size > mostElements || (isLong(own) && (box.length > 3 || !inPlace))) return undefined;
      if (own > longest) longestAt = script.length;
      if (kernel && size > 0) this.#launch(script, kernel, pass.order, box, resolver);
      if (this.#end > limit) return undefined;
      time += own;
      longest = Math.max(longest, own);
    }
    const first = script[0];
    const only = all.length === 1 && script.length === 1 && first.kind === 'launch' ? first : undefined;
    if (isLong(longest) || (only && crew.isWatched)) {
      const cut = longest >= time / 2 ? cutLong(script, longestAt, longest, this.#end, crew, this.#costs) : undefined;
      if (cut) return new OneTileCommands(ports.arrays, scalars, cut.end, cut.batches, only);
      if (!isBrief(time) || only) return undefined;
    }
    const main = all.length > 1 ? script[longestAt] : undefined;
    const grouped = main?.kind === 'launch' ? inGroupsOfRows(main) : undefined;
    if (grouped) script.splice(longestAt, 1, ...grouped);
    return new OneTileCommands(ports.arrays, scalars, this.#end, [alone(script)], this.#isInPlace ? only : 'last');
  }
}
