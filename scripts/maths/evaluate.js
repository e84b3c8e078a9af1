// Runs one maths function of the built package for measure.py. Arguments: the folder of the build, the function
// ("complex.exp" for a complex one), f32 or f64, and the number of operands. Reads and writes columns of raw floats.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [build, name, type, operands] = process.argv.slice(2);
const load = (path) => import(pathToFileURL(`${build}/${path}.js`).href);
const { unaryMaths, binaryMaths, complexMaths } = await load('graph/maths/index');
const { traceProgram } = await load('graph/term');
const { BlockEvaluator } = await load('engine/devices/interpreter/block');

const body = complexMaths[name.split('.')[1]] ?? ((args) => [(unaryMaths[name] ?? binaryMaths[name])(...args)]);
const block = 1024;
const evaluator = new BlockEvaluator(traceProgram(Array(Number(operands)).fill(type), body), block);

const Floats = type === 'f32' ? Float32Array : Float64Array;
const input = new Floats(new Uint8Array(readFileSync(0)).buffer);
const count = input.length / Number(operands);
const output = new Floats(count * evaluator.outputs.length);
for (let start = 0; start < count; start += block) {
  const length = Math.min(block, count - start);
  evaluator.inputs.forEach((cells, i) => cells.set(input.subarray(i * count + start, i * count + start + length)));
  evaluator.run(length);
  evaluator.outputs.forEach((cells, i) => output.set(cells.subarray(0, length), i * count + start));
}
process.stdout.write(new Uint8Array(output.buffer));
