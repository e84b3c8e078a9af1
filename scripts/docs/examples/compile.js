// Type-checks all examples in one strict program, against the declarations of the built package.
import { join } from 'node:path';
import ts from 'typescript';
import { failureAt, root } from './extract.js';
import { withTypeChecks } from './instrument.js';

const options = {
  strict: true,
  noEmit: true,
  noErrorTruncation: true,
  verbatimModuleSyntax: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.NodeNext,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ['lib.es2023.d.ts', 'lib.dom.d.ts'],
  types: ['node'],
  typeRoots: [join(root, 'node_modules/@types')],
};

/** The lines that must not compile, each with the words that its error must have: those after a colon. */
const expectedErrors = (code) =>
  code.split('\n').flatMap((line, index) => {
    const directive = /^\s*\/\/ @ts-expect-error(?:: (.*))?/.exec(line);
    return directive ? [{ offset: index + 2, words: directive[1] ?? '' }] : [];
  });

function failuresOf(block, source, program) {
  const errors = [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
    ({ start, messageText }) => ({
      offset: source.getLineAndCharacterOfPosition(start).line + 1,
      message: ts.flattenDiagnosticMessageText(messageText, '\n'),
    }),
  );
  const expected = expectedErrors(block.code);
  const surprises = errors.filter((error) => !expected.some(({ offset }) => offset === error.offset));
  const unmet = expected.flatMap(({ offset, words }) => {
    const found = errors.filter((error) => error.offset === offset);
    if (found.some(({ message }) => message.includes(words))) return [];
    const message = found.length > 0 ? `the error does not say "${words}": ${found[0].message}` : 'compiles after all';
    return [{ offset, message }];
  });
  return [...surprises, ...unmet].map(({ offset, message }) => failureAt(block, offset, message.slice(0, 1500)));
}

export function compileAll(blocks) {
  // The files exist only here. Their names lie inside the package, which lets them import it by name.
  const names = blocks.map((_, index) => join(root, `example-${index}.ts`).replaceAll('\\', '/'));
  // The compiler would swallow the very messages that are to be compared.
  const texts = new Map(names.map((name, i) => [name, withTypeChecks(blocks[i].code).replaceAll('// @ts-', '// ts-')]));
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => texts.get(name) ?? readFile(name);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const program = ts.createProgram(names, options, host);
  return blocks.flatMap((block, index) => failuresOf(block, program.getSourceFile(names[index]), program));
}
