import { once } from 'node:events';
import { createServer } from 'node:tls';
import { expect, it } from 'vitest';
import { QueueError, startWorker } from '../../src/blocks/index.js';

it.each([
  ['localhost', ['localhost']],
  ['127.0.0.1', []],
])('rediss://%s sends the server names %j', async (host, expected) => {
  const names = [];
  // The server has no certificate, so the handshake ends once it has heard the name.
  const server = createServer({ SNICallback: (name, done) => (names.push(name), done(null)) });
  await once(server.listen(0, host), 'listening');
  const start = startWorker({ queue: `rediss://${host}:${server.address().port}`, root: '.' });
  await expect(start.finally(() => server.close())).rejects.toThrow(QueueError);
  expect(names).toEqual(expected);
});
