// Turns an example into JavaScript that asserts its `// => literal` and `// throws ErrorClass` comments.
import ts from 'typescript';
import { failureAt } from './extract.js';
import { leadingLiteral } from './literal.js';

const claimComment = /\/\/ (?:=>|throws [A-Z]\w*Error\b)/g;

/** The expression that a claim after this statement is about. */
function subjectOf(statement, source) {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations.at(-1).name;
  const { expression } = statement;
  const isLog = ts.isCallExpression(expression) && expression.expression.getText(source) === 'console.log';
  return isLog && expression.arguments.length === 1 ? expression.arguments[0] : expression;
}

function statementsOf(source) {
  const statements = [];
  const visit = (node) => {
    if (ts.isExpressionStatement(node) || ts.isVariableStatement(node)) statements.push(node);
    ts.forEachChild(node, visit);
  };
  visit(source);
  return statements;
}

/** The statement that the comment at `position` follows. */
const statementBefore = (statements, code, position) =>
  statements.find(({ end }) => end <= position && code.slice(end, position).trim() === '');

/** Applies `[position, text]` insertions. */
const withEdits = (code, edits) =>
  edits.sort(([a], [b]) => b - a).reduce((text, [at, insert]) => text.slice(0, at) + insert + text.slice(at), code);

const typeComment = /(?<=; )\/\/ ((?:NdArray|Expr|TinyVector|TinyMatrix)<.*>)$/gm;

/** Has the compiler check the comments that state a type, such as `// NdArray<'f32', 2>`. */
export function withTypeChecks(code) {
  if (code.search(typeComment) < 0) return code;
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest);
  const statements = statementsOf(source);
  const edits = [...code.matchAll(typeComment)].flatMap(({ 1: type, index }) => {
    const statement = statementBefore(statements, code, index);
    if (!statement) return [];
    const subject = subjectOf(statement, source)
      .getText(source)
      .replace(/\s*(\/\/.*)?\n\s*/g, ' ');
    return [[statement.end, ` (${subject}) satisfies ${type.replace(/\b[A-Z]\w+</g, "import('ndfuse').$&")};`]];
  });
  return withEdits(code, edits);
}

/** The text of the comment at `position` and of the comment lines right below it. */
const commentFrom = (code, position) =>
  /^\/\/.*(?:\n\s*\/\/.*)*/.exec(code.slice(position))[0].replace(/^\s*\/\/ ?/gm, '');

/** `claims` are numbered as the calls to `globalThis.claims` in `script` are. Edits keep every line where it is. */
export function instrument(block) {
  const { code } = block;
  const source = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest);
  const statements = statementsOf(source);
  const claims = [];
  const failures = [];
  const edits = [];
  for (const { index: position } of code.matchAll(claimComment)) {
    const offset = source.getLineAndCharacterOfPosition(position).line + 1;
    const statement = statementBefore(statements, code, position);
    if (!statement) {
      failures.push(failureAt(block, offset, 'this claim cannot be checked: put it after a whole statement'));
      continue;
    }
    const comment = commentFrom(code, position);
    const id = claims.length;
    if (comment.startsWith('throws')) {
      claims.push({ offset, text: /\w*Error/.exec(comment)[0] });
      const verdict = `globalThis.claims.returned(${id}); } catch (error) { globalThis.claims.threw(${id}, error); }`;
      edits.push([statement.getStart(source), 'try { '], [statement.end, verdict]);
      continue;
    }
    const literal = leadingLiteral(comment.slice('=>'.length).trim());
    if (!literal) {
      failures.push(failureAt(block, offset, 'what follows // => is not a literal: write one, or a plain comment'));
      continue;
    }
    claims.push({ offset, ...literal });
    const subject = subjectOf(statement, source);
    if (ts.isVariableStatement(statement))
      edits.push([statement.end, `globalThis.claims.gives(${id}, ${subject.getText(source)});`]);
    else edits.push([subject.getStart(source), `globalThis.claims.gives(${id}, `], [subject.end, ')']);
  }
  const edited = withEdits(code, edits);
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext, inlineSourceMap: true };
  const script = ts.transpileModule(edited, { fileName: 'example.ts', compilerOptions }).outputText;
  return { script, claims, failures };
}
