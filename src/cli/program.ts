import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { AbortError } from '../array/index.js';
import { addConvert } from './commands/convert.js';
import { addDemo } from './commands/demo.js';
import { addEval } from './commands/eval.js';
import { addInfo } from './commands/info.js';
import { addMeasure } from './commands/measure.js';
import { addScore } from './commands/score.js';
import { addSegment } from './commands/segment.js';
import { addTrain } from './commands/train.js';
import { addWorker } from './commands/worker.js';
import { reportFailure } from './report.js';

/** Each adds one command. */
const commands = [addEval, addInfo, addConvert, addSegment, addMeasure, addTrain, addScore, addWorker, addDemo];

export function makeProgram(): Command {
  const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
  const program = new Command('ndfuse')
    .description(description)
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text) => reportFailure(text.replace(/^error: /, '')) });
  for (const add of commands) add(program);
  return program;
}

/** Runs a command line and gives the exit code: 1 for a failure, 2 for wrong usage, 130 for an interrupt. */
export async function run(args: readonly string[]): Promise<number> {
  try {
    await makeProgram().parseAsync(args.length > 0 ? args : ['demo'], { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    reportFailure(error);
    return error instanceof AbortError ? 130 : 1;
  }
}
