// The cost of a statement, and of a time step. Like every case, each prepares its arrays and gives the work to time.
import { nd } from '../peers/build.js';

const { kernel, zerosLike } = nd;

export function statement(a, b, c) {
  const r = zerosLike(a);
  return () => {
    r.slice('1:17').assign(a.slice(':16').mul(b.slice('1:17')).add(c.slice('2:18')).mul(0.5));
    return r;
  };
}

/** Odd extents warm the process, so the first call meets every even extent for the first time. */
export function newExtents(a, b, c, warmUps) {
  const r = zerosLike(a);
  function sweep(first) {
    for (let n = first; n <= a.size - 2; n += 2)
      r.slice(`1:${n + 1}`).assign(
        a
          .slice(`:${n}`)
          .mul(b.slice(`1:${n + 1}`))
          .add(c.slice(`2:${n + 2}`))
          .mul(0.5),
      );
    return r;
  }
  for (let k = 0; k < warmUps; k++) sweep(1);
  return () => sweep(2);
}

function relax(from, to) {
  const around = from
    .slice(':-2', '1:-1')
    .add(from.slice('2:', '1:-1'))
    .add(from.slice('1:-1', ':-2'))
    .add(from.slice('1:-1', '2:'));
  to.slice('1:-1', '1:-1').assign(around.mul(0.25));
}

function thereAndBack(a, b) {
  relax(a, b);
  relax(b, a);
}

function steppingBy(repeat, start, steps) {
  const [a, b] = [start.eval(), start.eval()];
  return () => {
    a.assign(start);
    repeat(steps, a, b);
    return a;
  };
}

function plainly(steps, a, b) {
  for (let step = 0; step < steps; step++) thereAndBack(a, b);
}

export const stepping = (start, steps) => steppingBy(plainly, start, steps);

export function steppingKernel(start, steps) {
  if (!kernel((x) => x.neg()).repeat) return { missing: 'this build has no kernels that assign' };
  const step = kernel(thereAndBack);
  return steppingBy((...words) => step.repeat(...words), start, steps);
}
