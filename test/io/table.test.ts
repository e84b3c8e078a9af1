import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { array, wrap } from '../../src/index.js';
import { encodeImage, openImage, readImage, writeTable } from '../../src/io/index.js';
import { scratch } from './support.js';

const at = scratch();

async function parse(text, options) {
  const file = await openImage(Buffer.from(text), options);
  const values = [...(await file.read()).data.toTypedArray()];
  const [height, width] = file.shape;
  const rows = Array.from({ length: height }, (_, row) => values.slice(row * width, (row + 1) * width));
  return { rows, columns: file.columns, notes: file.notes };
}

describe('reading tables', () => {
  const rows = [
    [1, 2.5, -3],
    [4000, 0.125, 6],
  ];

  it.each([
    ['commas', '1,2.5,-3\n4000,0.125,6'],
    ['tabs and CRLF', '1\t2.5\t-3\r\n4000\t0.125\t6\r\n'],
    ['a Markdown fence', '```csv\n1,2.5,-3\n4000,0.125,6\n```\n'],
    ['lone CR', '1,2.5,-3\r4000,0.125,6\r'],
    ['semicolons and decimal commas', '1;2,5;-3\n4.000;0,125;6\n'],
    ['tabs and decimal commas', '1\t2,5\t-3\n4000\t0,125\t6\n'],
    ['quoted decimal commas', '1,"2,5",-3\n4000,"0,125",6\n'],
    ['grouped thousands', '1,2.5,−3\n"4,000",.125,+6\n'],
    ['full-width digits', '１,２．５,-3\n4000,0.125,6\n'],
    ['aligned spaces', '     1  2.5e0 -3\n  4E+3  0.125  6 \n'],
    ['spaces after commas', '1, 2.5, -3\n4000, "0.125", 6\n'],
    ['empty rows and trailing delimiters', '\n1,2.5,-3,\n,,,\n\n4000,0.125,6,\n\n'],
    ["Fortran's exponents", ' 1.0D+00 2.5d+00 -3\n 4.0D+03 1.25D-01 6\n'],
    ['names that cannot be told apart', 'Time (s)  Left  Right\n1  2.5  -3\n4000  0.125  6\n'],
    ['a title and comments', 'Run 7, second try\n\n1,2.5,-3\n# pause\n4000,0.125,6\n'],
  ])('with %s', async (_, text) => expect(await parse(text)).toEqual({ rows, columns: undefined, notes: [] }));

  it.each([
    ['a BOM', '\ufeffa,µ b,c\n1,2.5,-3\n4000,0.125,6\n'],
    ['padded title rows', 'Results;;\nExposure;100;\n;;\na;µ b;c\n1;2,5;-3\n4000;0,125;6\n'],
    ['two BOMs', '\ufeff\ufeffa,µ b,c\n1,2.5,-3\n4000,0.125,6\n'],
    ['a row of units', 'a,µ b,c\n[s],[m],[g]\n1,2.5,-3\n4000,0.125,6\n'],
    ['dashes for units', 'a,µ b,c\n-,-,-\n1,2.5,-3\n4000,0.125,6\n'],
    ["Excel's hint", 'sep=;\na;µ b;c\n1;2.5;-3\n4000;0.125;6\n'],
    ["NumPy's comment", '# a,µ b,c\n1,2.5,-3\n4000,0.125,6\n'],
    ['UTF-16', Buffer.from('\ufeffa\tµ b\tc\n1\t2.5\t-3\n4000\t0.125\t6\n', 'utf16le')],
    ['Windows-1252', Buffer.from('a,µ b,c\n1,2.5,-3\n4000,0.125,6\n', 'latin1')],
  ])('with a header and %s', async (_, text) =>
    expect(await parse(text)).toEqual({ rows, columns: ['a', 'µ b', 'c'], notes: [] }),
  );

  it('takes blanks for NaN, also in the first row', async () => {
    expect((await parse(',NA,3\n-inf,TRUE,\n')).rows).toEqual([
      [NaN, NaN, 3],
      [-Infinity, 1, NaN],
    ]);
    expect((await parse('x\n#DIV/0!\n""\n\n1\n')).rows).toEqual([[NaN], [NaN], [1]]);
    expect((await parse('nan,nan\n1,2\n')).rows).toHaveLength(2);
  });

  it('reads one column, one row, and the header that pandas writes', async () => {
    expect(await parse('Run 7, May 2020\n\nlength\n1.5\n2\n')).toMatchObject({
      rows: [[1.5], [2]],
      columns: ['length'],
    });
    expect((await parse('1,2,3')).rows).toEqual([[1, 2, 3]]);
    expect(await parse(',0,1\n0,5,6\n')).toMatchObject({ rows: [[0, 5, 6]], columns: ['', '0', '1'] });
  });

  it.each([
    [
      'a;b\n#NV;2\n#WERT!;4\n',
      ['a', 'b'],
      [
        [NaN, 2],
        [NaN, 4],
      ],
    ],
    [
      '1.#INF,-1.#IND\n1,2\n',
      undefined,
      [
        [Infinity, NaN],
        [1, 2],
      ],
    ],
    [
      'Gain,3\nExposure,100\nt,v\n0,1\n1,2\n',
      ['t', 'v'],
      [
        [0, 1],
        [1, 2],
      ],
    ],
    ['Report\n""\nlength\n1.5\n2\n', ['length'], [[1.5], [2]]],
    ['"a" "b"\n"1" 1.5 2\n', ['', 'a', 'b'], [[1, 1.5, 2]]],
    ['#,Area\n1,2\n', ['#', 'Area'], [[1, 2]]],
  ])('reads %j, as other programs write it', async (text, columns, rows) =>
    expect(await parse(text)).toEqual({ rows, columns, notes: [] }),
  );

  it('takes options where the file cannot say', async () => {
    expect((await parse('1;1.234\n', { decimal: '.' })).rows).toEqual([[1, 1.234]]);
    expect((await parse('1;1.234\n', { decimal: ',' })).rows).toEqual([[1, 1234]]);
    expect((await parse('x\n1,5\n2,5\n', { delimiter: ';' })).rows).toEqual([[1.5], [2.5]]);
    expect(await parse('2019,2020\n1,2\n', { header: true })).toMatchObject({
      rows: [[1, 2]],
      columns: ['2019', '2020'],
    });
    expect((await parse('id,name,v\n1,left,2\n2,right,3\n', { columns: ['v', 0] })).rows).toEqual([
      [2, 1],
      [3, 2],
    ]);
  });

  it('says when it takes a row with numbers for the header, and when it rounds', async () => {
    expect((await parse('id,2019,2020\n1,2,3\n')).notes).toEqual([expect.stringContaining("'header'")]);
    expect((await parse('0,1,2\n0.5,2,3\n')).notes).toEqual([expect.stringContaining('may number the columns')]);
    expect((await parse('9007199254740993,1\n')).notes).toEqual([expect.stringContaining('rounded')]);
  });

  it.each([
    ['a;b\n1;1.234\n', /'1.234' in line 2, column 2.*the option 'decimal'/],
    ['a\tb\n1\t1,234\n', /the option 'decimal'/],
    ['x\n1,5\n2,5\n', /line 2.*the option 'delimiter'/],
    ['1,5\n2\n3,25\n', /the option 'delimiter'/],
    ['1;2,5\n3;4.5\n', /'4.5' in line 2.*decimal mark/],
    ['1,2,3\n\n4,5\n6,7,8\n', /line 3 has 2 cells/],
    ['1,2\n4,5,6\n7,8,9\n1,2,3\n', /line 1 has 2 cells/],
    ['1,2x,3\n4,5,6\n7,8,9\n', /'2x' in line 1, column 2/],
    ['about 1,2\n3,4\n5,6\n', /'about 1' in line 1.*the option 'header'/],
    ['about 1\t2\n3\t4\n5\t6\n', /'about 1' in line 1/],
    ['x\n1.5mm\n2\n3\n', /'1.5mm' in line 2/],
    ['a,b\noops,2\n3,4\n5,6\n', /'oops' in line 2/],
    ['a,b\n1,2\nTotal,2\n', /'Total' in line 3/],
    ['name,v\nleft,2\nright,3\n', /'left' in line 2.*the option 'columns'/],
    ['a,b\n1,2\n####,4\n', /'####' in line 3/],
    ['1,2\n3,"4\n', /line 2 has a quote/],
    ['just words\n', /no row of numbers/],
  ])('refuses %j', (text, message) => expect(parse(text)).rejects.toThrow(message));
});

describe('writing tables', () => {
  it.each(['csv', 'tsv'])('%s keeps every double', async (format) => {
    const values = Float64Array.of(0.1, -0, NaN, -Infinity, 1e-300, 1.234, 2 ** 53, 1 / 3);
    for (const shape of [
      [4, 2],
      [8, 1],
    ]) {
      const { data } = await readImage(await encodeImage(format, wrap(values, shape)));
      expect([data.shape, data.toTypedArray()]).toEqual([shape, values]);
    }
  });

  it('keeps text as text', async () => {
    await writeTable(
      at('t.csv'),
      ['=1+1', 'a,"b"', 'c'],
      [
        ['@x', -2, true],
        ['two\nlines', 3n, '-5'],
      ],
    );
    expect(readFileSync(at('t.csv'), 'utf8')).toBe(`'=1+1,"a,""b""",c\n'@x,-2,1\n"two\nlines",3,'-5\n`);
    await expect(writeTable(at('t.csv'), ['a'], [[1, 2]])).rejects.toThrow(/2 cells for 1 columns/);
  });
});

describe('no row is dropped silently', () => {
  it.each([
    ['dose,response\n<0.1,n.d.\n2,3\n4,5\n', /line 2 \('<0.1', 'n.d.'\) is passed over/],
    ['dose,response\nlow,none seen\nn.d.,n.d.\n2,3\n4,5\n', /line 2 .* with 1 more/],
    ['dose,response\nfailed\n2.5,3\n4,5\n', /line 1 .* with 1 more/],
    ['dose\nn.d.\n2\n4\n', /line 1 \('dose'\)/],
    ['<0.1,n.d.\n2,3\n4,5\n', /line 1 is taken for the header/],
    ['id,v\n1,2\n#2,3\n4,5\n', /line 3 is passed over/],
  ])('of %j', async (text, note) => expect((await parse(text)).notes).toEqual([expect.stringMatching(note)]));

  it.each([
    [['488', '561']],
    [['488']],
    [['488nm']],
    [['0', '1', '2']],
    [['t', '-5', '0.5']],
    [['NaN', 'true']],
    [['=a', '']],
  ])('and none is gained from the columns %j', async (columns) => {
    const rows = [1, 2].map((row) => columns.map((_, column) => 10 * row + column));
    for (const name of ['named.csv', 'named.tsv']) {
      await writeTable(at(name), columns, rows);
      expect(await parse(readFileSync(at(name)))).toEqual({ rows, columns, notes: [] });
    }
    expect(await parse(await encodeImage('csv', array(rows), { columns }))).toEqual({ rows, columns, notes: [] });
  });

  it('nor taken for a header where all cells are quoted', async () =>
    expect((await parse('"1","2"\n"3","4"\n')).rows).toHaveLength(2));
});
