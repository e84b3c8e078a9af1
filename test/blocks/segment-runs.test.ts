// Where a segmentation runs, and what becomes of it when it is stopped.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { AbortError, ArgumentError, LimitError } from '../../src/index.js';
import { openStored, ResumeError, segmentBlocks } from '../../src/blocks/index.js';
import { Host } from '../../src/blocks/run/host.js';
import { FormatError, UnsupportedError, writeImage } from '../../src/io/index.js';
import { scratch } from '../io/support.js';
import { describeNeeding } from '../support/requirement.js';
import { hasQueueServer, startServer } from './queue-server.js';
import { diameter, expectTableOfLabels, labelsIn, nuclei, quick, tableIn, twoBalls } from './segment-support.js';
import { expectSame, startProgram, stoppingAt, until, workOf } from './support.js';

const at = scratch();
const fixture = (name) => fileURLToPath(new URL(`../fixtures/segmentation/${name}`, import.meta.url));
const options = { ...quick, block: [16, 22, 18] };
const workIn = (folder) => workOf(at(folder, 'labels.zarr'));
const command = (folder, ...more) => [
  ...['segment', at('nuclei.zarr'), '-o', at(folder), '--diameter', String(diameter)],
  ...['--block', '16,22,18', '--no-pictures', ...more],
];

let stack;
beforeAll(async () => {
  await writeImage(at('nuclei.zarr'), nuclei);
  stack = await openStored(at('nuclei.zarr'));
  await segmentBlocks(at('plain'), stack, options);
});

async function expectFinished(folder) {
  expectSame(await labelsIn(at(folder)), await labelsIn(at('plain')));
  expect(tableIn(at(folder))).toBe(tableIn(at('plain')));
  expect(fs.existsSync(workIn(folder))).toBe(false);
}

async function expectUnfinished(folder) {
  expect(fs.readdirSync(at(folder))).toEqual(['labels.zarr']);
  await expect(labelsIn(at(folder))).rejects.toThrow('left unfinished');
}

const stop = (folder, part, volume = stack, given = options) =>
  expect(segmentBlocks(at(folder), volume, { ...given, ...stoppingAt(part) })).rejects.toThrow(AbortError);

describe('a segmentation in blocks', () => {
  it('resumes after a kill, and gives the same on two threads as on one', async () => {
    const first = startProgram(command('killed', '--threads', '1'));
    const journal = () => join(workIn('killed'), 'find.jsonl');
    await until(() => fs.statSync(journal(), { throwIfNoEntry: false })?.size);
    await first.kill();
    await expectUnfinished('killed');
    const { code, stdout, stderr } = await startProgram(command('killed', '--threads', '2')).ended;
    expect([code, stderr]).toEqual([0, expect.stringMatching(/resuming: \d of 6 blocks/)]);
    expect(stdout).toMatch(/\d+ nuclei; wrote labels.zarr, objects.csv, run.json in/);
    await expectFinished('killed');
  });

  it('resumes from every step, does again what is lost, and keeps the rest', async () => {
    for (const part of [0.01, 0.5, 0.84, 0.86, 0.9]) {
      await stop('stopped', part);
      await expectUnfinished('stopped');
    }
    const timeOf = (block) => fs.statSync(join(workIn('stopped'), `pieces/${block}`), { bigint: true }).mtimeNs;
    const before = timeOf(0);
    fs.truncateSync(join(workIn('stopped'), 'pieces/1'));
    await stop('stopped', 0.91, stack, { ...options, memory: 2 ** 29 });
    expect(timeOf(0)).toBe(before);
    await segmentBlocks(at('stopped'), stack, options);
    await expectFinished('stopped');
  });

  it('keeps earlier results until it is done, and refuses to resume as anything else', async () => {
    const [balls, given] = twoBalls();
    await writeImage(at('balls.npy'), balls);
    const { data } = await openStored(at('balls.npy'));
    const again = (changes, volume = data) => segmentBlocks(at('changed'), volume, { ...given, ...changes });
    fs.cpSync(at('plain'), at('changed'), { recursive: true });
    await stop('changed', 0.4, data, given);
    expectSame(await labelsIn(at('changed')), await labelsIn(at('plain')));
    expect(tableIn(at('changed'))).toBe(tableIn(at('plain')));

    await expect(again({ diameter: 8 })).rejects.toThrow('the diameter has changed');
    await expect(again({ spacing: 1.1 })).rejects.toThrow('the voxel size has changed');
    await expect(again({ membranes: true })).rejects.toThrow('the method has changed');
    await expect(again({ block: 12 })).rejects.toThrow('the block shape has changed');
    await expect(again({}, data.flip(2))).rejects.toThrow('the volume has changed');
    await writeImage(at('balls.npy'), balls.flip(2).eval());
    await expect(again({})).rejects.toThrow(ResumeError);
    expect((await again({ restart: true })).count).toBe(2);
    await expectTableOfLabels(at('changed'), balls.flip(2));
  });
});

describe('version 1', () => {
  const copied = (folder) => fs.cpSync(fixture('unfinished-v1'), at(folder), { recursive: true });

  it('of an unfinished run resumes', async () => {
    copied('old');
    const [[balls, given], notes] = [twoBalls(), []];
    const { count } = await segmentBlocks(at('old'), balls, { ...given, onNote: (note) => notes.push(note) });
    expect([count, notes]).toEqual([2, ['resuming: 1 of 2 blocks are done']]);
    await expectTableOfLabels(at('old'), balls);
  });

  it('of an unfinished run is refused if a file of it is damaged', async () => {
    copied('damaged');
    fs.writeFileSync(join(workIn('damaged'), 'links/0'), 'no links');
    await expect(segmentBlocks(at('damaged'), ...twoBalls())).rejects.toThrow(
      'links/0 of the unfinished run is damaged',
    );
  });

  it('of a job runs, and a job that differs from it in a bad way does not', async () => {
    copied('job');
    const job = { ...JSON.parse(fs.readFileSync(fixture('job-v1.json'), 'utf8')), work: workIn('job') };
    const host = new Host({ root: fs.realpathSync(at()), blockBytes: 2 ** 25 });
    const run = (changes, block = 0) =>
      host.run({ ...job, block, spec: JSON.stringify({ ...JSON.parse(job.spec), ...changes }) });
    expect([await run({}), await run({}, 1)]).toEqual([2, 1]);
    await expect(run({}, 2)).rejects.toThrow('no block 2');
    await expect(run({ version: 3 })).rejects.toThrow(UnsupportedError);
    await expect(run({ diameter: 1 })).rejects.toThrow(ArgumentError);
    for (const changes of [
      { step: { name: 'other' } },
      { shape: [12, 12, 29] },
      { block: [0, 1, 1] },
      { membranes: true },
    ])
      await expect(run(changes)).rejects.toThrow(FormatError);
    await expect(new Host({ blockBytes: 2 ** 16 }).run(job)).rejects.toThrow(LimitError);
  });
});

describeNeeding('a Valkey or Redis server', hasQueueServer, 'a segmentation on a queue', () => {
  it('gives what one machine gives', async () => {
    const server = await startServer(at());
    const worker = startProgram(['worker', '--queue', server.address, '--root', at(), '--threads', '2']);
    try {
      await segmentBlocks(at('queued'), stack, { ...options, queue: server.address });
      await expectFinished('queued');
    } finally {
      await worker.kill();
      await server.kill();
    }
  });
});
