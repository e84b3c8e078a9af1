// ndfuse, as its users would write each work. A work gives an expression to store, or a number.
import { configure, kernel, matmul, stencil, Workspace, wrap } from '../../dist/index.js';
import * as filters from '../../dist/filters/index.js';
import { sizeOf } from '../lib/noise.js';
import { versionIn } from './version.js';

export const version = versionIn('..');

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
  distance: (a, b) => a.toFloat().sub(b).pow(2).sum(),
  select: (a) =>
    a
      .filter((v) => v.gt(fullScale / 2))
      .mul(2)
      .sum(),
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
  total: (a) => a.sum(),
  columnSums: (a) => a.sum(0),
  matmul: (a, b) => matmul(a, b),
});

const reductions = ['distance', 'select', 'total'];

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
  if (form === 'threads') {
    configure({ threads: 2 });
    return () => target.assignAsync(work(...inputs));
  }
  return () => target.assign(work(...inputs));
}

export function prepare(job) {
  const { form } = job;
  const work = worksAt(job.fullScale)[job.work];
  const space = form === 'workspace' && new Workspace(8 * sizeOf(job.stored) * (work.length + 1));
  const place = (x) => (space ? space.copy(x) : x);
  const inputs = Array.from({ length: work.length }, (_, k) => views[job.view](place(wrap(job.input(k), job.stored))));
  let result;
  if (reductions.includes(job.work)) return { run: () => (result = work(...inputs)), answer: () => result };

  const whole = form === 'eval' ? undefined : place(wrap(job.output(), job.shape, job.out));
  const target = job.work === 'columnSums' ? whole.slice(0) : whole;
  if (form === 'threads' && !target.assignAsync) return { missing: 'this build has no assignAsync' };
  const run = runner(form, work, inputs, target);
  return { run: () => (result = run()), isAsync: form === 'threads', answer: () => (target ?? result).toTypedArray() };
}
