// A row is `{ id, title, run(context) }`. `run` gives any of `findings`, `entrants`, `text` and `faults`.
import { blocksRow } from './blocks.js';
import { caseRows } from './cases.js';
import { fftRows } from './fft.js';
import { growthRows } from './growth.js';
import { linalgRows } from './linalg.js';
import { compileRow, hugeRow, memoryRows, startRow } from './probes.js';
import { programRows } from './programs.js';
import { singleRows } from './single.js';
import { sortingRows } from './sorting.js';
import { suiteRows } from './suites.js';
import { targetRows } from './targets.js';
import { variantRows } from './variants.js';

export const rows = [
  ...programRows,
  ...caseRows,
  ...linalgRows,
  ...fftRows,
  ...sortingRows,
  blocksRow,
  ...targetRows,
  startRow,
  compileRow,
  ...memoryRows,
  ...singleRows,
  ...variantRows,
  ...growthRows,
  hugeRow,
  ...suiteRows,
];

export function selectRows({ only, skip, huge, tiny }) {
  const isNamed = ({ id }) => (!only || only.test(id)) && !skip?.test(id);
  const named = rows.filter((row) => (row === hugeRow ? huge : isNamed(row)));
  const isRepeat = ({ tinyCheck }, k) => tinyCheck && named.slice(0, k).some((row) => row.tinyCheck === tinyCheck);
  return tiny ? named.filter((row, k) => !row.fullSizeOnly && !isRepeat(row, k)) : named;
}
