import { writeFileSync } from 'node:fs';
import { Command, Option } from 'commander';
import { describe, expect, it } from 'vitest';
import { describeCommand } from '../scripts/api/commands.js';
import { describeEntryPoints } from '../scripts/api/declarations.js';
import { scratch } from './io/support.js';

const at = scratch();

describe('the report of declarations', () => {
  const sources = {
    'index.d.ts': `export { blur, Filter } from './blur.js';`,
    'blur.d.ts': `import type { Options } from './options.js';
      /** Smooths. */
      export declare function blur(x: number[], options?: Options): number[];
      export declare function blur(x: string): string;
      export declare function helper(): void;
      export declare class Filter { private cache; protected step(): void; }`,
    'options.d.ts': `export type Mode = 'a' | 'b'; export interface Options { mode?: Mode }`,
  };
  function reportWith(from = '', to = '') {
    for (const [name, text] of Object.entries(sources)) writeFileSync(at(name), text.replace(from, from && to));
    return describeEntryPoints(at(), [['library', 'index.d.ts']])[0][1];
  }

  it.each([
    ['an export', 'blur, Filter', 'Filter'],
    ['a value that becomes a type', 'export { blur', 'export type { blur'],
    ['a parameter', 'options?', 'options'],
    ['a later overload', '): string', '): never'],
    ['a type two steps from an export', `'a' | 'b'`, `'a'`],
    ['a protected member', 'step()', 'step(n: number)'],
  ])('changes with %s', (_, from, to) => expect(reportWith(from, to)).not.toBe(reportWith()));

  it.each([
    ['a comment', 'Smooths', 'Blurs'],
    ['a private member', 'cache', 'store'],
    ['what no entry point exports', 'helper()', 'helper(n: number)'],
  ])('stays with %s', (_, from, to) => expect(reportWith(from, to)).toBe(reportWith()));
});

it("reports the command's arguments, flags and defaults", () => {
  const program = new Command('tool');
  program
    .command('cut')
    .argument('<files...>')
    .requiredOption('-s, --size <n>', 'words that may change')
    .addOption(new Option('--mode <name>').choices(['a', 'b']).default('a'));
  expect(describeCommand(program)).toEqual([
    'tool',
    '',
    'tool cut <files...>',
    '  --mode <name>  (default "a"; one of "a", "b")',
    '  -s, --size <n>  (required)',
    '',
  ]);
});
