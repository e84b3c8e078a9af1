// The names of a formula's elementwise functions, grouped by the rule that gives their result type.
const union = (operations) => operations.map(({ name }) => `'${name}'`).join(' | ') || 'never';

/** By kind of declaration and its first type argument. */
const groups = {
  'MathsMethod DType': 'MathsName',
  'MathsMethod Real': 'RealMathsName',
  "KeepingMethod 'arithmetic'": 'KeepingName',
  "KeepingMethod 'ordered'": 'RealKeepingName',
  "KeepingMethod 'subtraction'": 'NumericKeepingName',
  "KeepingMethod 'bitwise'": 'BitwiseKeepingName',
  PredicateMethod: 'PredicateName',
  'PredicateMethod Real': 'RealPredicateName',
};

function groupOf({ name, kind, parameters }) {
  const group = groups[[kind, ...parameters.slice(0, 1)].join(' ')];
  if (!group) throw new Error(`types/formula-calls.d.ts has no rule for the type of ${name}`);
  return group;
}

export function formulaNames(operations) {
  const [unary, binary] = [1, 2].map((count) => operations.filter(({ arity }) => arity === count));
  const names = Object.values(groups);
  return `
/** The family of each function of two operands. */
export interface BinaryFunctions {
${binary.map(({ name, parameters }) => `${name}: ${parameters[0]};`).join('\n')}
}

${names.map((group) => `export type ${group} = ${union(unary.filter((each) => groupOf(each) === group))};`).join('\n')}

export type UnaryFunctionName = ${names.join(' | ')};
`;
}
