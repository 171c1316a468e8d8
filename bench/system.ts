// The system-level engine, in Dense Urban.
import type { SystemScenario } from '../src/scenario/schema.js';
import type { SystemResult } from '../src/studies/nr/results/result.js';
import { runProgram, TODAYS_COMMAND } from './command.js';
import { DENSE_URBAN, userSlotMicroseconds, WIDE_BAND } from './drops.js';
import type { Figure } from './figure.js';
import { builtCheckout } from './release.js';

const KERNELS = ['simd', 'native'];

/** A walker's interferers are held for this many slots of 1 ms, so each stretch renews as many channels as a long run does. */
const HELD_SLOTS = 45;

async function userSlotFigures(kernel: string): Promise<Figure[]> {
  const time = (scenario: SystemScenario, settling = 20, timed = HELD_SLOTS) =>
    userSlotMicroseconds({ ...scenario, network: { sites: 7 } }, kernel, settling, timed);
  const large = { ...DENSE_URBAN, bs: { antennas: 256 } };
  // The first run also compiles the JavaScript.
  await time(DENSE_URBAN);
  const usual = await time(DENSE_URBAN, 20, 2 * HELD_SLOTS);
  const uplink = await time({ ...DENSE_URBAN, nr: { direction: 'uplink' } }, 50);
  const light = await time({ ...DENSE_URBAN, nr: { traffic: 'ftp3', offeredLoad: '20 Mb/s' } }, 400, 400);
  const wide = await time(WIDE_BAND, 25, 2 * HELD_SLOTS);
  const largeRatio = (await time({ ...large, nr: { direction: 'uplink' } })) / (await time(large));
  return [
    { name: `${kernel}: a user-slot`, value: usual, unit: 'µs' },
    { name: `${kernel}: the uplink's over that`, value: uplink / usual, unit: '×', atMost: 1.5 },
    { name: `${kernel}: with light traffic, over that`, value: light / usual, unit: '×', atMost: 0.5 },
    { name: `${kernel}: at 100 MHz and 64 ports, over that`, value: wide / usual, unit: '×', atMost: 4 },
    { name: `${kernel}: at 256 ports, the uplink's over the downlink's`, value: largeRatio, unit: '×', atMost: 2 },
  ];
}

/** A whole run in a process of its own, with that process's CPU time and peak memory. */
function runAlone(settings: readonly string[], threads: number, kernel = 'native', command = TODAYS_COMMAND) {
  const flags = ['preset=imt2020-dense-urban', ...settings].flatMap((setting) => ['--set', setting]);
  const { output, ...use } = runProgram(
    command,
    'run',
    ...flags,
    '--threads',
    `${threads}`,
    '--kernel',
    kernel,
    '--json',
  );
  const result = JSON.parse(output) as SystemResult;
  if (result.kernel.name !== kernel) throw new Error(`${command} ran on ${result.kernel.name}, and not on ${kernel}.`);
  return { ...result, ...use };
}

type Run = ReturnType<typeof runAlone>;

const secondsOver = (one: Run, other: Run): number => one.timing.seconds / other.timing.seconds;

const halfWidthPercent = ({ system: { averageEfficiency } }: Run): number =>
  (100 * averageEfficiency.halfWidth!) / averageEfficiency.mean;

/** What a user pays: the CPU time in which the average's half-width would be 3 %. */
const costSeconds = (run: Run): number => run.seconds * (halfWidthPercent(run) / 3) ** 2;

/** The previous release's default runs, with a cache of its own for its native kernel. */
function previousRuns(): Run[] {
  const checkout = builtCheckout();
  const command = `${checkout}/dist/cli/main.js`;
  const cache = process.env.MIMOCELL_CACHE;
  process.env.MIMOCELL_CACHE = `${checkout}/cache`;
  runProgram(command, 'kernels', '--build');
  const runs = KERNELS.map((kernel) => runAlone([], 2, kernel, command));
  process.env.MIMOCELL_CACHE = cache;
  return runs;
}

function wholeRunFigures(): Figure[] {
  const previous = previousRuns();
  const runs = KERNELS.map((kernel) => runAlone([], 2, kernel));
  const native = runs[KERNELS.indexOf('native')];
  return [
    ...KERNELS.flatMap((kernel, index): Figure[] => [
      { name: `The preset on ${kernel} and two threads: time`, value: runs[index].wallSeconds, unit: 's' },
      { name: `${kernel}: CPU time to ±3 %`, value: costSeconds(runs[index]), unit: 's' },
      {
        name: `${kernel}: that time, over the previous release's`,
        value: costSeconds(runs[index]) / costSeconds(previous[index]),
        unit: '×',
        atMost: 0.5,
      },
    ]),
    { name: "The preset: its average's half-width", value: halfWidthPercent(native), unit: '%', atMost: 3 },
    { name: 'The preset: peak memory', value: native.megabytes, unit: 'MB', atMost: 600 },
    { name: 'The preset: two threads over one', value: secondsOver(runAlone([], 1), native), unit: '×', atLeast: 1.7 },
  ];
}

function growthFigures(): Figure[] {
  const sized = (usersPerSector: number, slots: number) =>
    runAlone(
      [
        `nr.usersPerSector=${usersPerSector}`,
        `nr.slots=${slots}`,
        'nr.warmUpSlots=0',
        'network.sites=7',
        'sampling.drops=1',
      ],
      1,
    );
  const [base, moreUsers, moreSlots] = [sized(6, 80), sized(60, 80), sized(6, 800)];
  return [
    { name: 'Ten times the users: time', value: secondsOver(moreUsers, base), unit: '×', atMost: 11 },
    { name: 'Ten times the slots: time', value: secondsOver(moreSlots, base), unit: '×', atMost: 11 },
    { name: 'Ten times the slots: peak memory', value: moreSlots.megabytes / base.megabytes, unit: '×', atMost: 1.1 },
  ];
}

export const measure = async (): Promise<Figure[]> => [
  ...(await userSlotFigures('simd')),
  ...(await userSlotFigures('native')),
  ...wholeRunFigures(),
  ...growthFigures(),
];
