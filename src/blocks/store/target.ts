/* A Zarr store in the work folder, which blocks write chunk by chunk. */
import * as t from 'io-ts';
import { lstatSync } from 'node:fs';
import { join } from 'node:path';
import type { Labels } from '../../core/labels.js';
import { sizeOf } from '../../core/view.js';
import { cellsUnder, indices, overlaps, packed, seenFrom, type Box } from '../../io/box.js';
import { nullable } from '../../io/decode.js';
import { elements } from '../../io/elements.js';
import { FormatError } from '../../io/errors.js';
import { checkLimit } from '../../io/limits.js';
import { zarrLayout, type ZarrLayout } from '../../io/zarr/write.js';
import { limits } from '../limits.js';
import type { JobAccess } from '../run/access.js';
import { CellCodec, DTypeCodec, ShapeCodec } from './grid.js';
import type { Source } from './source.js';

export const TargetCodec = t.type({
  /** Its folder in the work folder. */
  name: t.string,
  dtype: DTypeCodec,
  shape: ShapeCodec,
  chunks: CellCodec,
  compress: t.boolean,
  /** In the order that OME-Zarr wants, if it is to be that. */
  axes: nullable(t.string),
});

export type Target = t.TypeOf<typeof TargetCodec>;

const chunkBytesOf = ({ chunks, dtype }: Target): number => sizeOf(chunks) * elements[dtype].bytes;

/** What writing needs beside the block itself. The compressor keeps a heap of its own. */
export const writingBytes = (target: Target): number => chunkBytesOf(target) * (target.compress ? 6 : 1);

export class TargetWriter {
  readonly #target: Target;
  readonly #access: JobAccess;
  readonly #layout: ZarrLayout;
  #chunk: Uint8Array | undefined;

  constructor(target: Target, access: JobAccess, labels: Labels = {}) {
    this.#target = target;
    this.#access = access;
    const { dtype, shape, chunks, axes } = target;
    if (chunks.length !== shape.length || (axes !== null && axes.length !== shape.length))
      throw new FormatError('bad job: its chunks, its axes and its array differ in rank');
    this.#layout = zarrLayout({ ...labels, dtype, shape, axes: axes ?? undefined }, target);
  }

  /** `box` is made of whole chunks, as far as they lie inside the array. `bytes` holds it in row-major order. */
  async write(box: Box, bytes: Uint8Array): Promise<void> {
    const { name, shape, chunks, dtype } = this.#target;
    const onEdge = (position: number, axis: number): boolean =>
      position % chunks[axis] === 0 || position === shape[axis];
    if (!box.start.every((start, axis) => onEdge(start, axis) && onEdge(start + box.shape[axis], axis)))
      throw new FormatError('bad job: its blocks are not made of whole chunks');
    checkLimit('the number of chunks in a block', sizeOf(cellsUnder(box, chunks).shape), limits.chunksPerBlock);
    const put = this.#access.writer();
    const whole = packed(bytes, box.shape, elements[dtype].bytes);
    this.#chunk ??= new Uint8Array(chunkBytesOf(this.#target));
    for (const part of overlaps(box, chunks)) {
      const encoded = await this.#layout.encodeChunk(seenFrom(whole, part.start, box.start), part.shape, this.#chunk);
      put(`${name}/${this.#layout.chunkPath(part.cell)}`, encoded);
    }
  }

  /** The chunks of `box`. */
  *filesOf(box: Box): Generator<string> {
    const { name, chunks } = this.#target;
    const work = this.#access.workFolder();
    for (const cell of indices(cellsUnder(box, chunks))) yield join(work, name, this.#layout.chunkPath(cell));
  }

  /** For `Phase.isIntact`. It also catches the empty files that a power cut leaves. */
  holds(box: Box): boolean {
    for (const file of this.filesOf(box)) {
      const size = lstatSync(file, { throwIfNoEntry: false })?.size;
      if (!size || (!this.#target.compress && size !== chunkBytesOf(this.#target))) return false;
    }
    return true;
  }

  /** Writes the metadata, once all blocks are done. Later phases can then read it as `sourceOf(target)`. */
  seal(): void {
    const put = this.#access.writer();
    for (const [path, bytes] of this.#layout.metadata) put(`${this.#target.name}/${path}`, bytes);
  }
}

export const sourceOf = ({ name, dtype, shape, chunks }: Target): Source => ({
  inWork: true,
  path: name,
  key: null,
  dtype,
  shape,
  chunks,
});
