/**
 * An ESLint plugin for the mistakes that pass both the compiler and the run-time checks. It needs the type information of
 * typescript-eslint, and imports nothing.
 *
 * @module ndfuse/eslint
 */

// The little that the rules use of ESLint and of the compiler, so that neither is a dependency.
interface Node {
  readonly type: string;
  readonly operator?: string;
  readonly expression?: Node;
  readonly argument?: Node;
  readonly test?: Node | null;
  readonly left?: Node;
  readonly right?: Node;
}
interface Type {
  readonly types?: readonly Type[];
  isUnion(): boolean;
  getProperty(name: string): unknown;
  getConstraint(): Type | undefined;
}
interface Context {
  readonly sourceCode: {
    readonly parserServices?: { readonly program?: unknown; getTypeAtLocation(node: Node): Type };
  };
  report(problem: { node: Node; messageId: string }): void;
}
type Listeners = Record<string, (node: Node) => void>;

const isArray = (type: Type): boolean => Boolean(type.getProperty('evalAsync') && type.getProperty('extents'));
const isLazy = (type: Type): boolean => isArray(type) && !type.getProperty('isWritable');

/** The members of the type of `node`. */
function typesOf({ sourceCode: { parserServices } }: Context, node: Node): readonly Type[] {
  if (!parserServices?.program)
    throw new Error("the rules of ndfuse need types: set typescript-eslint's parserOptions.projectService");
  const own = parserServices.getTypeAtLocation(node);
  const type = own.getConstraint() ?? own;
  return type.isUnion() ? (type.types ?? []) : [type];
}

const rule = (message: string, create: (context: Context) => Listeners): object => ({
  meta: { type: 'problem', schema: [], messages: { mistake: message } },
  create,
});

const noArrayCondition = rule('An array is always true as a condition: use any(), all() or where(…).', (context) => {
  const check = (node: Node | null | undefined): void => {
    // The left operand is checked on its own.
    if (node?.type === 'LogicalExpression' && node.operator !== '??') check(node.right);
    else if (node && typesOf(context, node).every(isArray)) context.report({ node, messageId: 'mistake' });
  };
  return {
    'IfStatement, WhileStatement, DoWhileStatement, ForStatement, ConditionalExpression': ({ test }) => check(test),
    'UnaryExpression[operator="!"]': ({ argument }) => check(argument),
    'LogicalExpression[operator!="??"]': ({ left }) => check(left),
  };
});

const noDroppedExpression = rule(
  'This expression is dropped, and changes nothing: keep its result, or write it back with assign(…).',
  (context) => ({
    ExpressionStatement({ expression }) {
      const isCall = expression?.type === 'CallExpression' || expression?.type === 'ChainExpression';
      if (isCall && typesOf(context, expression).some(isLazy))
        context.report({ node: expression, messageId: 'mistake' });
    },
  }),
);

/**
 * A flat configuration that turns on `ndfuse/no-array-condition`, for `if (v.gt(5))`, and `ndfuse/no-dropped-expression`,
 * for a statement such as `v.add(1);`.
 *
 * @category Linting
 */
export const recommended: { readonly plugins: Record<string, object>; readonly rules: Record<string, 'error'> } = {
  plugins: {
    ndfuse: {
      meta: { name: 'ndfuse' },
      rules: { 'no-array-condition': noArrayCondition, 'no-dropped-expression': noDroppedExpression },
    },
  },
  rules: { 'ndfuse/no-array-condition': 'error', 'ndfuse/no-dropped-expression': 'error' },
};
