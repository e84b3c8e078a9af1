import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ones } from '../../src/index.js';
import { openSource } from '../../src/blocks/store/source.js';
import { readImage, writeImage } from '../../src/io/index.js';

test('a block reads a level of an OME-Zarr without looking at the group around it, which may be beyond a root', async () => {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'ndfuse-')));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const level = join(folder, 'image.zarr', '0');
  await writeImage(join(folder, 'image.zarr'), { data: ones([2, 3], 'u8'), axes: 'YX', spacing: [1, 1] });
  // A store resolves every path that it opens.
  const resolving = vi.spyOn(realpathSync, 'native');
  onTestFinished(() => resolving.mockRestore());
  const outside = () => resolving.mock.calls.filter(([path]) => !String(path).startsWith(level));

  const source = { inWork: false, path: level, key: null, dtype: 'u8', shape: [2, 3], chunks: [2, 3] };
  const reader = await openSource(source, { resolve: (path) => path });
  const bytes = new Uint8Array(6);
  await reader.read({ start: [0, 0], shape: [2, 3] }, bytes);
  reader.close();
  expect([[...bytes], outside()]).toEqual([[1, 1, 1, 1, 1, 1], []]);

  await readImage(level);
  expect(outside()).not.toEqual([]);
});
