import { showShape } from '../core/view.js';
import { showBatch } from './commands/show.js';
import type { Executable, ScheduledStep } from './executable.js';
import type { Schedule } from './schedule/place.js';
import type { Product } from './schedule/product.js';
import type { Role, Source, Stage } from './schedule/types.js';

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function showBytes(bytes: number): string {
  return bytes >= 2 ** 20 ? `${(bytes / 2 ** 20).toFixed(1)} MiB` : `${Math.ceil(bytes / 1024)} KiB`;
}

function showRole(role: Role): string {
  switch (role.kind) {
    case 'extend':
      return `, with a ${role.rule} boundary along ${role.edges.map(({ axis }) => `axis ${axis}`).join(', ') || 'no axis'}`;
    case 'scan':
      return `, then a ${role.recurrence.reverse ? 'backward' : 'forward'} scan along axis ${role.domain.axis}`;
    case 'carry':
      return `, then a scan in pieces along axis ${role.recurrence.axis}, which is too long for a tile`;
    case 'window':
      return `, in a running ${role.op === 'add' ? 'sum' : role.op} of ${role.size} along axis ${role.domain.axis}`;
    case 'accumulate':
      return ', accumulated';
    case 'gather':
      return `, as indices into array ${role.access.array}`;
    case 'call':
      return ', passed to a JavaScript function';
    case 'extern':
      return `, in boxes to a JavaScript function that reaches ${showShape(role.reach)}`;
    case 'map':
    case 'reduce':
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
    const operations = stage.program.instructions.flatMap((step) =>
      step.kind === 'operation' ? step.name : step.kind === 'cast' ? step.kind : [],
    );
    const kinds = [...new Set(operations)];
    const work = operations.length > 0 ? `${counted(operations.length, 'operation')} (${kinds.join(', ')}) on ` : '';
    const read = [...new Set(stage.sources.flatMap(nameOf))];
    const operands = read.length > 8 ? `${read.length} operands` : read.join(', ') || 'scalars and indices';
    if (nested) lines.push(`${head} reduction`, ...showStages(nested, `${indent}  `, names));
    else lines.push(`${head} ${work}${operands}${showRole(stage.role)}`);
  }
  return lines;
}

function showProduct({ shape, type, row, column, depth, block }: Product): string {
  const [all, part] = [
    [shape[row], shape[depth], shape[column]],
    [block.rows, block.depth, block.columns],
  ].map(showShape);
  return `  a packed matrix product of ${all} in blocks of ${part}, summed in ${type}`;
}

function showFirstBatch({ commands }: ScheduledStep): string[] {
  const [batch] = commands.batches();
  return batch ? showBatch(batch, commands.ports).map((line) => `  ${line}`) : [];
}

export const sweepsOf = ({ steps }: Executable): ScheduledStep[] => steps.filter(({ shape }) => !shape.includes(0));

export const describeCommands = (executable: Executable): string =>
  sweepsOf(executable)
    .flatMap((scheduled, i) => [`sweep ${i + 1}`, ...showFirstBatch(scheduled)])
    .join('\n');

export function describePlan(executable: Executable): string {
  const { device, scratchBytes, temporaryBytes } = executable;
  const memory = `${showBytes(scratchBytes)} of scratch${temporaryBytes > 0 ? `, ${showBytes(temporaryBytes)} of temporary arrays` : ''}`;
  const sweeps = sweepsOf(executable);
  const lines = sweeps.flatMap((scheduled, i) => {
    const { make, select } = scheduled.step;
    const goal =
      make.length > 0 ? `into temporary ${make.map(({ array }) => `array ${array}`).join(', ')}` : 'into the result';
    return [
      `sweep ${i + 1}, ${select ? 'selecting ' : ''}${goal}`,
      ...(scheduled.product
        ? [showProduct(scheduled.product)]
        : showStages(scheduled.placed.schedule, '  ', new Map())),
    ];
  });
  return [`${counted(sweeps.length, 'sweep')} on the ${device.target} back end, ${memory}`, ...lines].join('\n');
}
