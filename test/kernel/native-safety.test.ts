// The native kernel's cache and its compiler, with stand-ins for the add-on and for the compiler.
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { findAddon, storeAddon } from '../../src/kernel/native/cache.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { MAIN, mimocell, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { until } from '../support/redis.js';

describe.runIf(ownInstructionSet())('on a processor that has a native kernel', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('an add-on that another user could have written is never given to the loader', async () => {
    const path = scratchFolder();
    vi.stubEnv('MIMOCELL_CACHE', path('cache'));
    writeFileSync(path('built'), 'not an add-on');
    chmodSync(path('built'), 0o666);
    const stored = await storeAddon(path('built'), ownInstructionSet());
    expect(statSync(stored).mode & 0o022).toBe(0);
    for (const [file, folder, reason] of [
      [0o755, 0o755, 'cannot be loaded'],
      [0o755, 0o1777, 'cannot be loaded'],
      [0o775, 0o755, `other users can write to ${stored}`],
      [0o757, 0o755, `other users can write to ${stored}`],
      [0o755, 0o777, `other users can write to ${path('cache')}.`],
    ]) {
      chmodSync(stored, file);
      chmodSync(path('cache'), folder);
      expect((await findAddon()).reason).toContain(reason);
    }
    expect(await mimocell('kernels', '--build')).toMatchObject({ status: 1, stderr: expect.stringContaining('go-w') });
  });

  test("SIGTERM ends the compiler's own children too", async () => {
    const path = scratchFolder();
    // As GCC's driver does, it starts a child and passes no signal on.
    const child = `trap 'echo stopped > ${path('stopped')}; exit' TERM; echo > ${path('started')}; sleep 20 & wait`;
    writeFileSync(path('cc1'), child);
    writeFileSync(path('cc'), `[ "$1" = --version ] && exit; sh ${path('cc1')} & wait`);
    const variables = [`MIMOCELL_CACHE=${path('cache')}`, `CC=sh ${path('cc')}`];
    const build = start('env', [...variables, process.execPath, MAIN, 'kernels', '--build']);
    await until(() => existsSync(path('started')));
    build.child.kill('SIGTERM');
    expect((await build.ended).status).toBe(143);
    expect([readFileSync(path('stopped'), 'utf8'), readdirSync(path('cache'))]).toEqual(['stopped\n', []]);
  });
});
