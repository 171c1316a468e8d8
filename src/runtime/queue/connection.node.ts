import { Redis } from 'ioredis';
import { isIP } from 'node:net';
import { InputError, MimocellError } from '../../errors.js';
import type { QueueAddress } from './address.js';

const CONNECT_SECONDS = 4;
const RETRY_MILLISECONDS = 500;

/** Waits for `work`, but no longer than this. Commands wait without end while Redis is away. */
export async function atMost(seconds: number, work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => {}), new Promise((end) => (timer = setTimeout(end, 1000 * seconds)))]);
  clearTimeout(timer);
}

/** Takes only the words of the client's error: the object holds the command, and the server may echo a password. */
export function redisFault({ label, password }: QueueAddress, error: unknown): MimocellError {
  const { message, code = '' } = error as NodeJS.ErrnoException;
  if (/^(WRONGPASS|NOAUTH)/.test(message)) {
    const fault = password ? 'refused the user or password' : 'needs a password';
    return new InputError(
      `Redis at ${label} ${fault}. The URL takes USER:PASSWORD@ or :PASSWORD@ before the host.`,
      'queue',
    );
  }
  if (/OOM command not allowed/.test(message)) {
    const advice = 'Raise its maxmemory, or remove other data from it. A run with a checkpoint resumes from there.';
    return new MimocellError(`Redis at ${label} is full: it has no memory left. ${advice}`);
  }
  const words = (message || code).replace(/,? with args beginning.*/s, '').replace(/\.?\s*$/, '');
  const advice = /CERT|SIGNATURE/.test(code)
    ? ' For a private authority, name its certificate in NODE_EXTRA_CA_CERTS.'
    : code === 'ECONNREFUSED'
      ? ' Start redis-server there, or correct the URL.'
      : '';
  return new MimocellError(
    `Cannot use Redis at ${label}: ${password ? words.replaceAll(password, '***') : words}.${advice}`,
  );
}

/** Fails quickly if the first attempt does. Later, it connects again for as long as it takes. */
export async function connect(address: QueueAddress, signal?: AbortSignal): Promise<Redis> {
  signal?.throwIfAborted();
  const { host, port, db, username, password, tls } = address;
  const redis = new Redis({
    ...{ host, port, db, username, password },
    ...(tls && { tls: isIP(host) ? {} : { servername: host } }),
    maxRetriesPerRequest: null,
    retryStrategy: () => RETRY_MILLISECONDS,
    disconnectTimeout: 100,
  });
  let fail!: (error: unknown) => void;
  const abort = (): void => fail(undefined);
  const silence = `no answer. Check the address, and whether the server ${tls ? 'has' : 'needs'} TLS (rediss://)`;
  const timer = setTimeout(() => fail(new Error(silence)), 1000 * CONNECT_SECONDS);
  try {
    await new Promise((resolve, reject) => {
      fail = reject;
      // The listener for errors stays, or the client would print them.
      redis.on('error', (error: NodeJS.ErrnoException) =>
        fail(error.code === 'ECONNRESET' ? new Error(silence) : error),
      );
      redis.once('close', () => fail(new Error(silence))).once('ready', resolve);
      signal?.addEventListener('abort', abort);
    });
    return redis;
  } catch (error) {
    redis.disconnect();
    signal?.throwIfAborted();
    throw redisFault(address, error);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** LPOP takes a count from this version on. */
const LEAST_VERSION = { major: 6, minor: 2 };

/** Judges what a server says of itself in INFO. Throws if it is too old, and returns a warning if it may drop keys. */
export function checkServerInfo({ label }: QueueAddress, info: string): string | undefined {
  const field = (name: string) => new RegExp(`^${name}:([\\w.-]+)`, 'm').exec(info)?.[1];
  const [version, policy = 'noeviction'] = [field('redis_version'), field('maxmemory_policy')];
  const [major, minor] = (version ?? '').split('.').map(Number);
  if (version && (major - LEAST_VERSION.major || minor - LEAST_VERSION.minor) < 0) {
    const least = `${LEAST_VERSION.major}.${LEAST_VERSION.minor}`;
    throw new MimocellError(
      `Redis at ${label} is version ${version}, and a queue needs ${least} or later. Upgrade it.`,
    );
  }
  if (policy === 'noeviction') return undefined;
  return `Redis at ${label} has the maxmemory-policy ${policy}, so when it is full it drops jobs, which must then be computed again. Set the policy to noeviction.`;
}

/** Connects, and checks the server in place of BullMQ, whose own check prints to the console. */
export async function connectChecked(
  address: QueueAddress,
  signal?: AbortSignal,
  warn?: (message: string) => void,
): Promise<Redis> {
  const redis = await connect(address, signal);
  try {
    let info = '';
    // A user may be denied INFO, and still run a queue.
    await atMost(
      CONNECT_SECONDS,
      redis.info().then((text) => (info = text)),
    );
    const warning = checkServerInfo(address, info);
    if (warning) warn?.(warning);
    return redis;
  } catch (error) {
    redis.disconnect();
    throw error;
  }
}
