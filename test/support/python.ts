import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { describeNeeding } from './requirement.js';

const cached = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'ndfuse/python/bin/python');

/** NDFUSE_PYTHON, else the environment that .ci/python-env makes, else python3. */
export const python = process.env.NDFUSE_PYTHON || (existsSync(cached) ? cached : 'python3');

const probe = 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))';

/** `describe` for a suite that needs Python with these modules (by import name, such as 'PIL'). */
export function describeWithPython(name: string, modules: readonly string[], body: () => void): void {
  const present = spawnSync(python, ['-c', probe, ...modules]).status === 0;
  describeNeeding(`Python with ${modules.join(', ')}; see .ci/python-env`, present, name, body);
}

/** Runs Python with these arguments and gives what it printed. */
export function runPython(args: readonly string[], stdin = ''): string {
  const run = spawnSync(python, ['-B', ...args], { input: stdin, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (run.status !== 0) throw new Error(`Python failed: ${run.error?.message ?? run.stderr}`);
  return run.stdout;
}

/** Runs `code` with `input` in the variable `input`, and gives the variable `output`. Both travel as JSON. */
export function askPython<Output = unknown>(code: string, input: unknown = null): Output {
  const script = `import json, sys\ninput = json.load(sys.stdin)\n${code}\njson.dump(output, sys.stdout)`;
  return JSON.parse(runPython(['-c', script], JSON.stringify(input))) as Output;
}
