/* Where kernels find the elements of a box: in a stage's buffer, in place in an array, or in a staged copy of one. */
import { scalarInfo, type ScalarType } from '../../core/scalar.js';
import { dot, type Shape } from '../../core/view.js';
import type { PlacedStaging } from '../plan/schedule.js';
import type { Access, Sink } from '../plan/types.js';
import { act, ByExtents, type Context } from './context.js';
import { Copy } from './copy.js';

export interface Stream {
  readonly type: ScalarType;
  /** In bytes, by sweep axis. */
  readonly strides: readonly number[];
  /** The address of the element at `from`, once the box of `extents` is ready to be read or written. */
  open(context: Context, from: readonly number[], extents: Shape): number;
}

/** A stage's output. `zero` is where position 0 would lie, and moves with the tile. */
export class TileBuffer implements Stream {
  zero = 0;

  constructor(
    readonly type: ScalarType,
    readonly address: number,
    readonly strides: readonly number[],
  ) {}

  at(position: readonly number[]): number {
    return this.zero + dot(position, this.strides);
  }

  open(_: Context, from: readonly number[]): number {
    return this.at(from);
  }
}

export class ShiftedBuffer implements Stream {
  readonly type: ScalarType;
  readonly strides: readonly number[];

  constructor(
    private readonly buffer: TileBuffer,
    private readonly shift: number,
    strides = buffer.strides,
  ) {
    this.type = buffer.type;
    this.strides = strides;
  }

  open(_: Context, from: readonly number[]): number {
    return this.buffer.zero + this.shift + dot(this.strides, from);
  }
}

export class IndexStream implements Stream {
  readonly type = 'i32';

  constructor(
    private readonly origin: number,
    readonly strides: readonly number[],
  ) {}

  open(_: Context, from: readonly number[]): number {
    return this.origin + dot(from, this.strides);
  }
}

export const positionIn = ({ origin, strides }: Access, from: readonly number[]): number => origin + dot(from, strides);

const inBytes = (strides: readonly number[], type: ScalarType): number[] =>
  strides.map((stride) => stride * scalarInfo[type].bytes);

export class ResidentArray implements Stream {
  readonly type: ScalarType;
  readonly strides: readonly number[];
  readonly #bytes: number;

  constructor(private readonly access: Access) {
    this.type = access.type;
    this.strides = inBytes(access.strides, access.type);
    this.#bytes = scalarInfo[access.type].bytes;
  }

  open(context: Context, from: readonly number[]): number {
    const { data, offset } = context.arrays[this.access.array];
    return data.byteOffset + this.#bytes * (offset + positionIn(this.access, from));
  }
}

/** How far the first element of a box lies after its lowest one, counting only `axes`. */
export const leadIn = (strides: readonly number[], extents: Shape, axes = strides.map((_, k) => k)): number =>
  axes.reduce((sum, k) => sum + Math.max(0, -strides[k]) * (extents[k] - 1), 0);

export class StagedInput implements Stream {
  readonly type: ScalarType;
  readonly strides: readonly number[];
  readonly #bytes: number;
  readonly #copies: ByExtents<{ copy: Copy; back: number; first: number }>;

  constructor(
    private readonly access: Access,
    { strides, runAxes, address }: PlacedStaging,
  ) {
    this.type = access.type;
    this.strides = inBytes(strides, access.type);
    this.#bytes = scalarInfo[access.type].bytes;
    this.#copies = new ByExtents((extents) => {
      const run = runAxes.reduce((length, k) => length + Math.abs(strides[k]) * (extents[k] - 1), 1);
      const outer = extents.map((extent, k) => (runAxes.includes(k) ? 1 : extent));
      const copy = new Copy([...outer, run], [...access.strides, 1], [...strides, 1]);
      return {
        copy,
        back: leadIn(strides, extents, [...runAxes]),
        first: address / this.#bytes + leadIn(strides, extents),
      };
    });
  }

  open(context: Context, from: readonly number[], extents: Shape): number {
    const { access } = this;
    const { copy, back, first } = this.#copies.get(extents);
    act(context, {
      kind: 'in',
      copy,
      array: access.array,
      position: positionIn(access, from) - back,
      type: access.type,
      at: first - back,
    });
    return first * this.#bytes;
  }
}

/** The streams of a sink's components, and the copy that follows the kernel where they are staged. */
export class SinkStreams {
  readonly components: Stream[];
  readonly #copies: ByExtents<{ copy: Copy; first: number }> | undefined;

  constructor(
    private readonly sink: Sink,
    staging: PlacedStaging | undefined,
  ) {
    const { access, components, componentStride } = sink;
    const { type } = access;
    const { bytes } = scalarInfo[type];
    const copies =
      staging &&
      new ByExtents((extents) => {
        const all = [...extents, components];
        const copy = new Copy(all, staging.strides, [...access.strides, componentStride]);
        return { copy, first: staging.address / bytes + leadIn(staging.strides, all) };
      });
    this.#copies = copies;
    this.components = Array.from({ length: components }, (_, c): Stream => {
      if (!staging || !copies) return new ResidentArray({ ...access, origin: access.origin + c * componentStride });
      const shift = c * staging.strides[access.strides.length];
      const strides = inBytes(staging.strides.slice(0, -1), type);
      return { type, strides, open: (_context, _from, extents) => (copies.get(extents).first + shift) * bytes };
    });
  }

  close(context: Context, from: readonly number[], extents: Shape): void {
    if (!this.#copies) return;
    const { access } = this.sink;
    const { copy, first } = this.#copies.get(extents);
    act(context, {
      kind: 'out',
      copy,
      array: access.array,
      position: positionIn(access, from),
      type: access.type,
      at: first,
    });
  }
}
