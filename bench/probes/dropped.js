// Peak memory of a synchronous loop that makes 200 results and keeps none. Usage: dropped.js LENGTH
import { ones } from '../../dist/index.js';
import { residentMiB } from '../lib/cold.js';

const x = ones([Number(process.argv[2])], 'f32');
for (let i = 0; i < 200; i++) {
  if (x.add(i).eval().get(0) !== i + 1) throw new Error(`result ${i} is wrong`);
}
console.log(JSON.stringify({ peakMiB: residentMiB(process.pid, 'VmHWM') }));
