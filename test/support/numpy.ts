// Runs the same call here and in NumPy, on the same arrays, and compares shapes, dtypes and values.
import { expect } from 'vitest';
import { isExpr, isTinyMatrix, isTinyVector } from '../../src/index.js';
import { askPython } from './python.js';

const text = (number) => (Object.is(number, -0) ? '-0.0' : String(number));

/** Any result as lists of `{ dtype, shape, data }`. The scalars are text, which also holds NaN and 64-bit integers. */
export function packed(value) {
  if (isTinyVector(value) || isTinyMatrix(value)) return packed(value.toExpr());
  if (isExpr(value)) {
    const x = (typeof value.dtype === 'string' ? value : value.unpack()).eval();
    return { dtype: x.dtype, shape: x.shape, data: Array.from(x.toTypedArray(), text) };
  }
  if (typeof value === 'string') return value;
  if (typeof value !== 'object') return { shape: [], data: [text(typeof value === 'boolean' ? +value : value)] };
  return 're' in value ? { shape: [], data: [text(value.re), text(value.im)] } : Object.values(value).map(packed);
}

const script = `
import warnings, numpy as np
warnings.simplefilter('ignore')
def name_of(dtype): return 'bool' if dtype == bool else dtype.kind + str(8 * dtype.itemsize)
def unpacked(dtype, shape, data):
    own = np.dtype(bool if dtype == 'bool' else dtype[0] + str(int(dtype[1:]) // 8))
    if own.kind == 'c': return np.array([float(v) for v in data]).view(complex).astype(own).reshape(shape)
    return np.array([(float if own.kind == 'f' else int)(v) for v in data], own).reshape(shape)
def packed(value):
    if isinstance(value, np.dtype): return name_of(value)
    if isinstance(value, (tuple, list)): return [packed(each) for each in value]
    x = np.asarray(value)
    flat = x.ravel().astype(complex).view(float) if x.dtype.kind == 'c' else x.ravel().astype(int if x.dtype == bool else x.dtype)
    return {'dtype': name_of(x.dtype), 'shape': x.shape, 'data': [repr(v).replace('inf', 'Infinity') for v in flat.tolist()]}
output = []
for code, names in input['calls']:
    scope = {'np': np, **{name: unpacked(**input['arrays'][i]) for name, i in names.items()}}
    exec(input['preamble'], scope)
    *steps, last = code.split('; ')
    try:
        exec('\\n'.join(steps), scope)
        output.append(packed(eval(last, scope)))
    except Exception as error: output.append({'error': repr(error)})`;

/** What NumPy gives for each `[code, arrays by name]`. Statements may come first, each followed by '; '. */
export function askNumPy(calls, preamble = '') {
  const arrays = [...new Set(calls.flatMap(([, names]) => Object.values(names)))];
  const numbered = (names) => Object.fromEntries(Object.entries(names).map(([name, x]) => [name, arrays.indexOf(x)]));
  const sent = calls.map(([code, names]) => [code, numbered(names)]);
  return askPython(script, { arrays: arrays.map(packed), calls: sent, preamble });
}

function isSame(got, want, dtype, tolerance) {
  if (/^[iu]64/.test(dtype) && /^-?\d+$/.test(got + want)) return BigInt(got) === BigInt(want);
  const [a, b] = [Number(got), Number(want)];
  if (!Number.isFinite(b)) return Object.is(a, b);
  return Math.abs(a - b) <= (/^[fc]/.test(dtype) ? tolerance * Math.max(1, Math.abs(b)) : 0);
}

/** A complex number is NaN if either part is. */
const spreadNaN = (parts) => parts.map((part, i) => (Number.isNaN(Number(parts[i ^ 1])) ? 'NaN' : part));

/** Compares two packed results. `dtypeFor` says what a dtype of NumPy's is here; without it, dtypes are not compared. */
export function expectSame(got, want, title, dtypeFor) {
  expect(want.error, title).toBeUndefined();
  if (typeof want === 'string') return expect(got, title).toBe(want);
  if (Array.isArray(want)) {
    expect(got.length, title).toBe(want.length);
    return want.forEach((each, i) => expectSame(got[i], each, `${title} [${i}]`, dtypeFor));
  }
  expect([got.shape, got.data?.length], title).toEqual([want.shape, want.data.length]);
  if (dtypeFor && got.dtype) expect(got.dtype, title).toBe(dtypeFor(want.dtype));
  const tolerance = [got.dtype, want.dtype].some((dtype) => dtype === 'f32' || dtype === 'c64') ? 1e-5 : 1e-12;
  const [ours, theirs] = [got.data, want.data].map(want.dtype[0] === 'c' ? spreadNaN : (data) => data);
  const wrong = theirs.findIndex((value, i) => !isSame(ours[i], value, want.dtype, tolerance));
  expect(wrong, `${title}: entry ${wrong} is ${got.data[wrong]}, not ${want.data[wrong]}`).toBe(-1);
}

/** Each case is `[ours, NumPy's code, arrays by name]`. */
export function expectLikeNumPy(cases, dtypeFor = (dtype) => dtype, preamble = '') {
  const wanted = askNumPy(
    cases.map(([, code, names]) => [code, names]),
    preamble,
  );
  cases.forEach(([ours, code, names], i) => {
    const inputs = Object.entries(names).map(([name, x]) => `${name}: ${x.dtype} [${x.shape}]`);
    expectSame(packed(ours), wanted[i], `${code} with ${inputs.join(', ')}`, dtypeFor);
  });
}

/** For results that are positions or counts. */
export const positionsAsI32 = (dtype) => (dtype === 'i64' ? 'i32' : dtype);
