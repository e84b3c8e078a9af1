// The JavaScript side of the protocol in ../lib/peer.js. Usage: serve.js FOLDER NAME
// NAME.js exports `version`, and `prepare(job)`, which gives `{ run, answer }`, or `{ missing }` with a reason. One that
// runs programs or cases also exports `prepareCall(call, form, read)`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { arrayClasses, fullScale, readValues, sizeOf, storedShape } from '../lib/noise.js';

const [folder, name] = process.argv.slice(2);
const library = await import(`./${name}.js`);
const tasks = new Map();

/** Frees the last task's arrays outside the timing. After tiny ones, that would take longer than the task. */
function collectGarbage() {
  if (process.memoryUsage().arrayBuffers > 2 ** 22) globalThis.gc();
}

function keep(form, task) {
  tasks.set(form, task);
  collectGarbage();
  return { missing: task.missing };
}

const verbs = {
  async open(form, work, dtype, out, view, shift, ...extents) {
    const shape = extents.map(Number);
    const stored = storedShape({ shape, view });
    const input = (k) => readValues(join(folder, `noise.${dtype}`), dtype, sizeOf(stored), k * shift);
    const output = () => new arrayClasses[out](sizeOf(shape)).fill(1);
    const job = { form, work, dtype, out, view, shape, stored, fullScale: fullScale(dtype), input, output };
    return keep(form, await library.prepare(job));
  },
  async call(form, json) {
    if (!library.prepareCall) return { missing: 'it runs no programs' };
    const call = JSON.parse(json);
    const read = (length, start) => readValues(join(folder, `noise.${call.dtype}`), call.dtype, length, start);
    return keep(form, await library.prepareCall(call, form, read));
  },
  async time(form, count) {
    const { run, isAsync } = tasks.get(form);
    const calls = Number(count);
    const start = performance.now();
    if (isAsync) for (let call = 0; call < calls; call++) await run();
    else for (let call = 0; call < calls; call++) run();
    return { ms: performance.now() - start };
  },
  answer(form) {
    const answer = tasks.get(form).answer();
    const values = typeof answer === 'number' ? Float64Array.of(answer) : answer;
    writeFileSync(join(folder, 'answer'), values);
    return { dtype: Object.keys(arrayClasses).find((dtype) => values instanceof arrayClasses[dtype]) };
  },
  device: (form) => ({ device: tasks.get(form).device?.() }),
  close() {
    for (const task of tasks.values()) task.dispose?.();
    tasks.clear();
    collectGarbage();
    return {};
  },
};

console.log(JSON.stringify({ version: library.version }));
for await (const line of createInterface({ input: process.stdin })) {
  const [verb, ...words] = line.split(' ');
  console.log(JSON.stringify(await verbs[verb](...words)));
}
