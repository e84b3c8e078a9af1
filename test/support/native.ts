import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { describe, it } from 'vitest';
import { describeNeeding } from './requirement.js';

/** Asked of the system and not of ndfuse, so that a device which wrongly stays off fails its tests. */
export const canRunX64 =
  process.platform === 'linux' &&
  process.arch === 'x64' &&
  [/\bavx2\b/, /\bfma\b/].every((flag) => flag.test(readFileSync('/proc/cpuinfo', 'utf8')));

/** `describe` for tests of the x64 device. On another processor they show as one skipped test. */
export function describeOnX64(name, body) {
  if (!canRunX64) it.skip(`${name} (needs Linux on x86-64 with AVX2 and FMA)`, () => {});
  else if (process.env.NDFUSE_NATIVE === '0') describeNeeding('NDFUSE_NATIVE unset', false, name, body);
  else describe(name, body);
}

/** Runs Node to its end, and gives the JSON that it printed. A crash is a rejection that names the signal. */
export async function inChild(args, env = {}) {
  const options = { env: { ...process.env, NDFUSE_THREADS: undefined, ...env }, timeout: 110_000 };
  const { stdout } = await promisify(execFile)(process.execPath, args, options).catch(({ signal, code, stderr }) => {
    throw new Error(`the child ended with ${signal ?? code}: ${stderr.slice(-1000)}`);
  });
  return JSON.parse(stdout);
}

/** The arguments that run `body`, in which `nd` is the built package, and print what it returns. */
export const program = (body, preamble = '') => [
  '--input-type=module',
  '-e',
  `${preamble}; const nd = await import('ndfuse'); console.log(JSON.stringify(await (async () => { ${body} })()));`,
];
