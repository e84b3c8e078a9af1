// Writes, updates, reduces and filters one large array. Usage: huge.js DEPTH SIDE
import { wrap } from '../../dist/index.js';
import { laplacian } from '../../dist/filters/index.js';

const [depth, side] = process.argv.slice(2).map(Number);
const plane = side * side;
const values = new Float32Array(depth * plane);
const x = wrap(values, [depth, side, side]);
const heights = Float32Array.from({ length: depth }, (_, z) => z);
const [nsPerElement, faults] = [{}, []];

function step(what, work, isRight) {
  const start = performance.now();
  const result = work();
  nsPerElement[what] = (1e6 * (performance.now() - start)) / values.length;
  if (!isRight(result)) faults.push(`${what} gave a wrong answer`);
}

const planesHold = (valueAt) => () =>
  heights.every((z) => values[z * plane] === valueAt(z) && values[(z + 1) * plane - 1] === valueAt(z));
const isNear = (expected) => (sum) => Math.abs(sum - expected) <= 1e-6 * expected;

step(
  'broadcast into fresh pages',
  () => x.assign(wrap(heights, [depth, 1, 1])),
  planesHold((z) => z),
);
step(
  '`2*x + 1` in place',
  () => x.assign(x.mul(2).add(1)),
  planesHold((z) => 2 * z + 1),
);
step('sum', () => x.sum(), isNear(depth * depth * plane));
// A ramp curves only where it is mirrored: by 4 on the first and on the last plane.
step('sum of `abs(laplacian(x))`', () => laplacian(x).abs().sum(), isNear(8 * plane));
console.log(JSON.stringify({ nsPerElement, faults }));
