import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { judge } from '../../src/studies/calibration/check.js';
import { PARTS } from '../../src/studies/calibration/parts.js';
import { addCalibrate } from '../../src/cli/calibrate.js';

const MISS = { subject: 'urban-micro', metric: 'Spread', ours: 2, reference: 1, tolerance: { absolute: 0.5 } };

test('a check out of tolerance is reported, and fails the command with the error that means status 1', async () => {
  vi.spyOn(PARTS.peer, 'run').mockResolvedValue({ checks: [judge(MISS)] });
  const [program, write] = [new Command(), vi.spyOn(process.stdout, 'write').mockReturnValue(true)];
  addCalibrate(program);
  const error = await program
    .parseAsync(['calibrate', '--only', 'peer', '--json'], { from: 'user' })
    .catch((thrown) => thrown);
  const [[printed]] = write.mock.calls;
  write.mockRestore();
  expect(JSON.parse(printed).passed).toBe(false);
  expect(error).toMatchObject({ name: 'MimocellError', message: '1 of 1 checks are out of tolerance.' });
});
