// Against a real server on loopback, with the built program as the worker.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { AbortError, ArgumentError } from '../../src/index.js';
import { evalBlocks, QueueError, ResumeError, startWorker, writeBlocks } from '../../src/blocks/index.js';
import { gaussian } from '../../src/filters/index.js';
import { readImage } from '../../src/io/index.js';
import { scratch } from '../io/support.js';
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
import { hasQueueServer, listening, startServer } from './queue-server.js';
import { blocksDone, expectSame, noise, startProgram, stored, until, workOf } from './support.js';

const at = scratch();
const password = 'hunter2/#@ é';
const expectNoPassword = (text) => expect(text).not.toContain('hunter2');
const failureOf = (promise) => promise.then(() => expect.unreachable(), Object);

let x;
beforeAll(async () => void (x = await stored(at('x.zarr'), volume)));

const programs = [];
const start = (...args) => programs[programs.push(startProgram(...args)) - 1];
afterEach(async () => {
  for (const { stdout, stderr } of await Promise.all(programs.splice(0).map(({ kill }) => kill())))
    expectNoPassword(stdout + stderr);
});

describeNeeding('a Valkey or Redis server', hasQueueServer, 'on a queue', () => {
  let server, queue;
  beforeAll(async () => ({ address: queue } = server = await startServer(at(), { password })));
  afterAll(() => server.kill());

  async function worker(flags = [], options = {}) {
    const started = start(['worker', '--queue', queue, '--root', at(), '--lease', '1', ...flags], options);
    await until(() => started.text.stderr !== '');
    expect(started.text.stderr).toContain('ready');
    return started;
  }

  it('two workers give what one machine gives, and stop when asked', async () => {
    const workers = await Promise.all([worker(), worker(['--threads', '2'])]);
    const words = ['eval', 'gaussian(x, 1) / mean(abs(x)) + max(x, 0)', `x=${at('x.zarr')}`, '--block', '20'];
    const runs = [
      start([...words, '-o', at('there.zarr'), '--queue', queue]),
      start([...words, '-o', at('here.zarr')]),
    ];
    for (const { ended } of runs) expect(await ended).toEqual({ code: 0, stdout: '', stderr: '' });
    expectSame((await readImage(at('there.zarr'))).data, (await readImage(at('here.zarr'))).data);
    expect((await evalBlocks(x.max({}), { queue })).get()).toBe(volume.max());

    const large = noise([2, 32, 48, 48]);
    await expect(evalBlocks(x.mul(large).max(1), { queue })).rejects.toThrow("the option 'scratch'");
    const options = { queue, scratch: at() };
    expect((await evalBlocks(x.mul(large).max({}), options)).get()).toBe(volume.mul(large).max());
    for (const { kill } of workers) expect((await kill('SIGTERM')).code).toBe(0);
  });

  it('a missing worker is said, and the blocks of a killed one go to the next', async () => {
    const output = at('worker-killed.zarr');
    const notes = [];
    const run = writeBlocks(output, smooth(x), { ...cutting, queue, onNote: (note) => notes.push(note) });
    await until(() => notes.length === 1);
    const first = await worker();
    await until(() => blocksDone(output) >= 5);
    await first.kill();
    await until(() => notes.length === 2);
    const expectKept = rememberDone(output);
    await worker();
    await run;
    await expectFinished(output);
    expectKept();
    expect(notes).toEqual(notes.map(() => expect.stringContaining('waiting for a worker')));
    expectNoPassword(String(notes));
  });

  it('a killed submitter resumes, and takes over what the workers did meanwhile if it is still there', async () => {
    const output = at('submitter-killed.zarr');
    await worker();
    const first = start(command(at('x.zarr'), output, '--queue', queue));
    await until(() => blocksDone(output) >= 5);
    await first.kill();
    const expectKept = rememberDone(output);
    const [lost, last] = [2, 1].map((back) => chunkOf(join(workOf(output), 'result'), blockCount - back));
    await until(() => fs.existsSync(last));
    await expectUnfinished(output);
    fs.rmSync(lost);
    const { mtimeMs } = fs.statSync(last);
    const { code, stderr } = await start(command(at('x.zarr'), output, '--queue', queue)).ended;
    expect([code, stderr]).toEqual([0, expect.stringContaining('resuming')]);
    await expectFinished(output);
    expectKept();
    expect(fs.statSync(chunkOf(output, blockCount - 1)).mtimeMs).toBe(mtimeMs);
  });

  it('a killed server ends the run with an error, and one that is back in time does not', async () => {
    const output = at('server-killed.zarr');
    const survivor = await worker();
    const restart = async () => (server = await startServer(at(), { port: server.port, password }));
    const first = start(command(at('x.zarr'), output, '--queue', queue));
    await until(() => blocksDone(output) >= 5);
    await server.kill();
    const { code, stderr } = await first.ended.finally(restart);
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^ndfuse: error: lost the queue at .* run again.*\n$/)]);
    await expectUnfinished(output);

    const [done, expectKept] = [blocksDone(output), rememberDone(output)];
    const second = writeBlocks(output, smooth(x), { ...cutting, queue });
    await until(() => blocksDone(output) >= done + 5);
    await server.kill().then(restart);
    await second;
    await expectFinished(output);
    expectKept();
    expect(survivor.text.stderr).toMatch(/lost the queue[^]*is back/);
  });

  it('a worker that cannot write fails the run, which then resumes on this machine', async () => {
    const output = at('full.zarr');
    const controller = new AbortController();
    const good = await startWorker({ queue, root: at() });
    const onProgress = (part) => part > 0.05 && controller.abort();
    const options = { ...cutting, queue };
    await expect(writeBlocks(output, smooth(x), { ...options, onProgress, signal: controller.signal })).rejects.toThrow(
      AbortError,
    );
    await good.close();
    const expectKept = rememberDone(output);
    await worker([], { prefix: ['sh', '-c', 'ulimit -f 1 && exec "$@"', 'sh'] });
    await expect(writeBlocks(output, smooth(x), options)).rejects.toThrow(`${output}: file too large`);
    await expect(writeBlocks(output, gaussian(x, 1), options)).rejects.toThrow(ResumeError);
    await writeBlocks(output, smooth(x), { ...cutting, threads: 1 });
    await expectFinished(output);
    expectKept();
  });

  it('a worker refuses a block beyond its memory', async () => {
    const small = await startWorker({ queue, root: at(), memory: 2 ** 18 });
    const error = await failureOf(writeBlocks(at('large.zarr'), x, { queue, block: 48 }).finally(small.close));
    expect([error.name, error.message]).toEqual(['LimitError', expect.stringContaining('give the worker more memory')]);
    expect(fs.existsSync(at('large.zarr'))).toBe(false);
  });

  it('the password can come from the environment', async () => {
    const env = { ...process.env, NDFUSE_QUEUE_PASSWORD: password };
    await worker(['--queue', `redis://127.0.0.1:${server.port}`], { env });
    expect((await evalBlocks(x.min({}), { queue })).get()).toBe(volume.min());
  });

  it.each([
    ['a wrong password', ':hunter2@', '', /WRONGPASS/],
    ['a wrong user', 'someone:hunter2@', '', /WRONGPASS/],
    ['no password', '', '', /NOAUTH/],
    ['a database that it lacks', `:${encodeURIComponent(password)}@`, '/99', /out of range/],
  ])('%s is a clear error', async (_, login, db, reason) => {
    const address = `redis://${login}127.0.0.1:${server.port}${db}`;
    for (const attempt of [
      () => writeBlocks(at('never.zarr'), x, { queue: address }),
      () => startWorker({ queue: address, root: at() }),
    ]) {
      const error = await failureOf(attempt());
      expect(error).toBeInstanceOf(QueueError);
      expect(error.message).toMatch(reason);
      expectNoPassword(inspect(error, { depth: 9 }));
    }
    expect(fs.existsSync(at('never.zarr'))).toBe(false);
  });
});

describe('without a queue to reach', () => {
  const both = (address, options) =>
    Promise.all(
      [command(at('x.zarr'), at('never.zarr')), ['worker', '--root', at()]].map(
        (words) => start([...words, '--queue', address], options).ended,
      ),
    );

  it('a closed port and a silent one are errors', async () => {
    const [closed, silent] = [await listening(), await listening((socket) => socket.on('error', () => {}).resume())];
    await closed.close();
    await Promise.all(
      [
        [closed.port, 'ECONNREFUSED'],
        [silent.port, 'it does not answer'],
      ].map(async ([port, reason]) => {
        const line = new RegExp(
          `^ndfuse: error: cannot reach the queue at redis://127.0.0.1:${port}: .*${reason}.*\n$`,
        );
        for (const { code, stderr } of await both(`redis://:hunter2@127.0.0.1:${port}`))
          expect([code, stderr]).toEqual([1, expect.stringMatching(line)]);
      }),
    );
    await silent.close();
    expect(fs.existsSync(at('never.zarr'))).toBe(false);
  });

  it.each(['hunter2', 'http://:hunter2@127.0.0.1', 'redis://:hunter2/x@127.0.0.1', 'redis://:hunter2%@127.0.0.1'])(
    'the address %s is refused without being repeated',
    async (queue) => {
      const error = await failureOf(startWorker({ queue, root: at() }));
      expect(error).toBeInstanceOf(ArgumentError);
      expectNoPassword(inspect(error));
    },
  );

  it('an address in the wrong place is not repeated either', async () => {
    const { code } = await start(command(at('x.zarr'), at('never.zarr'), '--qeue=redis://:hunter2@127.0.0.1')).ended;
    expect(code).toBe(1);
  });

  it('missing packages are named, and only a queue needs them', async () => {
    const script = (text) => `data:text/javascript,${encodeURIComponent(text)}`;
    const hook = script(
      "export const resolve = (name, context, next) => next(name.replace(/^(bullmq|ioredis)$/, 'absent-$1'), context)",
    );
    const register = script(`import { register } from 'node:module'; register(${JSON.stringify(hook)})`);
    const env = { ...process.env, NODE_OPTIONS: `--import=${register}` };
    const local = start(['eval', 'max(x)', `x=${at('x.zarr')}`, '--threads', '1'], { env });
    const closed = await listening();
    await closed.close();
    for (const { code, stderr } of await both(`redis://127.0.0.1:${closed.port}`, { env }))
      expect([code, stderr]).toEqual([1, expect.stringContaining('npm install bullmq ioredis')]);
    expect(await local.ended).toMatchObject({ code: 0, stdout: '50\n' });
  });
});
