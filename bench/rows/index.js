// A row is `{ id, title, run(context) }`. `run` gives any of `findings`, `entrants`, `text` and `faults`.
import { growthRows } from './growth.js';
import { compileRow, hugeRow, memoryRows, startRow } from './probes.js';
import { singleRows } from './single.js';
import { suiteRows } from './suites.js';
import { targetRows } from './targets.js';
import { variantRows } from './variants.js';

export const rows = [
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
  return rows.filter((row) => (row === hugeRow ? huge : isNamed(row) && !(tiny && row.fullSizeOnly)));
}
