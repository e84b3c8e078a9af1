import { beforeAll, expect, it } from 'vitest';
import { openImage } from '../../src/io/index.js';
import { describeWithPython, runPython } from '../support/python.js';
import { bytesOf, expectRegionsToMatch, expectVoxelSize, here, numpyTypes, scratch, sha256 } from './support.js';

describeWithPython('files that Python writes', ['numpy', 'tifffile', 'imagecodecs', 'h5py', 'zarr', 'PIL'], () => {
  const at = scratch();
  let cases;
  beforeAll(() => {
    cases = JSON.parse(runPython([here('make_files.py'), at()]));
  });

  async function check(expected, seed) {
    const file = await openImage(at(expected.file), { key: expected.key ?? undefined });
    try {
      const image = await file.read();
      expect([image.data.dtype, image.data.shape]).toEqual([numpyTypes[expected.dtype], expected.shape]);
      expect(sha256(bytesOf(image.data))).toBe(expected.sha256);
      if (expected.axes) expect(image.axes).toBe(expected.axes);
      expectVoxelSize(image, expected.size);
      await expectRegionsToMatch(file, image.data, seed);
    } finally {
      file.close();
    }
  }

  it.each(['np[yz]', 'tif', 'h5', 'zarr|zip', 'png'])('reads every %s whole and in regions', async (extension) => {
    const chosen = cases.filter(({ file }) => new RegExp(`\\.(${extension})(/0)?$`).test(file));
    expect(chosen.length).toBeGreaterThan(50);
    const failures = [];
    for (const [seed, expected] of chosen.entries()) {
      await check(expected, seed).catch((error) => failures.push(`${expected.file} ${expected.key}: ${error.message}`));
    }
    expect(failures).toEqual([]);
  });
});
