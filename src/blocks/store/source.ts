/* Stored arrays as jobs name them, and reading boxes of them into memory that is used again. */
import { statSync } from 'node:fs';
import * as t from 'io-ts';
import { sameShape, showShape } from '../../core/view.js';
import type { Box } from '../../io/box.js';
import { nullable } from '../../io/decode.js';
import { inFile, UnsupportedError } from '../../io/errors.js';
import { openContainer } from '../../io/open.js';
import type { Container, InputFormat } from '../../io/stored.js';
import { openZarr } from '../../io/zarr/read.js';
import { folderStore } from '../../io/zarr/store.js';
import { ResumeError } from '../errors.js';
import type { JobAccess } from '../run/access.js';
import { CellCodec, DTypeCodec, ShapeCodec } from './grid.js';

export const SourceCodec = t.type({
  /** Whether `path` is a name in the work folder. If not, it is a real path on the submitter's machine. */
  inWork: t.boolean,
  path: t.string,
  key: nullable(t.string),
  dtype: DTypeCodec,
  shape: ShapeCodec,
  chunks: nullable(CellCodec),
});

export type Source = t.TypeOf<typeof SourceCodec>;

/** The others are unpacked whole, whatever part is read. */
export const isReadInParts = (format: InputFormat): boolean => ['zarr', 'tiff', 'hdf5', 'npy'].includes(format);

export function checkReadInParts(format: InputFormat): void {
  if (!isReadInParts(format))
    throw new UnsupportedError(`${format} cannot be read in blocks: use readImage, or convert it to Zarr`);
}

export interface SourceReader {
  /** Fills `target`, which is as long as the box, in row-major order. */
  read(box: Box, target: Uint8Array): Promise<void>;
  close(): void;
}

const unwatched = async (): Promise<void> => {};

/** A Zarr array looks for its labels in the folder around it. Blocks need none, and that folder may be beyond a root. */
async function openAlone(path: string): Promise<Container> {
  const store = statSync(path).isDirectory() ? await folderStore(path) : undefined;
  return (store && (await openZarr({ open: store.open, folders: store.folders }))) ?? openContainer(path, {});
}

export async function openSource(source: Source, access: JobAccess): Promise<SourceReader> {
  const path = source.inWork ? access.inWork(source.path) : access.resolve(source.path);
  return inFile(path, async () => {
    const container = await openAlone(path);
    const close = (): void => container.close?.();
    try {
      checkReadInParts(container.format);
      const array = await container.open(source.key ?? undefined);
      const sameChunks = sameShape(array.chunks ?? [], source.chunks ?? []);
      if (array.dtype !== source.dtype || !sameShape(array.shape, source.shape) || !sameChunks)
        throw new ResumeError(`it has changed since it was opened as ${source.dtype} ${showShape(source.shape)}`);
      const read = (box: Box, target: Uint8Array): Promise<void> =>
        inFile(path, async () => {
          await array.check?.(box);
          await array.read(box, target.fill(0), unwatched);
        });
      return { read, close };
    } catch (error) {
      close();
      throw error;
    }
  });
}
