// Other dtypes and layouts, where the target is never to be behind NumPy or SciPy.
import { race } from '../lib/race.js';
import { works } from './works.js';

const { mulAdd, expSin, distance, select, wave, gaussian, localSum, deriche, laplacian, blobs } = works;
const filters = [gaussian, localSum, deriche, laplacian, blobs];
const onIntegers = [mulAdd, distance, select, ...filters];
const onViews = [mulAdd, expSin, distance, select, ...filters];

function variant(name, job, work) {
  const isFilter = filters.includes(work);
  const [shape, size] = isFilter || work === wave ? [[128, 128, 128], '128^3'] : [[1024, 1024], '1024^2'];
  // An integer localSum gives f64, to stay exact, so SciPy gets such an output too.
  const exact = work === localSum && job.dtype?.startsWith('u') ? { out: 'f64' } : {};
  return race({
    ...work,
    ...job,
    ...exact,
    id: `variant/${work.name}-${name}`,
    title: `${work.title}, ${size}, ${name}`,
    shape,
    brief: true,
    goals: [{ against: isFilter ? 'scipy' : 'numpy', atLeast: 1 }],
  });
}

export const variantRows = [
  ...[...onViews, wave].map((work) => variant('f64', { dtype: 'f64' }, work)),
  ...['transposed', 'reversed', 'stepped'].flatMap((view) => onViews.map((work) => variant(view, { view }, work))),
  ...['u8', 'u16'].flatMap((dtype) => onIntegers.map((work) => variant(dtype, { dtype }, work))),
];
