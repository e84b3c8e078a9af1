/* Joins the commands of several small runs into one script, so that a device repeats them with no JavaScript between. */
import {
  firstPort,
  noArray,
  ownScratch,
  type Batch,
  type Command,
  type ScalarPlace,
  type SweepCommands,
} from './commands.js';

/** A sweep of a run, and where that run's arrays and parameters start among those of all. */
export interface Joinable {
  readonly commands: SweepCommands;
  readonly firstArray: number;
  readonly firstParameter: number;
}

export interface Joined extends Omit<SweepCommands, 'batches'> {
  readonly script: readonly Command[];
}

const mostCommands = 2 ** 12;

const runsAlone = ({ tasks, threads }: Batch): boolean => tasks.length <= 1 || threads === 1;

/** Undefined if a sweep needs JavaScript, could fail, or is long enough to gain from threads. */
export function joinCommands(sweeps: readonly Joinable[]): Joined | undefined {
  const ports = new Array<number>(firstPort).fill(noArray);
  const scalars: ScalarPlace[] = [];
  const script: Command[] = [];
  // Buffers share the front of the scratch memory. Scalars must last, so each sweep gets a stretch of its own after it.
  const stretches = sweeps.map(({ commands }) => Math.ceil(commands.scratchBytes / 64) * 64);
  let end = Math.max(0, ...stretches);
  for (const [i, { commands, firstArray, firstParameter }] of sweeps.entries()) {
    const [shared, portShift] = [end, ports.length - firstPort];
    end += stretches[i];
    ports.push(...commands.ports.slice(firstPort).map((array) => (array === noArray ? array : firstArray + array)));
    for (const { source, type, offset } of commands.scalars) {
      const own = source.kind === 'parameter' ? { ...source, slot: firstParameter + source.slot } : source;
      scalars.push({ source: own, type, offset: shared + offset });
    }
    for (const batch of commands.batches()) {
      if (!runsAlone(batch)) return undefined;
      for (const { script: own, shifts } of batch.tasks) {
        for (const command of own) {
          if (command.kind === 'move' || command.kind === 'fill') script.push(command);
          else if (command.kind !== 'launch') return undefined;
          else {
            const { buffers, offsets } = command;
            const extra = (buffer: number): number =>
              (shifts[buffer] ?? 0) + (buffer !== ownScratch && buffer < firstPort ? shared : 0);
            script.push({
              ...command,
              buffers: buffers.map((buffer) => (buffer < firstPort ? buffer : buffer + portShift)),
              offsets: offsets.map((offset, s) => offset + extra(buffers[s])),
              scalars: shared + command.scalars,
            });
          }
        }
        if (script.length > mostCommands) return undefined;
      }
    }
  }
  return { ports, scalars, script, scratchBytes: end };
}
