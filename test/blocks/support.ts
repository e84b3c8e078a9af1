import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { wrap } from '../../src/index.js';
import { openStored } from '../../src/blocks/index.js';
import { writeImage } from '../../src/io/index.js';
import { bytesOf } from '../io/support.js';
import { Dice } from '../support/random-arrays.js';

/** Whole multiples of 1/7 from -50 to 50, whose sums round. */
export function noise(shape, dtype = 'f32', dice = new Dice(1)) {
  const length = shape.reduce((size, extent) => size * extent, 1);
  const values = Float64Array.from({ length }, () => dice.int(dtype[0] === 'u' ? 0 : -350, 350) / 7);
  return wrap(values, shape).cast(dtype).eval();
}

export async function stored(path, data, options = {}) {
  await writeImage(path, data, { compress: false, ...options });
  return (await openStored(path)).data;
}

export function expectSame(actual, expected, what = '') {
  expect([String(actual.dtype), actual.shape], what).toEqual([String(expected.dtype), expected.shape]);
  if (!bytesOf(actual).equals(bytesOf(expected))) expect(actual.toArray(), what).toEqual(expected.toArray());
}

/** Runs `check` with FUZZ times as many seeds, counted from FUZZ_SEED. */
export async function forSeeds(count, check) {
  const first = 1e4 * Number(process.env.FUZZ_SEED ?? 0);
  for (let seed = first; seed < first + count * Number(process.env.FUZZ ?? 1); seed++) {
    await check(new Dice(Math.imul(seed, 0x2545f491)), `seed ${seed}`);
  }
}

/** The work folder of the unfinished run in an output, or a path that does not exist. */
export function workOf(output) {
  const area = join(output, 'ndfuse-unfinished');
  return join(area, (existsSync(area) && readdirSync(area)[0]) || 'none');
}

/** How many blocks the journals of an unfinished output hold. */
export function blocksDone(output) {
  const journals = existsSync(workOf(output)) ? readdirSync(workOf(output)).filter((name) => /jsonl$/.test(name)) : [];
  return journals.reduce(
    (sum, name) => sum + readFileSync(join(workOf(output), name), 'utf8').split('\n').length - 1,
    0,
  );
}

/** Options that stop a run once this part of it is done. */
export function stoppingAt(part) {
  const controller = new AbortController();
  return { signal: controller.signal, onProgress: (fraction) => fraction >= part && controller.abort() };
}

export async function until(condition) {
  for (const start = Date.now(); !(await condition()); await setTimeout(5)) {
    if (Date.now() - start > 100_000) throw new Error(`never true: ${condition}`);
  }
}

export const program = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** The built program in a process of its own, or under the words of `prefix`. */
export function startProgram(args, { prefix = [], ...options } = {}) {
  const [command, ...words] = [...prefix, process.execPath, program, ...args];
  const child = spawn(command, words, options);
  const text = { stdout: '', stderr: '' };
  for (const name of Object.keys(text)) child[name].on('data', (part) => (text[name] += part));
  const ended = once(child, 'close').then(([code]) => ({ code, ...text }));
  return { text, ended, kill: (signal = 'SIGKILL') => (child.kill(signal), ended) };
}
