// What programs are made of: statements, time steps, matrix products and resampling. And the cliffs.
import { race } from '../lib/race.js';
import { dtypes } from './works.js';

/** `work` is `module.name` in bench/cases. `takes` and `tiny` are its arguments, as in the catalogue of programs. */
export function caseRow({ work, dtype = 'f64', takes, tiny = takes, ...row }) {
  const [module, name] = work.split('.');
  const call = (isTiny) => ({ module: `cases/${module}`, name, dtype, takes: isTiny ? tiny : takes, prepares: true });
  return race({ call, ...row });
}

/** The goal, and the same comparison without a target on two threads and in WebAssembly. */
export function everywhere({ form = '', against, onTwo = against, ...goal }) {
  return [
    { ours: `ndfuse${form}`, against, ...goal },
    { ours: `ndfuse-2${form}`, against: onTwo, first: goal.first },
    { ours: `wasm${form}`, against, first: goal.first },
  ];
}

const statements = [
  caseRow({
    id: 'statement/16-elements',
    title: 'a statement of 3 operations on slices of 16 elements',
    work: 'statements.statement',
    takes: [[18], [18], [18]],
    goals: everywhere({ against: 'numpy', atLeast: 1 }),
  }),
  caseRow({
    id: 'statement/new-extents',
    title: 'that statement at 200 extents never seen before, up to 400',
    work: 'statements.newExtents',
    takes: [[402], [402], [402], 100],
    tiny: [[8], [8], [8], 1],
    goals: everywhere({ against: 'numpy', atLeast: 0.5, first: true }),
    beside: ['numpy'],
    processes: 5,
  }),
];

const stepping = (side, steps) =>
  caseRow({
    id: `stepping/${side}`,
    title: `${steps} time steps of two statements, ${side}^2`,
    work: 'statements.stepping',
    takes: [[side, side], steps],
    tiny: [[13, 13], 3],
    goals: [
      ...everywhere({ form: ':kernel', against: 'numba', atLeast: 0.8 }),
      { against: 'numba' },
      { against: 'numpy' },
    ],
  });

const productGoals = {
  f64: everywhere({ against: 'numpy', onTwo: 'numpy-2', atLeast: 0.8 }),
  f32: [
    ...everywhere({ against: 'numpy', onTwo: 'numpy-2', atLeast: 0.4 }),
    { ours: 'ndfuse:float32', against: 'numpy', atLeast: 0.8 },
    { ours: 'wasm', against: 'tfjs', atLeast: 1 },
    { ours: 'wasm:float32', against: 'tfjs' },
  ],
};

const product = (dtype, name, title, row) =>
  caseRow({
    id: `matmul/${name}-${dtype}`,
    title: `\`matmul\`, ${title}, ${dtype}`,
    dtype,
    goals: productGoals[dtype],
    // The peers add up to 100,000 terms in float32.
    tolerance: dtype === 'f32' ? 1e-4 : undefined,
    ...row,
  });

const products = dtypes.flatMap((dtype) => [
  ...[64, 128, 333, 512, 1024, 2048].map((n) =>
    product(dtype, n, `${n}^2`, {
      work: 'products.product',
      takes: [
        [n, n],
        [n, n],
      ],
      tiny: [
        [19, 37],
        [37, 23],
      ],
    }),
  ),
  product(dtype, 'thin', 'the transpose of [100000, 20] by it', {
    work: 'products.gram',
    takes: [[100000, 20]],
    tiny: [[101, 5]],
  }),
]);

const [volume, tinyVolume] = [
  [64, 64, 64],
  [11, 11, 11],
];

const resampling = dtypes.flatMap((dtype) =>
  [
    ['sample', 'cubic `sample` at 200,000 points', 'scattered', [200000, 3], [50, 3]],
    ['affine-cubic', 'cubic `affineTransform`', 'rotated', 3, 3],
    ['affine-linear', 'linear `affineTransform`', 'rotated', 1, 1],
  ].map(([name, title, work, argument, tinyArgument]) =>
    caseRow({
      id: `resampling/${name}-${dtype}`,
      title: `${title}, 64^3, ${dtype}`,
      work: `resampling.${work}`,
      dtype,
      takes: [volume, argument],
      tiny: [tinyVolume, tinyArgument],
      goals: everywhere({ against: 'scipy', atLeast: 2 }),
    }),
  ),
);

/** Against ndfuse in an easier `form` of the work, and against NumPy or SciPy. */
const cliff = (name, title, { form, peer = 'numpy', ...row }) =>
  caseRow({
    id: `cliff/${name}`,
    title,
    work: `cliffs.${name}`,
    dtype: 'f32',
    goals: [...(form ? [{ against: `ndfuse:${form}` }] : []), { against: peer }],
    beside: ['wasm'],
    unlike: ['ndfuse:square'],
    ...row,
  });

const planes = { form: 'cropped', takes: [[200, 512, 512]], tiny: [[5, 9, 9]] };

const cliffs = [
  cliff('planeOfStack', 'one plane of a `stack` of 200, 512^2', planes),
  cliff('cropOfConcat', '8 rows of a `concat` of 200 planes, 512^2', planes),
  cliff('stackOfMany', '`stack` of 10,000 arrays of 16 elements', { takes: [[10000, 16]], tiny: [[20, 3]] }),
  cliff('oneMedian', 'one element of `median(x, 7)`, 96^3', {
    form: 'cropped',
    takes: [[96, 96, 96]],
    tiny: [tinyVolume],
  }),
  cliff('cropOfOpening', 'a crop of 8^3 of `opening(x, 31)`, 256^3', {
    form: 'cropped',
    peer: 'scipy',
    takes: [[256, 256, 256], 31],
    tiny: [[15, 15, 15], 3],
  }),
  cliff('tallCumsum', '`cumsum(0)` of [1400000, 3]', {
    form: 'square',
    dtype: 'f64',
    takes: [[1400000, 3]],
    tiny: [[101, 3]],
  }),
  cliff('deepLaplacian', '`laplacian` of rank 11, 4^11', {
    form: 'square',
    peer: 'scipy',
    takes: [Array(11).fill(4)],
    tiny: [Array(4).fill(3)],
  }),
];

export const caseRows = [...statements, stepping(64, 100), stepping(1024, 10), ...products, ...resampling, ...cliffs];
