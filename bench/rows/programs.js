// The suite of whole programs, as people first write them.
import { race } from '../lib/race.js';
import { callOf, programs } from '../programs/catalogue.js';

/** Many statements let rounding add up. */
const tolerances = { f32: 1e-4, f64: 1e-9 };

function programRow(program, size) {
  const { name, title, loops, blas, dtype = 'f64' } = program;
  const beside = [
    { ours: 'ndfuse-2', against: blas ? 'numpy-2' : 'numpy' },
    { ours: 'wasm', against: 'numpy' },
  ];
  const firstRuns = [{ against: 'numpy' }, ...(size === 'small' ? beside : [])].map((goal) => ({
    ...goal,
    first: true,
  }));
  return race({
    id: `program/${name}-${size}`,
    title: `${title}, ${size}`,
    call: (tiny) => callOf(program, tiny ? 'tiny' : size),
    tolerance: tolerances[dtype],
    goals: [{ against: 'numpy', atLeast: 0.7 }, ...beside, ...(loops ? [{ against: 'numba' }] : []), ...firstRuns],
    manyStatements: true,
    // Compiling is a small share of a large run.
    processes: size === 'large' ? 1 : undefined,
  });
}

export const programRows = ['small', 'large'].flatMap((size) => programs.map((program) => programRow(program, size)));
