import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { makeProject, root, run } from './support.js';

/** Packs the checkout and installs it outside, once for all the tests here. */
export default function setup({ provide }) {
  const scratch = mkdtempSync(join(tmpdir(), 'ndfuse-package-'));
  const [{ filename }] = JSON.parse(run(root, ['npm', 'pack', '--json', '--pack-destination', scratch]));
  const tarball = join(scratch, filename);
  provide('packed', { scratch, tarball, project: makeProject(join(scratch, 'from-tarball'), tarball) });
  return () => rmSync(scratch, { recursive: true, force: true });
}
