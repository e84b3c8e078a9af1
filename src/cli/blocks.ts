import type { Command } from 'commander';
import type { BlockOptions } from '../blocks/index.js';
import { listOf, parseBytes, parseCount } from './parse.js';
import { note } from './report.js';

export interface BlockFlags {
  readonly memory?: number;
  readonly block?: readonly number[];
  readonly threads?: number;
  readonly queue?: string;
  readonly root?: string;
  readonly restart?: boolean;
}

export const addBlockOptions = (command: Command): Command =>
  command
    .optionsGroup('Blocks, for volumes larger than memory (any of these runs the command in blocks):')
    .option('--memory <size>', 'the memory of this process, or of each worker, such as 512M (default: 1G)', parseBytes)
    .option(
      '--block <shape>',
      'the shape of a block, such as 64,64,64 (default: to fit the memory)',
      listOf(parseCount),
    )
    .option('--threads <count>', 'the most threads to use (default: one a core)', parseCount)
    .option('--queue <address>', 'leave the blocks to the workers of redis://host:port')
    .option('--root <folder>', "this machine's path to the workers' root, if theirs differs")
    .option('--restart', 'discard an unfinished run in the output, in place of resuming it');

const names = ['memory', 'block', 'threads', 'queue', 'root', 'restart', 'tolerance', 'scratch'];

export const wantsBlocks = (flags: BlockFlags): boolean => names.some((name) => name in flags);

/** Add those of `withProgress`. */
export function blockOptionsFrom({ memory, block, threads, queue, root, restart }: BlockFlags): BlockOptions {
  return { memory, block: block?.length === 1 ? block[0] : block, threads, queue, root, restart, onNote: note };
}
