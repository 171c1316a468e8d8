// Real Redis servers and workers on loopback, for the tests and the benchmark.
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { start } from './command.js';

/** A port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function until(holds: () => unknown, seconds = 60): Promise<void> {
  for (const end = Date.now() + 1000 * seconds; !(await holds()); await sleep(20)) {
    if (Date.now() > end) throw new Error(`Waited in vain for ${holds}`);
  }
}

/** A process that can be watched as it prints. */
export function watch({ child, ended }: ReturnType<typeof start>) {
  let printed = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  return {
    child,
    ended,
    async says(words: string): Promise<void> {
      await until(() => printed.includes(words) || child.exitCode !== null);
      if (!printed.includes(words)) throw new Error(`It ended without saying "${words}":\n${printed}`);
    },
    kill(signal: NodeJS.Signals = 'SIGKILL') {
      child.kill(signal);
      return ended;
    },
  };
}

/** It keeps nothing on disk. */
export async function startRedis(port: number, ...settings: string[]) {
  const args = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', ...settings];
  const server = watch(start('redis-server', args));
  await server.says('Ready to accept connections');
  return server;
}
