import { Redis } from 'ioredis';
import type { TestContext } from 'vitest';
import { MAIN, start } from '../support/command.js';
import { freePort, startRedis, watch } from '../support/redis.js';

/** A Redis of the test's own, and ways to start commands that end with the test. */
export async function startCluster({ onTestFinished }: TestContext, ...settings: string[]) {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const owned = <Process extends ReturnType<typeof watch>>(process: Process): Process => {
    onTestFinished(async () => void (await process.kill()));
    return process;
  };
  const server = owned(await startRedis(port, ...settings));
  const redis = new Redis(url, { lazyConnect: true, maxRetriesPerRequest: null }).on('error', () => {});
  onTestFinished(() => redis.disconnect());
  const commandWith = (variables: string[], ...args: string[]) =>
    owned(watch(start('env', [...variables, process.execPath, MAIN, ...args])));
  const command = (...args: string[]) => commandWith([], ...args, '--queue', url);
  return {
    url,
    server,
    redis,
    command,
    commandWith,
    restart: async () => owned(await startRedis(port, ...settings)),
    async worker(...flags: string[]) {
      const worker = command('worker', '--threads', '1', ...flags);
      await worker.says('waiting for runs');
      return worker;
    },
  };
}
