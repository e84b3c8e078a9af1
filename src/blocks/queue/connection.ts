/* The way to the server. Nothing that leaves this file holds the password: no message, and no `cause`. */
import type * as bullmq from 'bullmq';
import type { Redis, RedisOptions } from 'ioredis';
import { isIP } from 'node:net';
import { ArgumentError } from '../../array/index.js';
import { messageOf } from '../../io/errors.js';
import { QueueError } from '../errors.js';

export const queueName = 'ndfuse';

const connectMilliseconds = 4000;

export interface Connection {
  readonly library: typeof bullmq;
  readonly client: Redis;
  /** The same client, as an option of BullMQ's classes. */
  readonly shared: { readonly connection: bullmq.ConnectionOptions };
  /** The address without user and password. */
  readonly name: string;
  /** The message of an error from the libraries, made safe to show. */
  explain(error: unknown): string;
  /** Drops this connection and BullMQ's copies of it at once. A polite close would wait for a dead server for ever. */
  drop(): void;
}

function parseAddress(address: string): { name: string; options: RedisOptions } {
  const url = typeof address === 'string' && URL.canParse(address) ? new URL(address) : undefined;
  // A password with a bare slash or # would spill into the other parts, so these are never shown.
  const refusal = new ArgumentError(
    "the option 'queue' takes redis://[user:password@]host[:port][/db] or rediss://…, with a percent-encoded password",
  );
  if (!url || !/^rediss?:$/.test(url.protocol) || !url.hostname) throw refusal;
  if (!/^(\/\d{0,6})?$/.test(url.pathname) || /[?#]/.test(address)) throw refusal;
  const [username, password] = [url.username, url.password].map((part) => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      throw refusal;
    }
  });
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const options = {
    host,
    port: Number(url.port || 6379),
    db: Number(url.pathname.slice(1)),
    username,
    password: password ?? (process.env.NDFUSE_QUEUE_PASSWORD || undefined),
    // Node sends no server name by itself, and RFC 6066 forbids an address as one.
    ...(url.protocol === 'rediss:' && { tls: isIP(host) ? {} : { servername: host } }),
  };
  return { name: `${url.protocol}//${url.host}${url.pathname}`, options };
}

async function loadLibraries(): Promise<[typeof bullmq, typeof Redis]> {
  try {
    const [library, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
    return [library, Redis];
  } catch (cause) {
    throw new QueueError('a queue needs two more packages: npm install bullmq ioredis', { cause });
  }
}

/** Settles as `work` does, or with what `late` gives or throws once the time is up. */
export async function within<A>(milliseconds: number, work: Promise<A>, late: () => A): Promise<A> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise((resolve) => (timer = setTimeout(resolve, milliseconds))).then(late);
  try {
    return await Promise.race([work, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

/** Fails within seconds if the server does not answer. Once connected, it reconnects for as long as it is open. */
export async function connect(address: string): Promise<Connection> {
  const { name, options } = parseAddress(address);
  const [library, Client] = await loadLibraries();
  const clients: Redis[] = [];
  let [connected, dropped] = [false, false];
  let failure: unknown;
  const open = (more: Pick<RedisOptions, 'connectionName' | 'lazyConnect'> = {}): Redis => {
    const client = new Client({
      ...options,
      ...more,
      // BullMQ wants commands to wait for a server that is away.
      maxRetriesPerRequest: null,
      connectTimeout: connectMilliseconds,
      disconnectTimeout: 100,
      retryStrategy: (attempt) => (connected && !dropped ? Math.min(100 * attempt, 1000) : null),
    });
    client.on('error', (error) => (failure ??= error));
    clients.push(client);
    Object.assign(client, { duplicate: open });
    return client;
  };
  const client = open({ lazyConnect: true });
  const connection: Connection = {
    library,
    client,
    // The compiler takes seconds to compare the client with each member of that union.
    shared: { connection: client as unknown as bullmq.ConnectionOptions },
    name,
    explain(error) {
      // A server that does not know a command repeats its arguments.
      const text = messageOf(error).replace(/,? with args beginning.*/s, '') || String(Object(error).code);
      return [options.password, options.username].reduce<string>(
        (safe, secret) => (secret ? safe.replaceAll(secret, '***') : safe),
        text,
      );
    },
    drop() {
      dropped = true;
      clients.forEach((each) => each.disconnect());
    },
  };
  try {
    const greeting = client.connect().then(() => client.select(options.db ?? 0));
    await within(connectMilliseconds, greeting, () => {
      throw new Error('it does not answer');
    });
  } catch (error) {
    connection.drop();
    throw new QueueError(`cannot reach the queue at ${name}: ${connection.explain(failure ?? error)}`);
  }
  connected = true;
  return connection;
}
