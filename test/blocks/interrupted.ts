// One small run with many blocks, for the tests that stop it half way.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { gaussian } from '../../src/filters/index.js';
import { readImage } from '../../src/io/index.js';
import { expectSame, noise, workOf } from './support.js';

export const volume = noise([32, 48, 48]);
export const smooth = (x) => gaussian(x, 0.5);
export const cutting = { block: 8, compress: false };
export const blockCount = 4 * 6 * 6;

export const command = (input, output, ...more) => [
  ...['eval', 'gaussian(x, 0.5)', `x=${input}`, '-o', output, '--block', '8', '--no-compress'],
  ...more,
];

export async function expectFinished(output) {
  expectSame((await readImage(output)).data, smooth(volume).eval());
  expect(statSync(join(output, 'ndfuse-unfinished'), { throwIfNoEntry: false })).toBeUndefined();
}

export const expectUnfinished = (output) => expect(readImage(output)).rejects.toThrow('left unfinished');

/** Each block is one chunk. */
export const chunkOf = (store, block) =>
  join(store, '0/c', ...[block / 36, (block / 6) % 6, block % 6].map((index) => String(Math.floor(index))));

/** Gives a check that the blocks which are done by now are the very same files in the finished output. */
export function rememberDone(output) {
  const lines = readFileSync(join(workOf(output), 'pass-0.jsonl'), 'utf8').split('\n');
  const blocks = lines.slice(0, -1).map((line) => JSON.parse(line)[0]);
  const timesIn = (store) => blocks.map((block) => statSync(chunkOf(store, block), { bigint: true }).mtimeNs);
  const before = timesIn(join(workOf(output), 'result'));
  expect(blocks.length).toBeGreaterThan(0);
  expect(blocks.length).toBeLessThan(blockCount);
  return () => expect(timesIn(output)).toEqual(before);
}
