import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { listImages, openImage, readImage } from '../../src/io/index.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';
import { bytesOf, expectRegionsToMatch, expectVoxelSize, numpyTypes, sha256 } from './support.js';

/** The hashes are of half floats, which we widen. */
function asHalves(singles) {
  const halfValue = (bits) => (bits < 1024 ? bits * 2 ** -24 : (1024 + (bits & 1023)) * 2 ** ((bits >> 10) - 25));
  const bitsOf = new Map(Array.from({ length: 0x7c00 }, (_, bits) => [halfValue(bits), bits]));
  return Uint16Array.from(singles, (value) => bitsOf.get(Math.abs(value)) | (1 / value < 0 ? 0x8000 : 0));
}

describeWithSharedData('files from other programs', () => {
  const { files } = JSON.parse(readFileSync(sharedData('formats/expected.json'), 'utf8'));

  it.each(Object.keys(files))('reads %s', async (name) => {
    const path = sharedData('formats', name);
    const { arrays } = files[name];
    const listed = (await listImages(path)).map(({ key }) => key ?? 'null');
    expect(listed.sort()).toEqual(arrays.map(({ key }) => String(key)).sort());
    for (const expected of arrays) {
      const options = { key: expected.key ?? undefined };
      const file = await openImage(path, options);
      const image = await file.read();
      const { data } = image;
      expect([data.dtype, data.shape]).toEqual([numpyTypes[expected.dtype], expected.shape]);
      // OME-Zarr 0.2 stores no axes, since it fixes them.
      expect(image.axes).toBe(name === 'zarr/ome-zarr-py-v2.zarr' ? 'TCZYX' : (expected.axes ?? undefined));
      expect(sha256(expected.dtype === 'float16' ? asHalves(data.toTypedArray()) : bytesOf(data))).toBe(
        expected.sha256,
      );
      expectVoxelSize(image, expected.voxelSizeUm);
      await expectRegionsToMatch(file, data, name.length);
      file.close();
      if (name.startsWith('zarr')) continue;
      expect(bytesOf((await readImage(readFileSync(path), options)).data).equals(bytesOf(data))).toBe(true);
    }
  });

  it('gives the voxel size of a real volume as it was typed', async () => {
    const { spacing } = await readImage(sharedData('volumes/ovule-cells.h5'), { key: 'raw' });
    expect(spacing).toEqual([0.235, 0.15, 0.15]);
  });
});
