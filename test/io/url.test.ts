import { cpSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { listImages, openImage, readBSpline, readImage, writeImage } from '../../src/io/index.js';
import { bytesOf, fixture, ramp, scratch } from './support.js';

const at = scratch();
const volume = ramp('u16', [32, 256, 256]);
const planeBytes = 256 * 256 * 2;
let base;
let sent = 0;
/** Answers in place of the server, by returning true. */
let interfere;

/** The first step of a path says how to behave. */
const server = createServer((request, response) => {
  const [, manner, ...steps] = new URL(request.url, base).pathname.split('/').map(decodeURIComponent);
  if (manner === 'silent' || (manner === 'moody' && interfere(request, response, steps))) return;
  if (manner === 'failing' && steps.includes('c')) return response.writeHead(500).end();
  if (!statSync(at(...steps), { throwIfNoEntry: false })?.isFile()) return response.writeHead(404).end();
  const bytes = readFileSync(at(...steps));
  const range = manner === 'whole' ? null : /bytes=(\d+)-(\d+)/.exec(request.headers.range ?? '');
  const body = range ? bytes.subarray(Number(range[1]), Number(range[2]) + 1) : bytes;
  const stated = range && `bytes ${range[1]}-${Number(range[1]) + body.length - 1}/${bytes.length}`;
  sent += body.length;
  response.writeHead(range ? 206 : 200, stated && manner !== 'hidden' ? { 'Content-Range': stated } : {}).end(body);
});

beforeAll(async () => {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  base = `http://127.0.0.1:${server.address().port}`;
  for (const name of ['v.npy', 'v.tif', 'v.h5']) await writeImage(at(name), volume);
  for (const name of ['v.zarr', 'a store']) {
    await writeImage(at(name), volume, { format: 'zarr', chunks: [1, 256, 256], compress: false });
  }
});

afterAll(() => {
  server.closeAllConnections();
  server.close();
});

describe('reading by URL', () => {
  it.each(['ranges', 'whole', 'hidden'])('reads every format from a server that sends %s', async (manner) => {
    for (const name of ['v.npy', 'v.tif', 'v.h5', 'v.zarr', 'a store']) {
      const { data } = await readImage(`${base}/${manner}/${name}`);
      expect(bytesOf(data).equals(bytesOf(volume)), name).toBe(true);
    }
  });

  it.each(['v.npy', 'v.tif', 'v.zarr'])('fetches little more than one plane of %s', async (name) => {
    sent = 0;
    const { data } = await readImage(new URL(`${base}/ranges/${name}`), { plane: 20 });
    expect(bytesOf(data).equals(bytesOf(volume).subarray(20 * planeBytes, 21 * planeBytes))).toBe(true);
    expect(sent).toBeLessThan(3 * planeBytes);
  });

  it('names the status, and keeps a query or password out of the message', async () => {
    const message = `${base}/ranges/none.tif: the server answered with status 404`;
    await expect(readImage(`${base}/ranges/none.tif?token=abc`)).rejects.toMatchObject({ name: 'FileError', message });
    await expect(readImage(`${base.replace('//', '//me:abc@')}/ranges/v.npy`)).rejects.toThrow(/^(?!.*abc).*password/);
  });

  it('does not take a failing server for a missing chunk', () =>
    expect(readImage(`${base}/failing/v.zarr`)).rejects.toThrow(/status 500/));

  it('notices a file that changes between reads', async () => {
    await writeImage(at('moving.npy'), volume);
    const file = await openImage(`${base}/ranges/moving.npy`);
    await writeImage(at('moving.npy'), ramp('u16', [33, 256, 256]));
    await expect(file.read()).rejects.toThrow(/changed on the server/);
  });

  it('stops waiting when aborted', () =>
    expect(readImage(`${base}/silent/v.npy`, { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
      name: 'AbortError',
    }));
});

describe('a server with moods', () => {
  async function expectVolume(name) {
    const { data } = await readImage(`${base}/moody/${name}`);
    expect(bytesOf(data).equals(bytesOf(volume))).toBe(true);
  }

  /** Answers range requests for v.npy with the part, and the headers, that `choose` makes of what was asked for. */
  function answering(choose) {
    const bytes = readFileSync(at('v.npy'));
    let count = 0;
    interfere = ({ headers }, response) => {
      const [first, last] = headers.range.match(/\d+/g).map(Number);
      const { start = first, end = last + 1, total = bytes.length, whole, ...more } = choose(count++, first);
      const body = whole ? bytes : bytes.subarray(start, end);
      const range = whole ? {} : { 'Content-Range': `bytes ${start}-${start + body.length - 1}/${total}` };
      return response.writeHead(whole ? 200 : 206, { ...range, ...more }).end(body);
    };
    return () => count;
  }

  it.each([
    ['429', (response) => response.writeHead(429).end()],
    ['503', (response) => response.writeHead(503, { 'Retry-After': new Date(0).toUTCString() }).end()],
    ['a reset', (response) => response.socket.resetAndDestroy()],
    [
      'half a body',
      (response) => response.writeHead(200, { 'Content-Length': 9 }).write('half', () => response.destroy()),
    ],
  ])('gets past %s among the chunks', async (_, fail) => {
    let count = 0;
    interfere = (_, response, steps) => steps.includes('7') && count++ === 0 && (fail(response), true);
    await expectVolume('v.zarr');
    expect(count).toBe(2);
  });

  it.each([
    [503, {}, 5],
    [429, { 'Retry-After': 3600 }, 1],
    [401, {}, 1],
  ])('gives up on %i with %j after %i attempts', async (status, headers, attempts) => {
    let count = 0;
    interfere = (_, response) => ++count && response.writeHead(status, headers).end();
    await expect(readBSpline(`${base}/moody/v.h5`)).rejects.toThrow(`status ${status}`);
    expect(count).toBe(attempts);
  });

  it('can be aborted while it waits to try again', async () => {
    const controller = new AbortController();
    interfere = (_, response) =>
      response.writeHead(503, { 'Retry-After': 25 }).end(() => setTimeout(() => controller.abort(), 50));
    await expect(readImage(`${base}/moody/v.npy`, { signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
  });

  it.each([
    ['fewer bytes', (_, start) => ({ end: start + 50_000 }), 90],
    ['more bytes', (_, start) => ({ start: Math.max(0, start - 100) }), 3],
    ['the whole file', (count) => ({ whole: count > 0 }), 2],
    ['no total', (count) => (count > 0 ? { total: '*' } : {}), 3],
    ['a tag that has become weak', (count) => ({ ETag: count > 0 ? 'W/"a"' : '"a"' }), 3],
  ])('uses a reply with %s', async (_, choose, most) => {
    const requests = answering(choose);
    await expectVolume('v.npy');
    expect(requests()).toBeLessThanOrEqual(most);
  });

  it.each([
    ['tag', (count) => ({ ETag: `"${count}"` })],
    ['date', (count) => ({ 'Last-Modified': new Date(1e9 * count).toUTCString() })],
    ['tag of a whole file', (count) => ({ ETag: `"${count}"`, whole: count > 0 })],
  ])('notices by the %s that a file of the same size has taken its place', async (_, choose) => {
    answering(choose);
    await expect(readImage(`${base}/moody/v.npy`)).rejects.toThrow(/changed on the server/);
  });

  it('refuses another range than it asked for', async () => {
    answering((count, start) => ({ start: start + count }));
    await expect(readImage(`${base}/moody/v.npy`)).rejects.toThrow(/wrong range/);
  });
});

describe('consolidated metadata', () => {
  it('shows what a group on a server holds, in version 2', async () => {
    cpSync(fixture('odd/consolidated-v2.zarr'), at('two.zarr'), { recursive: true });
    const { data } = await readImage(`${base}/ranges/two.zarr`);
    expect([data.shape, [...data.toTypedArray()]]).toEqual([[8, 8], [...Array(64).keys()]]);
  });

  it('and in version 3', async () => {
    const group = { zarr_format: 3, node_type: 'group' };
    mkdirSync(at('three.zarr/a'), { recursive: true });
    await writeImage(at('three.zarr/a/b'), ramp('u8', [3]), { format: 'zarr' });
    writeFileSync(at('three.zarr/a/zarr.json'), JSON.stringify(group));
    const metadata = { a: group, 'a/b': JSON.parse(readFileSync(at('three.zarr/a/b/zarr.json'), 'utf8')) };
    writeFileSync(at('three.zarr/zarr.json'), JSON.stringify({ ...group, consolidated_metadata: { metadata } }));
    expect(await listImages(`${base}/ranges/three.zarr`)).toMatchObject([{ key: 'a/b', shape: [3] }]);
  });
});
