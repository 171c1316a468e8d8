// The system-level engine on a city, at 100 MHz and 64 ports with ten users a sector, on `native`.
import { onCity } from '../test/nr/city.js';
import { userSlotMicroseconds, WIDE_BAND } from './drops.js';
import type { Figure } from './figure.js';

/** By then every user's first report has arrived. Then two patterns are timed. */
const SLOTS = { settling: 20, timed: 10 };

const timeOn = (sites: number): Promise<number> =>
  userSlotMicroseconds(onCity(WIDE_BAND, sites), 'native', SLOTS.settling, SLOTS.timed);

/** Its memory is this process's, so it should be the only part that is run. The city comes first, before the town adds to that. */
export async function measure(): Promise<Figure[]> {
  const start = performance.now();
  const city = await timeOn(334);
  const seconds = (performance.now() - start) / 1000;
  const megabytes = (process.resourceUsage().maxRSS * 1024) / 1e6;
  return [
    { name: '1002 sectors: a user-slot', value: city, unit: 'µs' },
    { name: '1002 sectors: drawing a drop, and 30 slots', value: seconds, unit: 's' },
    { name: '1002 sectors: peak memory', value: megabytes, unit: 'MB', atMost: 12_000 },
    { name: 'A user-slot there, over one in 102 sectors', value: city / (await timeOn(34)), unit: '×', atMost: 1.5 },
  ];
}
