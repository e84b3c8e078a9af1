// Writes the files that follow from others. With `--check` it writes nothing, and fails if one of them is stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { dataLastForms } from './data-last.js';
import { formulaNames } from './formula-names.js';
import { readOperations } from './operations.js';
import { pathOf } from './source.js';
import { typeTables } from './type-tables.js';

const operations = await readOperations();
const files = {
  'types/tables.d.ts': typeTables,
  'types/formula-names.d.ts': formulaNames(operations),
  'src/fp/elementwise.ts': dataLastForms(operations),
};

for (const [name, body] of Object.entries(files)) {
  const path = pathOf(name);
  const text = await format(`// Written by \`npm run generate\`. Do not edit.\n${body}`, {
    ...(await resolveConfig(path)),
    parser: 'typescript',
  });
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${name} is stale: run \`npm run generate\` and commit the result.`);
    process.exitCode = 1;
  } else writeFileSync(path, text);
}
