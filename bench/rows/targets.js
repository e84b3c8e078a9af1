// The speed targets on contiguous float32 arrays.
import { limited } from '../lib/figures.js';
import { race } from '../lib/race.js';

const javascriptPeers = ['loop', 'loop:fixed', 'jax', 'numpy-ts', 'tfjs', 'cwise'];
export const bestInJavascript = { against: javascriptPeers, group: 'the best JavaScript peer' };
const [workspace, fresh] = ['ndfuse:workspace', 'ndfuse:eval'];

/** What a work needs said wherever it is run. */
export const works = {
  mulAdd: { work: 'mulAdd', name: 'mul-add', title: '`a*b + c*d`' },
  expSin: { work: 'expSin', name: 'exp-sin', title: '`exp(-a*a) * sin(b)`' },
  distance: { work: 'distance', name: 'distance', title: 'sum of `(a-b)^2`' },
  select: { work: 'select', name: 'select', title: 'select, double, sum' },
  wave: { work: 'wave', name: 'wave', title: '7-point wave step' },
  gaussian: { work: 'gaussian', name: 'gaussian', title: '`gaussian` sigma 2' },
  localSum: { work: 'localSum', name: 'local-sum', title: '`localSum` window 9', scales: { scipy: 9 ** 3 } },
  // The loop that judges it starts its recursions a finite way out.
  deriche: { work: 'deriche', name: 'deriche', title: '`deriche` sigma 8', unlike: ['scipy'], tolerance: 2e-5 },
  laplacian: { work: 'laplacian', name: 'laplacian', title: '`laplacian`' },
  blobs: { work: 'blobs', name: 'dog', title: 'difference of Gaussians, thresholded', out: 'bool' },
};

const pointwise = (work, power, row) =>
  race({
    ...work,
    id: `pointwise/${work.name}-${power}`,
    title: `${work.title}, 2^${power}`,
    shape: [2 ** power],
    cold: power === 20,
    ...row,
  });

const volume = (work, row) =>
  race({
    ...work,
    id: `volume/${work.name}`,
    title: `${work.title}, 256^3`,
    shape: [256, 256, 256],
    cold: true,
    beside: [fresh],
    ...row,
  });

const mulAdd = (power) =>
  pointwise(works.mulAdd, power, {
    beside: [fresh, 'numpy', 'numexpr'],
    goals: [
      { ours: workspace, against: 'blitz', atLeast: 0.85 },
      { ours: workspace, ...bestInJavascript, atLeast: 1 },
      ...(power >= 20 ? ['numpy', 'numexpr'].map((against) => ({ against, atLeast: 1.2 })) : []),
      ...(power === 20
        ? [{ against: 'loop', atLeast: 2 }, { ours: workspace, against: 'loop', atLeast: 4 }, { against: 'loop:fixed' }]
        : []),
    ],
  });

export const targetRows = [
  ...[16, 18, 20, 22, 24].map(mulAdd),
  pointwise(works.expSin, 20, {
    beside: [workspace, fresh, 'numexpr'],
    goals: [
      { against: 'blitz', atLeast: 2 },
      { against: 'numpy', atLeast: 1.5 },
      { ...bestInJavascript, atLeast: 5 },
      { against: 'loop', atLeast: 6 },
      { against: 'blitz-fast' },
    ],
  }),
  pointwise(works.distance, 20, {
    beside: [workspace, 'numpy'],
    goals: [
      { against: 'blitz', atLeast: 2 },
      { against: 'numpy:plain', atLeast: 2 },
      { against: 'numpy:dot' },
      { against: 'blitz-fast' },
      bestInJavascript,
    ],
  }),
  pointwise(works.select, 20, {
    beside: [workspace],
    goals: [
      { against: 'numpy', atLeast: 10 },
      { against: 'numpy:mask' },
      { against: 'blitz' },
      { against: 'blitz-fast' },
      bestInJavascript,
    ],
  }),
  volume(works.wave, {
    goals: [{ ours: workspace, against: 'blitz', atLeast: 1 }, { against: 'numpy' }, { against: 'loop' }],
  }),
  volume(works.gaussian, {
    goals: [
      { against: 'scipy', atLeast: 6 },
      { against: 'vigra', atLeast: 4 },
    ],
  }),
  volume(works.localSum, { goals: [{ against: 'scipy', atLeast: 6 }] }),
  volume(works.deriche, { goals: [{ against: 'scipy', atLeast: 8 }] }),
  volume(works.laplacian, { goals: [{ against: 'scipy', atLeast: 15 }] }),
  volume(works.blobs, {
    goals: [{ against: 'scipy', atLeast: 6 }],
    more({ ndfuse, scipy }) {
      const share = scipy?.extraMiB ? ndfuse.extraMiB / scipy.extraMiB : undefined;
      return [limited("extra memory, as a share of SciPy's", share, 0.25, '')];
    },
  }),
  volume(works.gaussian, {
    id: 'threads/gaussian',
    cold: false,
    beside: ['scipy'],
    goals: [{ ours: 'ndfuse:threads', against: 'ndfuse', atLeast: 1.5 }],
  }),
  race({
    ...works.mulAdd,
    id: 'small/mul-add',
    title: `${works.mulAdd.title}, 16 elements`,
    shape: [16],
    beside: [fresh, 'loop'],
    goals: [
      { against: 'numpy', atLeast: 1 },
      { ours: 'ndfuse:kernel', against: 'numpy', atLeast: 3 },
    ],
  }),
];
