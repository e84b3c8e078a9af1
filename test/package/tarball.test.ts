import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, inject, it } from 'vitest';
import { describeNeeding } from '../support/requirement.js';
import { itChoosesItsDevice, itImportsInNode, itWorksInNode } from './in-node.js';
import { attempt, expectedDevice, makeProject, manifest, root, run, tool } from './support.js';

const { scratch, tarball, project } = inject('packed');

describe('the tarball', () => {
  it('passes publint', () => {
    expect(run(root, [tool('publint'), '--strict', tarball])).toContain('All good');
  });

  it('passes are-the-types-wrong', () => {
    expect(run(root, [tool('attw'), '--no-definitely-typed', tarball])).toContain('No problems found');
  });

  it('holds the build, the types and the manual, and nothing else', () => {
    const paths = run(root, ['tar', '-tzf', tarball]).trim().split('\n');
    const wanted = /^package\/(dist\/.*\.(js|d\.ts)|types\/.*|docs\/(?!api\/).*|package\.json|README\.md|LICENSE)$/;
    expect(paths.filter((path) => !wanted.test(path))).toEqual([]);
  });

  it('leaves out the optional libraries', () => {
    const optional = Object.keys(manifest.peerDependenciesMeta);
    expect(optional.filter((name) => existsSync(join(project, 'node_modules', name)))).toEqual([]);
  });

  // Each file costs start-up time, which the benchmark measures.
  it("reads three files at most for `import 'ndfuse'`", () => {
    const line = [tool('esbuild'), 'node_modules/ndfuse/dist/index.js', '--bundle', '--format=esm'];
    const bundle = run(project, [...line, '--supported:dynamic-import=true', '--external:*/parallel.js']);
    const modules = new Set(bundle.match(/^\/\/ node_modules\/.*/gm));
    expect(modules.size).toBeGreaterThan(0);
    expect(modules.size).toBeLessThanOrEqual(3);
  });
});

describe(`installed from the tarball, on Node ${process.version}`, () =>
  itWorksInNode(() => project, { pictures: true }));

for (const variable of ['NDFUSE_OLDEST_NODE', 'NDFUSE_NEWEST_NODE']) {
  const node = process.env[variable];
  const version = node ? attempt(root, [node, '--version']).stdout?.trim() : '';
  describeNeeding(`the path of a node in ${variable}`, Boolean(version), `the same on Node ${version}`, () =>
    itWorksInNode(() => project, { node }),
  );
}

describe.each([
  ['--omit=optional', 'koffi did not load'],
  ['--ignore-scripts', undefined],
])('installed with %s', (flag, reason) => {
  const folder = join(scratch, `with${flag}`);
  beforeAll(() => void makeProject(folder, tarball, flag));
  itImportsInNode(() => folder);
  itChoosesItsDevice(() => folder, reason);
});

const [bun, deno] = [process.env.NDFUSE_BUN, process.env.NDFUSE_DENO];
const deviceOf = (...line) => JSON.parse(run(project, [...line, 'device.js']));

describeNeeding('the path of bun in NDFUSE_BUN', Boolean(bun), 'Bun', () => {
  it('runs native code', () => expect(deviceOf(bun)).toEqual(expectedDevice()));
});

describeNeeding('the path of deno in NDFUSE_DENO', Boolean(deno), 'Deno', () => {
  it('runs native code if it may', () => expect(deviceOf(deno, 'run', '--allow-all')).toEqual(expectedDevice()));

  it('runs WebAssembly without permissions', () =>
    expect(deviceOf(deno, 'run', '--no-prompt')).toEqual(expectedDevice('koffi did not load')));
});

describe('installed with the optional libraries', () => {
  const folder = join(scratch, 'with-queue');
  const optional = Object.entries(manifest.peerDependencies).map(([name, range]) => `${name}@${range}`);
  beforeAll(() => void makeProject(folder, tarball, ...optional));
  itImportsInNode(() => folder);
});
