// A real Valkey or Redis server on loopback, for the tests and the benchmark.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { queueServer } from '../../scripts/docs/examples/programs.js';

export const hasQueueServer = queueServer !== undefined;

/** A listener on a port of the system's choice. */
export async function listening(onConnection) {
  const server = createServer(onConnection).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, close: () => once(server.close(), 'close') };
}

/** It keeps nothing on disk, so one that is started again on its port has forgotten all jobs. */
export async function startServer(folder, { port, password } = {}) {
  if (port === undefined) {
    const probe = await listening();
    await probe.close();
    ({ port } = probe);
  }
  const flags = ['--port', String(port), '--bind', '127.0.0.1', '--save', '', '--dir', folder];
  const child = spawn(queueServer, password ? [...flags, '--requirepass', password] : flags);
  const ended = once(child, 'close');
  await new Promise((resolve, reject) => {
    let log = '';
    child.stdout.on('data', (text) => /ready to accept/i.test((log += text)) && resolve());
    ended.then(() => reject(new Error(`the queue server did not start:\n${log}`)), reject);
  });
  const address = `redis://${password ? `:${encodeURIComponent(password)}@` : ''}127.0.0.1:${port}`;
  return { port, address, kill: () => (child.kill('SIGKILL'), ended) };
}
