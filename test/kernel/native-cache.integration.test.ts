// The native kernel of an installed package, and what becomes of a cache that does not suit the machine.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import asc from 'assemblyscript/asc';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { isAddonCurrent } from '../../src/kernel/binary.js';
import { interfaceHash } from '../../src/kernel/bridge/interface.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { findAddon, storeAddon } from '../../src/kernel/native/cache.node.js';
import { compileAddon, findCompiler } from '../../src/kernel/native/compile.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { start } from '../support/command.js';
import { batchOf, runOn } from '../support/engine.js';
import { scratchFolder } from '../support/folder.js';
import { installedAddon } from '../support/native.js';
import { until } from '../support/redis.js';
import { SETUPS } from './cases.js';

describe.runIf(ownInstructionSet())('built by an installed package', () => {
  let cache, command, built;

  beforeAll(async () => {
    const addon = await installedAddon();
    [cache, built] = [addon.cache, addon.name];
    command = [`MIMOCELL_CACHE=${cache}`, process.execPath, addon.main];
  }, 600_000);

  afterEach(() => vi.unstubAllEnvs());

  /** Points the cache at an empty folder, and returns a function that gives paths in it. */
  function emptyCache() {
    const path = scratchFolder();
    vi.stubEnv('MIMOCELL_CACHE', path());
    return path;
  }

  test('it has the bits of simd on every conformance case', async () => {
    vi.stubEnv('MIMOCELL_CACHE', cache);
    const [native, batch] = [await loadKernel(), batchOf({ positions: 7, draws: 3, users: 4 })];
    expect(native.addon.path).toBe(join(cache, built));
    for (const [name, setup] of Object.entries(SETUPS))
      expect((await runOn(native, [setup], batch))[0], name).toEqual((await runOn('simd', [setup], batch))[0]);
  });

  test('with an empty cache the default is simd, with a remark only if native was asked for', async () => {
    emptyCache();
    expect((await loadKernel()).remark).toBeUndefined();
    expect(await loadKernel('native')).toMatchObject({ name: 'simd', remark: expect.stringMatching(/not built/) });
  });

  test.each([
    ['another release', (name) => name.replace(/-[0-9a-f]{20}-/, `-${'0'.repeat(20)}-`), /another version/],
    ['an unlike machine', (name) => name.replace(ownInstructionSet().name, 'OTHER'), /another kind of processor/],
  ])('an add-on of %s is not loaded, and does not hide one that suits', async (_, rename, remark) => {
    const path = emptyCache();
    copyFileSync(join(cache, built), path(rename(built)));
    expect(await loadKernel()).toMatchObject({ name: 'simd', remark: expect.stringMatching(remark) });
    copyFileSync(join(cache, built), path(built));
    expect((await loadKernel()).name).toBe('native');
  });

  test.each([
    ['is cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
    ['has one wrong bit', (bytes) => bytes.map((byte, at) => (at === bytes.length >> 1 ? byte ^ 1 : byte))],
  ])('an add-on that %s is not loaded', async (_, damage) => {
    writeFileSync(emptyCache()(built), damage(readFileSync(join(cache, built))));
    expect(await loadKernel()).toMatchObject({ name: 'simd', remark: expect.stringMatching(/is damaged/) });
  });

  test('an add-on is not used beside a simd kernel of other sources', async () => {
    vi.stubEnv('MIMOCELL_CACHE', cache);
    const native = await loadKernel();
    const source = `export function interfaceHash(): i32 { return ${interfaceHash()}; } export function sourceHash(): i32 { return 0; }`;
    const module = new WebAssembly.Module((await asc.compileString(source)).binary);
    expect([await isAddonCurrent(native), await isAddonCurrent({ ...native, module })]).toEqual([true, false]);
  });

  // No processor that has AVX2 has had XOP since 2016.
  test.runIf(process.arch === 'x64')('an add-on whose instructions the processor lacks is never run', async () => {
    const set = { name: 'XOP', arch: 'x64', features: ['avx2', 'xop'], lanes: 8 };
    // Only the wrapper is under test, so the compiler gets a kernel of one export in place of the whole translation.
    const path = emptyCache();
    writeFileSync(path('small.c'), '#include "kernel.h"\nconst Export kernel_exports[] = {{"run", 0}, {0}};\n');
    writeFileSync(path('cc'), `[ -f kernel.c ] && cp small.c kernel.c; exec ${(await findCompiler()).join(' ')} "$@"`);
    vi.stubEnv('CC', `sh ${path('cc')}`);
    const supported = { ...set, name: 'Any', features: [] };
    for (const own of [supported, set]) await storeAddon(await compileAddon(own, path(), { threads: 1 }), own);
    expect(await findAddon(supported)).toHaveProperty('addon');
    expect(await findAddon(set)).toMatchObject({ reason: expect.stringMatching(/lacks the instructions/) });
  });

  test('a signal stops a run in the middle of one long call of the kernel', async () => {
    const settings = [
      'environment=38.901-uma',
      'bs.antennas=64',
      'users.perSector=200',
      'users.slots=1000',
      'radio.subbands=2',
      'csit=none',
    ];
    const { child, ended } = start('env', [
      ...command,
      'run',
      '--threads',
      '2',
      ...settings.flatMap((setting) => ['--set', setting]),
    ]);
    // A snapshot takes many minutes, so after some seconds of processor time the threads are inside one.
    const cpuTicks = () => Number(readFileSync(`/proc/${child.pid}/stat`, 'utf8').split(' ')[13]);
    await until(() => process.platform !== 'linux' || cpuTicks() > 600, 120);
    child.kill('SIGTERM');
    expect((await ended).status).toBe(143);
  });
});
