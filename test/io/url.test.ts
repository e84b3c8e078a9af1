import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { openImage, readImage, writeImage } from '../../src/io/index.js';
import { bytesOf, ramp, scratch } from './support.js';

const at = scratch();
const volume = ramp('u16', [32, 256, 256]);
const planeBytes = 256 * 256 * 2;
let base;
let sent = 0;

/** The first step of a path says how to behave. */
const server = createServer((request, response) => {
  const [, manner, ...steps] = new URL(request.url, base).pathname.split('/').map(decodeURIComponent);
  if (manner === 'silent') return;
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
