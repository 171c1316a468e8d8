import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { expect, test } from 'vitest';
import { InputError, simulate } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { scratchFolder } from '../support/folder.js';

const SIMD = new URL('../../wasm/simd.wasm', import.meta.url);
const SMALL = { sampling: { positions: 10, draws: 4 } };

test("a user's own build gives the bits of the variant that it copies", async () => {
  const path = scratchFolder()('mine.wasm');
  copyFileSync(SIMD, path);
  expect((await simulate(SMALL, { kernel: path })).capacity).toEqual((await simulate(SMALL)).capacity);
});

test('a kernel that cannot be used is refused with the reason', async () => {
  const inFolder = scratchFolder();
  const saved = (name, bytes) => (writeFileSync(inFolder(name), bytes), inFolder(name));
  const source = 'export function interfaceHash(): i32 { return 999; }';
  const refusals = [
    ['smid', /no kernel "smid".*simd/],
    ['toString', /no kernel/],
    [inFolder('absent.wasm'), /not a file/],
    [saved('text.wasm', 'hello'), /not WebAssembly/],
    [saved('cut.wasm', readFileSync(SIMD).subarray(0, 5000)), /not WebAssembly/],
    [saved('empty.wasm', Buffer.from('0061736d01000000', 'hex')), /does not export interfaceHash/],
    [saved('other.wasm', (await asc.compileString(source)).binary), /built for other blocks/],
  ];
  for (const [name, message] of refusals) {
    await expect(loadKernel(name)).rejects.toThrow(message);
    await expect(loadKernel(name)).rejects.toBeInstanceOf(InputError);
  }
});
