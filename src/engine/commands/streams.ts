/* Where kernels find the elements of a box: in a stage's buffer, in place in an array, or in a staged copy of one. */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { dot, type Shape } from '../../core/view.js';
import type { PlacedStaging } from '../schedule/place.js';
import type { Access, Linear, Sink } from '../schedule/types.js';
import { noArray, ownScratch, type Command, type CopyLayout, type Region } from './commands.js';
import { ByExtents, type Track } from './launcher.js';

export interface Stream extends Track {
  readonly type: ScalarType;
  /** The offset of the element at `from`. First it writes what makes the box of `extents` ready, if anything. */
  open(script: Command[], from: readonly number[], extents: Shape): number;
}

/** The buffers of a sweep. Each way of walking an array has its own, so that a script can be moved by shifting them. */
export class Ports {
  readonly arrays = [noArray, noArray, noArray];
  /** In bytes, by sweep axis. */
  readonly strides: (readonly number[])[] = [[], [], []];

  add(array: number, strides: readonly number[]): number {
    this.strides.push(strides);
    return this.arrays.push(array) - 1;
  }
}

/** A stage's output. `zero` is where position 0 would lie, and moves with the tile. */
export class TileBuffer implements Stream {
  readonly buffer = ownScratch;
  zero = 0;

  constructor(
    readonly type: ScalarType,
    readonly address: number,
    readonly strides: readonly number[],
  ) {}

  at(position: readonly number[]): number {
    return this.zero + dot(position, this.strides);
  }

  open(_: Command[], from: readonly number[]): number {
    return this.at(from);
  }

  region(from: readonly number[]): Region {
    return { type: this.type, buffer: ownScratch, offset: this.at(from), strides: this.strides };
  }
}

export function shiftedBuffer(tile: TileBuffer, shift: number, strides = tile.strides): Stream {
  return { type: tile.type, buffer: ownScratch, strides, open: (_, from) => tile.zero + shift + dot(strides, from) };
}

export function indexStream(ports: Ports, { origin, strides }: Linear): Stream {
  return { type: 'i32', buffer: ports.add(noArray, strides), strides, open: (_, from) => origin + dot(from, strides) };
}

export const inBytes = (strides: readonly number[], type: ScalarType): number[] =>
  strides.map((stride) => stride * scalarInfo[type].bytes);

export function arrayStream(ports: Ports, { array, type, origin, strides: given }: Access): Stream {
  const [strides, start] = [inBytes(given, type), origin * scalarInfo[type].bytes];
  return { type, buffer: ports.add(array, strides), strides, open: (_, from) => start + dot(from, strides) };
}

/** How far the first element of a box lies after its lowest one, counting only `axes`. */
export const leadIn = (strides: readonly number[], extents: Shape, axes: Shape = strides.map((_, k) => k)): number =>
  axes.reduce((sum, k) => sum + Math.max(0, -strides[k]) * (extents[k] - 1), 0);

export function stagedInput(ports: Ports, access: Access, { strides, runAxes, address }: PlacedStaging): Stream {
  const { type, buffer, open } = arrayStream(ports, access);
  const { bytes } = scalarInfo[type];
  const copies = new ByExtents((extents) => {
    const run = runAxes.reduce((length, k) => length + Math.abs(strides[k]) * (extents[k] - 1), 1);
    const outer = extents.map((extent, k) => (runAxes.includes(k) ? 1 : extent));
    const layout = { extents: [...outer, run], arrayStrides: [...access.strides, 1], scratchStrides: [...strides, 1] };
    return {
      layout,
      back: bytes * leadIn(strides, extents, runAxes),
      first: address + bytes * leadIn(strides, extents),
    };
  });
  return {
    type,
    buffer: ownScratch,
    strides: inBytes(strides, type),
    open(script, from, extents) {
      const { layout, back, first } = copies.get(extents);
      const offset = open(script, from, extents) - back;
      script.push({ kind: 'copy', direction: 'in', type, layout, buffer, offset, scratch: first - back });
      return first;
    },
  };
}

/** The streams of a sink's components, and the copy that follows the kernel where they are staged. */
export class SinkStreams {
  readonly components: Stream[];
  readonly #staged: { array: Stream; copies: ByExtents<{ layout: CopyLayout; first: number }> } | undefined;

  constructor(ports: Ports, { access, components, componentStride }: Sink, staging: PlacedStaging | undefined) {
    const { type } = access;
    const { bytes } = scalarInfo[type];
    const each = (stream: (component: number) => Stream): Stream[] =>
      Array.from({ length: components }, (_, c) => stream(c));
    if (!staging) {
      this.components = each((c) => arrayStream(ports, { ...access, origin: access.origin + c * componentStride }));
      return;
    }
    const arrayStrides = [...access.strides, componentStride];
    const copies = new ByExtents((given) => {
      const extents = [...given, components];
      const first = staging.address + bytes * leadIn(staging.strides, extents);
      return { layout: { extents, arrayStrides, scratchStrides: staging.strides }, first };
    });
    const [strides, spacing] = [
      inBytes(staging.strides.slice(0, -1), type),
      bytes * staging.strides[access.strides.length],
    ];
    this.#staged = { array: arrayStream(ports, access), copies };
    this.components = each((c) => ({
      type,
      buffer: ownScratch,
      strides,
      open: (_script, _from, extents) => copies.get(extents).first + c * spacing,
    }));
  }

  close(script: Command[], from: readonly number[], extents: Shape): void {
    if (!this.#staged) return;
    const { array, copies } = this.#staged;
    const { layout, first } = copies.get(extents);
    const { type, buffer } = array;
    script.push({
      kind: 'copy',
      direction: 'out',
      type,
      layout,
      buffer,
      offset: array.open(script, from, extents),
      scratch: first,
    });
  }
}
