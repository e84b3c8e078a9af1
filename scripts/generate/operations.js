// Reads the declarations of the elementwise methods, and holds them against the rows of the table.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { importSource, pathOf } from './source.js';

/** The kinds of declaration that others follow from, with their numbers of operands. */
const arities = {
  ArithmeticMethod: 2,
  ComparisonMethod: 2,
  BitwiseMethod: 2,
  KeepingMethod: 1,
  MathsMethod: 1,
  PredicateMethod: 1,
};

function declarationsIn(name) {
  const file = ts.createSourceFile(name, readFileSync(pathOf(name), 'utf8'), ts.ScriptTarget.Latest, true);
  const aliases = new Map(file.statements.filter(ts.isTypeAliasDeclaration).map(({ name, type }) => [name.text, type]));
  return file.statements
    .filter(ts.isInterfaceDeclaration)
    .flatMap(({ members }) => members.filter(ts.isPropertySignature))
    .flatMap((member) => {
      const type = aliases.get(member.type.getText()) ?? member.type;
      const kind = type.typeName?.getText();
      if (!(kind in arities)) return [];
      const parameters = (type.typeArguments ?? []).map((parameter) => parameter.getText());
      const comment = member.jsDoc.at(-1).getText().replace(/^ +\*/gm, ' *');
      return [{ name: member.name.getText(), kind, arity: arities[kind], parameters, comment }];
    });
}

function checkAgainstRow({ name, kind, arity, parameters }, row) {
  const taken = parameters.at(-1) ?? 'DType';
  const facts = {
    'the number of operands': [arity, row.arity],
    'taking complex numbers': [/DType|Numeric|Complex/.test(taken), row.complex !== undefined],
    'taking floats': [/DType|Numeric|Real|Float/.test(taken), row.float !== undefined],
    'giving bool': [kind === 'ComparisonMethod' || kind === 'PredicateMethod', row.givesBool === true],
  };
  if (arity === 1) facts['turning integers into floats'] = [kind === 'MathsMethod', row.converts === 'toFloat'];
  for (const [fact, [declared, listed]] of Object.entries(facts))
    if (declared !== listed) throw new Error(`the declaration and the row of ${name} disagree on ${fact}`);
}

/** Each method that is declared as one of the kinds: its name, the kind and its type arguments, and its comment. */
export async function readOperations() {
  const { operations: rows } = await importSource('src/graph/ops/table.ts');
  const declared = ['types/elementwise.d.ts', 'types/maths.d.ts'].flatMap(declarationsIn);
  for (const operation of declared)
    if (Object.hasOwn(rows, operation.name)) checkAgainstRow(operation, rows[operation.name]);
  return declared;
}
