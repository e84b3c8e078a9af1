// Sorting and selection, against NumPy's vectorised ones.
import { caseRow } from './cases.js';

export const sortingRows = Object.entries({ sort: 0.3, argsort: 1, median: 1, unique: 0.5 }).map(([name, atLeast]) =>
  caseRow({
    id: `sorting/${name}`,
    title: `\`${name}\` of 2^20`,
    work: `sorting.${name}`,
    takes: [[2 ** 20]],
    tiny: [[101]],
    goals: [{ against: 'numpy', atLeast }],
  }),
);
