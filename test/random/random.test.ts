import { describe, expect, it } from 'vitest';
import { ArgumentError, DTypeError, random, vec } from '../../src/index.js';
import { askPython, describeWithPython } from '../support/python.js';
import { expectClose } from '../support/close.js';

// Our call, the same in NumPy, the law in SciPy, and its mean and variance.
const laws = [
  ['uniform', { low: -1, high: 3 }, 'uniform(-1, 3, n)', 'uniform(-1, 4)', 1, 4 / 3],
  ['normal', { mean: 2, std: 3 }, 'normal(2, 3, n)', 'norm(2, 3)', 2, 9],
  ['exponential', { scale: 2 }, 'exponential(2, n)', 'expon(0, 2)', 2, 4],
  ['gamma', { shape: 0.3 }, 'gamma(0.3, 1, n)', 'gamma(0.3)', 0.3, 0.3],
  ['gamma', { shape: 1 }, 'gamma(1, 1, n)', 'gamma(1)', 1, 1],
  ['gamma', { shape: 4.5, scale: 2 }, 'gamma(4.5, 2, n)', 'gamma(4.5, 0, 2)', 9, 18],
  ['beta', { a: 0.5, b: 0.5 }, 'beta(0.5, 0.5, n)', 'beta(0.5, 0.5)', 0.5, 0.125],
  ['beta', { a: 2, b: 3 }, 'beta(2, 3, n)', 'beta(2, 3)', 0.4, 0.04],
  ['chiSquare', { df: 3 }, 'chisquare(3, n)', 'chi2(3)', 3, 6],
  ['f', { numerator: 5, denominator: 20 }, 'f(5, 20, n)', 'f(5, 20)', 10 / 9, 18400 / 25920],
];

describeWithPython('random arrays against NumPy and SciPy', ['numpy', 'scipy'], () => {
  it('repeat the stream of RandomState across calls', () => {
    const calls = laws.map((law) => `r.${law[2]}.tolist()`).join(', ');
    const answers = askPython(`import numpy as np\nr, n = np.random.RandomState(7), 501\noutput = [${calls}]`);
    const stream = random(7);
    laws.forEach(([name, options], k) => expectClose(stream[name]([501], options).toArray(), answers[k]));
  });

  it('repeat its integers, for every width of range', () => {
    const ranges = [1n, 2n, 10n, 2n ** 31n + 5n, 2n ** 32n, 2n ** 32n + 1n, 2n ** 63n];
    const answers = askPython(
      `import numpy as np
r = np.random.RandomState(1)
output = [[str(v) for v in r.randint(-3, int(n) - 3, 50, dtype='i8')] for n in input]`,
      ranges.map(String),
    );
    const stream = random(1);
    const draw = (n) => stream.integers([50], { low: -3, high: n - 3n, dtype: 'i64' });
    expect(ranges.map((n) => draw(n).toArray().map(String))).toEqual(answers);
  });

  it('pass the Kolmogorov-Smirnov test', () => {
    const tests = laws.map((law, k) => `kstest(input[${k}], ${law[3]}.cdf).pvalue`).join(', ');
    const draw = (stream, [name, options]) => stream[name]([20_000], options).toArray();
    const samples = laws.map((law, k) => draw(random(100 + k), law));
    for (const p of askPython(`from scipy.stats import *\noutput = [${tests}]`, samples))
      expect(p).toBeGreaterThan(1e-3);
  });
});

describe('random arrays', () => {
  it('give the 10000th word that the C++ standard requires of mt19937', () => {
    expect(
      random(5489)
        .integers([10_000], { high: 2 ** 32, dtype: 'u32' })
        .get(-1),
    ).toBe(4123659995);
  });

  it.each(laws)('have the moments of %s %o', (name, options, _call, _law, mean, variance) => {
    const x = random(3)[name]([100_000], options);
    expect(Math.abs(x.mean() - mean)).toBeLessThan(4 * Math.sqrt(variance / x.size));
    expect(Math.abs(x.variance() / variance - 1)).toBeLessThan(0.06);
  });

  it('keep each end open or closed after rounding', () => {
    const seen = (ends) => [
      ...new Set(random(1).uniform([200], { low: 1, high: 1 + 2 ** -22, dtype: 'f32', ...ends })),
    ];
    const [low, middle, high] = [1, 1 + 2 ** -23, 1 + 2 ** -22];
    expect(seen({}).sort()).toEqual([low, middle]);
    expect(seen({ includeHigh: true }).sort()).toEqual([low, middle, high]);
    expect(seen({ includeLow: false })).toEqual([middle]);
    expect(() => seen({ includeLow: false, high: middle })).toThrow('the range holds no value');
    expect(
      random(() => 2 ** 32 - 1)
        .uniform([], { includeHigh: true })
        .get(),
    ).toBe(1);
  });

  it('stay in range for tiny beta shapes', () => {
    const x = random(1).beta(vec(2000), { a: 1e-4, b: 3e-4 });
    expect([x.min(), x.max()]).toEqual([0, 1]);
    expect(Math.abs(x.mean() - 0.25)).toBeLessThan(0.04);
  });

  it('go on from a saved state, even between a pair of normal samples', () => {
    const stream = random(9);
    stream.normal([333]);
    const saved = JSON.stringify(stream.save());
    expect(random(JSON.parse(saved)).normal([900]).toArray()).toEqual(stream.normal([900]).toArray());
  });

  it('refuse a damaged or newer state', () => {
    const state = random(9).save();
    const changes = [{ version: 2 }, { position: 625 }, { words: [1] }, { words: Array(624).fill(0) }, { spare: 'x' }];
    for (const change of changes) expect(() => random({ ...state, ...change })).toThrow(ArgumentError);
  });

  it('take another generator, and notice one that cannot serve', () => {
    let count = 0;
    expect(
      random(() => count++)
        .integers([4], { high: 3 })
        .toArray(),
    ).toEqual([0, 1, 2, 0]);
    expect(() => random(() => 0.5).uniform([1])).toThrow('a generator must give whole numbers');
    expect(() => random(() => 0).normal([1])).toThrow('the generator is not random');
    expect(() => random(() => 0).save()).toThrow(ArgumentError);
  });

  it('refuse parameters outside their range', () => {
    const stream = random();
    for (const seed of [-1, 0.5, 2 ** 32, '1', null]) expect(() => random(seed)).toThrow(ArgumentError);
    expect(() => stream.gamma([1], { shape: 0 })).toThrow('shape must be positive, not 0');
    expect(() => stream.normal([1], { sigma: 1 })).toThrow("unknown option 'sigma'");
    expect(() => stream.uniform([1], { low: 2 })).toThrow('low must be less than high');
    expect(() => stream.integers([1], { high: 257, dtype: 'u8' })).toThrow(DTypeError);
    expect(() => stream.normal([1], { dtype: 'i32' })).toThrow('this distribution gives floats, not i32');
  });
});
