import { describe, expect, it } from 'vitest';
import { channelOf, cropImage, frameOf, isImage, makeImage, spatialAxes, vec, zeros } from '../../src/index.js';
import * as fp from '../../src/fp/io.js';
import { encodeImage, readImage } from '../../src/io/index.js';
import { bytesOf, cut, fixture, ramp, scratch } from './support.js';

const at = scratch();
const make = () => makeImage(ramp('u16', [2, 3, 2, 4, 5]), { axes: 'TZCYX', spacing: [3, 0.5, 0.25] });

describe('images', () => {
  it('have a size for every axis', () => {
    expect([make().spacing, spatialAxes(make())]).toEqual([
      [1, 3, 1, 0.5, 0.25],
      [1, 3, 4],
    ]);
    expect(makeImage(zeros([2, 2]), { spacing: 2 }).spacing).toEqual([2, 2]);
    expect(makeImage(zeros([2, 2]), { spacing: vec(2, 3) }).spacing).toEqual([2, 3]);
    expect([make(), make().data, null, { data: [1] }].map(isImage)).toEqual([true, false, false, false]);
  });

  it('give views that keep the right axes and sizes', () => {
    const image = make();
    const volume = channelOf(frameOf(image, 1), 0);
    expect([volume.axes, volume.spacing, volume.data.shape]).toEqual(['ZYX', [3, 0.5, 0.25], [3, 4, 5]]);
    const part = cropImage(volume, [1, 0, 2], vec(3, 2, 5));
    expect(bytesOf(part.data)).toEqual(
      cut(image.data, [
        [1, 2],
        [1, 3],
        [0, 1],
        [0, 2],
        [2, 5],
      ]),
    );
    part.data.set(0, 0, 0, 9);
    expect([image.data.get(1, 1, 0, 0, 2), part.spacing]).toEqual([9, volume.spacing]);
    expect(channelOf(makeImage(zeros([2, 2, 3]), { axes: 'YXS' }), 2).axes).toBe('YX');
  });

  it.each([
    [() => makeImage(zeros([2, 2]), { axes: 'ZYX' }), 'AxisError'],
    [() => makeImage(zeros([2, 2]), { axes: 'XX' }), 'AxisError'],
    [() => makeImage(zeros([2, 2]), { spacing: [1, 2, 3] }), 'ShapeError'],
    [() => makeImage(zeros([2, 2]), { spacing: [1, NaN] }), 'ArgumentError'],
    [() => cropImage(make(), [0], [1]), 'ShapeError'],
    [() => cropImage(makeImage(zeros([2])), [0], [3]), 'IndexError'],
    [() => channelOf(makeImage(zeros([2])), 0), 'AxisError'],
    [() => channelOf(make(), 2), 'IndexError'],
  ])('refuse %s', (attempt, name) => expect(attempt).toThrow(expect.objectContaining({ name })));

  it('are saved from views and expressions too', async () => {
    const data = ramp('f32', [3, 4]);
    for (const source of [data.transpose(), data.slice('::-1', '1:'), data.mul(2)]) {
      const back = await readImage(await encodeImage('npy', source));
      expect(back.data.toArray()).toEqual(source.eval().toArray());
    }
    await expect(encodeImage('npy', [1, 2])).rejects.toMatchObject({ name: 'ArgumentError' });
    await expect(encodeImage('tiff', { data, axes: '<>' })).rejects.toMatchObject({ name: 'AxisError' });
  });
});

describe('the TaskEither forms', () => {
  it('wait until they are run, and give a failure as a value', async () => {
    const reading = fp.readImage(at('later.npy'), { dtype: 'u8' });
    expect(await reading()).toMatchObject({ _tag: 'Left', left: { name: 'FileError' } });
    expect(await fp.writeImage(at('later.npy'))(ramp('u8', [2]))()).toMatchObject({ _tag: 'Right' });
    expect((await reading()).right.data.shape).toEqual([2]);
    expect((await fp.listImages(fixture('mixed.npz'))()).right).toHaveLength(2);
    expect((await fp.encodeImage('csv')(ramp('u8', [1, 1, 1]))()).left.name).toBe('ShapeError');
  });
});
