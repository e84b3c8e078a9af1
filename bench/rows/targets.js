// The speed targets for fused loops and filters, on contiguous arrays.
import { limited } from '../lib/figures.js';
import { aheadOfJax, bestInJavascript, cube, dtypes, line, odd, sized, twoThreads, works } from './works.js';

const workspace = 'ndfuse:workspace';
const when = (condition, ...goals) => (condition ? goals : []);

/** The JavaScript peers and VIGRA run in float32 alone, and on powers of two. */
const meetsEveryPeer = (size, dtype) => dtype === 'f32' && size !== odd;

function mulAdd(size, dtype) {
  const [everyPeer, power] = [meetsEveryPeer(size, dtype), Number(size.name)];
  return sized('pointwise', works.mulAdd, size, dtype, {
    cold: everyPeer && power === 20,
    goals: [
      { against: ['blitz', 'numba'], group: 'the faster of Blitz++ and Numba', atLeast: 0.9 },
      { against: 'numpy', atLeast: 1.5 },
      twoThreads(),
      aheadOfJax,
      ...when(
        everyPeer,
        { ours: workspace, against: 'blitz', atLeast: 0.85 },
        { ours: workspace, ...bestInJavascript, atLeast: 1 },
      ),
      ...when(everyPeer && power >= 20, { against: 'numexpr', atLeast: 1.2 }),
      ...when(
        everyPeer && power === 20,
        { against: 'loop', atLeast: 2 },
        { ours: workspace, against: 'loop', atLeast: 4 },
        { against: 'loop:fixed' },
      ),
    ],
  });
}

/** Rows of one work at each size and dtype. `more` are goals for the size that every peer runs. */
const rowsOf = (group, work, sizes, goalsFor, more = []) =>
  dtypes.flatMap((dtype) =>
    sizes.map((size) => {
      const everyPeer = meetsEveryPeer(size, dtype);
      return sized(group, work, size, dtype, {
        cold: everyPeer,
        goals: [...goalsFor(dtype), ...when(everyPeer, ...more)],
      });
    }),
  );

const pointwise = (work, goals, more) => rowsOf('pointwise', work, [line(20), odd], () => goals, more);

/** The factors over SciPy are for float32. In float64 a filter must only keep up. */
const filter = (work, factor, goals, more) =>
  rowsOf(
    'volume',
    work,
    [cube, odd],
    (dtype) => [{ against: 'scipy', atLeast: dtype === 'f32' ? factor : 1 }, ...goals(dtype)],
    more,
  );

export const targetRows = [
  ...dtypes.flatMap((dtype) => [...[16, 18, 20, 22, 24].map(line), odd].map((size) => mulAdd(size, dtype))),
  ...pointwise(
    works.expSin,
    [{ against: 'numpy', atLeast: 3 }, twoThreads(1.5), aheadOfJax],
    [
      { against: 'blitz', atLeast: 2 },
      { ...bestInJavascript, atLeast: 5 },
      { against: 'loop', atLeast: 6 },
      { against: 'blitz-fast' },
      { against: 'numexpr' },
    ],
  ),
  ...pointwise(
    works.distance,
    [{ against: 'numpy:plain', atLeast: 2.5 }, { against: 'numpy' }, twoThreads(), aheadOfJax],
    [{ against: 'blitz', atLeast: 2 }, { against: 'numpy:dot' }, { against: 'blitz-fast' }, bestInJavascript],
  ),
  ...pointwise(
    works.select,
    [{ against: 'numpy', atLeast: 15 }, twoThreads(), aheadOfJax],
    [{ against: 'numpy:mask' }, { against: 'blitz' }, { against: 'blitz-fast' }, bestInJavascript],
  ),
  ...rowsOf('volume', works.wave, [cube, odd], () => [{ against: 'blitz', atLeast: 1 }, twoThreads(), aheadOfJax], [
    { ours: workspace, against: 'blitz', atLeast: 1 },
    { against: 'numpy' },
    { against: 'loop' },
  ]),
  ...filter(
    works.gaussian,
    10,
    (dtype) => [{ against: 'opencv', atLeast: dtype === 'f32' ? 1.5 : undefined }, twoThreads(1.5)],
    [{ against: 'vigra', atLeast: 4 }],
  ),
  ...filter(works.localSum, 10, () => [twoThreads()]),
  ...filter(works.deriche, 15, () => [twoThreads(1.5)]),
  ...filter(works.laplacian, 30, () => [twoThreads(), aheadOfJax]),
  sized('volume', works.blobs, cube, 'f32', {
    cold: true,
    goals: [{ against: 'scipy', atLeast: 6 }, twoThreads(1.5)],
    more({ ndfuse, scipy }) {
      const share = scipy?.extraMiB ? ndfuse.extraMiB / scipy.extraMiB : undefined;
      return [limited("extra memory, as a share of SciPy's", share, 0.25, '')];
    },
  }),
  sized('small', works.mulAdd, { name: '16', title: '16 elements', shape: [16] }, 'f32', {
    goals: [
      { against: 'numpy', atLeast: 1 },
      { ours: 'ndfuse:kernel', against: 'numpy', atLeast: 3 },
      { against: 'loop' },
    ],
  }),
];
