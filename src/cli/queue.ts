// `gaugeline queue`
import type { RedisOptions } from 'bullmq';
import { watchAs } from '../bullmq/watch-queue.ts';
import { createDisplay } from '../display/display.ts';
import { reasonOf } from '../text/errors.ts';
import { Tracker } from '../tracker/tracker.ts';
import { type Arguments, usageError } from './arguments.ts';
import { complain, reportWriteFault } from './output.ts';

const DEFAULT_URL = 'redis://127.0.0.1';
const DEFAULT_PORT = 6379;
const RECONNECT_MS = 500;

export async function queue({ flags, operands }: Arguments): Promise<number> {
  const [name] = operands;
  // Operands are never quoted: one may be a URL in the wrong place, with its password.
  if (!name || operands.length > 1) throw usageError('queue takes the name of one queue.');
  if (name.includes(':')) throw usageError('The name of a queue has no ":". Use --prefix and --redis for the rest.');
  const { prefix = 'bull', theme } = flags;
  const server = serverOf(flags.redis ?? DEFAULT_URL);
  const display = createDisplay({ stream: process.stdout, theme });

  let bullmq: typeof import('bullmq');
  try {
    bullmq = await import('bullmq');
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.endsWith('MODULE_NOT_FOUND')) throw error;
    return askToInstall('bullmq ioredis');
  }
  const tracker = new Tracker(name);
  const watched = new bullmq.Queue(name, {
    // A server that refuses at first is reported at once. Later it may only be restarting.
    connection: {
      ...server,
      retryStrategy: () => (tracker.state === 'pending' ? null : RECONNECT_MS),
      disconnectTimeout: 0,
    },
    prefix,
    // Or it would create the queue, and reset the length of its event stream.
    skipMetasUpdate: true,
    // The check prints advice on the server's settings, which is for those who run the queue.
    skipVersionCheck: true,
  });
  let refusedDatabase: Error | undefined;
  // BullMQ would print them whole, and one about a refused password holds that password.
  watched.on('error', (error: Error & { command?: { name?: string } }) => {
    if (error.command?.name === 'select') refusedDatabase = error;
  });
  const addRow = (): Tracker => {
    // ioredis carries on in database 0, where a queue of the same name may be.
    if (refusedDatabase) throw refusedDatabase;
    return tracker;
  };

  let status = 0;
  try {
    const watch = await watchAs(watched, addRow, { follow: Boolean(flags.follow) });
    display.attach(tracker);
    process.stdout.once('error', (error) => {
      if (reportWriteFault(error)) status = 1;
      watch.close();
    });
    // Early releases of BullMQ 5 cannot tell.
    if (!tracker.total && (await watched.getVersion?.().catch(() => {})) === null) {
      complain(`no queue "${name}" with the prefix "${prefix}" was found at ${server.host}:${server.port}`);
    }
    await watch.done;
    return tracker.state === 'failed' ? 1 : status;
  } catch (error) {
    const reason = reasonOf((error as Error).cause ?? error);
    if (reason.includes("'ioredis'")) return askToInstall('ioredis');
    complain(`cannot reach Redis at ${server.host}:${server.port}: ${reason}`);
    return 1;
  } finally {
    await watched.close().catch(() => {});
  }
}

function askToInstall(packages: string): number {
  complain(`queue needs more packages where gaugeline is installed: npm install ${packages}`);
  return 1;
}

/** Its error does not quote the URL, in which a password could be anywhere. */
function serverOf(text: string): RedisOptions {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text);
    if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname + search + hash)) {
      return {
        host: hostname.replace(/^\[|\]$/g, ''),
        port: Number(port || DEFAULT_PORT),
        username: decodeURIComponent(username),
        password: decodeURIComponent(password),
        db: Number(pathname.slice(1)),
        tls: protocol === 'rediss:' ? {} : undefined,
      };
    }
  } catch {}
  throw usageError('--redis must be redis[s]://[USER:PASSWORD@]HOST[:PORT][/DB], with the password percent-encoded.');
}
