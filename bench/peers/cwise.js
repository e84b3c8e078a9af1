// ndarray with cwise, which fuses each body into one generated loop. It parses their source, and knows only ES5.
import cwise from 'cwise';
import ndarray from 'ndarray';
import { versionIn } from './version.js';

export const version = `${versionIn('node_modules/ndarray')} and ${versionIn('node_modules/cwise')}`;

function map(inputs, statement) {
  const names = ['r', ...inputs];
  const loop = cwise({ args: names.map(() => 'array'), body: `function (${names}) { ${statement}; }` });
  return { inputs, loop };
}

function sum(inputs, term) {
  const loop = cwise({
    args: inputs.map(() => 'array'),
    pre: 'function () { this.sum = 0; }',
    body: `function (${inputs}) { this.sum += ${term}; }`,
    post: 'function () { return this.sum; }',
  });
  return { inputs, loop, isSum: true };
}

const works = {
  mulAdd: map(['a', 'b', 'c', 'd'], 'r = a * b + c * d'),
  expSin: map(['a', 'b'], 'r = Math.exp(-a * a) * Math.sin(b)'),
  distance: sum(['a', 'b'], '(a - b) * (a - b)'),
  select: sum(['a'], '2 * a * +(a > 0.5)'),
  add: map(['a', 'b'], 'r = a + b'),
};

export function prepare(job) {
  const { inputs, loop, isSum } = works[job.work];
  const stores = [...(isSum ? [] : [job.output()]), ...inputs.map((_, k) => job.input(k))];
  const arrays = stores.map((data) => ndarray(data, job.shape));
  let result;
  return { run: () => (result = loop(...arrays)), answer: () => (isSum ? result : stores[0]) };
}
