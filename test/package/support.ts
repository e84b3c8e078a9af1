import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { canRunX64 } from '../support/native.js';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

// What `npm run` and vitest set would tie a child to this checkout, or change what a bundler makes.
const usersEnvironment = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|NODE_PATH|NDFUSE_NATIVE|npm_config_local_prefix)$/.test(name),
  ),
);

/** Runs a program to its end, with this `node` first on the PATH. */
export function attempt(cwd, [command, ...args], node = process.execPath) {
  const env = { ...usersEnvironment, PATH: dirname(node) + delimiter + process.env.PATH };
  return spawnSync(command, args, { cwd, env, encoding: 'utf8', timeout: 500_000 });
}

/** As `attempt`, but it must succeed. Gives what it printed. */
export function run(cwd, line, node = process.execPath) {
  const { status, error, stdout, stderr } = attempt(cwd, line, node);
  if (status !== 0) throw new Error(`${line.join(' ')} failed: ${error?.message ?? ''}\n${stdout}${stderr}`);
  return stdout;
}

export const tool = (name) => join(root, 'node_modules/.bin', name);

/** One for each library that ndfuse/io loads on demand. Each holds `7 * i % 251` for i below 210. */
const fixtures = ['fortran.npy', 'mixed.npz', 'zstd.tif', 'stack.ome.tif', 'grey.png', 'links.h5', 'blosc.zarr.zip'];
const total = Array.from({ length: 210 }, (_, i) => (i * 7) % 251).reduce((a, b) => a + b);
export const files = Object.fromEntries(
  fixtures.map((name) => [name, [...readFileSync(join(root, 'test/fixtures/io', name))]]),
);

/** Makes a user's project in `folder`, with these packages and flags of `npm install`. */
export function makeProject(folder, ...packages) {
  mkdirSync(folder, { recursive: true });
  cpSync(join(root, 'test/package/user'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  writeFileSync(join(folder, 'files.json'), JSON.stringify(files));
  run(folder, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  return folder;
}

/** What user/device.js must give: native code where the processor allows, unless there is a reason against it. */
export function expectedDevice(reason) {
  const totals = [18 * 2 ** 20, 18 * 2 ** 20];
  if (canRunX64 && !reason) return { target: 'x64', why: null, totals };
  return { target: 'wasm', why: expect.stringContaining(canRunX64 ? reason : ''), totals };
}

/** What user/tour.js must give. */
export function expectedTour({ wasm = true, mayEval = wasm, usedWorkers = true } = {}) {
  const sums = Object.fromEntries(fixtures.map((name) => [name, total]));
  const refusal = expect.stringMatching(/^UnsupportedError: .*WebAssembly/);
  return {
    backend: wasm ? 'wasm' : 'interpreter',
    formula: [
      [0, 0, 3],
      [4, 5, 6],
    ],
    workspace: 182,
    mistake: { name: 'ShapeError', typed: true, message: 'cannot broadcast [2, 3] with [4, 5]' },
    filter: [
      [46, 91, 74],
      [46, 91, 74],
    ],
    spectrum: [10, -2, -2],
    spline: expect.closeTo(2 / 3, 12),
    fp: 9,
    f1: expect.toSatisfy((f1) => f1 > 0.8),
    picture: 'YXS',
    spacing: [1, 0.5, 0.5],
    table: [[1.5, 2]],
    sums: { ...sums, 'links.h5': wasm ? total : refusal, 'blosc.zarr.zip': mayEval ? total : refusal },
    threads: { agrees: true, usedWorkers },
  };
}
