// The ndfuse command as a process that reports what it used, and the volume that it is run on.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { indices } from '../../dist/index.js';
import { fromRoot } from './libraries.js';

// On Linux, maxRSS starts from that of the process that forked this one.
const usageReporter = `data:text/javascript,${encodeURIComponent(`
  import { existsSync, readFileSync } from 'node:fs';
  process.on('exit', () => {
    const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    console.error('usage', /VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? maxRSS, userCPUTime + systemCPUTime);
  });`)}`;

/** `ended` gives the process's peak resident memory in MiB, and its processor time in seconds. */
export function start(args, { env, build = fromRoot('') } = {}) {
  const program = join(build, 'dist/cli/main.js');
  const child = spawn(process.execPath, ['--import', usageReporter, program, ...args], { env });
  let log = '';
  const ready = new Promise((resolve) => child.stderr.on('data', (part) => /ready/.test((log += part)) && resolve()));
  const ended = once(child, 'close').then(([code]) => {
    if (code !== 0) throw new Error(log);
    const [, kibibytes, microseconds] = /usage (\d+) (\d+)/.exec(log);
    return { peak: kibibytes / 1024, cpu: microseconds / 1e6 };
  });
  return { child, ended, ready: Promise.race([ready, ended]) };
}

/** Smooth structure under noise. */
export function generated(shape) {
  const [z, y, x] = indices(shape).map((index) => index.cast('u32'));
  const mixed = z.mul(2654435761n).add(y.mul(2246822519n)).add(x.mul(3266489917n));
  const noise = mixed.xor(mixed.shiftRight(15n)).mul(2654435761n).shiftRight(27n).cast('f32');
  const wave = (position) => position.cast('f32').div(9).sin().maximum(0);
  return wave(x.add(z))
    .mul(wave(y.add(z)))
    .mul(2000)
    .add(noise)
    .floor();
}
