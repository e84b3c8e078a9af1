import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, inject } from 'vitest';
import { itChoosesItsDevice, itWorksInNode } from './in-node.js';
import { makeProject, root, run } from './support.js';

const { scratch } = inject('packed');

// npm clones it, builds it and packs it, so this is also `npm pack` in a clean clone.
describe('installed from a git URL', () => {
  const folder = join(scratch, 'from-git');
  // A repository of the files as they are now, committed or not.
  const repository = join(scratch, 'ndfuse.git');
  const url = `git+${pathToFileURL(repository)}`;
  beforeAll(() => {
    const git = ['git', `--git-dir=${repository}`, `--work-tree=${root}`, '-c', 'user.name=test', '-c', 'user.email='];
    run(root, ['git', 'init', '--quiet', '--bare', repository]);
    run(root, [...git, 'add', '--all']);
    run(root, [...git, 'commit', '--quiet', '--no-gpg-sign', '--no-verify', '--message', 'Snapshot']);
    makeProject(folder, url);
  });
  itWorksInNode(() => folder);

  describe('without optional dependencies', () => {
    const bare = join(scratch, 'from-git-bare');
    beforeAll(() => void makeProject(bare, url, '--omit=optional'));
    itChoosesItsDevice(() => bare, 'koffi did not load');
  });
});
