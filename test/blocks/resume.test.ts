import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { AbortError, ArgumentError, ones } from '../../src/index.js';
import { ResumeError, writeBlocks } from '../../src/blocks/index.js';
import { gaussian } from '../../src/filters/index.js';
import { FileError, readImage, writeImage } from '../../src/io/index.js';
import { scratch } from '../io/support.js';
import { askPython, describeWithPython } from '../support/python.js';
import { describeNeeding } from '../support/requirement.js';
import {
  blockCount,
  chunkOf,
  command,
  cutting,
  expectFinished,
  expectUnfinished,
  rememberDone,
  smooth,
  volume,
} from './interrupted.js';
import { blocksDone, expectSame, noise, startProgram, stoppingAt, stored, until, workOf } from './support.js';

const at = scratch();
const options = { ...cutting, threads: 1 };
let x;
beforeAll(async () => void (x = await stored(at('x.zarr'), volume)));

async function interrupt(name, expression = smooth(x), more = {}, part = 0.1) {
  await expect(writeBlocks(at(name), expression, { ...options, ...more, ...stoppingAt(part) })).rejects.toThrow(
    AbortError,
  );
  return at(name);
}

describe('running again', () => {
  it('resumes after kill -9, with other threads and memory, and does not redo what is done', async () => {
    const output = at('killed.zarr');
    const first = startProgram(command(at('x.zarr'), output, '--threads', '2'));
    await until(() => blocksDone(output) >= 5);
    await first.kill();
    await expectUnfinished(output);
    const [done, expectKept] = [blocksDone(output), rememberDone(output)];
    const second = await startProgram(command(at('x.zarr'), output, '--threads', '1', '--memory', '300M')).ended;
    expect([second.code, second.stderr]).toEqual([0, `ndfuse: resuming: ${done} of ${blockCount} blocks are done\n`]);
    await expectFinished(output);
    expectKept();
  });

  it('keeps a finished reduction, and the block shape that it chose', async () => {
    const build = (v) => v.sub(v.max({}));
    const output = await interrupt('passes.zarr', build(x), { block: undefined, memory: 2 ** 19 }, 0.6);
    const fractions = [];
    await writeBlocks(output, build(x), { compress: false, threads: 1, onProgress: (part) => fractions.push(part) });
    expect(fractions[0]).toBeGreaterThan(0.6);
    expectSame((await readImage(output)).data, build(volume).eval());
  });

  it('redoes a block whose line is torn, or whose chunk is gone or empty', async () => {
    const output = await interrupt('damaged.zarr');
    const journal = join(workOf(output), 'pass-0.jsonl');
    fs.truncateSync(journal, fs.statSync(journal).size - 3);
    fs.rmSync(chunkOf(join(workOf(output), 'result'), 1));
    fs.truncateSync(chunkOf(join(workOf(output), 'result'), 2));
    await writeBlocks(output, smooth(x), options);
    await expectFinished(output);
  });

  it('finishes a run that was killed while its store moved up', async () => {
    const output = await interrupt('closing.zarr', smooth(x), {}, 1);
    fs.renameSync(workOf(output), `${workOf(output)}.closing`);
    fs.renameSync(join(workOf(output), 'result/0'), join(output, '0'));
    await expectUnfinished(output);
    await writeBlocks(output, smooth(x), options);
    await expectFinished(output);
  });

  it('is refused with anything else, until it is told to restart', async () => {
    const weights = noise([48]);
    const output = await interrupt('other.zarr', smooth(x).mul(weights));
    const done = blocksDone(output);
    for (const [what, expression, more] of [
      ['the expression', gaussian(x, 0.51).mul(weights)],
      ['the expression', smooth(x).mul(weights.flip())],
      ['the tolerance', smooth(x).mul(weights), { tolerance: 1e-3 }],
      ['the block shape', smooth(x).mul(weights), { block: 16 }],
      ["the output's layout", smooth(x).mul(weights), { compress: true }],
    ]) {
      const error = await writeBlocks(output, expression, { ...options, ...more }).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(ResumeError);
      expect(error.message).toContain(`${what} has changed`);
    }
    expect(blocksDone(output)).toBe(done);
    await writeBlocks(output, smooth(x), { ...options, restart: true });
    await expectFinished(output);
  });

  it.each([
    ['in.zarr', 'in.zarr/0/c/0/0/0'],
    ['in.npy', 'in.npy'],
  ])('is refused once %s has changed, even if its size and date have not', async (name, file) => {
    const input = await stored(at(name), volume);
    fs.utimesSync(at(file), 1e9, 1e9);
    const output = await interrupt(`from-${name}.zarr`, smooth(input));
    fs.writeFileSync(at(file), fs.readFileSync(at(file)).fill(1, 200, 204));
    fs.utimesSync(at(file), 1e9, 1e9);
    const { code, stderr } = await startProgram(command(at(name), output)).ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/the input \S+ has changed since: start afresh with --restart\n$/);
  });

  it('discards a result whose input changed on the way', async () => {
    const input = await stored(at('moving.npy'), volume);
    const onProgress = () => fs.utimesSync(at('moving.npy'), 1e9, 1e9);
    await expect(writeBlocks(at('moving.zarr'), input, { block: 32, threads: 1, onProgress })).rejects.toThrow(
      'changed while it was being read',
    );
    expect(fs.existsSync(at('moving.zarr'))).toBe(false);
  });
});

describe('what is at the output', () => {
  it('stays readable if it is a store, until the new one is whole', async () => {
    const before = noise([3, 4]);
    await writeImage(at('old.zarr'), before);
    await interrupt('old.zarr');
    await interrupt('old.zarr', smooth(x).neg(), { restart: true });
    expectSame((await readImage(at('old.zarr'))).data, before);
    await writeBlocks(at('old.zarr'), smooth(x), { ...options, restart: true });
    await expectFinished(at('old.zarr'));
  });

  it('is left alone if it is anything else, even by a restart', async () => {
    fs.mkdirSync(at('papers.zarr'));
    for (const name of ['papers.zarr/thesis.txt', 'file.zarr']) fs.writeFileSync(at(name), 'mine');
    for (const name of ['papers.zarr', 'file.zarr'])
      await expect(writeBlocks(at(name), x, { ...options, restart: true })).rejects.toThrow(FileError);
    expect(fs.readdirSync(at('papers.zarr'))).toEqual(['thesis.txt']);
    expect(fs.readFileSync(at('file.zarr'), 'utf8')).toBe('mine');
  });

  it('must lie apart from the inputs', async () => {
    fs.symlinkSync(at('x.zarr'), at('alias.zarr'));
    for (const name of ['x.zarr', 'x.zarr/inner.zarr', 'alias.zarr'])
      await expect(writeBlocks(at(name), x, options)).rejects.toThrow(ArgumentError);
  });
});

describe('two runs onto one output', () => {
  const outcomes = async (...runs) => (await Promise.allSettled(runs)).map(({ reason }) => reason?.name ?? 'done');

  it('do not mix when they begin together', async () => {
    const output = at('race.zarr');
    const both = outcomes(writeBlocks(output, smooth(x), options), writeBlocks(output, x.neg(), options));
    expect(await both).toEqual(['done', 'ResumeError']);
    await expectFinished(output);
  });

  it('do not mix when one restarts under the other', async () => {
    const output = at('usurped.zarr');
    const first = outcomes(writeBlocks(output, x.neg(), options));
    await until(() => blocksDone(output) > 0);
    await writeBlocks(output, smooth(x), { ...options, restart: true });
    expect(await first).toEqual(['ResumeError']);
    await expectFinished(output);
  });

  it('end in one whole store when they are the same', async () => {
    const output = at('twice.zarr');
    const first = writeBlocks(output, smooth(x), options);
    await until(() => blocksDone(output) > 0);
    expect((await outcomes(first, writeBlocks(output, smooth(x), options))).sort()).toEqual(['ResumeError', 'done']);
    await expectFinished(output);
  });
});

describeNeeding('a POSIX shell', process.platform !== 'win32', 'a write that fails', () => {
  it('at a limit on the size of files leaves no torn chunk, and the old store', async () => {
    await writeImage(at('limited.zarr'), ones([2]));
    const prefix = ['sh', '-c', 'ulimit -f 2 && exec "$@"', 'sh'];
    const words = command(at('x.zarr'), at('limited.zarr'), '--block', '16');
    const { code, stderr } = await startProgram(words, { prefix }).ended;
    expect([code, stderr]).toEqual([1, `ndfuse: error: ${at('limited.zarr')}: file too large\n`]);
    expect(fs.readdirSync(at('limited.zarr')).sort()).toEqual(['c', 'zarr.json']);
  });

  const mount = 'mount -t tmpfs -o size=200k tmpfs disk';
  fs.mkdirSync(at('disk'));
  const canMount = spawnSync('unshare', ['-Urm', 'sh', '-c', mount], { cwd: at() }).status === 0;

  it.skipIf(!canMount)('on a full disk resumes once there is room (needs a tmpfs of its own)', async () => {
    const steps = [mount, '! "$@"', 'cp -a disk/out.zarr full.zarr', 'mount -o remount,size=4m disk', '"$@"'];
    const prefix = ['unshare', '-Urm', 'sh', '-c', [...steps, 'cp -a disk/out.zarr roomy.zarr'].join(' && '), 'sh'];
    const { code, stderr } = await startProgram(command('x.zarr', 'disk/out.zarr'), { prefix, cwd: at() }).ended;
    expect(stderr).toMatch(/^ndfuse: error: disk\/out.zarr: no space left on device\nndfuse: resuming: \d+ of/);
    expect(code).toBe(0);
    await expectUnfinished(at('full.zarr'));
    await expectFinished(at('roomy.zarr'));
  });
});

describeWithPython("Python's zarr", ['zarr'], () => {
  it('finds no array in an unfinished output, even with all blocks done, and reads a finished one', async () => {
    await interrupt('nearly.zarr', smooth(x), {}, 1);
    await writeBlocks(at('whole.zarr'), smooth(x), { block: [32, 20, 20], threads: 1 });
    await writeImage(at('expected.npy'), smooth(volume));
    const script = `
import numpy, zarr
def opens(path):
    try: return zarr.open(path, mode='r') is not None
    except FileNotFoundError: return False
same = numpy.array_equal(zarr.open(input + '/whole.zarr', mode='r')['0'][:], numpy.load(input + '/expected.npy'))
output = [opens(input + '/nearly.zarr'), opens(input + '/nearly.zarr/0'), bool(same)]`;
    expect(askPython(script, at())).toEqual([false, false, true]);
  });
});
