/*
 * Cuts a long program into stages of bounded size, so that compiling takes time linear in the graph.
 *
 *     s = f(g(a), b)   →   t = g(a);  s = f(t, b)
 */
import { range } from '../../core/view.js';
import { costOf } from '../../graph/expand.js';
import { ProgramBuilder } from '../../graph/program.js';
import { budgets } from '../budgets.js';
import { makeStage } from './stage.js';
import type { Source, Stage } from './types.js';

export function splitStage(stage: Stage, rank: number): Stage {
  const { instructions, results } = stage.program;
  const pieces: number[][] = [[]];
  const pieceOf = new Int32Array(instructions.length);
  let cost = 0;
  instructions.forEach((step, position) => {
    if (step.args.length === 0) return;
    if (cost >= budgets.kernel) {
      pieces.push([]);
      cost = 0;
    }
    pieces[(pieceOf[position] = pieces.length - 1)].push(position);
    cost += costOf(step);
  });
  if (pieces.length === 1) return stage;

  const lastReader = new Int32Array(instructions.length);
  instructions.forEach((step, position) => step.args.forEach((arg) => (lastReader[arg] = pieceOf[position])));
  for (const result of results) lastReader[result] = pieces.length - 1;

  const here = range(rank).fill(0);
  const handedOn = new Map<number, Source>();
  let piece = stage;
  pieces.forEach((positions, number) => {
    const builder = new ProgramBuilder();
    const sources: Source[] = [];
    const moved = new Map<number, number>();
    const valueAt = (position: number): number => {
      const step = instructions[position];
      let found = moved.get(position);
      if (found === undefined) {
        const source = step.kind === 'argument' ? stage.sources[step.index] : handedOn.get(position);
        found = source ? builder.argument(sources.push(source) - 1, step.type) : builder.push(step);
        moved.set(position, found);
      }
      return found;
    };
    for (const position of positions) {
      moved.set(position, builder.push({ ...instructions[position], args: instructions[position].args.map(valueAt) }));
    }
    if (number === pieces.length - 1) {
      piece = { ...stage, program: builder.finish(results.map(valueAt)), sources };
    } else {
      const live = positions.filter((position) => lastReader[position] > number);
      piece = makeStage({ kind: 'map' }, builder.finish(live.map(valueAt)), sources, rank);
      live.forEach((position, output) =>
        handedOn.set(position, { kind: 'stage', stage: piece, output, offsets: here }),
      );
    }
  });
  return piece;
}
