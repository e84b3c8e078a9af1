// Linear algebra, against LAPACK on OpenBLAS.
import { caseRow } from './cases.js';

/** Random matrices are conditioned like their side, and two eliminations differ by that much more than a rounding. */
const tolerance = 1e-7;

const row = (name, id, title, atLeast, takes, tiny) =>
  caseRow({
    id: `linalg/${name}-${id}`,
    title: `\`${name}\` of ${title}`,
    work: `linalg.${name}`,
    manyStatements: true,
    takes,
    tiny,
    tolerance,
    goals: [{ against: 'numpy', atLeast }],
  });

const targets = { lu: 0.5, solve: 0.5, cholesky: 0.5, qr: 0.5, symmetricEigen: 0.3, svd: 0.3 };
const operands = (name, n) => (name === 'solve' ? [[n, n], [n]] : [[n, n]]);

export const linalgRows = [
  ...Object.entries(targets).flatMap(([name, atLeast]) =>
    [256, 1024].map((n) => row(name, n, `${n}^2`, atLeast, operands(name, n), operands(name, 19))),
  ),
  row('leastSquares', 'tall', '[100000, 20]', 0.7, [[100000, 20], [100000]], [[101, 5], [101]]),
  row(
    'solve',
    'many',
    'a million 3 x 3 systems',
    5,
    [
      [1e6, 3, 3],
      [1e6, 3, 1],
    ],
    [
      [50, 3, 3],
      [50, 3, 1],
    ],
  ),
  row('symmetricEigenvalues', 'many', 'a million 3 x 3 matrices', 5, [[1e6, 3, 3]], [[50, 3, 3]]),
];
