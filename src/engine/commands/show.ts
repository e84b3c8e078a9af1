import { showShape } from '../../core/view.js';
import { rawText } from '../../graph/program.js';
import { firstPort, noArray, ownScratch, type Batch, type Command, type Region } from './commands.js';

function showAddress(ports: readonly number[], buffer: number, offset: number): string {
  const name = buffer === ownScratch ? 'scratch' : buffer < firstPort ? 'shared' : `array ${ports[buffer]}`;
  if (buffer >= firstPort && ports[buffer] === noArray) return `index ${offset}`;
  return offset === 0 ? name : `${name}${offset < 0 ? '' : '+'}${offset}`;
}

export function showCommand(command: Command, ports: readonly number[]): string {
  const region = ({ buffer, offset }: Pick<Region, 'buffer' | 'offset'>): string => showAddress(ports, buffer, offset);
  const scratch = (offset: number): string => showAddress(ports, ownScratch, offset);
  switch (command.kind) {
    case 'launch': {
      const { loop, planes, rows, count } = command.nest;
      const streams = command.buffers.map(
        (buffer, s) => `${showAddress(ports, buffer, command.offsets[s])} (${loop.steps[s]})`,
      );
      return `launch ${loop.mode} ${showShape([planes, rows, count])} on ${streams.join(', ')}`;
    }
    case 'copy': {
      const ends = [region(command), scratch(command.scratch)];
      return `copy ${showShape(command.layout.extents)} from ${(command.direction === 'in' ? ends : ends.reverse()).join(' to ')}`;
    }
    case 'move':
      return `move ${command.bytes} bytes from ${scratch(command.from)} to ${scratch(command.to)}`;
    case 'fill':
      return `fill ${command.count} at ${scratch(command.scratch)} with ${rawText(command.value)}`;
    case 'gather':
      return `gather ${showShape(command.extents)} from ${region(command.source)} to ${region(command.target)}`;
    case 'compact':
      return `compact ${showShape(command.extents)} by the mask at ${region(command.mask)}`;
    case 'call':
    case 'extern':
      return `${command.kind} ${command.slot} on ${showShape(command.extents)} into ${region(command.target)}`;
  }
}

const mostShown = 40;

/** The first commands of each of its scripts. */
export function showBatch({ tasks, threads }: Batch, ports: readonly number[]): string[] {
  return [...new Set(tasks.map(({ script }) => script))].flatMap((script) => [
    `${tasks.filter((task) => task.script === script).length} x, on up to ${threads} threads:`,
    ...script.slice(0, mostShown).map((command) => `  ${showCommand(command, ports)}`),
    ...(script.length > mostShown ? [`  and ${script.length - mostShown} more`] : []),
  ]);
}
