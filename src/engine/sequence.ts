/* Runs that were recorded one after the other, ready to be repeated on other arrays of the same layouts. */
import type { View } from '../core/view.js';
import { joinCommands, type Joinable, type Joined } from './commands/join.js';
import type { Device, LoadedBatch } from './devices/device.js';
import { checkArrays } from './devices/host/commands.js';
import { writeScalars, type Executable } from './executable.js';
import type { Bindings } from './plan/job.js';

/** A run, without its arrays. */
export interface Statement extends Omit<Bindings, 'arrays'> {
  readonly executable: Executable;
}

/** How many times one call of the device repeats a joined script. */
const repeatsPerCall = 64;

class JoinedStatements {
  readonly #statements: readonly Statement[];
  readonly #parameters: Bindings['parameters'];
  readonly #device: Device;
  readonly #joined: Joined;
  readonly #run: LoadedBatch;
  /** Temporary arrays last as long as this does. By statement. */
  readonly #temporaries: readonly View[][];

  constructor(statements: readonly Statement[], device: Device, joined: Joined) {
    const task = { script: joined.script, shifts: [] };
    this.#statements = statements;
    this.#parameters = statements.flatMap((statement) => statement.parameters);
    this.#device = device;
    this.#joined = joined;
    this.#run = device.load({ tasks: new Array(repeatsPerCall).fill(task), threads: 1, share: 1 }, joined.ports);
    this.#temporaries = statements.map(({ executable, ...rest }) => {
      const bindings = { ...rest, arrays: [] };
      for (const step of executable.plan.steps) executable.makeTemporaries(step, bindings);
      return bindings.arrays;
    });
  }

  /** False if it ran nothing, because the device refused its code. */
  run(arraysByStatement: readonly (readonly View[])[], times: number): boolean {
    // Not flatMap, which takes longer than many a short script.
    const arrays: View[] = [];
    this.#statements.forEach(({ executable }, i) => {
      for (let array = 0; array < executable.plan.layouts.length; array++)
        arrays.push(arraysByStatement[i][array] ?? this.#temporaries[i][array]);
    });
    const parameters = this.#parameters;
    // Any array may be written by one statement and read by the next.
    const bindings = { arrays, parameters, callbacks: [], externs: [], inputCount: 0, firstPrivate: arrays.length };
    const run = { bindings, arena: this.#device.borrow(this.#joined.scratchBytes), selection: undefined };
    writeScalars(this.#joined.scalars, run);
    for (let left = times; left > 0; left -= repeatsPerCall) {
      if (this.#run(run, 0, Math.min(left, repeatsPerCall))) continue;
      if (left === times) return false;
      throw new Error('code that has run was refused');
    }
    return true;
  }
}

function joined(statements: readonly Statement[]): JoinedStatements | undefined {
  const device = statements.at(0)?.executable.device;
  const canJoin = ({ executable }: Statement): boolean => executable.device === device && !executable.plan.hasRareLanes;
  if (!device?.addressesArrays || !statements.every(canJoin)) return undefined;
  const sweeps: Joinable[] = [];
  let [firstArray, firstParameter] = [0, 0];
  for (const { executable, parameters } of statements) {
    for (const { commands } of executable.steps) sweeps.push({ commands, firstArray, firstParameter });
    firstArray += executable.plan.layouts.length;
    firstParameter += parameters.length;
  }
  const commands = joinCommands(sweeps);
  return commands && new JoinedStatements(statements, device, commands);
}

export class Sequence {
  readonly #statements: readonly Statement[];
  readonly #joined: JoinedStatements | undefined;

  constructor(statements: readonly Statement[]) {
    this.#statements = statements;
    this.#joined = joined(statements);
  }

  /** `arrays` are by statement: its inputs and outputs. */
  run(arrays: readonly (readonly View[])[], times: number): void {
    if (this.#joined?.run(arrays, times)) return;
    const all = this.#statements.map((statement, i) => ({ ...statement, arrays: [...arrays[i]] }));
    for (let turn = 0; turn < times; turn++) {
      for (const bindings of all) {
        checkArrays(bindings);
        bindings.executable.run(bindings);
      }
    }
  }
}
