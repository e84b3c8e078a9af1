import { describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import * as fd from '../../src/filters/index.js';
import { expectClose } from '../support/close.js';
import { askPython, describeWithPython } from '../support/python.js';

const { array, random, zeros, zip } = nd;

/** Coordinates from 0 to 2π on a periodic grid, whose axes differ in length, and its options. */
function torus(n, rank, accuracy?) {
  const shape = [n, 1.5 * n, 2 * n].slice(0, rank);
  const spacing = shape.map((extent) => (2 * Math.PI) / extent);
  return { at: nd.indices(shape).map((i, axis) => i.mul(spacing[axis])), o: { spacing, accuracy, boundary: 'cyclic' } };
}

const worst = (x) => (typeof x.dtype === 'string' ? x.abs() : x.norm()).max();

/** The power of the spacing with which the error falls. `error` gives it on a grid of side `n`. */
const orderOf = (error, n) => Math.log2(worst(error(n)) / worst(error(2 * n)));

describe('differences along an axis', () => {
  const schemes = { centralDifference: [2, 4], forwardDifference: [1, 2], backwardDifference: [1, 2] };
  const cases = Object.entries(schemes).flatMap(([name, accuracies]) =>
    accuracies.flatMap((accuracy) => [1, 2, 3, 4].map((derivative) => [name, derivative, accuracy])),
  );

  it.each(cases)('%s of derivative %i converges with order %i', (name, derivative, accuracy) => {
    const error = (n) => {
      const { at, o } = torus(n, 2, accuracy);
      const phase = at[0].add(at[1].mul(2));
      const exact = phase.add((derivative * Math.PI) / 2).sin();
      return fd[name](phase.sin(), -1, { ...o, derivative }).sub(exact.mul(2 ** derivative));
    };
    expect(orderOf(error, 32)).toBeCloseTo(accuracy, 1);
  });

  it('read only their own side', () => {
    const spike = array([0, 0, 0, 2, 0, 0, 0], 'u8');
    expect(fd.forwardDifference(spike, 0, { accuracy: 2 }).toArray()).toEqual([0, -1, 4, -3, 0, 0, 0]);
    expectClose(fd.backwardDifference(spike, 0, { accuracy: 2 }).toArray(), [0, 0, 0, 3, -4, 1, 0]);
  });

  it('give floats, or the dtype asked for, and keep vectors and complex numbers', () => {
    const x = array([0, 3, 200], 'u8');
    expect(fd.centralDifference(x, 0).dtype).toBe('f32');
    expect(fd.grad(x, { dtype: 'f64' }).dtype).toBe(nd.vectorOf('f64', 1));
    expect(fd.forwardDifference(x, 0, { dtype: 'i8' }).toArray()).toEqual([3, 127, -128]);
    expect(fd.centralDifference(nd.complex(x, 1), 0).get(1)).toEqual({ re: 100, im: 0 });
    const value = nd.vec(1, 2);
    expectClose([...fd.forwardDifference(zip([x, x]), 0, { boundary: 'value', value }).get(2)], [-199, -198]);
  });
});

describeWithPython('differences against SciPy', ['numpy', 'scipy'], () => {
  it('agree under every boundary, on axes shorter than the stencil too', () => {
    const modes = { value: 'constant', repeat: 'nearest', mirror: 'mirror', reflect: 'reflect', cyclic: 'wrap' };
    const x = random(1).normal([2, 9]);
    const answers = askPython(
      `import numpy as np, scipy.ndimage as ni
x, modes = input
third = np.array([1, -8, 13, 0, -13, 8, -1]) / 8 / 0.5**3
output = [[ni.correlate1d(x, third, 1, mode=m, cval=3).tolist(),
           ni.correlate1d(x, [0, 0, 0, 2, -5, 4, -1], 0, mode=m, cval=3).tolist(),
           ni.correlate(x, np.outer([-1, 0, 1], [-1, 0, 1]) / 2, mode=m, cval=3).tolist()] for m in modes]`,
      [x.toArray(), Object.values(modes)],
    );
    Object.keys(modes).forEach((boundary, k) => {
      const o = { boundary, value: 3, spacing: [1, 0.5] };
      expectClose(fd.centralDifference(x, 1, { ...o, derivative: 3, accuracy: 4 }).toArray(), answers[k][0]);
      expectClose(fd.forwardDifference(x, 0, { ...o, derivative: 2, accuracy: 2 }).toArray(), answers[k][1]);
      expectClose(fd.mixedDifference(x, 0, 1, o).toArray(), answers[k][2]);
    });
  });
});

describe('vector calculus', () => {
  const field = ([x, y, z]) => zip([x.add(y).sin(), y.sub(z).sin(), z.add(x).sin()]);
  const slopes = ([x, y, z]) => [x.add(y).cos(), y.sub(z).cos(), z.add(x).cos()];
  const errors = {
    grad: (at, o, [a]) => fd.grad(field(at).component(0), o).sub(zip([a, a, 0])),
    secondDerivatives: ([x, y], o) => fd.secondDerivatives(x.sin().add(y.cos()), o).add(zip([x.sin(), y.cos(), 0])),
    mixedDifference: ([x, , z], o) => fd.mixedDifference(x.sub(z).sin(), 2, 0, o).sub(x.sub(z).sin()),
    divergence: (at, o, [a, b, c]) => fd.divergence(field(at), o).sub(a.add(b).add(c)),
    curl: (at, o, [a, b, c]) => fd.curl(field(at), o).sub(zip([b, c.neg(), a.neg()])),
    jacobian: (at, o, [a, b, c]) =>
      fd.jacobian(field(at), o).sub(
        nd.zipMatrix([
          [a, a, 0],
          [0, b, b.neg()],
          [c, 0, c],
        ]),
      ),
  };

  it.each(Object.keys(errors).flatMap((name) => [2, 4].map((accuracy) => [name, accuracy])))(
    '%s converges with order %i',
    (name, accuracy) => {
      const error = (n) => {
        const { at, o } = torus(n, 3, accuracy);
        return errors[name](at, o, slopes(at));
      };
      expect(Math.abs(orderOf(error, 12) - accuracy)).toBeLessThan(0.1);
    },
  );

  it('gives a scalar curl at rank 2, and a Jacobian that is not square', () => {
    const [x, y] = nd.indices([3, 3]);
    expect(fd.curl(zip([y.mul(2), x.mul(7)]), { spacing: [0.5, 1] }).get(1, 1)).toBe(12);
    expect(
      fd
        .jacobian(zip([x, y, x.sub(y)]))
        .get(1, 1)
        .toString(),
    ).toBe('((1, 0), (0, 1), (1, -1))');
  });

  it('finds no curl in a gradient and no divergence in a curl', () => {
    const [o, stream] = [{ boundary: 'cyclic', spacing: [1, 2, 3] }, random(2)];
    expect(worst(fd.curl(fd.grad(stream.normal([5, 6, 7]), o), o))).toBeLessThan(1e-14);
    expect(worst(fd.divergence(fd.curl(stream.normal([5, 6, 7, 3]).pack(), o), o))).toBeLessThan(1e-14);
  });

  it('is lazy, and takes one sweep', () => {
    const u = zeros([8, 8]);
    const flow = fd.divergence(fd.grad(u));
    u.set(4, 4, 1);
    expect([flow.get(4, 4), nd.explain(flow).sweeps]).toEqual([-1, 1]);
  });

  it('names what is wrong with an argument', () => {
    const [u, v] = [zeros([4, 4]), zeros([4, 4], nd.vectorOf('f32', 3))];
    expect(() => fd.divergence(v)).toThrow('a field of rank 2 needs vectors of length 2, not 3');
    expect(() => fd.curl(v.pick(0, 0))).toThrow('curl needs rank 2 or 3, not 1');
    expect(() => fd.jacobian(u)).toThrow(nd.DTypeError);
    expect(() => fd.grad(v)).toThrow(nd.DTypeError);
    expect(() => fd.mixedDifference(u, 1, -1)).toThrow('axis -1 is repeated');
    expect(() => fd.centralDifference(u, 2)).toThrow('axis 2 is out of range for rank 2');
    for (const o of [{ accuracy: 4 }, { derivative: 5 }, { boundary: 'crop' }, { spacing: 0 }, { order: 2 }])
      expect(() => fd.forwardDifference(u, 0, o)).toThrow(nd.ArgumentError);
  });
});

describe('conjugateGradient', () => {
  const poisson = (u) => fd.laplacian(u, { boundary: 'value', spacing: [1, 0.5] });
  const truth = random(3).normal([20, 30]);

  it.each([1, 1e-200, 1e200])('recovers a field of magnitude %d from its Laplacian', (size) => {
    const { solution, converged, residual, iterations } = fd.conjugateGradient(poisson, poisson(truth).mul(size));
    expectClose(solution.div(size).toArray(), truth.toArray(), 1e-7);
    expect([converged, residual < 1e-10, iterations < 200]).toEqual([true, true, true]);
  });

  it('works in f32, on a positive operator, and from a given start', () => {
    const implicit = (u) => u.sub(fd.laplacian(u, { boundary: 'reflect' }));
    const b = implicit(truth).cast('f32');
    const { solution } = fd.conjugateGradient(implicit, b);
    expect(solution.dtype).toBe('f32');
    expectClose(solution.toArray(), truth.toArray(), 1e-4);
    expect(fd.conjugateGradient(implicit, b, { initial: truth }).iterations).toBe(0);
    expect(fd.conjugateGradient(implicit, zeros([2, 2])).solution.any()).toBe(false);
  });

  it('says when it stopped early, reports progress and can be aborted', () => {
    const fractions = [];
    const early = fd.conjugateGradient(poisson, truth, { maxIterations: 5, onProgress: (f) => fractions.push(f) });
    expect([early.converged, early.iterations]).toEqual([false, 5]);
    expectClose(early.residual ** 2, truth.sub(poisson(early.solution)).square().sum() / truth.square().sum());
    expect(fractions).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
    expect(() => fd.conjugateGradient(poisson, truth, { signal: AbortSignal.abort() })).toThrow(nd.AbortError);
  });

  it('refuses operators that it cannot solve', () => {
    const solving =
      (operator, b = truth) =>
      () =>
        fd.conjugateGradient(operator, b);
    expect(solving((u) => u.mul(truth))).toThrow(nd.SingularError);
    expect(solving((u) => fd.laplacian(u, { boundary: 'cyclic' }))).toThrow(nd.SingularError);
    expect(solving((u) => fd.laplacian(u, { boundary: 'value', value: 1 }))).toThrow('must map zero to zero');
    expect(solving((u) => u.transpose())).toThrow(nd.ShapeError);
    expect(solving(poisson, truth.sqrt())).toThrow('the right side must be finite');
  });
});
