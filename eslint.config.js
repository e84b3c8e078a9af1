import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Top to bottom. A folder may import from the rows below its own. */
const layers = [
  ['cli', 'eslint'],
  ['fp', 'blocks'],
  ['io', 'render'],
  ['segmentation'],
  ['filters', 'splines'],
  ['fft', 'interchange', 'linalg', 'random', 'statistics'],
  ['array'],
  ['engine'],
  ['graph'],
  ['core'],
];
const publicRow = layers.findIndex((row) => row.includes('array'));

const forbid = (folders, rest, message) => ({ regex: `^(\\.\\./)+(${folders.join('|')})/${rest}`, message });

const restricting = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

function downOnly(folder) {
  const depth = layers.findIndex((row) => row.includes(folder));
  const above = layers.slice(0, depth + 1).flatMap((folders) => folders.filter((other) => other !== folder));
  return above.length > 0 ? [forbid(above, '', 'Imports point down the layers only.')] : [];
}

const publicOnly = [
  forbid(['engine', 'graph'], '', 'Above src/array, use the public API and src/core only.'),
  forbid(['array'], '(?!index\\.js$)', 'Above src/array, import its index only.'),
];
const noDependency = [{ regex: '^[^.#]', message: 'The core entry point has no dependency.' }];

const layerRules = [
  ...layers.flatMap((row, depth) =>
    row.map((folder) =>
      restricting([`src/${folder}/**`], [...downOnly(folder), ...(depth < publicRow ? publicOnly : noDependency)]),
    ),
  ),
  // Blocks cut expressions into pieces, so they alone see the graph, through this module.
  restricting(['src/blocks/internals.ts'], downOnly('blocks')),
];

export default tseslint.config(
  { ignores: ['**/dist/', 'docs/api/', '.cache/', '**/node_modules/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' },
  },
  {
    files: ['src/**/*.ts', 'playground/src/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['src/**/*.ts', 'playground/src/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: '[accessibility="private"]:not([kind="constructor"])',
          message: 'Write a private member as #name.',
        },
      ],
    },
  },
  { files: ['test-d/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
  layerRules,
  // Reached only through the conditional imports `#platform` and `#runtime`.
  {
    files: ['src/engine/threads/node*.ts', 'src/engine/runtime/node.ts', 'src/engine/devices/x64/system.ts'],
    rules: { 'no-restricted-imports': 'off' },
  },
);
