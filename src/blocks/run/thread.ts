import { parentPort, workerData } from 'node:worker_threads';
import { failureText } from '../errors.js';
import { Host } from './host.js';
import type { Reply } from './lane.js';

const host = new Host(workerData);
const reply = (message: Reply): void => parentPort?.postMessage(message);

parentPort?.on('message', (job: unknown) =>
  host.run(job).then(
    (result) => reply({ result }),
    (error) => reply({ failure: failureText(error) }),
  ),
);
reply('ready');
