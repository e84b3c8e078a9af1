import type { Expr } from '../../../types/index.js';
import { checkOptions, checkWhole } from '../../core/checks.js';
import { ArgumentError, describe, LimitError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { describePlan } from '../../engine/describe.js';
import { absentOutput, prepare } from '../../engine/evaluate.js';
import { activeBackend, settings } from '../../engine/settings.js';
import { toLazy } from '../lazy.js';

/** What runs expressions: generated WebAssembly SIMD, or JavaScript that gives the same results. @category Run */
export type Backend = 'wasm' | 'interpreter';

/** How an expression would run. @category Inspect */
export interface Explanation {
  /** The back end in use. */
  readonly backend: Backend;
  /** The number of passes over the data. */
  readonly sweeps: number;
  /** The most memory in use at one time beside the operands and the result: tiles, and any temporary arrays. */
  readonly scratchBytes: number;
  /** The sweeps and their stages, for people to read. Its wording can change. */
  readonly text: string;
}

/**
 * Plans an expression without running it. The [manual](../../../docs/fusion.md) says how to read the result.
 *
 * @throws DTypeError unless it is given an expression.
 * @example
 * ```ts
 * import { explain, ones } from 'ndfuse';
 * const x = ones([100_000]);
 * explain(x.mul(2).add(1).sum({})).sweeps; // => 1
 * explain(x.sub(x.mean({}))).sweeps; // => 2
 * ```
 * @category Inspect
 */
export function explain(expression: Expr): Explanation {
  const { parts, domain, mask } = toLazy(expression);
  const outputs = [absentOutput(parts, domain), ...(mask ? [absentOutput([mask])] : [])];
  const { executable } = prepare(outputs, mask !== undefined);
  const backend = activeBackend();
  const scratchBytes = executable.scratchBytes + executable.temporaryBytes;
  return { backend, sweeps: executable.plan.steps.length, scratchBytes, text: describePlan(executable, backend) };
}

/** What `configure` sets. @category Run */
export interface Configuration {
  /** `'wasm'` by default. Where WebAssembly is forbidden, the interpreter runs whatever this says. */
  readonly backend: Backend;
  /** How many threads `evalAsync` and `assignAsync` use, the calling one included. By default one a core, up to 8. */
  readonly threads: number | undefined;
}

/**
 * Changes the settings of this thread.
 *
 * @returns The settings from before, which restore them when passed back.
 * @throws ArgumentError for an unknown setting or value; LimitError beyond `limits.threads`. Nothing has then changed.
 * @example
 * ```ts
 * import { configure, explain, ones } from 'ndfuse';
 * const before = configure({ backend: 'interpreter' });
 * explain(ones([2]).neg()).backend; // => 'interpreter'
 * configure(before);
 * ```
 * @category Run
 */
export function configure(changes: Partial<Configuration> = {}): Configuration {
  const before = { ...settings };
  const { backend, threads } = { ...before, ...checkOptions(changes, Object.keys(before)) };
  if (backend !== 'wasm' && backend !== 'interpreter')
    throw new ArgumentError(`unknown backend ${describe(backend)}: use wasm, interpreter`);
  const count = threads === undefined ? undefined : checkWhole(threads, 'threads', 1);
  if (count && count > limits.threads)
    throw new LimitError(`${count} threads are beyond the limit of ${limits.threads}`);
  Object.assign(settings, { backend, threads: count });
  return before;
}
