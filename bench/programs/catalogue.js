// The suite of whole programs. Each is a function of a module here, in JavaScript and under the same name in Python.
// `takes` turns one of the `sizes` into its arguments, where a list is the shape of an array of noise in [0, 1).
// The sizes are tiny, small and large: NumPy should take 5 to 30 ms for the small one, and 100 to 300 for the large.
// `loops` says that loops.py has a Numba twin, and `blas` that NumPy can use a second thread.

const inModule = (module, programs) =>
  Object.entries(programs).map(
    ([
      name,
      {
        sizes: [tiny, small, large],
        ...rest
      },
    ]) => ({
      module: `programs/${module}`,
      name,
      sizes: { tiny, small, large },
      ...rest,
    }),
  );

const onGrid = (n, steps) => [[n, n], steps];
const onMatrix = (n) => [[n, n]];
const asGiven = (...numbers) => numbers;

export const programs = [
  ...inModule('stencils', {
    jacobi: {
      title: 'Jacobi iteration',
      takes: onGrid,
      sizes: [
        [13, 3],
        [100, 300],
        [700, 130],
      ],
      loops: true,
    },
    heat: {
      title: 'heat equation in 3-d',
      takes: (n, steps) => [[n, n, n], steps],
      sizes: [
        [7, 3],
        [30, 60],
        [110, 20],
      ],
      loops: true,
    },
    fdtd: {
      title: 'FDTD',
      takes: onGrid,
      sizes: [
        [13, 3],
        [90, 200],
        [600, 60],
      ],
      loops: true,
    },
    cavity: {
      title: 'lid-driven cavity',
      takes: asGiven,
      sizes: [
        [11, 2],
        [41, 40],
        [250, 35],
      ],
    },
    burgers: {
      title: "Burgers' equation",
      takes: (n, steps) => [[n], steps],
      sizes: [
        [37, 3],
        [2000, 2500],
        [200000, 500],
      ],
      loops: true,
    },
    life: {
      title: 'game of life',
      takes: onGrid,
      sizes: [
        [13, 3],
        [120, 300],
        [1500, 70],
      ],
      loops: true,
    },
  }),
  ...inModule('particles', {
    nBody: {
      title: 'n bodies',
      takes: (n, steps) => [[n, 3], [n], steps],
      sizes: [
        [9, 2],
        [60, 60],
        [700, 7],
      ],
      loops: true,
    },
    lennardJones: { title: 'Lennard-Jones forces', takes: (n) => [[n, 3]], sizes: [[7], [400], [2300]], loops: true },
    particleInCell: {
      title: 'particle in cell',
      takes: (n, cells, steps) => [[n], [n], cells, steps],
      sizes: [
        [101, 8, 2],
        [5000, 64, 80],
        [300000, 500, 20],
      ],
      loops: true,
    },
  }),
  ...inModule('algebra', {
    lu: { title: 'LU by slices', takes: onMatrix, sizes: [[7], [250], [650]], loops: true },
    gramSchmidt: {
      title: 'Gram-Schmidt',
      takes: (m, n) => [[m, n]],
      sizes: [
        [11, 5],
        [300, 180],
        [900, 450],
      ],
      blas: true,
    },
    cholesky: { title: 'Cholesky by slices', takes: onMatrix, sizes: [[7], [550], [1600]], loops: true, blas: true },
    conjugateGradients: {
      title: 'conjugate gradients',
      takes: (n, steps) => [[n], steps],
      sizes: [
        [19, 3],
        [500, 200],
        [2000, 200],
      ],
      blas: true,
    },
  }),
  ...inModule('statistics', {
    correlation: {
      title: 'correlation matrix',
      takes: (n, p) => [[n, p]],
      sizes: [
        [31, 5],
        [10000, 100],
        [40000, 250],
      ],
      blas: true,
    },
    kMeans: {
      title: 'k-means',
      takes: (n, d, k, steps) => [[n, d], k, steps],
      sizes: [
        [41, 3, 3, 2],
        [2000, 4, 8, 20],
        [50000, 8, 10, 8],
      ],
      blas: true,
    },
    bootstrap: {
      title: 'bootstrap',
      takes: (n, resamples) => [[n], [resamples, n]],
      sizes: [
        [19, 5],
        [500, 700],
        [6000, 4000],
      ],
    },
    network: {
      title: 'training a small network',
      dtype: 'f32',
      takes: (n, d, hidden, batch) => [[n, d], [d, hidden], [hidden, 10], batch],
      sizes: [
        [12, 11, 5, 4],
        [6400, 64, 32, 32],
        [51200, 256, 128, 128],
      ],
      blas: true,
    },
    attention: {
      title: 'attention',
      dtype: 'f32',
      takes: (...shape) => [shape, shape, shape],
      sizes: [
        [2, 9, 5],
        [16, 300, 32],
        [16, 1100, 64],
      ],
      blas: true,
    },
  }),
  ...inModule('finance', {
    blackScholes: {
      title: 'Black-Scholes',
      takes: (n) => [[n], [n], [n]],
      sizes: [[37], [200000], [2000000]],
      loops: true,
    },
    binomialTree: { title: 'binomial tree', takes: asGiven, sizes: [[6], [2000], [12000]], loops: true },
    asianOption: {
      title: 'Asian option by Monte Carlo',
      takes: (...shape) => [shape, shape],
      sizes: [
        [19, 7],
        [8000, 50],
        [20000, 252],
      ],
    },
  }),
  ...inModule('dynamic', {
    floydWarshall: { title: 'Floyd-Warshall', takes: onMatrix, sizes: [[7], [200], [520]], loops: true },
    knapsack: {
      title: 'knapsack',
      takes: (n, capacity) => [[n], [n], capacity],
      sizes: [
        [5, 50],
        [2000, 5000],
        [2500, 100000],
      ],
      loops: true,
    },
    viterbi: {
      title: 'Viterbi',
      takes: (states, length) => [
        [states, states],
        [length, states],
      ],
      sizes: [
        [5, 7],
        [16, 2000],
        [150, 4000],
      ],
      loops: true,
    },
  }),
  ...inModule('odes', {
    lorenz: { title: 'Lorenz system by Runge-Kutta', takes: asGiven, sizes: [[100], [1000], [15000]] },
    kepler: { title: 'Kepler orbit by Verlet', takes: asGiven, sizes: [[5], [2000], [30000]] },
  }),
  ...inModule('images', {
    crops: {
      title: 'measuring crops',
      takes: (side, n) => [
        [side, side],
        [n, 4],
      ],
      sizes: [
        [80, 3],
        [512, 400],
        [2048, 5000],
      ],
    },
    mandelbrot: {
      title: 'Mandelbrot set',
      takes: asGiven,
      sizes: [
        [13, 5],
        [150, 80],
        [600, 60],
      ],
      loops: true,
    },
  }),
];

/** What a peer needs to run a program at one size. */
export const callOf = ({ module, name, takes, sizes, dtype = 'f64' }, size) => ({
  module,
  name,
  dtype,
  takes: takes(...sizes[size]),
});
