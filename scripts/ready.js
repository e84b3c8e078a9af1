// Installs and builds whatever is missing or stale, so that every npm script works in a fresh clone. npm also runs it,
// as `prepare`, before it packs the package or installs it from git.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const at = (path) => join(root, path);
const read = (path) => (existsSync(at(path)) ? readFileSync(at(path), 'utf8') : undefined);

function run(what, command, args, options) {
  console.error(`ndfuse: ${what}`);
  // Standard output belongs to the command that the user asked for.
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (error) console.error(`ndfuse: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const versionAt = (folder) => JSON.parse(read(join(folder, 'package.json')) ?? '{}').version;
  const { packages } = JSON.parse(read('package-lock.json'));
  return Object.entries(packages).every(
    ([folder, { version, optional }]) => folder === '' || optional || versionAt(folder) === version,
  );
}

/** By content, since copying a checkout or switching branches makes the times of files meaningless. */
function fingerprint() {
  const inside = (folder) => readdirSync(at(folder), { recursive: true }).map((name) => join(folder, name));
  const hash = createHash('sha256');
  for (const path of [...inside('src'), ...inside('types'), 'tsconfig.json', 'scripts/bundle.js'].sort()) {
    if (statSync(at(path), { throwIfNoEntry: false })?.isFile()) hash.update(`${path}\0${read(path)}\0`);
  }
  return hash.digest('hex');
}

if (!isInstalled()) {
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  // npm hands the flags of the outer command on, as in `npm install --global` or `npm pack --dry-run`.
  const undone = ['--no-global', '--location=project', '--no-dry-run', '--prefix=.'];
  run('installing dependencies', 'npm', ['ci', ...flags, ...undone], { shell: process.platform === 'win32' });
}

const stamp = 'dist/.built';
const sources = fingerprint();
if (process.argv.includes('--force') || read(stamp) !== sources) {
  rmSync(at('dist'), { recursive: true, force: true });
  // Checking the types takes longer than all the rest, and is the job of `npm run typecheck`.
  run('building', process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck']);
  run('bundling', process.execPath, ['scripts/bundle.js']);
  chmodSync(at('dist/cli/main.js'), 0o755);
  writeFileSync(at(stamp), sources);
}
