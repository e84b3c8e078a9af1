// Checks the packed declarations as users get them: under each supported compiler, and within a budget of type
// instantiations. The other compilers are installed into a temporary folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const otherVersions = process.argv.includes('--budgets') ? [] : ['5.4', '7'];
const folder = mkdtempSync(join(tmpdir(), 'ndfuse-types-'));
const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--ignore-scripts', '--loglevel=error'], { cwd, encoding: 'utf8' }).trim();

function installPacked() {
  const tarball = npm(root, 'pack', '--pack-destination', folder).split('\n').pop();
  const modules = join(folder, 'user/node_modules');
  mkdirSync(join(modules, 'ndfuse'), { recursive: true });
  execFileSync('tar', ['-xzf', join(folder, tarball), '--strip-components=1', '-C', join(modules, 'ndfuse')]);
  for (const name of ['fp-ts', 'io-ts']) symlinkSync(join(root, 'node_modules', name), join(modules, name));
  writeFileSync(join(folder, 'user/package.json'), '{ "type": "module" }');
}

function check(compiler, files, skipLibCheck) {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck, module: 'nodenext', target: 'es2022', types: [] };
  writeFileSync(join(folder, 'user/tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const { status, stdout, stderr } = spawnSync(process.execPath, [compiler, '--extendedDiagnostics'], {
    cwd: join(folder, 'user'),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${compiler} rejects the declarations:\n${stdout}${stderr}`);
  return Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]);
}

/** The tsd files as plain TypeScript: the same calls must compile, and the rejected ones must not. */
function writeUsage() {
  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  writeFileSync(
    join(folder, 'user/entries.ts'),
    entries.map((path, i) => `export type * as e${i} from 'ndfuse${path.slice(1)}';`).join('\n'),
  );
  const stubs = `declare function expectType<T>(x: T): void; declare function expectAssignable<T>(x: T): void;
    declare function expectNotAssignable<T>(x: unknown): void; declare function expectError(x: unknown): void;`;
  const source = readFileSync(join(root, 'test-d/core.test-d.ts'), 'utf8');
  const flattened = source.replace(
    /^expectError\([^;]*\);$/gm,
    (call) => `// @ts-expect-error\n${call.replace(/\s+/g, ' ')}`,
  );
  writeFileSync(join(folder, 'user/usage.ts'), flattened.replace(/import .* from 'tsd';/, stubs));
  return ['entries.ts', 'usage.ts'];
}

const start =
  "import { formula, zeros } from 'ndfuse';\nconst a = zeros([2, 3], 'f32'), b = zeros([3], 'f32'), x0 = a.neg();\n";
const steps = ['add(a)', 'mul(2)', 'sub(b)', 'sqrt()', 'div(a)', 'abs()', 'maximum(0)', 'exp()'];
const terms = ['a * b', 'sqrt(a)', '2.5 * b', 'exp(-a)', '(a - b) / 3'];
const budgets = [
  [
    '1,000 chained operations',
    50_000,
    Array.from({ length: 1000 }, (_, i) => `const x${i + 1} = x${i}.${steps[i % steps.length]};`).join('\n'),
  ],
  [
    'a 40-term formula',
    40_000,
    `const f = formula('${Array.from({ length: 40 }, (_, i) => terms[i % terms.length]).join(' + ')}', { a, b });\nconst shape: readonly [2, 3] = f.shape;`,
  ],
];

try {
  installPacked();
  const own = join(root, 'node_modules/typescript/bin/tsc');
  for (const [name, budget, program] of budgets) {
    writeFileSync(join(folder, 'user/budget.ts'), start + program);
    const count = check(own, ['budget.ts'], true);
    console.log(`${name}: ${count} type instantiations, of at most ${budget}`);
    if (count >= budget) process.exitCode = 1;
  }
  if (otherVersions.length > 0) {
    npm(
      folder,
      'install',
      '--prefix',
      folder,
      ...otherVersions.map((version) => `ts${version}@npm:typescript@${version}`),
    );
    const files = writeUsage();
    for (const compiler of [
      own,
      ...otherVersions.map((version) => join(folder, `node_modules/ts${version}/bin/tsc`)),
    ]) {
      check(compiler, files, false);
      console.log(
        `the packed declarations check under TypeScript ${execFileSync(process.execPath, [compiler, '-v'], { encoding: 'utf8' }).trim()}`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
