// Compares the public API of the build with the report in api/, and fails if they differ. `--write` renews the report.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { format } from 'prettier';
import { makeProgram } from '../../dist/cli/program.js';
import { describeCommand } from './commands.js';
import { describeEntryPoints } from './declarations.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const { exports, bin, engines, peerDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const entryPoints = Object.entries(exports)
  .filter(([, target]) => target.types)
  .map(([path, { types }]) => [`ndfuse${path.slice(1)}`, types]);

async function writeReport(folder) {
  const write = (name, text) => writeFileSync(join(folder, `${name}.txt`), text);
  for (const [entry, text] of describeEntryPoints(root, entryPoints)) {
    const source = `// The public API of '${entry}'. \`npm run api\` writes this file.\n\n${text}`;
    write(entry.replace('/', '-'), await format(source, { parser: 'typescript', singleQuote: true, printWidth: 120 }));
  }
  write('command', describeCommand(makeProgram()).join('\n'));
  const promised = { exports: Object.keys(exports), bin: Object.keys(bin), engines, peerDependencies };
  write('package', `${JSON.stringify(promised, null, 2)}\n`);
}

const fresh = mkdtempSync(join(tmpdir(), 'ndfuse-api-'));
try {
  await writeReport(fresh);
  if (process.argv.includes('--write')) {
    rmSync(join(root, 'api'), { recursive: true, force: true });
    cpSync(fresh, join(root, 'api'), { recursive: true });
  } else {
    const compare = ['--no-pager', 'diff', '--no-index', '--exit-code', 'api', fresh];
    if (spawnSync('git', compare, { cwd: root, stdio: 'inherit' }).status === 0) {
      console.log('The public API is as api/ records it.');
    } else {
      console.error('The public API differs from api/. If that is meant, run `npm run api` and commit the result.');
      process.exitCode = 1;
    }
  }
} finally {
  rmSync(fresh, { recursive: true, force: true });
}
