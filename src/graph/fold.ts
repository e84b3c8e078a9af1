import { extremes, infoOf, toRaw, type Raw, type ScalarType } from '../core/scalar.js';
import { cast, constant, map, type Fold, type Node } from './node.js';
import { ProgramBuilder, programKey, rawText, type Program } from './program.js';
import { programOf, standIn } from './trace.js';

export type { Fold };

export const shortRunLength = 8;

export const resultTypes = (program: Program): ScalarType[] => program.results.map((r) => program.instructions[r].type);

export function makeFold(identity: readonly Raw[], lift: Program, merge: Program, shortRun?: Program): Fold {
  const programs = shortRun ? [lift, merge, shortRun] : [lift, merge];
  return {
    identity,
    lift,
    merge,
    shortRun,
    key: `${identity.map(rawText).join()}|${programs.map(programKey).join('|')}`,
  };
}

function trace(types: readonly ScalarType[], body: (args: Node[]) => Node[]): Program {
  const args = types.map((type) => standIn(type, []));
  const traced = programOf(args, body(args), true);
  if (!traced) throw new Error('a built-in fold must be elementwise');
  return traced.program;
}

const add = (a: Node, b: Node): Node => map('add', [a, b]);
const sub = (a: Node, b: Node): Node => map('sub', [a, b]);

/** States (sum, what rounding lost), so that float64 sums keep their accuracy at any length. */
function compensatedSum(): Fold {
  const merge = trace(['f64', 'f64', 'f64', 'f64'], ([a, lostA, b, lostB]) => {
    const sum = add(a, b);
    const fromB = sub(sum, a);
    const lost = add(sub(a, sub(sum, fromB)), sub(b, fromB));
    return [sum, add(lostA, add(lostB, lost))];
  });
  const lift = trace(['f64'], ([x]) => [x, constant(0, 'f64')]);
  return makeFold(
    [0, 0],
    lift,
    merge,
    trace(['f64', 'f64'], ([a, b]) => [add(a, b)]),
  );
}

export type FoldOperation = 'add' | 'mul' | 'minimum' | 'maximum';

export function identityOf(op: FoldOperation, type: ScalarType): Raw {
  if (op === 'add' || op === 'mul') return toRaw(op === 'add' ? 0 : 1, type);
  return extremes(type)[op === 'minimum' ? 1 : 0];
}

const foldOperations: readonly FoldOperation[] = ['add', 'mul', 'minimum', 'maximum'];
const builtIn = new Map<number, Fold>();

/** Folds inputs of type `from` in states of type `to`. `shortRuns` says that a few inputs can be merged as they are. */
export function simpleFold(op: FoldOperation, from: ScalarType, to: ScalarType, shortRuns: boolean): Fold {
  const key = +shortRuns + 2 * (foldOperations.indexOf(op) + 4 * (infoOf(from).id + 16 * infoOf(to).id));
  let fold = builtIn.get(key);
  if (!fold) {
    const mergeIn = (type: ScalarType): Program => trace([type, type], (args) => [map(op, args)]);
    const lift = trace([from], ([x]) => [cast(x, to)]);
    const compensated = op === 'add' && from === 'f64' && !shortRuns;
    fold = compensated
      ? compensatedSum()
      : makeFold([identityOf(op, to)], lift, mergeIn(to), shortRuns ? mergeIn(from) : undefined);
    builtIn.set(key, fold);
  }
  return fold;
}

export function complexProduct(from: ScalarType): Fold {
  const lift = trace([from, from], (parts) => parts.map((part) => cast(part, 'f64')));
  return makeFold(
    [1, 0],
    lift,
    trace(['f64', 'f64', 'f64', 'f64'], (args) => [map('mul', args, 0), map('mul', args, 1)]),
  );
}

/** Runs programs side by side. Each takes `groups` runs of arguments of the given types, and they interleave by run. */
function sideBySide(programs: readonly Program[], types: readonly ScalarType[][], groups: number): Program {
  const builder = new ProgramBuilder();
  const width = types.flat().length;
  let start = 0;
  const results = programs.flatMap((program, p) => {
    const run = (group: number): number[] =>
      types[p].map((type, i) => builder.argument(group * width + start + i, type));
    const args = groups === 1 ? run(0) : [...run(0), ...run(1)];
    start += types[p].length;
    return builder.inline(program, args);
  });
  return builder.finish(results);
}

/** Several folds as one, so that they share a sweep. `inputs` are the input types of each. */
export function together(folds: readonly Fold[], inputs: readonly ScalarType[][]): Fold {
  if (folds.length === 1) return folds[0];
  const states = folds.map(({ merge }) => resultTypes(merge));
  const shortRuns = folds.flatMap(({ shortRun }) => shortRun ?? []);
  return makeFold(
    folds.flatMap(({ identity }) => identity),
    sideBySide(
      folds.map(({ lift }) => lift),
      inputs,
      1,
    ),
    sideBySide(
      folds.map(({ merge }) => merge),
      states,
      2,
    ),
    shortRuns.length === folds.length ? sideBySide(shortRuns, inputs, 2) : undefined,
  );
}
