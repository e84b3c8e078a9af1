// Fourier transforms against NumPy's, and convolution by them against SciPy's.
import { caseRow } from './cases.js';

const sizes = [
  ['2^20', [2 ** 20], 1],
  ['100000', [100000], 1],
  ['1024^2', [1024, 1024], 1],
  ['128^3', [128, 128, 128], 1],
  ['prime', [100003], 0.5],
];

const transforms = sizes.flatMap(([name, shape, atLeast]) =>
  ['complex', 'real'].map((kind) => {
    const parts = (each) => (kind === 'complex' ? [each, each] : [each]);
    return caseRow({
      id: `fft/${kind}-${name}`,
      title: `${kind} FFT of ${name === 'prime' ? 'the prime length 100003' : name}`,
      work: `fft.${kind}`,
      manyStatements: true,
      takes: parts(shape),
      tiny: parts(shape.map(() => (name === 'prime' ? 17 : 12))),
      goals: [{ against: 'numpy', atLeast }],
      beside: ['wasm'],
    });
  }),
);

const largeKernel = caseRow({
  id: 'fft/convolve',
  title: '`convolve` of 1024^2 with a kernel of 101^2, by `autoMethod`',
  work: 'fft.largeKernel',
  takes: [
    [1024, 1024],
    [101, 101],
  ],
  tiny: [
    [13, 13],
    [3, 3],
  ],
  goals: [{ against: 'scipy' }],
});

export const fftRows = [...transforms, largeKernel];
