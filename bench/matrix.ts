// Variants × sizes × models × modes, each in turns with the C++ baseline.
import { KERNELS, NATIVE_KERNEL } from '../src/kernel/variants.js';
import type { Scenario } from '../src/scenario/schema.js';
import { baseline as baselineAt, hasBaseline } from './baseline.js';
import { measurePeak, operationsPerSnapshot } from './peak.js';
import { race, ratio, repeating } from './timing.js';
import { ALL_MODES, NONE, sized, workload } from './workload.js';

export const SIZES = ['1x1', '2x2', '4x4', '8x8', '32x4'];
export const MODELS = ['scm', 'kronecker', 'rayleigh'] as const;
export const MODE_SETS = { none: NONE, all: ALL_MODES };

/** Each with the last of the kernel's stages that it covers. */
export const STAGES = {
  draw: 'draw',
  'sub-path sum': 'taps',
  DFT: 'spectrum',
  determinant: 'determinants',
  eigenmodes: 'eigenmodes',
  waterfilling: 'waterfilling',
} as const;

export interface Case {
  size: string;
  model: string;
  csit: string;
  kernel: string;
}

export interface Row extends Case {
  snapshotsPerSecond: number;
  spread: number;
  /** Over the baseline at this size, which always runs `scm` and `none`. */
  overBaseline?: number;
  /** In b/s/Hz, against `reference`. */
  worstError: number;
  /** Multiplications and additions that `simd` needs, at this speed, over the machine's peak at four lanes. */
  shareOfPeak: number;
  stageMicroseconds?: Record<string, number>;
}

export type Filters = Partial<Record<keyof Case, string[]>>;

const CHECKED_SNAPSHOTS = 3;

/** Each stage's time is the difference between stopping after it and stopping before it, at the best of several turns. */
async function timeStages(scenario: Scenario, kernel: string): Promise<Record<string, number>> {
  const contestants = [];
  for (const lastStage of Object.values(STAGES))
    contestants.push(repeating((await workload(scenario, kernel, { lastStage })).advance, 10));
  const times = race(contestants, 4).map(({ samples }) => 1e6 / Math.max(...samples));
  return Object.fromEntries(
    Object.keys(STAGES).map((name, index) => [name, Math.max(0, times[index] - (times[index - 1] ?? 0))]),
  );
}

async function measureCase(
  named: Omit<Case, 'kernel'>,
  scenario: Scenario,
  kernels: string[],
  peak: number,
): Promise<Row[]> {
  const checked = Array.from({ length: CHECKED_SNAPSHOTS }, (_, index) => index);
  const reference = await workload(scenario, 'reference');
  const start = performance.now();
  const expected = checked.flatMap(reference.capacityAt);
  const referenceSpeed = (1000 * CHECKED_SNAPSHOTS) / (performance.now() - start);

  const loads = await Promise.all(
    kernels.map((kernel) => (kernel === 'reference' ? undefined : workload(scenario, kernel))),
  );
  const [tx, rx] = named.size.split('x').map(Number);
  const contestants = loads.map((load) => (load ? repeating(load.advance, 25) : () => referenceSpeed));
  const speeds = race(hasBaseline(tx, rx) ? [...contestants, baselineAt(tx)] : contestants, 5);
  const [baseline, operations] = [speeds[kernels.length], await operationsPerSnapshot(scenario)];
  const rows: Row[] = [];
  for (const [index, kernel] of kernels.entries()) {
    const [speed, load] = [speeds[index], loads[index]];
    rows.push({
      ...named,
      kernel,
      snapshotsPerSecond: speed.median,
      spread: speed.spread,
      overBaseline: baseline && ratio(speed, baseline),
      worstError: load
        ? Math.max(...checked.flatMap(load.capacityAt).map((rate, at) => Math.abs(rate - expected[at])))
        : 0,
      shareOfPeak: (operations * speed.median) / peak,
      stageMicroseconds: load && (await timeStages(scenario, kernel)),
    });
  }
  return rows;
}

export async function* measureMatrix(filters: Filters): AsyncGenerator<Row> {
  const peak = await measurePeak();
  const kernels = filters.kernel ?? [NATIVE_KERNEL, ...KERNELS.map(({ name }) => name)];
  for (const size of filters.size ?? SIZES) {
    for (const model of filters.model ?? MODELS) {
      for (const csit of filters.csit ?? Object.keys(MODE_SETS)) {
        const [tx, rx] = size.split('x').map(Number);
        const scenario = sized(tx, rx, {
          ...MODE_SETS[csit as keyof typeof MODE_SETS],
          channel: { model },
        } as Scenario);
        yield* await measureCase({ size, model, csit }, scenario, kernels, peak);
      }
    }
  }
}
