import { sizeOf } from '../../core/view.js';
import { cellsUnder, overlaps, slabs, type Box } from '../box.js';

const pieceBytes = 2 ** 23;

/** Pieces of `box` that split no chunk, so that none is unpacked twice, and that keep the library's memory small. */
export function* transfers(box: Box, chunks: readonly number[] | null, itemBytes: number): Generator<Box> {
  if (!chunks) return yield* slabs(box, pieceBytes / itemBytes);
  if (box.shape.includes(0)) return;
  const cells = cellsUnder(box, chunks);
  // HDF5 spends some kilobytes on every chunk of a read.
  const [group] = slabs(cells, Math.min(1024, Math.ceil(pieceBytes / (sizeOf(chunks) * itemBytes))));
  yield* overlaps(
    box,
    chunks.map((extent, axis) => extent * group.shape[axis]),
  );
}
