// The time to import ndfuse, and to build, plan, compile and run expressions that it has not seen.
const beforeImport = performance.now();
const { wrap } = await import('../../dist/index.js');
const importMs = performance.now() - beforeImport;

const [a, b, r] = [1, 2, 0].map((value) => wrap(new Float32Array(1024).fill(value)));

function timed(build, expected) {
  const start = performance.now();
  r.assign(build());
  const ms = performance.now() - start;
  if (r.toTypedArray().some((value) => value !== expected)) throw new Error(`${r.get(0)} should be ${expected}`);
  return ms;
}

const firstMs = timed(() => a.mul(b).add(7).sqrt().sub(b).mul(4).div(b).neg().abs().add(a), 3);
const secondMs = timed(() => b.sub(a).mul(8).add(b.mul(4)).sqrt().neg().div(b).add(a).abs().mul(5), 5);
console.log(JSON.stringify({ importMs, firstMs, secondMs }));
