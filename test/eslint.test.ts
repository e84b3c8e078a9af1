import { fileURLToPath } from 'node:url';
import { ESLint } from 'eslint';
import ts from 'typescript';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { recommended } from '../src/eslint/index.js';

const [condition, dropped] = ['ndfuse/no-array-condition', 'ndfuse/no-dropped-expression'];
const lines = [
  ["import type { Expr, NdArray } from '../types/index.js';"],
  ["declare const v: NdArray<'f64', 1>, maybe: Expr<'f64'> | undefined, flag: boolean;"],
  ['if (v.gt(5)) v.set(0, 1);', condition],
  ['while (flag && v.gt(5)) break;', condition],
  ['if (v.gt(5) && flag) v.set(0, 1);', condition],
  ['if (flag || v.gt(5)) v.set(0, 1);', condition],
  ['export const a = v.gt(5) ? 1 : 2;', condition],
  ['export const b = !v.gt(5);', condition],
  ['export const c = v.gt(0) && v.lt(5);', condition],
  ['export const d = <X extends Expr>(x: X) => (x ? 1 : 0);', condition],
  ['v.add(1);', dropped],
  ['maybe?.sqrt();', dropped],
  ['if (v.gt(5).any()) v.assign(v.add(1));'],
  ['if (maybe) void maybe.neg();'],
  ['export const e = maybe || v, f = maybe ?? v, g = flag && v;'],
];

test('the rules catch an array as a condition and a dropped expression, and nothing else', async () => {
  const [path, code] = [fileURLToPath(new URL('linted.ts', import.meta.url)), lines.map(([line]) => line).join('\n')];
  const options = { strict: true, module: ts.ModuleKind.NodeNext, lib: ['lib.es2022.d.ts'], types: [] };
  const host = ts.createCompilerHost(options, true);
  host.readFile = (name) => (name === path ? code : ts.sys.readFile(name));
  const programs = [ts.createProgram([path], options, host)];
  const parsing = { files: ['**/*.ts'], languageOptions: { parser: tseslint.parser, parserOptions: { programs } } };
  const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: [parsing, recommended] });
  const [{ messages }] = await eslint.lintText(code, { filePath: path });
  expect(messages.map(({ line, ruleId }) => [lines[line - 1][0], ruleId])).toEqual(lines.filter(([, rule]) => rule));
}, 60_000);
