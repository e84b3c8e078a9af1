/* The trace of a function that assigns: its statements, as runs that can be repeated without it. */
import { checkAttached, sameShape, type View } from '../../core/view.js';
import type { Recording } from '../../engine/evaluate.js';
import { overlaps } from '../../engine/overlap.js';
import { Sequence } from '../../engine/sequence.js';
import { outputTo, Stored } from '../lazy.js';
import { viewFrom, type Origin } from './trace.js';

const sameItems = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.every((item, k) => Object.is(item, b[k]));

function sameOrigin(a: Origin, b: Origin): boolean {
  if (a.argument !== undefined) return a.argument === b.argument && a.shift === b.shift;
  return b.argument === undefined && a.captured.data === b.captured.data && a.captured.offset === b.captured.offset;
}

export class Statements {
  readonly #recording: Pick<Recording, 'statements' | 'owned'>;
  /** By statement: of its inputs and outputs. */
  readonly #origins: readonly (readonly Origin[])[];
  readonly #captured: readonly View[];
  #sequence: Sequence | undefined;

  constructor({ statements, arrays, owned }: Recording, originOf: (view: View) => Origin) {
    this.#recording = { statements, owned };
    this.#origins = arrays.map((views) => views.map(originOf));
    const captured = this.#origins.flat().flatMap((origin) => (origin.argument === undefined ? origin.captured : []));
    this.#captured = captured.filter(({ data }) => !owned.has(data));
  }

  #isOwned(origin: Origin): boolean {
    return origin.argument === undefined && this.#recording.owned.has(origin.captured.data);
  }

  /** Whether another trace did the same, with the same numbers and functions and on the same arrays, but for those that `eval` made. */
  equals(other: Statements): boolean {
    const [own, theirs] = [this.#recording.statements, other.#recording.statements];
    return (
      own.length === theirs.length &&
      own.every(({ executable, parameters, callbacks, externs }, i) => {
        const origins = other.#origins[i];
        return (
          sameItems(callbacks, theirs[i].callbacks) &&
          sameItems(externs, theirs[i].externs) &&
          executable.plan === theirs[i].executable.plan &&
          sameShape(executable.numbers, theirs[i].executable.numbers) &&
          sameItems(parameters, theirs[i].parameters) &&
          this.#origins[i].every(
            (origin, k) => sameOrigin(origin, origins[k]) || (this.#isOwned(origin) && other.#isOwned(origins[k])),
          )
        );
      })
    );
  }

  /** The statements were planned for arguments that share no memory with each other, or with what they close over. */
  suits(args: readonly unknown[]): boolean {
    const arrays = args.filter((arg) => arg instanceof Stored);
    return arrays.every((x, i) => {
      const whole = outputTo(x, x.parts);
      const parts = arrays
        .slice(0, i)
        .flatMap((other) => other.parts.flatMap((part) => (part.kind === 'input' ? part.info : [])));
      return ![...parts, ...this.#captured].some((view) => overlaps(view, whole));
    });
  }

  run(args: readonly unknown[], times: number): void {
    const arrays = this.#origins.map((origins) => origins.map((origin) => checkAttached(viewFrom(origin, args))));
    (this.#sequence ??= new Sequence(this.#recording.statements)).run(arrays, times);
  }
}
