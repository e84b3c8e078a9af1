// Says which device runs, and why, after work that is large enough for threads.
import { configure, explain, wrap } from 'ndfuse';
import { localSum } from 'ndfuse/filters';

async function report() {
  configure({ threads: 2 });
  const x = wrap(new Float32Array(2 ** 20).fill(4), [1024, 1024]);
  const sums = localSum(x.sqrt(), 3, { boundary: 'cyclic' });
  const { target, text } = explain(sums);
  const why = /no native code: (.*)/.exec(text)?.[1] ?? null;
  return { target, why, totals: [sums.sum(), (await sums.evalAsync()).sum()] };
}

report().then((result) => console.log(JSON.stringify(result)));
