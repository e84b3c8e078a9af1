// What an example calls to assert its claims. It runs in Node and in the browser.

/** Equal to the digits shown. A whole number allows for rounding error only, or `// => 0` would hold for 0.4. */
function numberMatches(actual, shown) {
  const expected = Number(shown);
  const [, fraction, exponent] = /^-?\d*(?:\.(\d*))?(?:e([-+]?\d+))?$/i.exec(shown) ?? [];
  const error = Math.abs(actual - expected);
  if (fraction === undefined && exponent === undefined)
    return Number.isInteger(actual) ? error === 0 : error <= 1e-5 * Math.max(1, Math.abs(expected));
  const lastDigit = 10 ** (Number(exponent ?? 0) - (fraction?.length ?? 0));
  return error <= 0.5000001 * lastDigit;
}

const isObject = (value) => typeof value === 'object' && value !== null;
const isList = (value) => isObject(value) && Symbol.iterator in value;

export function matches(actual, pattern) {
  if ('keyword' in pattern) return typeof actual !== 'string' && !isObject(actual) && `${actual}` === pattern.keyword;
  if ('number' in pattern) return typeof actual === 'number' && numberMatches(actual, pattern.number);
  if ('bigint' in pattern) return actual === BigInt(pattern.bigint);
  if ('string' in pattern) return actual === pattern.string;
  if ('items' in pattern) {
    const items = isList(actual) ? [...actual] : undefined;
    return items?.length === pattern.items.length && items.every((item, i) => matches(item, pattern.items[i]));
  }
  return (
    isObject(actual) &&
    Object.keys(actual).length === pattern.entries.length &&
    pattern.entries.every(([key, inner]) => key in actual && matches(actual[key], inner))
  );
}

function show(value, depth = 0) {
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'string') return JSON.stringify(value);
  if (!isObject(value)) return String(value);
  if (depth > 4) return '…';
  if (isList(value)) return `[${[...value].map((item) => show(item, depth + 1)).join(', ')}]`;
  const entries = Object.entries(value).map(([key, item]) => `${key}: ${show(item, depth + 1)}`);
  return `{ ${entries.join(', ')} }`;
}

function isInstance(error, className) {
  for (let type = error; isObject(type); type = Object.getPrototypeOf(type))
    if (type.constructor?.name === className) return true;
  return error?.name === className;
}

/** Collects the failures of one example. A claim that is never reached is one. */
export function claimChecker(claims) {
  const reached = new Set();
  const failures = [];
  const judge = (index, holds, describe) => {
    reached.add(index);
    if (!holds) failures.push({ offset: claims[index].offset, message: describe().slice(0, 1000) });
  };
  return {
    gives: (index, actual) =>
      judge(index, matches(actual, claims[index].pattern), () => `gives ${show(actual)}, not ${claims[index].text}`),
    returned: (index) => judge(index, false, () => `does not throw ${claims[index].text}`),
    threw: (index, error) =>
      judge(index, isInstance(error, claims[index].text), () => `throws ${error}, not ${claims[index].text}`),
    failures: () => [
      ...failures,
      ...claims.filter((_, i) => !reached.has(i)).map(({ offset }) => ({ offset, message: 'is never reached' })),
    ],
  };
}
