import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError, simulate } from '../../src/index.node.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 10, draws: 10 } };

/** As if the process were in a control group with this much to spare. */
function leaveRoom(bytes: number): void {
  vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(1e8);
  vi.spyOn(process, 'constrainedMemory').mockReturnValue(1e8 + bytes);
  onTestFinished(() => void vi.restoreAllMocks());
}

test('a run takes fewer threads where memory is short, and gives the same bits', async () => {
  const { capacity } = await simulate(SMALL);
  leaveRoom(45e6);
  expect(await simulate(SMALL, { threads: 8 })).toMatchObject({ capacity, timing: { threads: 2 } });
});

test('a run that does not fit on one thread is refused before any work', async () => {
  leaveRoom(20e6);
  const onProgress = vi.fn();
  const large = { bs: { antennas: 64 }, ms: { antennas: 16 }, radio: { subbands: 4096 } };
  const error = await simulate(large, { onProgress }).catch((reason) => reason);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/needs \d+ MB of memory on one thread, and this machine has room for 20 MB/);
  expect(onProgress).not.toHaveBeenCalled();
});
