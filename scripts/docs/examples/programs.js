// The outside programs that some examples need.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { delimiter, join } from 'node:path';

const onPath = (names) =>
  names
    .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);

export const chromium = process.env.NDFUSE_CHROMIUM ?? onPath(['chromium', 'chromium-browser']);
export const queueServer = process.env.NDFUSE_QUEUE_SERVER ?? onPath(['valkey-server', 'redis-server']);

const queueAddress = /\brediss?:\/\/[^\s'"`]*/g;
export const usesQueue = (block) => block.code.search(queueAddress) >= 0;

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Starts a queue server on loopback. `redirect` points every queue address in a text at it. */
export async function startQueue(folder) {
  const port = await freePort();
  const flags = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', folder];
  const server = spawn(queueServer, flags, { stdio: ['ignore', 'pipe', 'inherit'] });
  await new Promise((resolve, reject) => {
    let log = '';
    server.stdout.on('data', (data) => /ready to accept/i.test((log += data)) && resolve());
    server.on('error', reject).on('exit', () => reject(new Error(`the queue server did not start:\n${log}`)));
  });
  return { redirect: (text) => text.replace(queueAddress, `redis://127.0.0.1:${port}`), stop: () => server.kill() };
}
