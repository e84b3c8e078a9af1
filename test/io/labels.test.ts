import { describe, expect, it } from 'vitest';
import { openStored, writeBlocks } from '../../src/blocks/index.js';
import { LocalSumFilter } from '../../src/filters/index.js';
import { channelOf, cropImage, frameOf, makeImage, zeros } from '../../src/index.js';
import { readImage, writeImage } from '../../src/io/index.js';
import { resize } from '../../src/splines/index.js';
import { ndfuse, succeed } from '../cli/support.js';
import { askPython, describeWithPython } from '../support/python.js';
import { fixture, ramp, scratch } from './support.js';

const at = scratch();
const channelNames = ['DAPI', 'α <"&amp;"> 🔬'];
const labels = {
  axes: 'TCZYX',
  spacing: [1, 1, 2, 0.5, 0.25],
  origin: [0, 0, -6, 100, 0.1],
  frameInterval: 0.3,
  channelNames,
};
const image = makeImage(ramp('u16', [3, 2, 4, 5, 6]), labels);
const bare = (each) => ({ ...each, data: each.data.shape });

async function roundTrip(name, written) {
  await writeImage(at(name), written);
  return bare(await readImage(at(name)));
}

describe('origin, frame interval and channel names', () => {
  const forImageJ = {
    ...labels,
    data: ramp('u16', [3, 4, 2, 5, 6]),
    axes: 'TZCYX',
    spacing: [1, 2, 1, 0.5, 0.25],
    origin: [0, -6, 0, 100, 0.1],
  };

  it.each(['npz', 'tif', 'ome.tif', 'h5', 'zarr'])('are kept by %s', async (extension) => {
    const plane = makeImage(ramp('u8', [2, 3]), {
      axes: 'YX',
      origin: [0, 7],
      frameInterval: 2,
      channelNames: ['GFP'],
    });
    const all = [image, channelOf(image, 1), plane, cropImage(image, [0, 1, 2, 0, 0], [1, 2, 3, 5, 6])];
    if (extension !== 'zarr') all.push(forImageJ);
    if (extension !== 'ome.tif')
      all.push({ ...image, data: ramp('i64', image.data.shape) }, makeImage(zeros([2]), { axes: 'X', origin: [3] }));
    for (const each of all) expect(await roundTrip(`kept.${extension}`, each)).toEqual(bare(each));
  });

  it('follow the axes into the order of OME-Zarr, in blocks too', async () => {
    expect(await roundTrip('order.zarr', forImageJ)).toEqual(bare(image));
    await writeImage(at('order.tif'), forImageJ);
    await writeBlocks(at('blocks.zarr'), await openStored(at('order.tif')), { threads: 1 });
    expect(bare(await readImage(at('blocks.zarr')))).toEqual(bare(image));
  });

  it.each(['npy', 'csv', 'png'])('get a note from %s', async (extension) => {
    const notes = [];
    const plane = { data: ramp('u8', [2, 2]), origin: [1, 2], frameInterval: 3, channelNames: ['a'] };
    await writeImage(at(`lost.${extension}`), plane, { onNote: (note) => notes.push(note) });
    expect(notes).toEqual([`${extension} does not keep the origin, frame interval and channel names`]);
  });

  it('are those of the part that is cut out or read', async () => {
    const expected = {
      data: [2, 5, 2],
      axes: 'ZYX',
      spacing: [2, 0.5, 0.25],
      origin: [-4, 100, 1.1],
      channelNames: [channelNames[1]],
    };
    expect(bare(cropImage(channelOf(frameOf(image, 2), -1), [1, 0, 4], [3, 5, 6]))).toEqual(expected);
    await writeImage(at('part.h5'), image);
    const selection = { time: 2, channel: 1, region: [[1, 3], ':', [4, 6]] };
    expect(bare(await readImage(at('part.h5'), selection))).toEqual(expected);
    expect(bare(await openStored(at('part.h5'), selection))).toEqual(expected);
  });

  it('pass through filters and resizing', () => {
    expect(bare(new LocalSumFilter(3).apply(image))).toEqual(bare(image));
    expect(resize(image, [5, 2, 4, 5, 6], { order: 1 })).toMatchObject({ ...labels, frameInterval: 0.15 });
  });

  it('do not stop a program that gives an image another shape', async () => {
    const [notes, flat] = [[], { ...image, data: zeros([3, 5, 6]), axes: 'CYX', spacing: [1, 1, 1] }];
    await writeImage(at('flat.h5'), flat, { onNote: (note) => notes.push(note) });
    expect(notes).toEqual([expect.stringMatching(/not saved.*origin and channel names/)]);
  });

  it.each([
    [{ origin: [1, 2, 3] }, 'ShapeError'],
    [{ origin: [1, NaN] }, 'ArgumentError'],
    [{ origin: 1 }, 'ArgumentError'],
    [{ frameInterval: 0 }, 'ArgumentError'],
    [{ channelNames: 'a' }, 'ArgumentError'],
    [{ channelNames: ['a', 'b'] }, 'ShapeError'],
    [{ spacing: 0 }, 'ArgumentError'],
  ])('cannot be %j', (given, name) =>
    expect(() => makeImage(zeros([2, 2]), given)).toThrow(expect.objectContaining({ name })),
  );

  it('pass through the commands, and are shown', async () => {
    await succeed('convert', fixture('odd/ngff04-time.zarr'), at('time.tif'), '--spacing', '0.5');
    await succeed('eval', 'x * 2', `x=${at('time.tif')}`, '-o', at('time.h5'));
    expect(await succeed('info', at('time.h5'))).toMatch(/origin +100, 200 um\n +interval +30 s/);
    await writeImage(at('all.npz'), image);
    await succeed('eval', 'max(x, 0)', `x=${at('all.npz')}`, '-o', at('most.zarr'));
    const info = JSON.parse(await succeed('info', '--json', at('most.zarr')));
    expect(info).toMatchObject({ axes: 'CZYX', origin: [0, -6, 100, 0.1], frameInterval: null, channelNames });
    expect((await ndfuse('convert', at('time.tif'), at('time.npy'))).stderr).toMatch(/origin and frame interval/);
  });
});

it.each(['ZYX', 'CYX', 'TZCYX', 'YXS'])('OME-TIFF keeps axes of length 1 in %s', async (axes) => {
  const shape = [...axes].map((letter) => ({ Y: 4, X: 5 })[letter] ?? 1);
  const thin = makeImage(ramp('u8', shape), { axes, spacing: 2 });
  expect(await roundTrip('thin.ome.tif', thin)).toEqual(bare(thin));
});

describeWithPython('tifffile', ['tifffile'], () => {
  it('writes labels that we read, and reads ours', async () => {
    await writeImage(at('ours.ome.tif'), image);
    const code = `import os, numpy as np, tifffile
os.chdir(input)
x = np.zeros((3, 2, 4, 5), 'u2')
for order in '<>':
    tifffile.imwrite(f'ij{ord(order)}.tif', x, imagej=True, byteorder=order, resolution=(2, 2), metadata=dict(
        axes='TCYX', unit='um', finterval=0.5, tunit='min', xorigin=-400, yorigin=-200, Info='text', Labels=['a', 'β'] * 3))
tifffile.imwrite('ome.tif', x, ome=True, metadata=dict(
    axes='TCYX', TimeIncrement=30000, TimeIncrementUnit='ms', Channel={'Name': ['a', 'β']},
    Plane={'PositionX': [0.2] * 6, 'PositionXUnit': ['mm'] * 6, 'PositionY': [100] * 6, 'PositionYUnit': ['µm'] * 6}))
output = tifffile.xml2dict(tifffile.TiffFile('ours.ome.tif').ome_metadata)['OME']['Image']['Pixels']`;
    expect(askPython(code, at())).toMatchObject({
      TimeIncrement: 0.3,
      Channel: channelNames.map((Name) => ({ Name })),
      Plane: { PositionY: 100, PositionYUnit: 'µm' },
    });
    for (const name of ['ij60.tif', 'ij62.tif', 'ome.tif']) {
      expect(await readImage(at(name))).toMatchObject({
        origin: [0, 0, 100, 200],
        frameInterval: 30,
        channelNames: ['a', 'β'],
      });
    }
  });
});
