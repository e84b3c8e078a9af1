/** Coefficients, the constant term first. */
export type Polynomial = readonly number[];

export function valueOf(polynomial: Polynomial, x: number): number {
  let value = 0;
  for (let power = polynomial.length - 1; power >= 0; power--) value = value * x + polynomial[power];
  return value;
}

export const differentiate = (polynomial: Polynomial): number[] =>
  polynomial.length > 1 ? polynomial.slice(1).map((coefficient, i) => coefficient * (i + 1)) : [0];

export const integrate = (polynomial: Polynomial): number[] => [
  0,
  ...polynomial.map((coefficient, i) => coefficient / (i + 1)),
];

/** Adds the product of `a` and `b` to `sum`, which must be long enough. */
export function addProduct(sum: number[], a: Polynomial, b: Polynomial): void {
  for (let i = 0; i < a.length; i++) for (let j = 0; j < b.length; j++) sum[i + j] += a[i] * b[j];
}

/** Where `isBelow` turns from true, at `from`, to false, at `to`, to the last bit that 100 halvings reach. */
export function bisect(from: number, to: number, isBelow: (x: number) => boolean): number {
  for (let step = 0; step < 100; step++) {
    const middle = from + (to - from) / 2;
    if (middle === from || middle === to) break;
    if (isBelow(middle)) from = middle;
    else to = middle;
  }
  return to;
}

/** Where the sign changes between `low` and `high`, in rising order. Between two turning points it does so at most once. */
export function signChanges(polynomial: Polynomial, low: number, high: number): number[] {
  if (polynomial.length < 2) return [];
  const stops = [low, ...signChanges(differentiate(polynomial), low, high), high];
  const isNegative = (x: number): boolean => valueOf(polynomial, x) < 0;
  return stops.slice(1).flatMap((to, i) => {
    const start = isNegative(stops[i]);
    return start === isNegative(to) ? [] : [bisect(stops[i], to, (x) => isNegative(x) === start)];
  });
}

/** As text in x, the highest power first. */
export function showPolynomial(polynomial: Polynomial): string {
  const terms = polynomial.flatMap((coefficient, power) => {
    if (coefficient === 0) return [];
    const factor = Math.abs(coefficient) === 1 && power > 0 ? [] : [Math.abs(coefficient)];
    const variable = power === 0 ? [] : [power === 1 ? 'x' : `x^${power}`];
    return [`${coefficient < 0 ? '-' : '+'} ${[...factor, ...variable].join(' ')}`];
  });
  return terms.reverse().join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
}
