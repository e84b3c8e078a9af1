// ndfuse, as its users would write each work. A work gives an expression, which is stored or reduced to a number.
import { sizeOf } from '../lib/noise.js';
import { load, nd } from './build.js';

export { version } from './build.js';
export { prepareCall } from './calls.js';

const { explain, kernel, matmul, stencil, Workspace, wrap } = nd;
const filters = await load('./filters');

const mirror = { boundary: 'mirror' };
const sixNeighbours = (at) =>
  at(-1, 0, 0)
    .add(at(1, 0, 0))
    .add(at(0, -1, 0))
    .add(at(0, 1, 0))
    .add(at(0, 0, -1))
    .add(at(0, 0, 1));
const differenceOfGaussians = (x) => filters.gaussian(x, 1).sub(filters.gaussian(x, 2));

export const worksAt = (fullScale) => ({
  mulAdd:
    fullScale === 1
      ? (a, b, c, d) => a.mul(b).add(c.mul(d))
      : (a, b, c, d) => a.toFloat().mul(b).add(c.toFloat().mul(d)),
  expSin: (a, b) => a.neg().mul(a).exp().mul(b.sin()),
  distance: (a, b) => a.toFloat().sub(b).pow(2),
  select: (a) => a.filter((v) => v.gt(fullScale / 2)).mul(2),
  wave: (u, before) => u.mul(1.4).sub(before).add(stencil(u, sixNeighbours).mul(0.1)),
  gaussian: (x) => filters.gaussian(x, 2),
  localSum: (x) => filters.localSum(x, 9, mirror),
  deriche: (x) => filters.deriche(x, 8, mirror),
  laplacian: (x) => filters.laplacian(x),
  differenceOfGaussians,
  blobs: (x) => differenceOfGaussians(x).gt(0.02 * fullScale),
  copy: (a) => a,
  add: (a, b) => a.add(b),
  exp: (a) => a.exp(),
  total: (a) => a,
  largest: (a) => a,
  argmax: (a) => a,
  columnSums: (a) => a.sum(0),
  matmul: (a, b) => matmul(a, b),
});

/** The method that ends a work whose answer is a number. */
export const reductions = { distance: 'sum', select: 'sum', total: 'sum', largest: 'max', argmax: 'argmax' };

const views = {
  plain: (x) => x,
  transposed: (x) => x.transpose(),
  reversed: (x) => x.flip(x.rank - 1),
  stepped: (x) => x.sliceAlong(x.rank - 1, '::2'),
};

function runner(form, work, inputs, target) {
  if (form === 'eval') return () => work(...inputs).eval();
  if (form === 'kernel') {
    const traced = kernel(work);
    return () => traced.into(target, ...inputs);
  }
  return () => target.assign(work(...inputs));
}

export function prepare(job) {
  const { form } = job;
  const work = worksAt(job.fullScale)[job.work];
  const space = form === 'workspace' && new Workspace(8 * sizeOf(job.stored) * (work.length + 1));
  const place = (x) => (space ? space.copy(x) : x);
  const inputs = Array.from({ length: work.length }, (_, k) => views[job.view](place(wrap(job.input(k), job.stored))));
  const reduction = reductions[job.work];
  const device = () => explain(reduction ? work(...inputs)[reduction](0) : work(...inputs)).target;
  let result;
  if (reduction) return { run: () => (result = work(...inputs)[reduction]()), answer: () => result, device };

  const whole = form === 'eval' ? undefined : place(wrap(job.output(), job.shape, job.out));
  const target = job.work === 'columnSums' ? whole.slice(0) : whole;
  const run = runner(form, work, inputs, target);
  return { run: () => (result = run()), answer: () => (target ?? result).toTypedArray(), device };
}
