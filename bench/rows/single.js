// Work with nothing to fuse, where ndfuse is likely to lose, and the speed of copying memory, which limits everyone.
import { rounded } from '../lib/figures.js';
import { race } from '../lib/race.js';
import { bestInJavascript } from './targets.js';

const single = (name, work, title, shape, row) =>
  race({
    id: `single/${name}`,
    work,
    title,
    shape,
    goals: [{ against: 'numpy' }, { ours: 'ndfuse:workspace', against: 'numpy' }],
    ...row,
  });

const copy = (power) =>
  single(`copy-${power}`, 'copy', `copy, 2^${power}`, [2 ** power], {
    beside: ['loop'],
    more(entrants) {
      const fastest = Math.min(...Object.values(entrants).map(({ nsPerElement }) => nsPerElement));
      const measured = `${rounded(8 / fastest)} GB/s`;
      return [{ what: 'the limit: bytes read and written by the fastest copy', measured, target: '', verdict: '' }];
    },
  });

export const singleRows = [
  copy(20),
  copy(24),
  single('add', 'add', '`a + b`, 2^20', [2 ** 20], {
    goals: [{ against: 'numpy' }, { ours: 'ndfuse:workspace', against: 'numpy' }, bestInJavascript],
  }),
  single('exp', 'exp', '`exp(a)`, 2^20', [2 ** 20]),
  single('sum', 'total', '`a.sum()`, 2^20', [2 ** 20]),
  single('column-sums', 'columnSums', '`a.sum(0)`, 1024^2', [1024, 1024]),
  single('transpose', 'copy', 'copy of a transposed view, 1024^2', [1024, 1024], { view: 'transposed' }),
  single('matmul', 'matmul', '`matmul`, 512^2', [512, 512], {
    goals: [{ against: 'numpy' }, { ...bestInJavascript, against: ['loop', 'jax', 'numpy-ts', 'tfjs'] }],
  }),
];
