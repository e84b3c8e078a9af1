// Reads the literal after `// =>` into a pattern: plain JSON, which match.js compares with a value.
import ts from 'typescript';

const { SyntaxKind } = ts;
const keywords = new Set(['true', 'false', 'null', 'undefined', 'NaN', 'Infinity', '-Infinity']);

function patternOf(node, source) {
  const text = node.getText(source);
  const unsigned = ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.MinusToken ? node.operand : node;
  if (keywords.has(text)) return { keyword: text };
  if (ts.isNumericLiteral(unsigned)) return { number: text.replaceAll('_', '') };
  if (ts.isBigIntLiteral(unsigned)) return { bigint: text.replaceAll('_', '').slice(0, -1) };
  if (ts.isStringLiteralLike(node)) return { string: node.text };
  if (ts.isArrayLiteralExpression(node)) {
    const items = node.elements.map((element) => patternOf(element, source));
    return items.every(Boolean) ? { items } : undefined;
  }
  if (ts.isObjectLiteralExpression(node) && node.properties.every(ts.isPropertyAssignment)) {
    const entries = node.properties.map(({ name, initializer }) => [name.text, patternOf(initializer, source)]);
    return entries.every(([, pattern]) => pattern) ? { entries } : undefined;
  }
  return undefined;
}

function wholeLiteral(text) {
  const source = ts.createSourceFile('literal.js', `(${text})`, ts.ScriptTarget.Latest);
  const [statement, ...rest] = source.statements;
  if (source.parseDiagnostics.length > 0 || rest.length > 0) return undefined;
  return ts.isParenthesizedExpression(statement.expression)
    ? patternOf(statement.expression.expression, source)
    : undefined;
}

/** The literal that `text` starts with. A remark may follow it after a comma, a colon or a semicolon, or in brackets. */
export function leadingLiteral(text) {
  const ends = [...text.matchAll(/[,:;] | \(|$/gm)].map((found) => found.index);
  for (const end of ends) {
    const pattern = wholeLiteral(text.slice(0, end));
    if (pattern) return { pattern, text: text.slice(0, end) };
  }
  return undefined;
}
