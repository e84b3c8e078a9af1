/*
 * Makes a program tell activity.ts of its asynchronous work.
 *
 *   async () => { body }    becomes    async () => { begin(); try { body } finally { end(); } }
 *   promise.then(f)         becomes    track(promise.then(f))
 */
import { ts as bundled } from 'monaco-editor/languages/features/typescript/ts.worker';
import type { Block, ConciseBody, Expression, Node, SourceFile, TransformerFactory } from 'typescript';
import { activityGlobal } from '../protocol.js';

const ts = bundled.typescript;
const { factory } = ts;

const call = (name: string, ...values: Expression[]): Expression =>
  factory.createCallExpression(
    factory.createPropertyAccessExpression(factory.createIdentifier(activityGlobal), name),
    undefined,
    values,
  );

function counted(body: ConciseBody): Block {
  const block = ts.isBlock(body) ? body : factory.createBlock([factory.createReturnStatement(body)]);
  const [begin, end] = ['begin', 'end'].map((name) => factory.createExpressionStatement(call(name)));
  return factory.createBlock([begin, factory.createTryStatement(block, undefined, factory.createBlock([end]))]);
}

/** A generator is left out: it works only while its caller waits, and need never be run to its end. */
function asyncBodyOf(node: Node): ConciseBody | undefined {
  if (!ts.isFunctionLike(node) || !('body' in node) || node.asteriskToken) return undefined;
  return ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Async ? node.body : undefined;
}

/** A call inside `a?.b` is left out, since wrapping it would cut the chain. */
const continuesPromise = (node: Node): node is Expression =>
  ts.isCallExpression(node) &&
  !ts.isOptionalChain(node) &&
  ts.isPropertyAccessExpression(node.expression) &&
  ['then', 'catch', 'finally'].includes(node.expression.name.text);

export const countActivity: TransformerFactory<SourceFile> = (context) => {
  function visit(node: Node): Node {
    const body = asyncBodyOf(node);
    // A visited body is a body of the same kind.
    const visitChild = (child: Node): Node => (child === body ? counted(visit(child) as ConciseBody) : visit(child));
    if (continuesPromise(node)) return call('track', ts.visitEachChild(node, visit, context));
    return ts.visitEachChild(node, visitChild, context);
  }
  return (file) => ts.visitEachChild(file, visit, context);
};
