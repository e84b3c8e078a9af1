// The suite's headline figures: geometric means over its programs.
import { programs } from '../programs/catalogue.js';
import { rounded, verdictOf } from './figures.js';

export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** The comparisons that are summed up. A rival of `numpy` is NumPy on as many threads. */
export const comparisons = {
  steady: { what: 'steady state', ours: 'ndfuse', rival: 'numpy', atLeast: { small: 2, large: 2 } },
  first: { what: 'first run', ours: 'ndfuse', rival: 'numpy', first: true, atLeast: { small: 0.7 } },
  threads: { what: 'two threads', ours: 'ndfuse-2', rival: 'numpy' },
  threadsFirst: { what: 'two threads, first run', ours: 'ndfuse-2', rival: 'numpy', first: true },
  wasm: { what: 'WebAssembly', ours: 'wasm', rival: 'numpy' },
  wasmFirst: { what: 'WebAssembly, first run', ours: 'wasm', rival: 'numpy', first: true },
  numba: { what: 'against Numba', ours: 'ndfuse', rival: 'numba' },
  baseline: { what: 'WebAssembly against the baseline', ours: 'wasm', rival: 'baseline' },
};

/** The finding of a result that makes this comparison, if it was measured. */
export const findingOf = (result, { ours = 'ndfuse', rival, first = false }) =>
  result?.findings?.find(
    (finding) =>
      finding.ours === ours && finding.rival?.replace(/-2$/, '') === rival && Boolean(finding.first) === first,
  );

export const programsIn = (results, size) =>
  results.filter(({ id }) => id.startsWith('program/') && id.endsWith(`-${size}`));

/** Undefined if no program was measured so. */
export function meanOf(results, size, comparison) {
  const ratios = programsIn(results, size).flatMap((result) => findingOf(result, comparison)?.ratio.median ?? []);
  return ratios.length > 0
    ? { mean: geometricMean(ratios), least: Math.min(...ratios), count: ratios.length }
    : undefined;
}

function meanFinding(results, size, comparison) {
  const found = meanOf(results, size, comparison);
  if (!found) return [];
  const { mean, least, count } = found;
  const atLeast = comparison.atLeast?.[size];
  // Some of the programs say nothing of the whole suite.
  const verdict = count < programs.length ? 'incomplete' : verdictOf(mean >= atLeast);
  return {
    what: comparison.what,
    measured: `${rounded(mean)}× over ${count}, the least ${rounded(least)}×`,
    target: atLeast ? `≥ ${atLeast}×` : '',
    verdict: atLeast ? verdict : '',
  };
}

/** A result for each size at which programs were run. */
export const meansOf = (results) =>
  ['small', 'large']
    .map((size) => ({
      id: `means/${size}`,
      title: `geometric means of the ${size} programs, against NumPy unless said`,
      findings: Object.values(comparisons).flatMap((comparison) => meanFinding(results, size, comparison)),
    }))
    .filter(({ findings }) => findings.length > 0);
