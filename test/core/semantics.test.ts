import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import * as nd from '../../src/index.js';

const {
  array,
  complex,
  einsum,
  explain,
  formula,
  full,
  gather,
  indices,
  kernel,
  ones,
  reduceTogether,
  stencil,
  tinyMatrix,
  tinyVector,
  vec,
  vectorOf,
  where,
  Workspace,
  wrap,
  zeros,
  zip,
} = nd;

test('an expression reads its arrays when it runs', () => {
  const x = array([1, 2, 3]);
  const [doubled, selected] = [x.mul(2), x.filter((v) => v.gt(1))];
  x.set(0, 5);
  expect(doubled.toArray()).toEqual([10, 4, 6]);
  expect([selected.shape, selected.toArray(), selected.add(array([1, 1, 1])).toArray()]).toEqual([
    [3],
    [5, 2, 3],
    [6, 3, 4],
  ]);
});

test('a selection whose length was used says so if that changes', () => {
  const x = array([1, 2, 3]);
  const reversed = x.filter((v) => v.gt(1)).flip();
  x.set(0, 5);
  expect(() => reversed.eval()).toThrow('had 2 elements when its length was needed, and now has 3');
});

test('no write is lost', () => {
  const x = array([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  x.eval().set(0, 0, 9);
  x.transpose().slice(2).assign(0);
  x.reshape([6]).set(1, 7);
  x.slice(':', '::2').reshape([2, 1, 2]).set(1, 0, 0, 8);
  expect(x.toArray()).toEqual([
    [1, 7, 0],
    [8, 5, 0],
  ]);
  for (const view of [
    x.transpose().reshape([6]),
    x.slice(0).broadcastTo([2, 3]).slice(':', 0),
    x.add(1),
    x.cast('f64'),
  ]) {
    expect(() => view.assign(1)).toThrow(nd.ReadOnlyError);
  }
});

test('toTypedArray shares memory exactly when the array is contiguous', () => {
  const data = Float32Array.of(1, 2, 3, 4, 5, 6);
  const x = wrap(data, [2, 3]);
  for (const view of [x, x.slice(1), x.slice('1:', ':2'), x.transpose(), x.flip(), x.slice(':', 0)]) {
    expect(view.toTypedArray().buffer === data.buffer).toBe(view.isContiguous);
  }
  expect([x.isContiguous, x.slice(1).isContiguous, x.transpose().isContiguous]).toEqual([true, true, false]);
});

test('storage orders mix in one expression', () => {
  const [i, j] = indices([2, 3]);
  const columns = zeros([2, 3], 'i32', { order: 'columnMajor' }).assign(i.mul(10n).add(j));
  expect(columns.strides).toEqual([1, 2]);
  expect(zeros([2, 3, 4], 'u8', { order: [1, 2, 0] }).strides).toEqual([1, 8, 2]);
  expect(columns.add(ones([2, 3], 'i32')).toArray()).toEqual([
    [1, 2, 3],
    [11, 12, 13],
  ]);
});

test('a cast truncates and saturates, and NaN is 0', () => {
  const x = array([-1e30, -1.9, NaN, 200.9, Infinity]);
  expect(x.cast('u8').toArray()).toEqual([0, 0, 0, 200, 255]);
  expect(x.cast('i8').toArray()).toEqual([-128, -1, 0, 127, 127]);
  expect(x.cast('i64').toArray()).toEqual([-(2n ** 63n), -1n, 0n, 200n, 2n ** 63n - 1n]);
});

test('components of vector and complex arrays are views that write through', () => {
  const field = zeros([2], vectorOf('c64', 2));
  field
    .component(1)
    .imag()
    .assign(array([3, 4], 'f32'));
  field.real().set(0, vec(1, 2));
  expect([...field.toTypedArray()]).toEqual([1, 0, 2, 3, 0, 0, 0, 4]);
  expect(field.unpack().get(1, 1)).toEqual({ re: 0, im: 4 });
  const table = array([
    [1, 2],
    [3, 4],
  ]);
  table.transpose().pack().set(0, vec(7, 8));
  expect(table.toArray()).toEqual([
    [7, 2],
    [8, 4],
  ]);
});

test('vector elements reduce, select and filter component by component', () => {
  const field = zip([array([3, 0, 6]), array([4, 1, 8])]);
  expect(field.norm().toArray()).toEqual([5, 1, 10]);
  expect([field.sum(), field.max(), field.filter(field.norm().gt(2)).mean()]).toEqual([
    vec(9, 13),
    vec(6, 8),
    vec(4.5, 6),
  ]);
  expect(stencil(field, (at) => at(1), { boundary: 'value', value: vec(-1, -2) }).toArray()).toEqual([
    vec(0, 1),
    vec(6, 8),
    vec(-1, -2),
  ]);
  expect(field.filter(field.component(1).gt(1)).toArray()).toEqual([vec(3, 4), vec(6, 8)]);
  expect(
    complex(array([Infinity]), 1)
      .mul(2)
      .get(0),
  ).toEqual({ re: Infinity, im: 2 });
});

test('vectors and matrices follow the rules of arrays', () => {
  expect(tinyVector([200, 100], 'u8').add(100n).toArray()).toEqual([44, 200]);
  expect(vec(-7, 7).floorDiv(2).mod(vec(3, 2)).toArray()).toEqual([2, 1]);
  expect([
    vec(1, 2, 3).dot(vec(4, 5, 6)),
    vec(3, 4).norm(),
    vec(2, 3).prod(),
    vec().sum(),
    tinyVector([1, 5], 'i64').max(),
  ]).toEqual([32, 5, 6, 0, 5n]);
  expect(tinyVector([1, 0, 0], 'i8').cross(vec(0, 1, 0))).toEqual(vec(0, 0, 1));
  const m = tinyMatrix([
    [1, 2, 3],
    [4, 5, 6],
  ]);
  expect(m.matmul(m.transpose()).toArray()).toEqual([
    [14, 32],
    [32, 77],
  ]);
  expect(m.cast('i32').matmul(tinyVector([1, 1, 1], 'u8'))).toEqual(tinyVector([6, 15], 'i32'));
  expect([m.row(-1), m.column(1), vec(1, 2).with(0, 5)]).toEqual([vec(4, 5, 6), vec(2, 5), vec(5, 2)]);
  expect([vec(1, 2).equals(tinyVector([1, 2], 'i64')), vec(NaN).equals(vec(NaN)), vec(1).equals(vec(1, 1))]).toEqual([
    true,
    false,
    false,
  ]);
  expect(zeros(ones([4, 6]).extents.div(2)).shape).toEqual([2, 3]);
});

test('positions of extremes and of true elements', () => {
  const x = array([
    [3, 1, 1],
    [9, NaN, 9],
  ]);
  expect([x.argmin(1).toArray(), x.argmax(0).toArray(), x.slice(0).argmin(), x.maxIndex()]).toEqual([
    [1, 1],
    [1, 1, 1],
    1,
    vec(1, 1),
  ]);
  expect([x.gt(3).first(1).toArray(), x.gt(3).last(1).toArray(), x.gt(3).last()]).toEqual([[-1, 0], [-1, 2], 5]);
});

test('reductions of the user fuse and take any axes, and selections', () => {
  const x = array([
    [3, 4],
    [5, 12],
  ]);
  const length = (a, b) => a.hypot(b);
  expect([x.reduce(length, 0, 1).toArray(), x.filter((v) => v.lt(5)).reduce(length, 0)]).toEqual([[5, 13], 5]);
  const [least, where_] = reduceTogether(
    [x, indices([2, 2])[1]],
    ([a, i], [b, j]) => [a.minimum(b), where(a.le(b), i, j)],
    [Infinity, -1],
    { axes: 1 },
  );
  expect([least.toArray(), where_.toArray(), explain(least.add(where_)).sweeps]).toEqual([[3, 5], [0, 0], 1]);
  expect(() => x.reduce((a, b) => a.add(b).add(ones([])), 0)).toThrow('a merge can use only its arguments');
  expect(() => x.reduce((a, b) => a.add(b.get()), 0)).toThrow('have no values');
});

test('a callback sees only selected elements, and may itself evaluate', () => {
  const seen = [];
  expect(
    array([1, 2, 3])
      .filter((v) => v.gt(1))
      .map((v) => seen.push(v), 'u8')
      .sum(),
  ).toBe(3);
  expect(seen).toEqual([2, 3]);
  const nested = (depth) => ones([3000]).map((v) => (depth && seen.push(0) < 5 ? nested(0).sum() : v), 'f64');
  expect(nested(1).sum()).toBe(2 * 3000 + 2998);
});

test('a kernel is traced once and follows its arguments', () => {
  let traces = 0;
  const offset = array([10, 10]);
  const axpy = kernel((a, x, y) => (traces++, x.mul(a).add(y).add(offset)));
  const [x, y] = [array([1, 2]), array([3, 4])];
  expect(axpy(2, x, x).toArray()).toEqual([13, 16]);
  offset.assign(0);
  expect([axpy(2, x, y).toArray(), traces]).toEqual([[5, 8], 1]);
  expect([axpy(3, x, y).toArray(), axpy(2, x.flip(), y.cast('u8').eval()).toArray()]).toEqual([
    [6, 10],
    [7, 6],
  ]);
  const reverse = kernel((v) => v.flip());
  expect([reverse.into(y, x).toArray(), reverse.into(x, x).toArray()]).toEqual([
    [2, 1],
    [2, 1],
  ]);
  const centre = kernel((v) => v.sub(v.mean()));
  expect([centre(array([1, 3])).toArray(), centre(array([5, 9])).toArray()]).toEqual([
    [-1, 1],
    [-2, 2],
  ]);
  const gain = array([2]);
  const scale = kernel((v) => v.mul(gain.get(0)));
  expect([scale(gain).get(0), scale(gain.assign(3)).get(0)]).toEqual([4, 9]);
  const space = new Workspace(2 ** 16);
  let [u, next] = [space.copy(ones([500])), space.zeros([500])];
  const grow = kernel((v) => stencil(v, (at) => at(-1).add(at(1))));
  for (let step = 0; step < 5; step++) [u, next] = [grow.into(next, u), u];
  expect(u.minmax()).toEqual({ min: 32, max: 32 });
});

test.each([false, true])('a workspace holds what it promises, and mixes with other arrays (shared: %s)', (shared) => {
  const space = new Workspace(3 * 8000 + 3, { shared });
  const [flags, a, b, c] = [
    space.zeros([3], 'bool'),
    space.copy(ones([1000])),
    space.zeros([1000]),
    space.zeros([1000]),
  ];
  expect(() => space.zeros([1], 'u8')).toThrow(nd.OutOfMemoryError);
  c.assign(
    a
      .add(b)
      .add(full([1000], 2))
      .add(new Workspace(8000).copy(a)),
  );
  expect([c.sum(), flags.any(), space.usedBytes]).toEqual([4000, false, 24003]);
  expect(a.toTypedArray().buffer instanceof SharedArrayBuffer).toBe(shared);
});

test('einsum contracts in a cheap order', () => {
  const [tall, wide] = [ones([20_000, 2], 'f32'), ones([2, 20_000], 'f32')];
  const chain = einsum('ij,jk,kl->il', tall, wide, tall);
  expect(explain(chain).scratchBytes).toBeLessThan(2 ** 24);
  expect(chain.minmax()).toEqual({ min: 40_000, max: 40_000 });
  const letters = [...'abcdefghijklm'];
  const many = letters.slice(1).map((letter, i) => letters[i] + letter);
  expect(einsum(`${many}->am`, ...many.map(() => ones([2, 2]))).get(0, 1)).toBe(2 ** 11);
});

test('iteration walks the first axis, or all elements', () => {
  const x = array([
    [1, 2],
    [3, 4],
  ]).transpose();
  expect([[...x].map((row) => [...row]), [...x.values()], [...x.neg().entries()][1]]).toEqual([
    [
      [1, 3],
      [2, 4],
    ],
    [1, 3, 2, 4],
    [vec(0, 1), -3],
  ]);
});

test('printing is readable, bounded, and runs nothing', () => {
  expect(
    inspect(
      array(
        [
          [0.1, 20],
          [-3, NaN],
        ],
        'f32',
      ),
    ),
  ).toBe('NdArray f32 [2, 2]\n[[0.1,  20],\n [ -3, NaN]]');
  expect(String(indices([5000])[0].eval())).toBe('NdArray i32 [5000] [   0,    1,    2, …, 4997, 4998, 4999]');
  expect(`${array([{ re: 1, im: -2 }])} ${vec(1, 2)}`).toBe('NdArray c128 [1] [1-2i] (1, 2)');
  expect(String(ones([2]).map(() => expect.unreachable(), 'u8'))).toBe('Expr u8 [2]');
  expect(String(array(0).broadcastTo(Array(16).fill(4))).length).toBeLessThan(500_000);
});

test('operators in a formula bind as in mathematics', () => {
  const value = (text) => formula(text, { x: array(2), f: (a, o) => a + o.by }).get();
  const cases = {
    '-x ** 2': -4,
    '2 ** 3 ** x': 512,
    '8 - x - 1': 5,
    '7 // x * 2 % 4': 2,
    '1 + x * 3': 7,
    'x > 1 & x < 2 | x == 2': true,
    'f(1, by=4) / x': 2.5,
    '1n << 2n + 1n': 8n,
  };
  for (const [text, expected] of Object.entries(cases)) expect(value(text), text).toBe(expected);
});

test('a formula error points at its column, and keeps its cause', () => {
  const names = Object.assign(Object.create({ inherited: 1 }), { a: ones([2]), b: ones([3]) });
  const failure = (text) => {
    try {
      formula(text, names);
    } catch (error) {
      return error;
    }
  };
  expect(['a + inherited', 'a * (b', '2 * a - b', 'a ? 1'].map((text) => failure(text).column)).toEqual([5, 7, 7, 3]);
  expect(failure('a - b')).toMatchObject({
    name: 'FormulaError',
    message: 'cannot broadcast [2] with [3] at column 3',
    cause: expect.any(nd.ShapeError),
  });
  for (const text of ['('.repeat(1e5), '-'.repeat(1e5), 'a**'.repeat(1e5), ' '.repeat(2 ** 21)])
    expect(failure(text)).toBeInstanceOf(nd.LimitError);
});

const a = ones([2, 3], 'f32');
test.each([
  [() => zeros([2, -1]), nd.ShapeError, '[2, -1] is not a shape'],
  [() => zeros([1.5]), nd.ShapeError, '[1.5] is not a shape'],
  [() => zeros(3), nd.ArgumentError, 'a shape must be a list'],
  [() => zeros([2], 'float32'), nd.DTypeError, "unknown dtype 'float32'"],
  [() => zeros([2], 'constructor'), nd.DTypeError, "unknown dtype 'constructor'"],
  [() => zeros(Array(17).fill(1)), nd.LimitError, 'rank 17'],
  [() => zeros([2 ** 20, 2 ** 20]), nd.LimitError, 'beyond the limit'],
  [
    () =>
      ones([2 ** 20])
        .add(ones([2 ** 20, 1]))
        .eval(),
    nd.LimitError,
    'beyond the limit',
  ],
  [() => array(((cycle) => ((cycle[0] = cycle), cycle))([])), nd.LimitError, 'rank 17'],
  [() => array([1, '2']), nd.DTypeError, "cannot store '2' in f64"],
  [() => array([256], 'u8'), nd.DTypeError, 'cannot store 256 in u8: it is out of range'],
  [() => wrap(new Float32Array(5), [2, 3]), nd.ShapeError, 'needs 6 entries, not 5'],
  [() => wrap([1, 2], [2]), nd.DTypeError, 'expected a typed array'],
  [
    () => nd.fromStrided({ data: new Uint8Array(4), shape: [3], stride: [2] }),
    nd.ShapeError,
    'reaches outside 4 entries',
  ],
  [() => a.get(2, 0), nd.IndexError, 'index 2 is out of range for length 2'],
  [() => a.get(0.5, 0), nd.IndexError, 'not 0.5'],
  [() => a.slice(5), nd.IndexError, 'index 5 is out of range for length 2'],
  [() => a.crop([0, 0], [3, 1]), nd.IndexError, 'does not lie in shape [2, 3]'],
  [() => a.sum({ axis: 0 }), nd.ArgumentError, "unknown option 'axis'"],
  [() => a.sum('0'), nd.ArgumentError, 'axes must be'],
  [() => a.add(), nd.DTypeError, 'not undefined'],
  [() => a.add(new Float64Array(3)), nd.DTypeError, 'use wrap(…)'],
  [() => a * 2, nd.ArgumentError, 'JavaScript operators do not work on arrays'],
  [() => a.cast('u8').add(300n), nd.DTypeError, 'cannot store 300 in u8'],
  [() => a.cast('u8').and(0.5), nd.DTypeError, 'not a whole number'],
  [() => a.cast('i8').pow(-1n), nd.ArgumentError, 'negative power'],
  [() => a.filter((v) => v > 1), nd.ArgumentError, 'use methods such as mul and lt'],
  [() => a.filter(a), nd.DTypeError, 'a mask must be bool, not f32'],
  [() => a.reshape([-1, 4]), nd.ShapeError, 'cannot reshape [2, 3] (6 elements) to [-1, 4]'],
  [() => stencil(a, (at) => at(0, 1), { boundary: 'crop' }), nd.ArgumentError, "'crop' has no meaning here"],
  [() => stencil(a, (at) => at(0, 0.5)), nd.ArgumentError, 'an offset must be a whole number'],
  [() => nd.configure({ backend: 'gpu' }), nd.ArgumentError, "unknown backend 'gpu'"],
  [() => new Workspace(2 ** 33), nd.LimitError, 'beyond the limit'],
])('%s is a typed error', (mistake, kind, words) => {
  expect(mistake).toThrow(kind);
  expect(mistake).toThrow(words);
});

test('a failing or aborted assignment writes nothing', () => {
  const target = zeros([100_000], 'i32');
  const [i] = indices([100_000]);
  const controller = new AbortController();
  expect(() => target.assign(gather(ones([99_999], 'i32'), i))).toThrow('index 99999 is out of range for length 99999');
  expect(() => target.assign(i.map((v) => (v < 99_999 ? 1 : 0.5), 'i32'))).toThrow(nd.DTypeError);
  expect(() => target.assign(i, { signal: controller.signal, onProgress: () => controller.abort() })).toThrow(
    nd.AbortError,
  );
  expect(target.any()).toBe(false);
});

test('JSON.stringify writes the values of an array, not its internals', () => {
  expect(JSON.stringify({ x: array([[1, 2]]).transpose() })).toBe('{"x":[[1],[2]]}');
});

test('the sign of a truth value is itself', () => {
  expect(array([true, false]).sign().toArray()).toEqual([true, false]);
});
