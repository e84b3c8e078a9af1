import { once } from 'node:events';
import type { Command } from 'commander';
import type { WorkerOptions } from '../../blocks/index.js';
import { parseBytes, parseCount, parsePositive } from '../parse.js';
import { note } from '../report.js';

async function runWorker(flags: WorkerOptions): Promise<void> {
  const { startWorker } = await import('../../blocks/index.js');
  const worker = await startWorker({ ...flags, onNote: note });
  // The listeners go with the first signal, so that a second one ends the process at once.
  const listening = new AbortController();
  const signals = ['SIGINT', 'SIGTERM'].map((name) => once(process, name, listening));
  note(`ready for blocks from ${new URL(flags.queue).host} inside ${flags.root}`);
  await Promise.race(signals);
  listening.abort();
  note('finishing the blocks that have begun');
  await worker.close();
}

export function addWorker(program: Command): void {
  program
    .command('worker')
    .description('run the blocks that eval and segment put on a queue, until interrupted')
    .requiredOption('--queue <address>', 'the Valkey or Redis server, as redis://host:port')
    .requiredOption('--root <folder>', 'the folder that holds the inputs and outputs; nothing outside it is touched')
    .option(
      '--memory <size>',
      'the memory of this process; a job that needs more fails (default: 1G a thread)',
      parseBytes,
    )
    .option('--threads <count>', 'how many blocks to run at a time (default: 1)', parseCount)
    .option('--lease <seconds>', 'the silence after which its blocks go to other workers (default: 10)', parsePositive)
    .action(runWorker);
}
