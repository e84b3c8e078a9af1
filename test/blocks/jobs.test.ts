// Jobs that the test puts on its own queue, for its own worker: those of version 1, and spoilt copies of them.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Queue, QueueEvents } from 'bullmq';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as nd from '../../src/index.js';
import { operators } from '../../src/array/elementwise/operators.js';
import { prepareExpression } from '../../src/blocks/expression/execute.js';
import { startWorker, writeBlocks } from '../../src/blocks/index.js';
import * as filters from '../../src/filters/index.js';
import { FormatError, readImage, UnsupportedError, writeImage } from '../../src/io/index.js';
import { bytesOf, scratch } from '../io/support.js';
import { allDTypes } from '../support/random-arrays.js';
import { describeNeeding } from '../support/requirement.js';
import { everyKind, volumeOf, withoutInputs } from './fixtures.js';
import { hasQueueServer, startServer } from './queue-server.js';
import { forSeeds, stored, workOf } from './support.js';

const at = scratch();
const fixture = (name) => fileURLToPath(new URL(`../fixtures/blocks/${name}`, import.meta.url));
const { write, fold, state } = JSON.parse(fs.readFileSync(fixture('jobs-v1.json'), 'utf8'));
const volume = volumeOf(nd);

function withSpec(job, change) {
  const spec = JSON.parse(job.spec);
  change(spec);
  return { ...job, spec: JSON.stringify(spec) };
}

const reading = (source, job = fold) =>
  withSpec(job, ({ graph }) => Object.assign(graph.nodes.find(({ kind }) => kind === 'external').info.source, source));

describeNeeding('a Valkey or Redis server', hasQueueServer, 'a worker', () => {
  const work = at('root', write.work.slice('/data'.length));
  let server, worker, queue, events;

  function makeWork(folder) {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(join(folder, 'state.json'), JSON.stringify(state));
  }

  beforeAll(async () => {
    // The name of the folder outside begins like that of the root.
    for (const folder of [work, at('root-beside')]) makeWork(folder);
    for (const name of ['root/x.npy', 'root-beside/x.npy', 'root/x.zarr']) await writeImage(at(name), volume);
    server = await startServer(at());
    worker = await startWorker({ queue: server.address, root: at('root') });
    const options = { connection: { host: '127.0.0.1', port: server.port } };
    [queue, events] = [new Queue('ndfuse', options), new QueueEvents('ndfuse', options)];
    await events.waitUntilReady();
  });
  afterAll(async () => {
    await Promise.all([worker, queue, events].map((each) => each.close()));
    await server.kill();
  });

  const submit = async (data) => (await queue.add('expression', data)).waitUntilFinished(events);
  const expectUntouched = () => expect(fs.readdirSync(at('root-beside')).sort()).toEqual(['state.json', 'x.npy']);

  it('runs the jobs of version 1', async () => {
    expect(await submit(fold)).toEqual([bytesOf(volume.max({}).eval()).toString('base64')]);
    await submit(write);
    const values = new Float32Array(new Uint8Array(fs.readFileSync(join(work, 'result/0/c/0/0'))).buffer);
    const expected = everyKind(nd, filters, volume);
    expect(nd.wrap(values, [12, 40]).sub(expected).abs().max()).toBeLessThan(1e-6 * expected.max());
  });

  it('reads nothing outside its root', async () => {
    fs.symlinkSync(at('root-beside/x.npy'), at('root/link.npy'));
    fs.symlinkSync(at('root-beside'), at('root/linked'));
    const paths = ['/data/../root-beside/x.npy', '/data/link.npy', '/data/linked/x.npy', '../root-beside/x.npy'];
    for (const path of [...paths, at('root-beside/x.npy'), `file://${at('root-beside/x.npy')}`])
      for (const base of ['/data', null]) {
        const job = reading({ path: base === null ? path.replace('/data', at('root')) : path });
        await expect(submit({ ...job, base }), path).rejects.toThrow("outside the worker's root");
      }
    await expect(submit({ ...fold, base: '/data/deeper' })).rejects.toThrow("outside the worker's root");
    await expect(submit(reading({ path: '../../../x.npy', inWork: true }, write))).rejects.toThrow('not a name in');
    fs.symlinkSync(at('root-beside/x.npy'), join(work, 'operand'));
    await expect(submit(reading({ path: 'operand', inWork: true }, write))).rejects.toThrow('leads out');
  });

  it('follows no key and no chunk out of a store', async () => {
    const source = { path: '/data/x.zarr', chunks: [12, 40] };
    expect(await submit(reading(source))).toEqual(await submit(fold));
    await expect(submit(reading({ ...source, key: '../../root-beside' }))).rejects.toThrow('outside the store');
    fs.rmSync(at('root/x.zarr/0/c/0/0'));
    fs.symlinkSync(at('root-beside/x.npy'), at('root/x.zarr/0/c/0/0'));
    await expect(submit(reading(source))).rejects.toThrow('outside the store');
  });

  it('writes only into the unfinished run that the job belongs to', async () => {
    fs.symlinkSync(at('root-beside'), at('root/elsewhere'));
    fs.symlinkSync(at('root-beside'), join(work, 'escape'));
    const named = (name) => withSpec(write, ({ targets }) => (targets[0].name = name));
    for (const [job, reason] of [
      [{ ...write, work: '/data/../root-beside' }, "outside the worker's root"],
      [{ ...write, work: '/data/elsewhere' }, "outside the worker's root"],
      [{ ...write, work: '/data/x.zarr' }, 'finished or discarded'],
      [{ ...write, run: 'another' }, 'finished or discarded'],
      [{ ...write, work: null }, 'no work folder'],
      [named('../../../../root-beside'), 'not a name in'],
      [named(at('root-beside')), 'not a name in'],
      [named('escape'), 'not a folder'],
    ])
      await expect(submit(job)).rejects.toThrow(reason);
    expectUntouched();
  });

  it('refuses a malformed job and one of a later version, and goes on', async () => {
    for (const [job, reason] of [
      [{ ...fold, version: 2, spec: {} }, 'UnsupportedError: a job of version 2 needs another ndfuse'],
      [{ ...fold, kind: 'constructor' }, "the kind 'constructor' are unknown"],
      ['process.exit()', 'FormatError: bad job'],
      [{}, 'bad job: format is missing'],
      [{ ...fold, spec: 'process.exit()' }, 'its spec is not JSON'],
      [{ ...fold, block: -1 }, 'bad job: block is -1'],
      [{ ...fold, block: 1 }, 'there is no block 1'],
      [withSpec(fold, ({ graph }) => (graph.nodes[1].args = [2])), 'used before it is made'],
      [withSpec(fold, ({ graph }) => (graph.nodes[1].kind = 'call')), 'makes no sense'],
      [withSpec(fold, (spec) => (spec.shape = [12, 41])), 'do not fit together'],
      [withSpec(fold, ({ graph }) => (graph.nodes[1].info.merge.instructions[0].type = 'u8')), 'makes no sense'],
      [reading({ chunks: [1, 1] }), 'it has changed'],
    ])
      await expect(submit(job)).rejects.toThrow(reason);
    expect(await submit(fold)).toHaveLength(1);
  });

  it('outlives jobs with one value changed at random', async () => {
    const places = (value) =>
      Object.keys(value).flatMap((key) => [
        [value, key],
        ...(Object(value[key]) === value[key] ? places(value[key]) : []),
      ]);
    await forSeeds(60, async (dice, seed) => {
      const job = withSpec(dice.pick([write, write, fold]), (spec) => {
        const [holder, key] = dice.pick(places(spec));
        holder[key] = dice.pick(typeof holder[key] === 'number' ? [0, 1, 3, -1, 2 ** 31] : [null, [], 'u8', 'add']);
      });
      const outcome = await submit(job).then(() => 'done', String);
      expect(outcome, seed).toMatch(/^done|^Error: (Format|File|Limit|Index|Resume|Unsupported|DType|Argument)Error/);
    });
    expectUntouched();
  });
});

it('the checks of a job pass every operation and reduction, on every dtype', async () => {
  const operand = await stored(at('operand.npy'), volume);
  const reductions = ['sum', 'prod', 'mean', 'min', 'variance', 'std', 'argmax', 'any', 'count', 'cumsum', 'cumprod'];
  const builders = [
    ...[...operators]
      .filter(([name]) => name !== 'cast')
      .map(
        ([name, { arity }]) =>
          (x, y) =>
            x[name](...Array(arity - 1).fill(y)),
      ),
    ...reductions.map((name) => (x) => x[name](1)),
    (x, y) => nd.where(y.cast('bool'), x, y),
    (x, y) => x.filter(y.cast('bool')).mean({}),
    (x) => x.mul(nd.vec(1, 2)).sum({}),
    (x, y) =>
      nd.scan(x, [0], ([sum], value) => ({ states: [sum.mul(value)], output: sum.add(y.pick(0, 0).pick(0, 0)) }), {
        axis: 0,
      }).output,
  ];
  for (const build of builders) {
    const built = allDTypes.flatMap((dtype) =>
      [dtype, 'i64', 'f32'].flatMap((other) => {
        try {
          return [build(operand.cast(dtype), operand.cast(other))];
        } catch (error) {
          return error instanceof nd.NdError ? [] : expect.unreachable(String(error));
        }
      }),
    );
    expect(built.length, String(build)).toBeGreaterThan(0);
    built.forEach(prepareExpression);
  }
});

describe('an unfinished run of version 1', () => {
  const options = { block: 2, compress: false, threads: 1 };
  function copy(name, changes) {
    fs.cpSync(fixture('unfinished-v1.zarr'), at(name), { recursive: true });
    const path = join(workOf(at(name)), 'state.json');
    if (changes) fs.writeFileSync(path, JSON.stringify({ ...JSON.parse(fs.readFileSync(path, 'utf8')), ...changes }));
    return at(name);
  }

  it('resumes', async () => {
    const notes = [];
    await writeBlocks(copy('v1.zarr'), withoutInputs(nd), { ...options, onNote: (note) => notes.push(note) });
    expect(notes).toEqual(['resuming: 2 of 3 blocks are done']);
    expect((await readImage(at('v1.zarr'))).data.toArray()).toEqual([2, 4, 6, 8, 10, 12]);
  });

  it.each([
    ['later', { version: 2 }, UnsupportedError],
    ['astray', { run: '../..' }, FormatError],
    ['unplanned', { plan: { blocks: [[0]] } }, FormatError],
  ])('is refused if it is %s, and can be discarded', async (name, changes, kind) => {
    const output = copy(`${name}.zarr`, changes);
    await expect(writeBlocks(output, withoutInputs(nd), options)).rejects.toThrow(kind);
    await writeBlocks(output, withoutInputs(nd), { ...options, restart: true });
    expect(fs.readdirSync(output).sort()).toEqual(['c', 'zarr.json']);
  });
});
