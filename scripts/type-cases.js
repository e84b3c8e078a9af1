// Cases for scripts/check-types.js, in a form that any compiler can run.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const stubs = `declare function expectType<T>(x: T): void; declare function expectAssignable<T>(x: T): void;
  declare function expectNotAssignable<T>(x: unknown): void; declare function expectError(x: unknown): void;`;

/** A tsd file in which each `expectError` is one line, under `@ts-expect-error`. */
export function asPlainTypeScript(source) {
  let [text, end] = ['', 0];
  (function visit(node) {
    if (!ts.isExpressionStatement(node) || !node.getText().startsWith('expectError('))
      return ts.forEachChild(node, visit);
    text += `${source.slice(end, node.getStart())}// @ts-expect-error\n${node.getText().replace(/\s+/g, ' ')}`;
    end = node.end;
  })(ts.createSourceFile('test.ts', source, ts.ScriptTarget.Latest, true));
  return (text + source.slice(end)).replace(/import .* from 'tsd';/, stubs);
}

export const mistakesFile = fileURLToPath(new URL('../test/fixtures/mistakes.ts.txt', import.meta.url));

/**
 * Holds the compiler's output against the table, in which each mistake is followed by `//` and its words. `missed` are
 * mistakes without an error and errors without a mistake; `unclear` are errors whose first line lacks the words.
 */
export function judgeMistakes(output) {
  const errors = new Map();
  for (const [, line, message] of output.matchAll(/^mistakes\.ts\((\d+),\d+\): (.*)/gm))
    if (!errors.has(Number(line))) errors.set(Number(line), message);
  const result = { total: 0, missed: [], unclear: [] };
  for (const [index, line] of readFileSync(mistakesFile, 'utf8').split('\n').entries()) {
    const [words, error] = [/; \/\/ (.*)/.exec(line)?.[1], errors.get(index + 1)];
    if (words) result.total++;
    if (!words !== !error) result.missed.push(`${line}: ${error ?? 'no error'}`);
    else if (words && !error.includes(words)) result.unclear.push(`${line}: ${error}`);
  }
  return result;
}
