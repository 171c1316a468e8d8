// Coupling gain and geometry in real drops of IMT-2020's macro environments, beside the means over companies for channel
// model B in the workbooks of RP-180524, as HelloSYQ/NR_DL_SLS exports them. office.ts has the indoor set-ups.
import { cross, quantile } from 'd3-array';
import seedrandom from 'seedrandom';
import { toDecibels } from '../../../math/portable-math.js';
import type { SystemScenario } from '../../../scenario/schema.js';
import { judge, type Findings, type Product } from '../../calibration/check.js';
import type { Target } from '../../calibration/comparison.js';
import { PERCENTILES } from '../../calibration/tr38901-curves.js';
import type { Drop } from '../drop.js';
import { SYSTEM_PRESETS, type SystemPresetName } from '../presets/registry.js';

export interface DropSetUp {
  preset: SystemPresetName;
  /** The calibration's own array, or as much of it as holds the first port, by which users attach. */
  bs: SystemScenario['bs'];
  /** At `PERCENTILES`. */
  gainsDb: number[];
  geometriesDb: number[];
  /** Of the geometry. */
  miss?: Target['miss'];
}

/** One column of 8 elements. */
const RURAL_PORT = { antennas: 2, array: 'linear', subarrayRows: 8 } as const;

export const DROP_SET_UPS: DropSetUp[] = [
  {
    preset: 'imt2020-dense-urban',
    // (8,8,2,1,1;2,1), with beams at zeniths of 112.5° and 157.5°.
    bs: { antennas: 4, subarrayColumns: 8, beams: cross([-56.25, -33.75, -11.25, 11.25, 33.75, 56.25], [22.5, 67.5]) },
    gainsDb: [-116.59, -111.27, -105.05, -100.64, -96.81, -93.34, -89.89, -86.32, -82.2, -76.8, -72.5],
    geometriesDb: [2.33, 4.3, 7.39, 10.02, 12.56, 15.01, 17.48, 20.24, 23.57, 28.32, 32.27],
    miss: {
      reason:
        'Dense Urban’s geometry is up to 1.1 dB low from the 20th to the 40th percentile. That is within the range of the companies, and the cause is not known.',
      pinned: { 20: 6.39, 30: 9, 40: 11.47 },
    },
  },
  {
    preset: 'imt2020-rural-a',
    bs: RURAL_PORT,
    gainsDb: [-123.36, -119.09, -113.19, -108.67, -104.72, -100.76, -97.05, -92.94, -88.04, -81.31, -76.28],
    geometriesDb: [-1.14, 0.07, 1.86, 3.83, 6.06, 8.55, 11.26, 14.44, 18.39, 22.87, 25.08],
  },
  {
    preset: 'imt2020-rural-b',
    bs: { antennas: 4, subarrayRows: 8 },
    gainsDb: [-138.42, -133.93, -128.04, -123.73, -120.08, -116.54, -113.09, -109.12, -104.4, -97.68, -92.71],
    geometriesDb: [-2.17, -0.71, 1.08, 2.86, 4.93, 7.21, 9.9, 12.96, 16.63, 21.46, 24.2],
  },
  {
    preset: 'imt2020-rural-c',
    bs: RURAL_PORT,
    gainsDb: [-130.4, -126.81, -122.16, -118.59, -115.61, -112.8, -109.83, -106.35, -101.57, -93.47, -85.54],
    geometriesDb: [-3.18, -2.03, -0.45, 1.01, 2.55, 4.36, 6.49, 9.0, 12.41, 17.52, 21.83],
  },
];

/** Of 570 users each. */
const DROPS = 40;

/** In the calibration each other sector sends on a random one of its beams. */
function geometryDb({ topology }: Drop, user: number, random: () => number): number {
  const powers: number[] = [];
  topology.forEachInterferer(user, (beam, power) => (powers[beam] = power));
  let level = 1;
  for (let sector = 0; sector < topology.sectorCount; sector++)
    if (sector !== topology.servingSector(user))
      level += powers[topology.beamsOf(sector)[Math.floor(random() * topology.beamsPerSector)]];
  return toDecibels(topology.servingPower(user) / level);
}

async function measure(product: Product, { preset, bs }: DropSetUp, drops: number) {
  // Only mean powers are read, so the drop has as few matrices as it can.
  const light = { network: { strongestInterferers: 1 }, radio: { subbands: 1 }, nr: { csi: 'none' } } as const;
  const [gainsDb, geometriesDb, random] = [[] as number[], [] as number[], seedrandom(preset)];
  for await (const drop of product.drops({ preset, bs, ...light, sampling: { drops } })) {
    drop.linkBudget.couplingLossesDb.forEach((lossDb, user) => {
      gainsDb.push(-lossDb);
      geometriesDb.push(geometryDb(drop, user, random));
    });
  }
  return { gainsDb, geometriesDb };
}

/** The tolerances are what one independent simulator reached. */
const METRICS = [
  { key: 'gainsDb', metric: 'Coupling gain (dB)', tolerance: { absolute: 1.5 } },
  { key: 'geometriesDb', metric: 'Geometry (dB)', tolerance: { absolute: 1 } },
] as const;

export async function compareDrops(product: Product, setUps = DROP_SET_UPS, drops = DROPS) {
  const findings: Required<Pick<Findings, 'checks' | 'curves'>> = { checks: [], curves: [] };
  for (const setUp of setUps) {
    const [subject, measured] = [SYSTEM_PRESETS[setUp.preset].label, await measure(product, setUp, drops)];
    for (const { key, metric, tolerance } of METRICS) {
      const [ours, reference] = [
        PERCENTILES.map((percentile) => quantile(measured[key], percentile / 100)!),
        setUp[key],
      ];
      findings.curves.push({ setUp: 'IMT-2020 drops', subject, metric, percentiles: PERCENTILES, ours, reference });
      PERCENTILES.forEach((percentile, index) => {
        const pinned = key === 'geometriesDb' ? setUp.miss?.pinned[percentile] : undefined;
        const knownMiss = pinned === undefined ? undefined : { name: setUp.miss!.reason, pinned };
        const pair = { ours: ours[index], reference: reference[index] };
        findings.checks.push(judge({ subject, metric, percentile, ...pair, tolerance, knownMiss }));
      });
    }
  }
  return findings;
}
