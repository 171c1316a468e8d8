// The system-level engine, in Dense Urban. A user-slot is one user in one slot.
import { loadKernel } from '../src/kernel/load.node.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import type { SystemScenario } from '../src/scenario/schema.js';
import { totalPrbs } from '../src/studies/nr/system-setup.js';
import { populatedDrops } from '../src/studies/nr/lone-drops.js';
import type { SystemResult } from '../src/studies/nr/results/result.js';
import { runSlots } from '../src/studies/nr/run.js';
import { uma } from './arrays.js';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { releaseContestant } from './release.js';
import { race, ratio } from './timing.js';
import { RUN_POSITIONS } from './workload.js';

const denseUrban = (nr: SystemScenario['nr']): SystemScenario => ({ preset: 'imt2020-dense-urban', nr });

/** A turn is as many slots as an indoor user's interferers are held for, so that every turn renews as many channels. */
const TURN_SLOTS = 11;

/** A drop on the calling thread, once `settling` slots are over. */
async function dropContestant(nr: SystemScenario['nr'], name: string, settling: number, turnSlots = TURN_SLOTS) {
  const scenario = resolveScenario(denseUrban({ ...nr, warmUpSlots: settling, slots: 1e6 }));
  const drop = (await populatedDrops(await loadKernel(name), scenario).next()).value!;
  const [{ system }, slots] = [drop, runSlots(drop)];
  let done = 0;
  for (; done < settling; done++) slots.next();
  return {
    turn(): number {
      const start = performance.now();
      for (const end = done + turnSlots; done < end; done++) slots.next();
      return (1000 * turnSlots * system.userCount) / (performance.now() - start);
    },
    resourceUse: (): number =>
      drop.counters.record(done).usedPrbs.reduce((total, prbs) => total + prbs) /
      (drop.shape.beams * (done - settling) * totalPrbs(system)),
  };
}

/** It gives a resource use of about 20 %. */
const LIGHT_LOAD = { traffic: 'ftp3', offeredLoad: '20 Mb/s' } as const;

async function speedFigures(): Promise<Figure[]> {
  const drops = [
    await dropContestant({}, 'simd', 33),
    await dropContestant({}, 'native', 33),
    await dropContestant({ direction: 'uplink' }, 'simd', 33),
    await dropContestant(LIGHT_LOAD, 'simd', 330, 3 * TURN_SLOTS),
  ];
  const [release, simd, native, uplink, light] = race(
    [await releaseContestant(uma(32), RUN_POSITIONS), ...drops.map(({ turn }) => turn)],
    7,
  );
  return [
    { name: 'Dense Urban: simd', value: simd.median, unit: 'user-slots/s' },
    { name: 'Dense Urban: native', value: native.median, unit: 'user-slots/s' },
    {
      name: "User-slots on simd for one of the release's 32 × 4 snapshots",
      value: ratio(simd, release),
      unit: '×',
      atLeast: 5,
    },
    { name: 'native over simd', value: ratio(native, simd), unit: '×', atLeast: 2 },
    { name: 'An uplink user-slot over a downlink one: time', value: ratio(simd, uplink), unit: '×', atMost: 1.5 },
    { name: 'Light traffic over full buffers: time', value: ratio(simd, light), unit: '×', atMost: 0.5 },
    { name: 'Light traffic: resource use', value: 100 * drops[3].resourceUse(), unit: '%' },
  ];
}

/** A whole run in a process of its own, with that process's peak memory. */
function runAlone(settings: readonly string[], threads: number): SystemResult & { megabytes: number } {
  const flags = ['preset=imt2020-dense-urban', ...settings].flatMap((setting) => ['--set', setting]);
  const { output, megabytes } = runCommand('run', ...flags, '--threads', `${threads}`, '--kernel', 'native', '--json');
  return { ...(JSON.parse(output) as SystemResult), megabytes };
}

const secondsOver = (one: SystemResult, other: SystemResult): number => one.timing.seconds / other.timing.seconds;

function wholeRunFigures(): Figure[] {
  const oneDrop = ['sampling.drops=1'];
  const [one, two, usual] = [runAlone(oneDrop, 1), runAlone(oneDrop, 2), runAlone([], 2)];
  const { mean, halfWidth } = usual.system.averageEfficiency;
  return [
    { name: 'One drop: two threads over one', value: secondsOver(one, two), unit: '×', atLeast: 1.7 },
    { name: 'The preset on two threads: time', value: usual.timing.seconds, unit: 's', atMost: 60 },
    { name: "The preset: its average's half-width", value: (100 * halfWidth) / mean, unit: '%', atMost: 3 },
    { name: 'The preset: peak memory', value: usual.megabytes, unit: 'MB', atMost: 600 },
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
  ...(await speedFigures()),
  ...wholeRunFigures(),
  ...growthFigures(),
];
