import { describe, expect, it } from 'vitest';
import { blocksOf } from '../../scripts/docs/examples/extract.js';
import { instrument, withTypeChecks } from '../../scripts/docs/examples/instrument.js';
import { claimChecker } from '../../scripts/docs/examples/match.js';
import { commandsOf } from '../../scripts/docs/examples/shell.js';
import { runInNewContext } from 'node:vm';

const fence = '```';

/** The failures of an example without imports, as `line: message`. */
function failuresOf(code) {
  const { script, claims, failures } = instrument({ file: 'page.md', line: 0, code });
  const checker = claimChecker(claims);
  runInNewContext(script, { claims: checker });
  return [...failures, ...checker.failures()].map(({ line, offset, message }) => `${line ?? offset}: ${message}`);
}

describe('the runner of the examples', () => {
  it('finds blocks in comments and in pages, with their lines', () => {
    const [block] = blocksOf('a.ts', `/**\n * @example\n * ${fence}ts browser\n * one();\n * ${fence}\n */`);
    expect(block).toMatchObject({ line: 3, language: 'ts', tags: ['browser'], code: 'one();\n' });
    expect(() => blocksOf('a.md', `text\n${fence}ts\n1;`)).toThrow('a.md:2: this block is never closed');
  });

  it.each([
    'Math.PI; // => 3.14',
    '1.5374e-12; // => 1.537e-12',
    'Math.fround(0.1) * 10; // => 1, to rounding',
    "const x = { a: [1n, 'b'], c: NaN }; // => { a: [1n, 'b'], c: NaN }",
    'Float32Array.of(1, -2);\n// => [1,\n//     -2]',
    'null.x; // throws TypeError',
  ])('accepts %s', (code) => expect(failuresOf(code)).toEqual([]));

  it.each([
    ['Math.PI; // => 3.15', 'gives 3.141592653589793, not 3.15'],
    ['0.4; // => 0', 'gives 0.4, not 0'],
    ['16777217; // => 16777216', 'gives 16777217, not 16777216'],
    ['1n; // => 1', 'gives 1n, not 1'],
    ['"true"; // => true', 'gives "true", not true'],
    ['[1, 2]; // => [1]', 'gives [1, 2], not [1]'],
    ['({ a: 1, b: 2 }); // => { a: 1 }', 'gives { a: 1, b: 2 }, not { a: 1 }'],
    ['1; // => about 1', 'is not a literal'],
    ['if (false) 1; // => 1', 'is never reached'],
    ['[1, // => 1\n2];', 'cannot be checked'],
    ['1; // throws TypeError', 'does not throw TypeError'],
    ['null.x; // throws RangeError', 'not RangeError'],
  ])('refuses %s', (code, message) => {
    expect(failuresOf(`\n${code}`)).toEqual([expect.stringMatching(/^2: /)]);
    expect(failuresOf(code)[0]).toContain(message);
  });

  it('hands a stated type to the compiler', () => {
    expect(withTypeChecks("const x = f(); // NdArray<'f32', 2>")).toContain(
      "(x) satisfies import('ndfuse').NdArray<'f32', 2>;",
    );
  });

  it('tells the commands of ndfuse from those of other programs', () => {
    const commands = commandsOf({ code: '# a note\nnpm start -- info \\\n  a.tif\nnpm test\nndfuse score a b\n' });
    expect(commands.map(({ offset, words }) => [offset, words])).toEqual([
      [2, ' info \\\n  a.tif'],
      [4, undefined],
      [5, ' score a b'],
    ]);
  });
});
