// What sections 5.4 and 5.5 and table 5.2 say. Sizes are base station × mobile antennas.
import type { Csit } from '../../../radio/model/setup.js';
import { metricLabel } from '../output/metrics.js';
import type { SweepResult } from '../result.js';
import { bsChange } from './spacing-claims.js';
import { ALL_THREE, capacityAt, difference, gainAt, increase } from './sweeps.js';
import { about, above, below, between, check, tabled, type Claim } from './verdict.js';

const size = (tx: number, rx = tx) => ({ 'bs.antennas': tx, 'ms.antennas': rx });

/** In per cent, from `count` antennas at each end to twice as many. */
const doubling = (result: SweepResult, count: number, mode: Csit) =>
  increase(capacityAt(result, size(2 * count), mode), capacityAt(result, size(count), mode));

/** The thesis's ergodic, 1 % and 10 % outage capacities without CSIT. */
export const TABLE_5_2 = [
  { aodRange: 40, values: [8.58, 1.01, 2.64] },
  { aodRange: 10, values: [9.41, 1.11, 2.94] },
];

export const COUNT_CLAIMS: Claim[] = [
  {
    section: '5.4',
    says: 'At wide spacings, capacity is linear in the number of antennas at each end.',
    needs: ['counts-wide'],
    checks: (wide) => [
      check('1 × 1 to 2 × 2 (%)', doubling(wide, 1, 'none'), about(100)),
      check('2 × 2 to 4 × 4 (%)', doubling(wide, 2, 'none'), about(100)),
    ],
  },
  {
    section: '5.4',
    says: 'At 4 × 1 the gain of CSIT is 85 %, wide or tight, and nearly 250 % at 1 % outage, wide.',
    needs: ['counts-wide', 'counts-tight'],
    checks: (wide, tight) => [
      check('Gain, wide (%)', gainAt(wide, size(4, 1)), about(85)),
      check('Tight (%)', gainAt(tight, size(4, 1)), about(85)),
      check('1 % outage, wide (%)', gainAt(wide, size(4, 1), '0.01'), about(250)),
    ],
  },
  {
    section: '5.4',
    says: 'Without CSIT, more antennas at the base station than at the mobile add almost nothing.',
    needs: ['counts-wide'],
    checks: (wide) =>
      [1, 2, 3].map((rx) =>
        check(
          `${rx} × ${rx} to 4 × ${rx} (%)`,
          increase(capacityAt(wide, size(4, rx)), capacityAt(wide, size(rx))),
          below(10),
        ),
      ),
  },
  {
    section: '5.4',
    says: 'At tight spacings, 1 × 1 to 2 × 2 to 4 × 4 adds 50 % and 50 %; with CSIT, 78 % and 68 %.',
    needs: ['counts-tight'],
    checks: (tight) => [
      check('1 × 1 to 2 × 2 (%)', doubling(tight, 1, 'none'), about(50)),
      check('2 × 2 to 4 × 4 (%)', doubling(tight, 2, 'none'), about(50)),
      check('1 × 1 to 2 × 2, full CSIT (%)', doubling(tight, 1, 'full'), about(78)),
      check('2 × 2 to 4 × 4, full CSIT (%)', doubling(tight, 2, 'full'), about(68)),
    ],
  },
  {
    section: '5.4',
    says: 'At 4 × 4 the gain of CSIT is 40 % tight and 16 % wide.',
    needs: ['counts-wide', 'counts-tight'],
    checks: (wide, tight) => [
      check('Gain, tight (%)', gainAt(tight, size(4)), about(40)),
      check('Wide (%)', gainAt(wide, size(4)), about(16)),
    ],
  },
  {
    section: '5.4',
    says: '2 × 2 without CSIT matches 4 × 1 with full CSIT.',
    needs: ['counts-wide'],
    checks: (wide) => [
      check(
        'The second over the first (%)',
        increase(capacityAt(wide, size(4, 1), 'full'), capacityAt(wide, size(2))),
        between(-5, 5),
      ),
    ],
  },
  {
    section: '5.5',
    says: 'Suburban capacity is above urban, and its gains from CSIT are a little lower.',
    needs: ['counts-wide', 'suburban-counts'],
    checks: (urban, suburban) => [
      check(
        'Suburban over urban at 2 × 2 (%)',
        increase(capacityAt(suburban, size(2)), capacityAt(urban, size(2))),
        above(0),
      ),
      check(
        'Suburban gain less urban (points)',
        difference(gainAt(suburban, size(2)), gainAt(urban, size(2))),
        between(-5, 0),
      ),
    ],
  },
  {
    section: '5.5',
    says: 'A suburban base station needs a spacing of at least 2λ.',
    needs: ['suburban-bs-spacing'],
    checks: (result) => [
      check('Change from 4λ to 2λ (%)', bsChange(result, 4, 2), above(-2)),
      check('Change from 4λ to λ (%)', bsChange(result, 4, 1), below(-2)),
    ],
  },
  {
    section: 'Table 5.2',
    says: 'Capacity is 8.58 / 1.01 / 2.64 with departures in ±40°, and 9.41 / 1.11 / 2.94 in ±10°.',
    needs: ['departures'],
    checks: (result) =>
      TABLE_5_2.flatMap(({ aodRange, values }) =>
        ALL_THREE.map((metric, index) =>
          check(
            `${metricLabel(metric)}, ±${aodRange}° (b/s/Hz per site)`,
            capacityAt(result, { 'channel.aodRange': aodRange }, 'none', metric),
            tabled(values[index]),
          ),
        ),
      ),
  },
];
