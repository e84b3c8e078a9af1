import { expect, test } from 'vitest';
import { einsum, matmul, wrap, zeros } from '../../src/index.js';
import { describeWithPython, askPython } from '../support/python.js';
import { allDTypes, Dice } from '../support/random-arrays.js';

// NumPy sends arrays as their bytes, so that nothing is rounded on the way.
const preamble = `
import numpy as np, base64
np.seterr(all='ignore')
names = dict(zip('${allDTypes.join(' ')}'.split(), 'bool int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64 complex64 complex128'.split()))
ours = {theirs: name for name, theirs in names.items()}
def send(x):
    x = np.asarray(x)
    return dict(dtype=ours[x.dtype.name], shape=x.shape, bytes=base64.b64encode(x.tobytes()).decode())
rng = np.random.default_rng(1)
def sample(name, shape):
    t = np.dtype(names[name])
    if t.kind == 'b': return rng.integers(0, 2, shape).astype(t)
    if t.kind in 'iu':
        wide = rng.integers(np.iinfo(t).min, np.iinfo(t).max, shape, t, endpoint=True)
        return np.where(rng.random(shape) < 0.6, rng.integers(-3, 9, shape).astype(t), wide)
    real = lambda: rng.integers(-20, 20, shape) / 4
    return (real() + 1j * real() if t.kind == 'c' else real()).astype(t)
`;

function received({ dtype, shape, bytes }) {
  const Cells = zeros([0], dtype).toTypedArray().constructor;
  return wrap(new Cells(Uint8Array.from(Buffer.from(bytes, 'base64')).buffer), shape, dtype);
}

function expectSame(x, sent, label, tolerance = 0) {
  const wanted = received(sent);
  expect([x.dtype, x.shape], label).toEqual([wanted.dtype, wanted.shape]);
  const [got, want] = [x.toTypedArray(), wanted.toTypedArray()];
  const differs = (value, i) =>
    value !== want[i] &&
    !Object.is(value, want[i]) &&
    !(Math.abs(Number(value - want[i])) <= tolerance * (1 + Math.abs(Number(want[i]))));
  const at = got.findIndex(differs);
  expect(at < 0 ? 'equal' : `${got[at]} and not ${want[at]} at ${at}`, label).toBe('equal');
}

describeWithPython('NumPy as the judge', ['numpy'], () => {
  test('binary operations on every pair of dtypes give its dtype and its values', () => {
    const operations = {
      add: 'add',
      sub: 'subtract',
      mul: 'multiply',
      floorDiv: 'floor_divide',
      mod: 'mod',
      fmod: 'fmod',
      minimum: 'minimum',
      lt: 'less',
      eq: 'equal',
      xor: 'bitwise_xor',
      shiftLeft: 'left_shift',
      shiftRight: 'right_shift',
    };
    const { samples, cases } = askPython(
      `${preamble}
samples = {name: (sample(name, 37), sample(name, 37)) for name in names}
cases = []
for op, theirs in input.items():
    for a in names:
        for b in names:
            if op in ('minimum', 'lt') and 'c' in a + b: continue
            try: cases.append([op, a, b, send(getattr(np, theirs)(samples[a][0], samples[b][1]))])
            except TypeError: cases.append([op, a, b, None])
output = dict(samples={name: [send(x) for x in pair] for name, pair in samples.items()}, cases=cases)`,
      operations,
    );
    expect(cases.length).toBeGreaterThan(1900);
    for (const [op, a, b, result] of cases) {
      const build = () => received(samples[a][0])[op](received(samples[b][1]));
      // NumPy's complex product may use a fused multiply-add.
      if (result) expectSame(build(), result, `${op} ${a} ${b}`, result.dtype.startsWith('c') ? 1e-15 : 0);
      else expect(build, `${op} ${a} ${b}`).toThrow();
    }
  });

  test('reductions and running totals of every dtype', () => {
    const cases = askPython(`${preamble}
output = []
for name in names:
    x = sample(name, (3, 5, 9))
    kind = x.dtype.kind
    for axis in range(3):
        for op in ['sum', 'prod', 'cumsum', 'cumprod', 'any', 'all'] + ([] if kind == 'c' else ['min', 'max']) + (['mean', 'var', 'std'] if x.itemsize > 2 else []):
            output.append([op.replace('var', 'variance'), axis, send(x), send(getattr(np, op)(x, axis))])
        if kind != 'c':
            for op in ['argmin', 'argmax']: output.append([op, axis, send(x), send(getattr(np, op)(x, axis).astype('int32'))])`);
    for (const [op, axis, x, result] of cases) {
      expectSame(
        received(x)[op](axis),
        result,
        `${op} ${x.dtype} ${axis}`,
        { f32: 1e-5, c64: 1e-3, f64: 1e-12, c128: 1e-12 }[result.dtype],
      );
    }
  });

  test('every slice of a short axis, and random reshapes of views', () => {
    const bounds = ['', ...Array.from({ length: 15 }, (_, i) => i - 7)];
    const ranges = bounds.flatMap((start) =>
      bounds.flatMap((stop) => ['', 1, 2, -1, -3, 9].map((step) => `${start}:${stop}:${step}`)),
    );
    const dice = new Dice(1);
    const reshapes = Array.from({ length: 300 }, () => ({
      step: dice.pick([1, 2, -1]),
      order: dice.shuffled([0, 1, 2]),
      shape: dice.shuffled(dice.pick([[-1], [-1, 2], [2, 3, -1], [1, 6, -1], [2, 2, 3, -1]])),
    }));
    const { sliced, reshaped } = askPython(
      `import numpy as np
base = np.arange(48).reshape(4, 3, 4)
views = [base[::r['step']].transpose(r['order']).reshape(r['shape']) for r in input['reshapes']]
output = dict(sliced=[list(range(5))[slice(*[int(b) if b else None for b in r.split(':')])] for r in input['ranges']],
              reshaped=[[v.tolist(), bool(np.shares_memory(v, base))] for v in views])`,
      { ranges, reshapes },
    );
    const counting = (shape) =>
      wrap(
        Float64Array.from({ length: shape.reduce((a, b) => a * b) }, (_, i) => i),
        shape,
      );
    expect(ranges.map((range) => counting([5]).slice(range).toArray())).toEqual(sliced);
    const views = reshapes.map(({ step, order, shape }) =>
      counting([4, 3, 4]).slice(`::${step}`).transpose(order).reshape(shape),
    );
    expect(views.map((view) => [view.toArray(), view.isWritable])).toEqual(reshaped);
  });

  test('einsum and matmul', () => {
    const cases = askPython(`${preamble}
extent = dict(i=3, j=37, k=21, l=2, B=5)
output = []
for name in ['bool', 'u8', 'i64', 'f32', 'f64', 'c128']:
    for text in ['ij,jk', 'ij->ji', 'ii', 'iji->ij', 'i,j->ji', 'ij,ij->', 'Bij,Bjk->Bik', 'ij,jk,kl,l->i', 'ijk,l->j', 'jB,ik', ',i']:
        operands = [sample(name, [extent[c] for c in term]) for term in text.split('->')[0].split(',')]
        output.append([text, [send(x) for x in operands], send(np.einsum(text, *operands))])
    for a, b in [((70, 45), (45, 83)), ((9,), (9, 4)), ((4, 9), (9,)), ((2, 1, 3, 4), (5, 4, 2)), ((3, 0), (0, 2))]:
        a, b = sample(name, a), sample(name, b)
        output.append([None, [send(a), send(b)], send(a @ b)])`);
    for (const [text, operands, result] of cases) {
      const arrays = operands.map(received);
      expectSame(
        text ? einsum(text, ...arrays) : matmul(...arrays),
        result,
        `${text} ${result.dtype}`,
        result.dtype === 'f32' ? 1e-5 : 0,
      );
    }
  });
});
