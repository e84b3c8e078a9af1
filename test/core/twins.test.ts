// One table of cases for the compiler and for run time, so that the two cannot drift apart.
import { beforeAll, describe, expect, test } from 'vitest';
import * as nd from '../../src/index.js';
import { typeCheck } from '../support/compiler.js';
import { runScript } from '../support/script.js';

const prelude = `
const { array, zeros, ones, full, wrap, vec, where, formula, einsum, matmul, concat, stack, zip, zipMatrix, complex, indices, take, gather, vectorOf, matrixOf, tinyMatrix, stencil } = nd;
const a = ones([2, 3], 'f32'), b = ones([3], 'f64'), m = ones([3, 4], 'f32'), cube = ones([2, 3, 4], 'f32'), u8 = ones([2, 3], 'u8');
const ints = ones([2, 3], 'i32'), big = ones([3], 'u64'), mask = ones([2, 3], 'bool'), z = ones([2, 3], 'c64'), field = ones([2, 3], vectorOf('f32', 3));
const v = vec(1, 2, 3);
const twice = (x = a) => x.mul(2);
const names = { a, b, m, u8, ints, mask, z, field, t: 2, n: 2n, twice, größe: a };
`;

const inFormula = (cases) => cases.map(([text, outcome]) => [`formula(${JSON.stringify(text)}, names)`, outcome]);

/** What each gives: dtype and shape, with `number` where the compiler cannot know. */
const accepted = [
  ['zeros(vec(2, 3))', 'f64, [2, 3]'],
  ['array([[1, 2, 3], [4, 5, 6]], "f32")', 'f32, [2, 3]'],
  ['array([[[1], [2]], [[3], [4]]])', 'f64, [2, 2, 1]'],
  ['array([true, false])', 'bool, [2]'],
  ['array([1n])', 'i64, [1]'],
  ['array([], "u8")', 'u8, [0]'],
  ['array(5)', 'f64, []'],
  ['array([{ re: 1, im: 2 }])', 'c128, [1]'],
  ['array([vec(1, 2), vec(3, 4)], "f32")', 'f32[2], [2]'],
  ['full([2], vec(1, 2))', 'f64[2], [2]'],
  ['full([2], 1, "i16")', 'i16, [2]'],
  ['wrap(new Uint16Array(6), [2, 3])', 'u16, [2, 3]'],
  ['wrap(new Uint8ClampedArray(6), vec(2, 3))', 'u8, [2, 3]'],
  ['wrap(new Float32Array(6), [3], "c64")', 'c64, [3]'],
  ['a.add(b)', 'f64, [2, 3]'],
  ['a.slice(":", ":", null).mul(m)', 'f32, [2, 3, 4]'],
  ['u8.mul(2)', 'f32, [2, 3]'],
  ['u8.add(1n)', 'u8, [2, 3]'],
  ['u8.div(u8)', 'f32, [2, 3]'],
  ['u8.div(2n)', 'f32, [2, 3]'],
  ['ints.mul(0.5)', 'f64, [2, 3]'],
  ['ints.add(big)', 'f64, [2, 3]'],
  ['mask.add(1n)', 'i64, [2, 3]'],
  ['mask.add(mask)', 'bool, [2, 3]'],
  ['mask.pow(mask)', 'i8, [2, 3]'],
  ['mask.mul(2)', 'f32, [2, 3]'],
  ['mask.and(true)', 'bool, [2, 3]'],
  ['u8.and(15).shiftLeft(1)', 'u8, [2, 3]'],
  ['u8.or(ints)', 'i32, [2, 3]'],
  ['a.mul({ re: 0, im: 1 })', 'c64, [2, 3]'],
  ['z.mul(b).abs()', 'f64, [2, 3]'],
  ['u8.sqrt()', 'f32, [2, 3]'],
  ['ints.atan2(a)', 'f64, [2, 3]'],
  ['u8.gt(b)', 'bool, [2, 3]'],
  ['u8.clip(0n, 9n)', 'u8, [2, 3]'],
  ['u8.clip(0, b)', 'f64, [2, 3]'],
  ['field.mul(a)', 'f32[3], [2, 3]'],
  ['b.mul(field)', 'f64[3], [2, 3]'],
  ['field.add(v)', 'f64[3], [2, 3]'],
  ['field.gt(0)', 'bool[3], [2, 3]'],
  ['field.cast("u8").sum(0)', 'u64[3], [3]'],
  ['field.cross(v).dot(v)', 'f64, [2, 3]'],
  ['field.unpack()', 'f32, [2, 3, 3]'],
  ['cube.pack().component(3)', 'f32, [2, 3]'],
  ['zeros([5], matrixOf("c64", 2, 3)).imag().unpack()', 'f32, [5, 2, 3]'],
  ['zip([a, a])', 'f32[2], [2, 3]'],
  ['zip([u8, b, 0])', 'f64[3], [2, 3]'],
  ['zipMatrix([[a, 0], [0, a], [a, a]])', 'f32[3, 2], [2, 3]'],
  ['complex(a, 1)', 'c64, [2, 3]'],
  ['where(mask, a, 0)', 'f32, [2, 3]'],
  ['where(mask, u8, 0)', 'f32, [2, 3]'],
  ['where(mask, 1, 0)', 'f64, [2, 3]'],
  ['where(mask, b, u8)', 'f64, [2, 3]'],
  ['where(b.gt(0), a, a)', 'f32, [2, 3]'],
  ['cube.sum(-1)', 'f32, [2, 3]'],
  ['u8.sum(0)', 'u64, [3]'],
  ['u8.mean(1)', 'f32, [2]'],
  ['z.std({ axes: 0, ddof: 1 })', 'f32, [3]'],
  ['cube.max({ axes: [0, -1], keepDims: true })', 'f32, [1, 3, 1]'],
  ['cube.min({ axes: 1, keepDims: true })', 'f32, [2, 1, 4]'],
  ['cube.sum({ axes: vec(0, 1) })', 'f32, [4]'],
  ['cube.sum({ keepDims: true })', 'f32, [1, 1, 1]'],
  ['ints.sum({})', 'i64, []'],
  ['a.count(0)', 'i32, [3]'],
  ['a.any(1)', 'bool, [2]'],
  ['a.argmax(1)', 'i32, [2]'],
  ['u8.cumsum(1)', 'u64, [2, 3]'],
  ['a.filter((x) => x.gt(0))', 'f32, [number]'],
  ['cube.slice(0, ":", "1:-1")', 'f32, [3, number]'],
  ['cube.slice("...", 0)', 'f32, [2, 3]'],
  ['cube.slice(null, "...", null, "::-1")', 'f32, [1, 2, 3, 1, 4]'],
  ['cube.slice(`${b.size - 2}:`)', 'f32, [number, 3, 4]'],
  ['cube.pick(1, 0)', 'f32, [2, 4]'],
  ['cube.transpose()', 'f32, [4, 3, 2]'],
  ['cube.transpose(vec(1, -1, 0))', 'f32, [3, 4, 2]'],
  ['cube.swapAxes(0, 1)', 'f32, [3, 2, 4]'],
  ['cube.reshape([6, 4])', 'f32, [6, 4]'],
  ['cube.reshape(vec(-1, 2))', 'f32, [number, 2]'],
  ['cube.flatten()', 'f32, [24]'],
  ['a.expandDims(-1)', 'f32, [2, 3, 1]'],
  ['b.broadcastTo([1024, 1024, 3]).flatten()', 'f64, [3145728]'],
  ['concat([a, a, a], 1)', 'f32, [2, 9]'],
  ['concat([u8, ones([9, 3], "i8")])', 'i16, [11, 3]'],
  ['concat([1, 2].map(() => a))', 'f32, [number, 3]'],
  ['stack([a, a], -1)', 'f32, [2, 3, 2]'],
  ['stack([a, ints, a])', 'f64, [3, 2, 3]'],
  ['indices([2, 3])[1]', 'i32, [2, 3]'],
  ['take(cube, ints, 1)', 'f32, [2, 2, 3, 4]'],
  ['gather(m, [ints, ints])', 'f32, [2, 3]'],
  ['gather(m, zip([ints, ints]))', 'f32, [2, 3]'],
  ['stencil(u8, (at) => at(0, 1).mul(0.5))', 'f32, [2, 3]'],
  ['matmul(a, m)', 'f32, [2, 4]'],
  ['matmul(a, b)', 'f64, [2]'],
  ['matmul(b, b)', 'f64, []'],
  ['matmul(a, cube)', 'f32, [2, 2, 4]'],
  ['einsum("ij,jk->ik", a, m)', 'f32, [2, 4]'],
  ['einsum("kj, ji", a, m)', 'f32, [4, 2]'],
  ['einsum("ij,j,jk->", u8, b, m)', 'f64, []'],
  ['einsum("ii->i", ones([2, 2], "u8"))', 'u8, [2]'],
  ['einsum("i,j", b, b)', 'f64, [3, 3]'],
  ...inFormula([
    ['where(a > t, sqrt(a), 0)', 'f32, [2, 3]'],
    ['a + b * 2', 'f64, [2, 3]'],
    [' ( ( a ) )\t', 'f32, [2, 3]'],
    ['u8 * 2', 'f32, [2, 3]'],
    ['u8 * 2n + n', 'u8, [2, 3]'],
    ['u8 * (1 / 3) + sqrt(2) * pi', 'f32, [2, 3]'],
    ['u8 * (2n ** 3n - 1n)', 'u8, [2, 3]'],
    ['u8 // 2n % u8 << 1', 'u8, [2, 3]'],
    ['u8 + (5 & 3)', 'u8, [2, 3]'],
    ['-a ** -2 + +a - 1.5e-3 * .5 + 2. + 1E3', 'f32, [2, 3]'],
    ['a > 0 & b <= 1 || !mask ^ ~mask && true', 'bool, [2, 3]'],
    ['(a > 0) == (b != 1)', 'bool, [2, 3]'],
    ['abs(z) + real(z) * imag(z)', 'f32, [2, 3]'],
    ['a / mean(a)', 'f32, [2, 3]'],
    ['sum(u8)', 'u64, []'],
    ['sum(a, -1)', 'f32, [2]'],
    ['max(a, axis=0, keepDims=true)', 'f32, [1, 3]'],
    ['std(ints, [0, 1], ddof=1)', 'f64, []'],
    ["cast(a * 255, 'u8')", 'u8, [2, 3]'],
    ['clip(u8, 0, b) + hypot(a, 1)', 'f64, [2, 3]'],
    ['filter(a, a > 0) * 2', 'f32, [number]'],
    ['norm(cross(field, field)) + dot(field, field)', 'f32, [2, 3]'],
    ['twice(a) + twice()', 'f32, [2, 3]'],
    ['größe + 1', 'f32, [2, 3]'],
    ['1 + 2', 'f64, []'],
    ['1 < 2', 'bool, []'],
  ]),
];

/** The words that the compile error and the run-time error share. */
const rejected = [
  ['a.add(zeros([4, 5]))', 'cannot broadcast [2, 3] with [4, 5]'],
  ['a.gt(zeros(vec(4, 5)))', 'cannot broadcast [2, 3] with [4, 5]'],
  ['where(mask, m, 0)', 'cannot broadcast [2, 3] with [3, 4]'],
  ['a.clip(0, m)', 'cannot broadcast [2, 3] with [3, 4]'],
  ['zip([a, m])', 'cannot broadcast [2, 3] with [3, 4]'],
  ['a.sum(2)', 'axis 2 is out of range for rank 2'],
  ['a.mean({ axes: [0, -3] })', 'axis -3 is out of range for rank 2'],
  ['a.sum({ axes: [0, -2] })', 'axis -2 is repeated'],
  ['a.argmin(2)', 'axis 2 is out of range for rank 2'],
  ['a.cumsum(2)', 'axis 2 is out of range for rank 2'],
  ['a.flip(2)', 'axis 2 is out of range for rank 2'],
  ['a.get(0)', 'an index of rank 2 needs 2 entries, not 1'],
  ['a.get(0, 0, 0)', 'an index of rank 2 needs 2 entries, not 3'],
  ['a.get([0, 0, 0])', 'an index of rank 2 needs 2 entries, not 3'],
  ['a.get(v)', 'an index of rank 2 needs 2 entries, not 3'],
  ['a.set(0, 0, 0, 1)', 'an index of rank 2 needs 2 entries, not 3'],
  ['a.set(v, 1)', 'an index of rank 2 needs 2 entries, not 3'],
  ['stencil(a, (at) => at(1))', 'an offset of rank 2 needs 2 entries, not 1'],
  ['gather(a, [ints])', 'an index of rank 2 needs 2 entries, not 1'],
  ['a.slice(0, 0, 0)', 'too many indices: 3 for rank 2'],
  ['a.sum({ axes: 0, keepdims: true })', "unknown option 'keepdims'"],
  ['a.slice("1;2")', "'1;2' is not a slice: write start:stop:step"],
  ['a.slice("::0")', 'the step of a slice cannot be 0'],
  ['a.reshape([4, 2])', 'cannot reshape [2, 3] (6 elements) to [4, 2] (8)'],
  ['a.reshape(vec(4, 2))', 'cannot reshape [2, 3] (6 elements) to [4, 2] (8)'],
  ['cube.transpose([0, 0, 1])', 'axis 0 is repeated'],
  ['cube.transpose(vec(0, 1))', 'the axis order needs 3 entries, not 2'],
  ['a.broadcastTo([3, 3])', 'cannot broadcast [2, 3] to [3, 3]'],
  ['a.filter(m.gt(0))', 'cannot broadcast [3, 4] to [2, 3]'],
  ['array([[1, 2], [3]])', 'the nested arrays are ragged'],
  ['array([[[1], [2]], [[3]]])', 'the nested arrays are ragged'],
  ['wrap(new Float32Array(6), [2, 3]).assign(z)', "cannot store c64 in f32: use cast('f32')"],
  ['ints.assign(a)', "cannot store f32 in i32: use cast('i32')"],
  ['mask.assign(u8)', "cannot store u8 in bool: use cast('bool')"],
  ['ints.assign(0.5)', 'cannot store 0.5 in i32: it is not a whole number'],
  ['a.assign(field)', 'cannot store f32[3] in f32'],
  ['zeros([1, 3], "f32").assign(a)', 'cannot broadcast [2, 3] to [1, 3]'],
  ['a.and(a)', 'bitwise operations need integers or bool, not f32'],
  ['a.not()', 'bitwise operations need integers or bool, not f32'],
  ['u8.shiftLeft(a)', 'bitwise operations need integers or bool, not f32'],
  ['ints.xor(big)', 'bitwise operations need integers or bool, not f64'],
  ['mask.sub(mask)', 'cannot subtract or negate bool'],
  ['mask.neg()', 'cannot subtract or negate bool'],
  ['z.lt(1)', 'this operation needs real numbers, not c64'],
  ['z.erf()', 'this operation needs real numbers, not c64'],
  ['z.max()', 'this operation needs real numbers, not c64'],
  ['field.add(vec(1, 2))', 'cannot combine elements f32[3] and f64[2]'],
  ['field.component(3)', 'index 3 is out of range for length 3'],
  ['v.get(3)', 'index 3 is out of range for length 3'],
  ['v.add(vec(1, 2))', 'cannot combine elements f64[3] and f64[2]'],
  ['v.dot(vec(1, 2))', 'lengths 3 and 2 must be equal'],
  ['vec(1, 2).cross(vec(3, 4))', 'a cross product needs vectors of length 3, not 2'],
  ['field.cross(vec(3, 4))', 'a cross product needs vectors of length 3, not 2'],
  ['tinyMatrix([[1, 2]]).matmul(v)', 'lengths 2 and 3 must be equal'],
  ['concat([a, m])', 'cannot concatenate [2, 3] with [3, 4] along axis 0'],
  ['concat([a, a], 2)', 'axis 2 is out of range for rank 2'],
  ['stack([a, m])', 'cannot stack [2, 3] with [3, 4]'],
  ['matmul(a, a)', 'cannot multiply matrices of shapes [2, 3] and [2, 3]'],
  ['einsum("ij,jk->ik", a, zeros([4, 5]))', "einsum: index 'j' is both 3 and 4"],
  ['einsum("ii", a)', "einsum: index 'i' is both 2 and 3"],
  ['einsum("ijk->i", a)', "einsum: 'ijk' does not fit rank 2"],
  ['einsum("ij,jk", a)', 'einsum: the text has 2 operands, not 1'],
  ['einsum("ij->k", a)', "einsum: output index 'k' is in no operand"],
  ['einsum("ij->ii", a)', "einsum: output index 'i' is repeated"],
  ['einsum("i1", a)', "einsum: unexpected '1'"],
  ['einsum("ij->i->j", a)', "einsum: unexpected '->'"],
  ...inFormula([
    ['sqrt(a*a + c*c)', "unknown name 'c'"],
    ['constructor', "unknown name 'constructor'"],
    ['a + __proto__', "unknown name '__proto__'"],
    ['toString(a)', "unknown function 'toString'"],
    ['a(1)', "unknown function 'a'"],
    ['a + m', 'cannot broadcast [2, 3] with [3, 4]'],
    ['a ^ 2', 'bitwise operations need integers or bool, not f32'],
    ['-mask', 'cannot subtract or negate bool'],
    ['sum(a, 2)', 'axis 2 is out of range for rank 2'],
    ['min(z)', 'this operation needs real numbers, not c64'],
    ['where(a, 1, 2)', 'a condition must be bool, not f32'],
    ["cast(a, 'float')", "unknown dtype 'float'"],
    ['sqrt(a, a)', 'sqrt takes 1 argument, not 2'],
    ['where(mask, a)', 'where takes 3 arguments, not 2'],
    ['sum()', 'sum takes an array, an axis and named options'],
    ['sum(axis=0, a)', 'named options come last'],
    ['0 < a < 1', 'comparisons cannot be chained'],
    ['a + [1]', 'expected an array, an expression or a number'],
    ['', 'unexpected end'],
    ['a +', 'unexpected end'],
    ['(a', "missing ')'"],
    ['a)', "unexpected ')'"],
    ['()', "unexpected ')'"],
    ['(a, a)', "unexpected ','"],
    ['sqrt(a,)', "unexpected ')'"],
    ['a b', "unexpected 'b'"],
    ['2a', "unexpected 'a'"],
    ['a * * a', "unexpected '*'"],
    ['a = 1', "unexpected '='"],
    ['a.b', "unexpected '.'"],
    ['a # note', "unexpected '#'"],
    ["cast(a, 'u8)", 'a quote is not closed'],
  ]),
];

const compiled = new Map();
beforeAll(() => {
  const expressions = [...accepted, ...rejected].map(([expression]) => expression);
  typeCheck(`import * as nd from 'ndfuse';${prelude}`, expressions).forEach((result, i) =>
    compiled.set(expressions[i], result),
  );
});

const run = (expression) => runScript(`${prelude}return ${expression};`, { nd });

describe('the compiler and run time agree on', () => {
  test.each(accepted)('%s', (expression, outcome) => {
    expect(compiled.get(expression)).toEqual({ errors: '', type: outcome });
    const x = run(expression);
    const [dtype] = String(x.eval()).match(/(?<=NdArray )\w+(\[.*?\])?/);
    const pattern = outcome.replace(/[[\]]/g, '\\$&').replaceAll('number', '\\d+');
    expect(`${dtype}, [${x.shape.join(', ')}]`).toMatch(new RegExp(`^${pattern}$`));
  });
});

describe('the compiler and run time refuse in the same words', () => {
  test.each(rejected)('%s', (expression, words) => {
    expect(compiled.get(expression).errors).toContain(words);
    expect(() => run(expression)).toThrow(nd.NdError);
    expect(() => run(expression)).toThrow(words);
  });
});

test.each(['a.get(0)', 'a.get(v)', 'ints.assign(a)'])(
  'the message for %s is not buried under other overloads',
  (call) => {
    expect(compiled.get(call).errors.split('\n')).toHaveLength(1);
  },
);
