/* Turns boxes into tasks and batches, with one script for all boxes that differ only in their place. */
import type { Batch, Command, Script, Task } from './commands.js';
import type { Ports } from './streams.js';

const mostTasks = 256;
const mostScripts = 256;
/** A batch ends once this many commands have been written for it. */
const manyCommands = 2 ** 15;

/** Gives the task for the box at `from`. `write` is called only for the first box of each kind. */
type Repeater = (
  kind: string,
  from: readonly number[],
  write: (script: Command[]) => void,
) => Task & { shifts: number[] };

export function repeater(ports: Ports): Repeater {
  const known = new Map<string, { script: Script; from: readonly number[] }>();
  return (kind, from, write) => {
    let model = known.get(kind);
    if (!model) {
      const script: Command[] = [];
      write(script);
      if (known.size === mostScripts) known.clear();
      known.set(kind, (model = { script, from }));
    }
    const start = model.from;
    const shiftOf = (strides: readonly number[]): number =>
      from.reduce((sum, position, k) => sum + (position - start[k]) * (strides[k] ?? 0), 0);
    return { script: model.script, shifts: ports.strides.map(shiftOf) };
  };
}

export type Sharing = Pick<Batch, 'threads' | 'isBrief'>;

/** Each task comes with its share of the work. */
export function* inBatches(tasks: Iterable<[Task, number]>, sharing: Sharing, most = mostTasks): Generator<Batch> {
  let batch: Task[] = [];
  let scripts = new Set<Script>();
  let [share, commands] = [0, 0];
  for (const [task, own] of tasks) {
    batch.push(task);
    share += own;
    if (!scripts.has(task.script)) commands += task.script.length;
    scripts.add(task.script);
    if (batch.length < most && (commands < manyCommands || batch.length < sharing.threads)) continue;
    yield { tasks: batch, ...sharing, share };
    [batch, scripts, share, commands] = [[], new Set(), 0, 0];
  }
  if (batch.length > 0) yield { tasks: batch, ...sharing, share };
}
