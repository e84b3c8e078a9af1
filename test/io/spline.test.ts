import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scalar } from '../../src/io/hdf5/write.js';
import { writeGroups } from '../../src/io/hdf5/group.js';
import { listImages, readBSpline, writeBSpline, writeImage } from '../../src/io/index.js';
import { BSpline } from '../../src/splines/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { describeWithSharedData, sharedData } from '../support/shared.js';
import { here, ramp, scratch } from './support.js';

const at = scratch();
const arc = new BSpline(
  2,
  [
    [0, 0],
    [1, 2],
    [3, 1 / 3],
    [4, 4],
  ],
  { knots: [0, 0, 0, 0.3, 2, 2, 2] },
);
const plain = (curve) => ({
  degree: curve.degree,
  knots: curve.knots,
  points: curve.controlPoints.map((point) => (typeof point === 'number' ? point : [...point])),
});

describe('curves in HDF5', () => {
  it('come back exactly, beside what the file had', async () => {
    const path = at('curves.h5');
    await writeImage(path, ramp('u8', [2, 2]));
    const curves = {
      'a/b/arc': arc,
      line: new BSpline(1, [5, 7]),
      thin: new BSpline(0, [[1], [2]]),
      none: new BSpline(),
    };
    for (const [key, curve] of Object.entries(curves)) await writeBSpline(path, curve, { key });
    for (const [key, curve] of Object.entries(curves)) {
      expect(plain(await readBSpline(readFileSync(path), { key }))).toEqual(plain(curve));
    }
    const keys = (await listImages(path)).map(({ key }) => key);
    expect([keys.includes('data'), keys.includes('none/controlPoints')]).toEqual([true, false]);
    await expect(readBSpline(path)).rejects.toThrow(/several curves.*'key'/);
    await expect(readBSpline(path, { key: 'line', dimension: 3 })).rejects.toMatchObject({ name: 'ShapeError' });
  });

  it('replace an earlier one of any size', async () => {
    await writeImage(at('again.h5'), ramp('u8', [2]));
    for (const curve of [
      arc,
      new BSpline(1, [
        [1, 2, 3],
        [4, 5, 6],
      ]),
      new BSpline(3, 0, { dimension: 2 }),
    ]) {
      await writeBSpline(at('again.h5'), curve);
      expect(plain(await readBSpline(at('again.h5')))).toEqual(plain(curve));
    }
  });

  it.each([
    [{ splineType: 'NURBS' }, [0, 0, 1, 1], /splineType is 'NURBS'/],
    [{ degree: undefined }, [0, 0, 1, 1], /degree is missing/],
    [{}, [0, 1, 0, 1], /must not decrease/],
    [{}, [0, 1], /need 4 knots/],
  ])('are refused with %j and the knots %j', async (changes, knots, message) => {
    const data = (numbers) => ({ dtype: 'f64', shape: [numbers.length], values: Float64Array.from(numbers) });
    const nodes = [
      { path: 'c', attributes: { splineType: 'BSpline', degree: scalar('i32', 1), ...changes } },
      { path: 'c/controlPoints', data: data([1, 2]) },
      { path: 'c/knots', data: data(knots) },
    ];
    await writeGroups(at('bad.h5'), () => nodes, { replace: true });
    await expect(readBSpline(at('bad.h5'))).rejects.toMatchObject({
      name: 'FormatError',
      message: expect.stringMatching(message),
    });
  });
});

describeWithSharedData('curves that iRoCS saved', () => {
  it.each(['/curves/cubic3d', 'scalar4'])('%s is the curve of its golden cases', async (key) => {
    const { cases } = JSON.parse(readFileSync(here('../golden/bspline-curve.json'), 'utf8'));
    const { inputs, params } = cases.find(({ name }) => name.startsWith(`${key.split('/').at(-1)}-`));
    const { degree, knots, points } = plain(await readBSpline(sharedData('bspline-irocs.h5'), { key }));
    const near = ({ data }) => data.map((value) => expect.closeTo(value, 10));
    expect([degree, knots, points.flat()]).toEqual([params.degree, near(inputs.knots), near(inputs.controlPoints)]);
  });
});

describeWithPython('h5py', ['h5py'], () => {
  it('finds the layout of iRoCS', async () => {
    await writeBSpline(at('layout.h5'), arc, { key: '/a/arc' });
    const code = `import h5py
g = h5py.File(input)['a/arc']
output = {name: [g.attrs.get_id(name).dtype.str, g.attrs.get_id(name).shape] for name in g.attrs}
output.update({name: [g[name].dtype.str, g[name][()].tolist()] for name in g}, values=[g.attrs['splineType'].decode(), int(g.attrs['degree'])])`;
    expect(askPython(code, at('layout.h5'))).toEqual({
      splineType: ['|S7', []],
      degree: ['<i4', []],
      controlPoints: ['<f8', plain(arc).points],
      knots: ['<f8', arc.knots],
      values: ['BSpline', 2],
    });
  });
});
