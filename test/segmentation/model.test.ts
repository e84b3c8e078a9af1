import { describe, expect, it } from 'vitest';
import { array, ShapeError } from '../../src/index.js';
import { FormatError, listImages, loadModel, saveModel, UnsupportedError, writeImage } from '../../src/io/index.js';
import { NormalPDF, SegmentationModel } from '../../src/segmentation/index.js';
import { scratch } from '../io/support.js';
import { askPython, describeWithPython } from '../support/python.js';

const file = scratch();
const pdf = NormalPDF.fromCovariance(
  array([0.5, -1]),
  array([
    [2, 1],
    [1, 1],
  ]),
);
const inverse = [
  [1, -1],
  [-1, 2],
].map((row) => row.map((value) => expect.closeTo(value, 12)));
const model = () => new SegmentationModel(3, 0.1, [pdf, pdf]);

describe('SegmentationModel', () => {
  it('takes only distributions that fit its sampler, and can be cleared', () => {
    expect(() => new SegmentationModel(4, 1).appendPdf(pdf)).toThrow(ShapeError);
    const cleared = model();
    cleared.clear();
    expect(cleared.size).toBe(0);
  });

  it('comes back from a file exactly, and replaces what the file held', async () => {
    await saveModel(file('a.h5'), model().appendPdf(pdf));
    await saveModel(file('a.h5'), model());
    const { sampler, pdfs } = await loadModel(file('a.h5'));
    expect(sampler).toEqual(model().sampler);
    const contents = ({ mean, information }) => [mean.toArray(), information.toArray()];
    expect(pdfs.map(contents)).toEqual(model().pdfs.map(contents));
    expect(await listImages(file('a.h5'))).toHaveLength(4);
  });

  it('opens a file of format version 1', async () => {
    const { sampler, pdfs } = await loadModel(new URL('../fixtures/segmentation/model-v1.h5', import.meta.url));
    expect(sampler).toEqual(model().sampler);
    expect(pdfs.map(({ mean, information }) => [mean.toArray(), information.toArray()])).toEqual([
      [[0.5, -1], inverse],
    ]);
  });

  it('names a file that holds something else', async () => {
    await writeImage(file('image.h5'), array([[1]]));
    await expect(loadModel(file('image.h5'))).rejects.toThrow(/image\.h5: not a valid segmentation model/);
  });
});

describeWithPython('model files and h5py', ['h5py'], () => {
  function reference(name, change = '') {
    askPython(
      `import h5py, numpy as np
with h5py.File(input, 'w') as f:
    g = f.create_group('libsegmentation')
    g.attrs.update(num_samples=np.int32(3), sampling_dist_um=np.float32(0.5), num_pdfs=np.uint64(1))
    g['pdf_0/mean'] = np.float32([0.5, -1])
    g['pdf_0/information'] = np.float32([[2, 1], [1, 1]])
    ${change}
output = None`,
      file(name),
    );
    return loadModel(file(name));
  }

  it('stores the inverse, with the types of the layout', async () => {
    await saveModel(file('b.h5'), model());
    const seen = askPython(
      `import h5py
g = h5py.File(input)['libsegmentation']
output = [{k: [str(v.dtype), v.item()] for k, v in g.attrs.items()}, g['pdf_1/information'][:].tolist()]`,
      file('b.h5'),
    );
    const attributes = {
      ndfuse_format_version: ['int32', 1],
      num_samples: ['int32', 3],
      sampling_dist_um: ['float64', 0.1],
      num_pdfs: ['uint64', 2],
    };
    expect(seen).toEqual([attributes, inverse]);
  });

  it('inverts the matrix of a file with no version', async () => {
    expect((await reference('old.h5')).pdfs[0].information.toArray()).toEqual(inverse);
  });

  it.each([
    ["g.attrs['ndfuse_format_version'] = 2", UnsupportedError],
    ["g.attrs['num_pdfs'] = 2 ** 40", FormatError],
    ["g.attrs['num_samples'] = 4", FormatError],
    ["del g.attrs['sampling_dist_um']", FormatError],
    ["g['pdf_0/information'][:] = 1", FormatError],
  ])('refuses a file after %s', async (change, error) => {
    await expect(reference('bad.h5', change)).rejects.toThrow(error);
  });
});
