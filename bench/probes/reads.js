// Counts how often a work reads its input. Usage: reads.js WORK EXTENT...
// WebAssembly cannot see an ordinary array, so that has to be copied. The work gets an array of NaN, and `set` is
// replaced by one that counts and copies the true values instead: a read that escapes the count spoils the answer.
import { wrap } from '../../dist/index.js';
import { difference } from '../lib/answers.js';
import { noise, sizeOf } from '../lib/noise.js';
import { reductions, worksAt } from '../peers/ndfuse.js';

const [name, ...extents] = process.argv.slice(2);
const shape = extents.map(Number);
const values = noise('f32', sizeOf(shape));
const decoy = new Float32Array(values.length).fill(NaN);

function answerFor(input) {
  const result = worksAt(1)[name](wrap(input, shape));
  return name in reductions ? [result[reductions[name]]()] : result.toTypedArray();
}

const expected = answerFor(values);
const typedArray = Object.getPrototypeOf(Float32Array.prototype);
const { set } = typedArray;
let bytesRead = 0;
typedArray.set = function (source, offset) {
  if (source.buffer !== decoy.buffer) return set.call(this, source, offset);
  bytesRead += source.byteLength;
  return set.call(this, new source.constructor(values.buffer, source.byteOffset, source.length), offset);
};
const fault = difference(expected, answerFor(decoy), { tolerance: 0 });
console.log(
  JSON.stringify(fault ? { faults: [`reads escaped the count: ${fault}`] } : { reads: bytesRead / values.byteLength }),
);
