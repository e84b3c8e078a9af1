// SciPy as the judge: live where it is installed, and always from test/golden/scipy-filters.json.
// UPDATE_GOLDEN=1 writes that file anew.
import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { complex, wrap } from '../../src/index.js';
import * as f from '../../src/filters/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { Dice } from '../support/random-arrays.js';
import { expectClose, positionsIn, randomArray } from './naive.js';

const modes = { value: 'constant', repeat: 'nearest', mirror: 'mirror', reflect: 'reflect', cyclic: 'wrap' };

/** Ours, and the call to scipy.ndimage. `k` is a kernel or footprint of the rank of `x`. */
const pairs = {
  gaussian: [(x, k, o) => f.gaussian(x, 1.3, o), 'gaussian_filter(x, 1.3, **o)'],
  'a wide gaussian': [(x, k, o) => f.gaussian(x, 3.1, { ...o, spacing: 0.5 }), 'gaussian_filter(x, 6.2, **o)'],
  laplacian: [(x, k, o) => f.laplacian(x, o), 'laplace(x, **o)'],
  localMean: [(x, k, o) => f.localMean(x, 6, o), 'uniform_filter(x, 6, **o)'],
  correlate1d: [(x, k, o) => f.correlate1d(x, [1, -2, 5, 3], 0, o), 'correlate1d(x, [1, -2, 5, 3], 0, **o)'],
  correlate: [f.correlate, 'correlate(x, k, **o)'],
  convolve: [f.convolve, 'convolve(x, k, **o)'],
  maximum: [(x, k, o) => f.maximum(x, 4, o), 'maximum_filter(x, 4, **o)'],
  // At rank 1, SciPy 1.18 ignores the holes of a footprint.
  median: [f.median, 'median_filter(x[None], footprint=k[None], **o)'],
  erosion: [f.erosion, 'grey_erosion(x, footprint=k, **o)'],
  dilation: [f.dilation, 'grey_dilation(x, footprint=k, **o)'],
  opening: [(x, k, o) => f.opening(x, 2, o), 'grey_opening(x, 2, **o)'],
  closing: [f.closing, 'grey_closing(x, footprint=k, **o)'],
};

function askSciPy(shape, kernelShape) {
  const dice = new Dice(shape.length);
  const draw = (extents, most) => ({ shape: extents, data: positionsIn(extents).map(() => dice.int(0, most)) });
  const inputs = { x: draw(shape, 99), k: draw(kernelShape, 3) };
  const code = `
import numpy, scipy, scipy.ndimage
x, k = (numpy.array(input[name]['data'], float).reshape(input[name]['shape']) for name in 'xk')
run = lambda call, mode: eval('scipy.ndimage.' + call, {'scipy': scipy, 'x': x, 'k': k, 'o': {'mode': mode, 'cval': 7}})
results = {name: {b: run(call, mode).ravel().tolist() for b, mode in input['modes'].items()} for name, call in input['calls'].items()}
output = {'source': 'scipy.ndimage of SciPy ' + scipy.__version__, 'results': results}`;
  const calls = Object.fromEntries(Object.entries(pairs).map(([name, [, call]]) => [name, call]));
  return { ...askPython(code, { ...inputs, calls, modes }), inputs };
}

function compare({ inputs, results }) {
  const [x, k] = [inputs.x, inputs.k].map(({ data, shape }) => wrap(Float64Array.from(data), shape));
  for (const [name, [filter]] of Object.entries(pairs)) {
    for (const boundary in modes) expectClose(filter(x, k, { boundary, value: 7 }), results[name][boundary], 1e-11);
  }
}

const golden = new URL('../golden/scipy-filters.json', import.meta.url);
if (process.env.UPDATE_GOLDEN) writeFileSync(golden, `${JSON.stringify(askSciPy([4, 5], [2, 3]))}\n`);

describe('against stored results of SciPy', () => {
  it('gives the same numbers under every boundary', () => compare(JSON.parse(readFileSync(golden, 'utf8'))));
});

describeWithPython('against SciPy', ['numpy', 'scipy'], () => {
  it('gives the same numbers on a line', () => compare(askSciPy([70], [8])));
  it('takes a complex kernel, which a correlation conjugates', () => {
    const dice = new Dice(5);
    const [x, k] = [
      [5, 6],
      [2, 3],
    ].map((shape) => complex(randomArray(dice, shape), randomArray(dice, shape)));
    const code = `
import numpy, scipy.ndimage, scipy.signal
x, k = (numpy.array(each, float).view(complex).reshape(shape) for each, shape in zip(input, [(5, 6), (2, 3)]))
o = {'mode': 'constant', 'cval': 7}
both = [f(y, k, **o) for y in (x, x.real) for f in (scipy.ndimage.correlate, scipy.ndimage.convolve)]
output = [y.ravel().view(float).tolist() for y in both + [scipy.signal.convolve(x, k, method='direct')]]`;
    const scalars = (y) => [...y.toTypedArray()];
    const edge = { boundary: 'value', value: 7 };
    const ours = [
      ...[x, x.real()].flatMap((y) => [f.correlate(y, k, edge), f.convolve(y, k, edge)]),
      f.convolveFull(x, k),
    ];
    askPython(code, [x, k].map(scalars)).forEach((want, i) => expectClose(scalars(ours[i]), want, 1e-9));
    expect(f.convolve(x.real().cast('u8'), k).dtype).toBe('c64');
  });
  it('gives the same numbers on a volume', () => compare(askSciPy([9, 12, 37], [3, 4, 3])));
});
