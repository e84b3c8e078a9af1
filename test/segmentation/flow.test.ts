import { describe, expect, it } from 'vitest';
import { AbortError, ArgumentError, DTypeError, LimitError, vectorOf, wrap, zeros } from '../../src/index.js';
import { gradientVectorFlow, gradientVectorFlowSOR, msGradientVectorFlow } from '../../src/segmentation/index.js';
import { seededRandom } from '../../src/segmentation/profiles/random.js';
import { goldenCases } from '../support/golden-cases.js';

/** Random vectors at a share of the voxels, and 0 elsewhere. */
function sparseField(shape, share) {
  const random = seededRandom(shape[0]);
  const values = new Float64Array(shape.reduce((a, b) => a * b) * shape.length);
  return wrap(
    values.map(() => (random() < share ? random() - 0.3 : 0)),
    [...shape, shape.length],
  ).pack();
}

const distance = (a, b) => a.sub(b).norm().max();
const optionsOf = (p) => ({ mu: p.mu, spacing: p.elementSizeUm, iterations: p.maxIter });
const solvers = [gradientVectorFlow, gradientVectorFlowSOR, msGradientVectorFlow];
const usualFor = (solver) => ({ iterations: 3, ...(solver === msGradientVectorFlow && { hs: 1.5, hr: 0.5 }) });

describe('gradient vector flow', () => {
  goldenCases('gvf', {
    sor: ({ field }, p) => ({ y: gradientVectorFlowSOR(field.pack(), { ...optionsOf(p), nu: p.nu }).unpack() }),
    meanShift: ({ field }, p) => ({
      y: msGradientVectorFlow(field.pack(), { ...optionsOf(p), hs: p.hs, hr: p.hr }).unpack(),
    }),
  });

  it.each([
    [[3, 3, 3], 1],
    [[2, 6, 6], 1],
    [
      [3, 20, 11],
      [3, 1, 1],
    ],
    [
      [14, 17, 18],
      [0.5, 1, 2],
    ],
  ])('reaches by multigrid the field of the sweeps, for shape %j and spacing %j', (shape, spacing) => {
    const field = sparseField(shape, 0.05);
    const swept = gradientVectorFlowSOR(field, { spacing, mu: 0.2, nu: 1.6, iterations: 400 });
    expect(distance(gradientVectorFlow(field, { spacing, mu: 0.2, tolerance: 1e-12 }), swept)).toBeLessThan(1e-10);
    const single = gradientVectorFlow(field.cast('f32'), { spacing, mu: 0.2 });
    expect(single.dtype.dtype).toBe('f32');
    expect(distance(single, swept)).toBeLessThan(5e-5);
  });

  it.each([[[34, 33]], [[258, 300]]])('needs few cycles however large the grid is: %j', (shape) => {
    const field = sparseField(shape, 0.002);
    const converged = gradientVectorFlow(field, { tolerance: 1e-11 });
    expect(distance(gradientVectorFlow(field, { iterations: 0 }), converged)).toBeGreaterThan(0.1);
    expect(distance(gradientVectorFlow(field, { iterations: 12, tolerance: 0 }), converged)).toBeLessThan(1e-5);
  });

  it('stays finite when asked for more than f32 can give', () => {
    const field = sparseField([9, 9], 0.2);
    const flow = gradientVectorFlow(field.cast('f32'), { tolerance: 0, iterations: 200 });
    expect(distance(flow, gradientVectorFlow(field, { tolerance: 1e-12 }))).toBeLessThan(1e-6);
  });

  it.each(solvers)('keeps its input, ignores its scale, and leaves zero fields zero: %o', (solver) => {
    const usual = usualFor(solver);
    const field = sparseField([5, 6, 7], 0.3);
    const flow = solver(field, usual);
    expect(distance(field, sparseField([5, 6, 7], 0.3))).toBe(0);
    for (const scale of [1e-200, 1e200]) expect(distance(solver(field.mul(scale), usual), flow)).toBeLessThan(1e-12);
    expect(solver(field.mul(0), usual).unpack().any()).toBe(false);
    expect(solver(zeros([0, 4, 4], vectorOf('f32', 3)), usual).shape).toEqual([0, 4, 4]);
  });

  it.each(solvers)('reports progress, stops when aborted, and refuses bad input: %o', (solver) => {
    const usual = usualFor(solver);
    const field = sparseField([5, 6, 7], 0.3);
    const seen = [];
    solver(field, { ...usual, onProgress: (share) => seen.push(share) });
    expect([seen.length > 2, seen.at(-1), seen]).toEqual([true, 1, seen.toSorted((a, b) => a - b)]);
    expect(() => solver(field, { ...usual, signal: AbortSignal.abort() })).toThrow(AbortError);
    expect(() => solver(field, { ...usual, mu: 0 })).toThrow(ArgumentError);
    expect(() => solver(field, { ...usual, iterations: 1.5 })).toThrow(ArgumentError);
    expect(() => solver(field.div(0), usual)).toThrow(ArgumentError);
    expect(() => solver(field.unpack(), usual)).toThrow(DTypeError);
  });

  it('refuses a relaxation that diverges and a reach beyond the limit', () => {
    const field = sparseField([3, 3, 3], 1);
    expect(() => gradientVectorFlowSOR(field, { iterations: 1, nu: 2 })).toThrow(ArgumentError);
    expect(() => msGradientVectorFlow(field, { ...usualFor(msGradientVectorFlow), hs: 1e6 })).toThrow(LimitError);
  });
});
