import { showShape } from '../core/view.js';
import type { Executable } from './executable.js';
import type { Schedule } from './plan/schedule.js';
import type { Role, Source, Stage } from './plan/types.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function showBytes(bytes: number): string {
  return bytes >= 2 ** 20 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${Math.ceil(bytes / 1024)} KiB`;
}

function showRole(role: Role): string {
  switch (role.kind) {
    case 'extend':
      return `, with a ${role.rule} boundary along ${role.edges.map(({ axis }) => `axis ${axis}`).join(', ') || 'no axis'}`;
    case 'scan':
      return `, then a ${role.recurrence.reverse ? 'backward' : 'forward'} scan along axis ${role.axis}`;
    case 'window':
      return `, in a running ${role.op === 'add' ? 'sum' : role.op} of ${role.size} along axis ${role.axis}`;
    case 'accumulate':
      return ', accumulated';
    case 'gather':
      return `, as indices into array ${role.access.array}`;
    case 'call':
      return ', passed to a JavaScript function';
    default:
      return '';
  }
}

function showStages({ stages, tile, slide, sweep }: Schedule, indent: string, names: Map<Stage, string>): string[] {
  const nameOf = (source: Source): string[] =>
    source.kind === 'stage'
      ? [names.get(source.stage) ?? '?']
      : source.kind === 'array'
        ? [`array ${source.access.array}${source.boundary ? ` with a ${source.boundary.rule} boundary` : ''}`]
        : [];
  const lines = [
    `${indent}over ${showShape(sweep.shape)} in tiles of ${showShape(tile)}${slide < 0 ? '' : `, sliding along axis ${slide}`}`,
  ];
  for (const { stage, nested } of stages) {
    const name = `t${names.size}`;
    names.set(stage, name);
    const head = `${indent}${name}: ${[...new Set(stage.types)].join(', ')} =`;
    const operations = stage.program.instructions.filter(({ args }) => args.length > 0).map(({ op }) => op);
    const kinds = [...new Set(operations)];
    const work = operations.length > 0 ? `${counted(operations.length, 'operation')} (${kinds.join(', ')}) on ` : '';
    const read = [...new Set(stage.sources.flatMap(nameOf))];
    const operands = read.length > 8 ? `${read.length} operands` : read.join(', ') || 'scalars and indices';
    if (nested) lines.push(`${head} reduction`, ...showStages(nested, `${indent}  `, names));
    else lines.push(`${head} ${work}${operands}${showRole(stage.role)}`);
  }
  return lines;
}

export function describePlan({ plan, scheduled, scratchBytes, temporaryBytes }: Executable, backend: string): string {
  const memory = `${showBytes(scratchBytes)} of scratch${temporaryBytes > 0 ? `, ${showBytes(temporaryBytes)} of temporary arrays` : ''}`;
  const steps = plan.steps.flatMap(({ work, make }, i) => {
    const schedule = scheduled[i]?.schedule;
    const goal =
      make.length > 0 ? `into temporary ${make.map(({ array }) => `array ${array}`).join(', ')}` : 'into the result';
    const body = schedule
      ? showStages(schedule, '  ', new Map())
      : ['  a scan in pieces, along an axis too long for a tile'];
    return [`sweep ${i + 1}, ${work.kind === 'select' ? 'selecting ' : ''}${goal}`, ...body];
  });
  return [`${counted(plan.steps.length, 'sweep')} on the ${backend} back end, ${memory}`, ...steps].join('\n');
}
