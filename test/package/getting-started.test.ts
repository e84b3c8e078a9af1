import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, it } from 'vitest';
import { blocksOf } from '../../scripts/docs/examples/extract.js';
import { attempt, root, run, tool } from './support.js';

const blocks = blocksOf('docs/getting-started.md');
const programs = blocks.filter(({ language }) => language === 'ts');

describe('Getting started', () => {
  it('has programs that compile with its tsconfig.json, run to their end in an empty folder, and show their results', () => {
    const folder = mkdtempSync(join(inject('packed').project, 'started-'));
    writeFileSync(join(folder, 'tsconfig.json'), blocks.find(({ language }) => language === 'json').code);
    for (const { line, code } of programs) writeFileSync(join(folder, `line-${line}.ts`), code);
    run(folder, [tool('tsc'), '--typeRoots', join(root, 'node_modules/@types')]);

    expect(programs.length).toBeGreaterThan(0);
    for (const { line, code } of programs) {
      const name = `line-${line}.js`;
      const { status, stdout, stderr } = attempt(mkdtempSync(join(folder, 'run-')), ['node', join(folder, name)]);
      expect({ status, stderr }, name).toEqual({ status: 0, stderr: '' });
      expect(stdout.trim(), name).not.toBe('');
      // `npm run examples` checks the values that the comments state.
      expect(code.match(/^(?! *console\.log\().*\/\/ =>/gm), name).toBeNull();
    }
  });
});
