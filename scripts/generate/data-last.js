// The data-last form of each elementwise method, with the method's comment and its example rewritten for `pipe`.
import ts from 'typescript';

/** Turns each `x.name(args)` into `pipe(x, name(args))`. */
function piped(code, { name, arity }) {
  const file = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  function rewrite(node) {
    if (
      ts.isCallExpression(node) &&
      ts.isPropertyAccessExpression(node.expression) &&
      node.expression.name.text === name
    ) {
      const step = arity === 1 ? name : `${name}(${node.arguments.map(rewrite).join(', ')})`;
      return `pipe(${rewrite(node.expression.expression)}, ${step})`;
    }
    let [text, end] = ['', node.getStart()];
    ts.forEachChild(node, (child) => {
      text += code.slice(end, child.getStart()) + rewrite(child);
      end = child.end;
    });
    return text + code.slice(end, node.end);
  }
  return rewrite(file).replace(
    /^import .*\n(?!import )/m,
    `$&import { ${[name, 'pipe'].sort().join(', ')} } from 'ndfuse/fp';\n`,
  );
}

function commentFor(operation) {
  const { name, arity, comment } = operation;
  const example = (_, lines) =>
    `\`\`\`ts\n${piped(lines.replace(/^ \* ?/gm, ''), operation).replace(/^(?=.)/gm, ' * ')} * \`\`\``;
  const order = arity === 2 ? ` * \`${name}(b)(a)\` is \`a.${name}(b)\`.\n *\n` : '';
  const refusal = comment.includes('@throws')
    ? ''
    : ' * @throws ArgumentError for anything but an array or expression.\n';
  return comment
    .replace(/```ts\n([\s\S]*?) \* ```/g, example)
    .replace(/^ \* @/m, `${order}${refusal}$&`)
    .replace(/@category .*/, '@category Elementwise');
}

export function dataLastForms(operations) {
  const forms = operations.map((operation) => {
    const { name, kind, arity, parameters } = operation;
    const type = kind.replace('Method', '') + (parameters.length > 0 ? `<${parameters.join(', ')}>` : '');
    return `${commentFor(operation)}\nexport const ${name} = ${arity === 1 ? 'unary' : 'method'}<${type}>('${name}');\n`;
  });
  return `import type { Complex, DType, Float, Int, Numeric, Real } from '../array/index.js';
import { method, unary } from './data-last.js';
import type { Arithmetic, Bitwise, Comparison } from './operand-types.js';
import type { Keeping, Maths, Predicate } from './unary.js';

${forms.join('\n')}`;
}
