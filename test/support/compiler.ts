import { fileURLToPath } from 'node:url';
import ts from 'typescript';

const options = {
  strict: true,
  noEmit: true,
  noErrorTruncation: true,
  skipLibCheck: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2022,
  lib: ['lib.es2023.d.ts'],
  types: [],
};

/**
 * Checks each expression after `prelude`, as a user of the built package. For each it gives the compiler's errors, and
 * `[dtype, shape]` as the compiler knows them.
 */
export function typeCheck(prelude, expressions) {
  const path = fileURLToPath(new URL('./checked.ts', import.meta.url));
  const head = `${prelude}\ndeclare function known<T, S>(x: { dtype: T; shape: S }): [T, S];\n`;
  const source =
    head +
    expressions
      .map(
        (expression, i) =>
          `const r${i} = ${expression.replaceAll('\n', ' ')}; const k${i} = known(r${i} as Extract<typeof r${i}, { shape: unknown }>);`,
      )
      .join('\n');
  const host = ts.createCompilerHost(options);
  const { readFile, fileExists } = host;
  host.readFile = (name) => (name === path ? source : readFile(name));
  host.fileExists = (name) => name === path || fileExists(name);
  const program = ts.createProgram([path], options, host);
  const [file, checker] = [program.getSourceFile(path), program.getTypeChecker()];
  const firstLine = head.split('\n').length - 1;
  const results = expressions.map(() => ({ errors: '', type: '' }));
  for (const { start, messageText } of [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]) {
    const text = ts.flattenDiagnosticMessageText(messageText, '\n');
    const result = results[file.getLineAndCharacterOfPosition(start).line - firstLine];
    if (!result) throw new Error(`the prelude does not compile: ${text}`);
    result.errors += text;
  }
  for (const { name } of file.statements
    .filter(ts.isVariableStatement)
    .map((statement) => statement.declarationList.declarations[0])) {
    if (!/^k\d+$/.test(name.getText())) continue;
    const type = checker.typeToString(checker.getTypeAtLocation(name), undefined, ts.TypeFormatFlags.NoTruncation);
    results[Number(name.getText().slice(1))].type = type
      .replace(/readonly |"/g, '')
      .replace(/TinyVector<(\w+), (\d+), \[[^\]]*\]>/, '$1[$2]')
      .replace(/TinyMatrix<(\w+), (\d+), (\d+)>/, '$1[$2, $3]')
      .slice(1, -1);
  }
  return results;
}
