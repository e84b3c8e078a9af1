// Checks the packed declarations as users get them: under each supported compiler, and within a budget of type
// instantiations. It also holds them to the programs of the last release, and to a table of mistakes with their
// messages. The other compilers are installed into a temporary folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import tsd from 'tsd';
import { asPlainTypeScript, judgeMistakes, mistakesFile } from './type-cases.js';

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
  for (const name of ['fp-ts', 'io-ts', 'tsd']) symlinkSync(join(root, 'node_modules', name), join(modules, name));
  writeFileSync(join(folder, 'user/package.json'), JSON.stringify({ type: 'module', tsd: manifest.tsd }));
}

function compile(compiler, files, skipLibCheck) {
  const compilerOptions = { strict: true, noEmit: true, skipLibCheck, module: 'nodenext', target: 'es2022', types: [] };
  writeFileSync(join(folder, 'user/tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const options = { cwd: join(folder, 'user'), encoding: 'utf8' };
  return spawnSync(process.execPath, [compiler, '--extendedDiagnostics', '--pretty', 'false'], options);
}

function check(compiler, files, skipLibCheck) {
  const { status, stdout, stderr } = compile(compiler, files, skipLibCheck);
  if (status !== 0) throw new Error(`${compiler} rejects the declarations:\n${stdout}${stderr}`);
  return Number(/Instantiations:\s+(\d+)/.exec(stdout)[1]);
}

const filesIn = (path) =>
  readdirSync(join(folder, 'user', path), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(path, name));

/** The tests of the types and the examples, as they were released. */
function unpackRelease() {
  execFileSync('tar', ['-xzf', join(root, 'test/fixtures/programs-0.1.0.tar.gz'), '-C', join(folder, 'user')]);
  for (const path of filesIn('released/test-d').map((name) => join(folder, 'user', name)))
    writeFileSync(path, readFileSync(path, 'utf8').replaceAll("'../dist/", "'../../node_modules/ndfuse/dist/"));
}

/** Calls that the release refused and that are valid now, by line. */
const validNow = new Set([
  // `segment` at rank 2, and without a diameter.
  ...['segmentation.test-d.ts:34', 'segmentation.test-d.ts:35'],
  // `cholesky` of a complex matrix, and `symmetricEigen` of a batch.
  ...['extras.test-d.ts:121', 'extras.test-d.ts:124'],
]);

async function checkReleasedTypeTests() {
  const testFiles = filesIn('released/test-d');
  const cwd = join(folder, 'user');
  const found = await tsd.default({ cwd, typingsFile: 'node_modules/ndfuse/dist/index.d.ts', testFiles });
  const problems = found.filter(({ fileName, line }) => !validNow.has(`${basename(fileName)}:${line}`));
  if (problems.length > 0) throw new Error(`the released tests of the types fail:\n${tsd.formatter(problems)}`);
  console.log(`the ${testFiles.length} released files of type tests pass`);
}

/** Programs that every compiler must take. In the tsd files, the rejected calls must be rejected. */
function writeUsage() {
  const entries = Object.keys(manifest.exports).filter((path) => !path.endsWith('.json'));
  writeFileSync(
    join(folder, 'user/entries.ts'),
    entries.map((path, i) => `export type * as e${i} from 'ndfuse${path.slice(1)}';`).join('\n'),
  );
  const tests = ['core', 'shapes', 'masks', 'array-api', 'released', 'linalg'].map((name) => {
    const source = readFileSync(join(root, `test-d/${name}.test-d.ts`), 'utf8');
    writeFileSync(join(folder, `user/${name}.ts`), asPlainTypeScript(source));
    return `${name}.ts`;
  });
  cpSync(join(root, 'examples/library/src'), join(folder, 'user/library'), { recursive: true });
  return ['entries.ts', ...tests, ...filesIn('library'), ...filesIn('released/examples')];
}

function checkMistakes(compiler) {
  cpSync(mistakesFile, join(folder, 'user/mistakes.ts'));
  const { total, missed, unclear } = judgeMistakes(compile(compiler, ['mistakes.ts'], true).stdout);
  console.log(`  ${total - unclear.length} of ${total} mistakes have our words on the first line of their error`);
  for (const line of [...missed, ...unclear]) console.log(`    ${line}`);
  if (missed.length > 0 || unclear.length > total / 10) process.exitCode = 1;
}

const start = (n, p) =>
  `import { dim, formula, zeros } from 'ndfuse';\nconst a = zeros([${n}, ${p}], 'f32'), b = zeros([${p}], 'f32'), x0 = a.neg();\n`;
const steps = ['add(a)', 'mul(2)', 'sub(b)', 'sqrt()', 'div(a)', 'abs()', 'maximum(0)', 'exp()'];
const terms = ['a * b', 'sqrt(a)', '2.5 * b', 'exp(-a)', '(a - b) / 3'];
const chain = Array.from({ length: 1000 }, (_, i) => `const x${i + 1} = x${i}.${steps[i % steps.length]};`).join('\n');
const budgets = [
  ['1,000 chained operations', 50_000, start('2', '3') + chain],
  ['the same on named extents', 50_000, start("dim('n', 2)", "dim('p', 3)") + chain],
  [
    'a 40-term formula',
    50_000,
    `${start('2', '3')}const f = formula('${Array.from({ length: 40 }, (_, i) => terms[i % terms.length]).join(' + ')}', { a, b });\nconst shape: readonly [2, 3] = f.shape;`,
  ],
];

try {
  installPacked();
  const own = join(root, 'node_modules/typescript/bin/tsc');
  for (const [name, budget, program] of budgets) {
    writeFileSync(join(folder, 'user/budget.ts'), program);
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
    unpackRelease();
    await checkReleasedTypeTests();
    const files = writeUsage();
    for (const compiler of [
      own,
      ...otherVersions.map((version) => join(folder, `node_modules/ts${version}/bin/tsc`)),
    ]) {
      check(compiler, files, false);
      console.log(
        `the packed declarations check under TypeScript ${execFileSync(process.execPath, [compiler, '-v'], { encoding: 'utf8' }).trim()}`,
      );
      checkMistakes(compiler);
    }
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
