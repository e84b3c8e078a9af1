// Installs and builds whatever is missing or stale, so that every npm script works in a fresh clone.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const at = (path) => join(root, path);
const modified = (path) => (existsSync(at(path)) ? statSync(at(path)).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(
    modified(folder),
    ...readdirSync(at(folder), { recursive: true }).map((name) => modified(join(folder, name))),
  );

function run(what, command, args, options) {
  console.error(`ndfuse: ${what}`);
  // Standard output belongs to the command that the user asked for.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const compiler = 'node_modules/typescript/bin/tsc';
// npm writes its own record of the installed tree a moment before or after the lock file.
const lockIsNewer = modified('package-lock.json') > modified('node_modules/.package-lock.json') + 5000;
if (!existsSync(at(compiler)) || lockIsNewer) {
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  run('installing dependencies', 'npm', ['ci', ...flags], { shell: process.platform === 'win32' });
}

const stamp = 'dist/.built';
const sources = Math.max(newestIn('src'), newestIn('types'), modified('tsconfig.json'));
if (process.argv.includes('--force') || modified(stamp) < sources) {
  rmSync(at('dist'), { recursive: true, force: true });
  run('building', process.execPath, [compiler]);
  run('bundling', process.execPath, ['scripts/bundle.js']);
  chmodSync(at('dist/cli/main.js'), 0o755);
  writeFileSync(at(stamp), '');
}
