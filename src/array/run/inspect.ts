import type { Expr } from '../../../types/index.js';
import { checkFlag, checkOptions, checkWhole } from '../../core/checks.js';
import { ArgumentError, describe, LimitError } from '../../core/errors.js';
import { limits } from '../../core/limits.js';
import { describeCommands, describePlan, sweepsOf } from '../../engine/describe.js';
import { absentOutput, selectionOutputs } from '../../engine/evaluate.js';
import { prepare } from '../../engine/prepare.js';
import { nativeDevice, settings } from '../../engine/settings.js';
import { toLazy } from '../lazy.js';

/** What runs expressions: `'wasm'` for any generated code, or JavaScript that gives the same results. @category Run */
export type Backend = 'wasm' | 'interpreter';

/** The device that runs an expression: AVX2 machine code, WebAssembly SIMD or JavaScript. @category Run */
export type Target = 'x64' | 'wasm' | 'interpreter';

/** How an expression would run. @category Inspect */
export interface Explanation {
  /** The back end in use. */
  readonly backend: Backend;
  /** The device in use. Where that is not `'x64'`, the last line of `text` says why. */
  readonly target: Target;
  /** The number of passes over the data. */
  readonly sweeps: number;
  /** The most memory in use at one time beside the operands and the result: tiles, and any temporary arrays. */
  readonly scratchBytes: number;
  /** The sweeps and their stages, for people to read. Its wording can change. */
  readonly text: string;
  /** The first commands of each sweep, for people to read. They are written when this is read. */
  readonly commands: string;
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
  const { executable } = prepare(
    mask ? selectionOutputs(parts, mask) : [absentOutput(parts, domain)],
    mask !== undefined,
  );
  const { target } = executable.device;
  const native = nativeDevice();
  const why = typeof native === 'string' ? native : 'a callback runs beside a function that may need JavaScript';
  const explanation = {
    backend: target === 'interpreter' ? target : ('wasm' as const),
    target,
    sweeps: sweepsOf(executable).length,
    scratchBytes: executable.scratchBytes + executable.temporaryBytes,
    text: describePlan(executable) + (target === 'x64' ? '' : `\nno native code: ${why}`),
    commands: '',
  };
  return Object.defineProperty(explanation, 'commands', { enumerable: false, get: () => describeCommands(executable) });
}

/** What `configure` sets. @category Run */
export interface Configuration {
  /** `'wasm'` by default. Where WebAssembly is forbidden, the interpreter runs whatever this says. */
  readonly backend: Backend;
  /** Whether machine code runs where it can. True by default, unless the environment has `NDFUSE_NATIVE=0`. */
  readonly native?: boolean;
  /**
   * How many threads a run uses at most, the calling one included. By default `NDFUSE_THREADS`, or else one a core.
   * Without native code, only `evalAsync` and `assignAsync` use threads, and by default at most 8.
   */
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
  const { backend, native, threads } = { ...before, ...checkOptions(changes, Object.keys(before)) };
  if (backend !== 'wasm' && backend !== 'interpreter')
    throw new ArgumentError(`unknown backend ${describe(backend)}: use wasm, interpreter`);
  const count = threads === undefined ? undefined : checkWhole(threads, 'threads', 1);
  if (count && count > limits.threads)
    throw new LimitError(`${count} threads are beyond the limit of ${limits.threads}`);
  Object.assign(settings, {
    backend,
    native: native === undefined ? before.native : checkFlag(native, 'native'),
    threads: count,
  });
  return before;
}
