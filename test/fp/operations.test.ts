import * as E from 'fp-ts/lib/Either.js';
import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import * as filters from '../../src/filters/index.js';
import * as F from '../../src/fp/index.js';
import * as splines from '../../src/splines/index.js';
import { seen } from './support.js';

const { array, vec, zeros } = nd;
const { pipe } = F;

const x = array([
  [0.25, -1.5, 3],
  [2, 0.5, -0.75],
]);
const y = array([2, 0.5, -1]);
const whole = array(
  [
    [12, -7, 3],
    [0, 5, 2],
  ],
  'i16',
);
const words = (text) => text.trim().split(/\s+/);

const unary = [
  [
    x,
    words(`neg sign square floor ceil trunc round sqrt rsqrt cbrt exp exp2 expm1 log log2 log10 log1p logb sin cos tan asin
    acos atan sinh cosh tanh asinh acosh atanh erf erfc gamma lgamma j0 j1 y0 y1 abs flatten minIndex maxIndex minmax toArray
    toTypedArray`),
  ],
  [array([NaN, Infinity, 1]), words('isNaN isInf isFinite')],
  [nd.complex(x, y), words('conj arg real imag')],
  [whole, words('not toFloat')],
  [x.pack(), words('norm unpack')],
];

const withArguments = [
  [x, words('add sub mul div floorDiv mod fmod pow minimum maximum atan2 hypot remainder copysign nextafter'), [y]],
  [x, words('ldexp lt le gt ge eq ne unordered'), [2]],
  [whole, words('and or xor shiftLeft shiftRight'), [2]],
  ...[[], [1], [{ axes: [0], keepDims: true }]].map((args) => [
    whole,
    words('sum prod mean min max variance std any all count'),
    args,
  ]),
  [x, words('argmin argmax flip transpose pack'), []],
  [x, words('argmin argmax flip cumsum cumprod expandDims'), [1]],
  [x.gt(0), words('first last'), [1]],
  [x, words('pick swapAxes get'), [1, 0]],
  [x, ['clip'], [0, 1]],
  [x, ['cast'], ['u8']],
  [x, ['map'], [(v) => v * 4, 'i32']],
  [x, ['reduce'], [(a, b) => a.maximum(b), -Infinity, 0]],
  [x, ['filter'], [(v) => v.gt(0)]],
  [x, ['slice'], [':', '::-2']],
  [x, ['sliceAlong'], [1, '1:']],
  [
    x,
    ['crop'],
    [
      [0, 1],
      [1, 3],
    ],
  ],
  [x, ['reshape'], [[3, 2]]],
  [x, ['broadcastTo'], [[2, 2, 3]]],
  [x.pack(), ['component'], [1]],
  [x.pack(), words('dot cross'), [vec(1, 2, 3)]],
];

describe('data-last forms', () => {
  it.each(unary.flatMap(([input, names]) => names.map((name) => [name, input])))('%s is its method', (name, input) => {
    expect(seen(F[name](input))).toStrictEqual(seen(input[name]()));
  });

  it.each(withArguments.flatMap(([input, names, args]) => names.map((name) => [name, input, args])))(
    '%s(…) is its method',
    (name, input, args) => expect(seen(F[name](...args)(input))).toStrictEqual(seen(input[name](...args))),
  );

  it.each([
    ['stencil', [(at) => at(0, 1).sub(at(0, 0)), { boundary: 'cyclic' }]],
    ['running', ['max', { axis: 1, size: 2 }]],
    ['pad', [[0, 1], { boundary: 'repeat' }]],
    ['roll', [1, 1]],
    ['take', [array([2, 0], 'i32'), 1]],
    ['matmul', [y]],
    ['sort', []],
    ['argsort', [0]],
    ['median', [1]],
    ['quantile', [0.25]],
  ])('%s(…) is its function', (name, args) => {
    expect(seen(F[name](...args)(x))).toStrictEqual(seen(nd[name](x, ...args)));
  });

  it.each(
    [
      [words('gaussian deriche localSum localMean localVariance'), [[1, 2], { boundary: 'cyclic' }]],
      [words('medianFilter minimumFilter maximumFilter erosion dilation opening closing'), [[1, 2]]],
      [words('correlate convolve convolveFull'), [array([[1, 2, 4]])]],
      [words('laplacian gradient gradientMagnitude hessian'), [{ spacing: 2 }]],
      [words('grad secondDerivatives'), [{ accuracy: 4 }]],
      [words('centralDifference forwardDifference backwardDifference'), [1, { spacing: 2 }]],
      [['mixedDifference'], [0, 1, { boundary: 'value' }]],
      [words('whiteTopHat blackTopHat thresholdLocal thresholdNiblack thresholdSauvola rollingBall'), [2]],
      [words('percentileFilter rankFilter'), [1, [1, 3]]],
      [['correlate1d'], [[1, 2, 4], 1]],
      [['correlateSeparable'], [[1, 2, 4]]],
    ].flatMap(([names, args]) => names.map((name) => [name, args])),
  )('%s(…) is its filter', (name, args) => {
    expect(seen(F[name](...args)(x))).toStrictEqual(
      seen((filters[name] ?? filters[name.replace('Filter', '')])(x, ...args)),
    );
  });

  it.each(words('jacobian divergence curl'))('%s() is its operator on vector fields', (name) => {
    const [field, options] = [nd.zip([x, x.exp()]), { boundary: 'cyclic' }];
    expect(seen(F[name](options)(field))).toStrictEqual(seen(filters[name](field, options)));
  });

  it.each([
    ['resize', [[3, 4], { order: 1 }]],
    ['sample', [[vec(0.5, 1.25)]]],
    ['affineTransform', [nd.eye(2), { offset: 0.5 }]],
    ['prefilter', []],
  ])('%s(…) is its resampling', (name, args) => {
    expect(seen(F[name](...args)(x))).toStrictEqual(seen(splines[name](x, ...args)));
  });

  it('exist for every filter', () => {
    const missing = Object.keys(filters).filter((name) => /^[a-z]/.test(name) && !(name in F));
    expect(missing.sort()).toEqual(['ball', 'conjugateGradient', 'disk']);
  });

  it('exist for every method of an expression', () => {
    const prototype = Object.getPrototypeOf(x.neg());
    const methods = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { value }]) => value);
    const missing = methods.map(([name]) => name).filter((name) => !(name in F));
    expect(missing.sort()).toEqual([
      'assign',
      'assignAsync',
      'constructor',
      'entries',
      'eval',
      'evalAsync',
      'set',
      'toJSON',
      'toString',
      'values',
    ]);
  });

  it('take the piped array as the left operand, stay lazy and fuse', () => {
    const source = array([5, 9]);
    const result = pipe(source, F.sub(1), F.div(array([2, 4])), F.filter(F.gt(2)), F.sum({}));
    expect(nd.explain(result).sweeps).toBe(1);
    source.set(1, 13);
    expect(pipe(result, F.get())).toBe(3);
  });

  it('give views that write through, and evaluate into new memory', () => {
    const target = zeros([2, 2]);
    const copy = pipe(target, F.evaluate);
    pipe(array([1, 2]), F.neg, F.assignTo(pipe(target, F.transpose(), F.slice(1))));
    expect(target.toArray()).toEqual([
      [0, -1],
      [0, -2],
    ]);
    expect(copy.any()).toBe(false);
  });

  it('ignore the index that Array.map passes', () => {
    expect([x, y].map(F.sum())).toEqual([3.5, 1.5]);
    expect([x, y].map(F.evaluate).map(F.toArray)).toEqual([x.toArray(), y.toArray()]);
  });

  it('explain a forgotten call and a value that is no array', () => {
    for (const name of words('sum sort median histogram laplacian grad prefilter'))
      expect(() => pipe(x, F[name])).toThrow(new nd.ArgumentError(`${name} takes its array last: write ${name}()`));
    expect(() => pipe([1, 2], F.sqrt)).toThrow(nd.ArgumentError);
    expect(() => pipe(x, F.assignTo(x.neg()))).toThrow(nd.NdError);
  });
});

describe('Either forms', () => {
  it('give the result on the right and the typed error on the left', () => {
    expect(F.attempt(() => x.sum())).toEqual(E.right(3.5));
    expect(F.attempt(() => nd.wrap(new Uint8Array(5), [2, 3])).left).toBeInstanceOf(nd.ShapeError);
    expect(pipe(x, F.attemptK(F.sum(2))).left).toBeInstanceOf(nd.AxisError);
    expect(pipe(x, F.attemptK(F.reshape([6])), E.flatMap(F.attemptK(F.get(6)))).left).toBeInstanceOf(nd.IndexError);
  });

  it('keep what a callback threw as the cause', () => {
    const cause = new RangeError('mine');
    const fail = () => {
      throw cause;
    };
    const { left } = pipe(x, F.map(fail, 'f64'), F.attemptK(F.evaluate));
    expect(left).toBeInstanceOf(nd.NdError);
    expect(left).toMatchObject({ message: 'mine', cause });
  });

  it('evaluate as a task, which an aborted signal turns into a left', async () => {
    expect((await pipe(y, F.neg, F.evaluateAsync())()).right.toArray()).toEqual([-2, -0.5, 1]);
    expect((await pipe(y, F.neg, F.evaluateAsync({ signal: AbortSignal.abort() }))()).left).toBeInstanceOf(
      nd.AbortError,
    );
  });

  it('narrow an array as it is, or say how it differs', () => {
    expect(pipe(x, F.narrow({ dtype: 'f64', shape: [null, 3] })).right).toBe(x);
    expect(pipe(x.filter(F.gt(0)), F.narrow({ rank: 1 }))._tag).toBe('Right');
    expect(pipe(x, F.narrow({ dtype: 'u8' })).left).toEqual(new nd.DTypeError('expected dtype u8, not f64'));
    expect(pipe(x, F.narrow({ rank: 3 })).left).toEqual(new nd.ShapeError('expected rank 3, not 2'));
    expect(pipe(x, F.narrow({ shape: [3, null] })).left).toEqual(
      new nd.ShapeError('expected shape [3, ?], not [2, 3]'),
    );
  });
});
