// What sections 5.2 and 5.3 say. Unless a check says otherwise, it is of urban ergodic capacity without CSIT.
import type { Csit } from '../../../radio/model/setup.js';
import { metricLabel, type Metric } from '../output/metrics.js';
import type { SweepPoint, SweepResult } from '../result.js';
import { capacityAt, difference, gainAt, increase, OUTAGES, pointWhere, regionCapacity } from './sweeps.js';
import { about, above, below, between, check, type Claim } from './verdict.js';

const ms = (spacing: number, model = 'scm') => ({ 'ms.spacing': spacing, 'channel.model': model });
const bs = (spacing: number) => ({ 'bs.spacing': spacing });

const [INNER, MIDDLE, OUTER] = ['ABC', 'DEF', 'GHI'];

/** In per cent, as the base station's spacing goes from one value to another. */
export const bsChange = (result: SweepResult, from: number, to: number, metric: Metric = 'ergodic') =>
  increase(capacityAt(result, bs(to), 'none', metric), capacityAt(result, bs(from), 'none', metric));

const msChange = (result: SweepResult, from: number, to: number) =>
  increase(capacityAt(result, ms(to)), capacityAt(result, ms(from)));

const overScm = (result: SweepResult, model: string, spacing: number, metric: Metric = 'ergodic') =>
  increase(capacityAt(result, ms(spacing, model), 'none', metric), capacityAt(result, ms(spacing), 'none', metric));

const fullOver = (point: SweepPoint, regions: string, mode: Csit) =>
  increase(regionCapacity(point, regions, 'full'), regionCapacity(point, regions, mode));

export const SPACING_CLAIMS: Claim[] = [
  {
    section: '5.2',
    says: 'Capacity falls steeply below a mobile spacing of λ/4.',
    needs: ['ms-spacing'],
    checks: (result) => [
      check('Change from λ/4 to λ/16 (%)', msChange(result, 1 / 4, 1 / 16), below(-10)),
      check('Change from 2λ to λ/4 (%)', msChange(result, 2, 1 / 4), above(-10)),
    ],
  },
  {
    section: '5.2',
    says: 'Without CSIT, a wider mobile spacing helps the sector’s edge most.',
    needs: ['regions-ms-spacing'],
    checks: (result) => {
      const [close, apart] = [1 / 16, 1 / 2].map((spacing) => pointWhere(result, ms(spacing)));
      const help = (ring: string) => increase(regionCapacity(apart, ring, 'none'), regionCapacity(close, ring, 'none'));
      return [
        check(
          'Increase from λ/16 to λ/2, outer ring less inner (points)',
          difference(help(OUTER), help(INNER)),
          above(0),
        ),
        check('Outer ring less middle (points)', difference(help(OUTER), help(MIDDLE)), above(0)),
      ];
    },
  },
  {
    section: '5.2',
    says: 'The Rayleigh model overestimates, more so as the mobile spacing shrinks.',
    needs: ['ms-spacing'],
    checks: (result) => {
      const [close, apart] = [1 / 16, 1 / 2].map((spacing) => overScm(result, 'rayleigh', spacing));
      return [
        check('Rayleigh over SCM at λ/2 (%)', apart, above(0)),
        check('The same at λ/16, less that at λ/2 (points)', difference(close, apart), above(0)),
      ];
    },
  },
  {
    section: '5.2',
    says: 'The Kronecker model is above SCM by under 1 %, and slightly below it in outage.',
    needs: ['ms-spacing'],
    checks: (result) => [
      check('Kronecker over SCM at λ/2 (%)', overScm(result, 'kronecker', 1 / 2), between(0, 1)),
      check('At λ/8 (%)', overScm(result, 'kronecker', 1 / 8), between(0, 1)),
      ...OUTAGES.map((metric) =>
        check(`${metricLabel(metric)} at λ/8 (%)`, overScm(result, 'kronecker', 1 / 8, metric), between(-5, 0)),
      ),
    ],
  },
  {
    section: '5.2',
    says: 'The base station’s spacing should be at least λ.',
    needs: ['bs-spacing'],
    checks: (result) => [
      check('Change from 4λ to λ (%)', bsChange(result, 4, 1), above(-2)),
      check('Change from 4λ to λ/2 (%)', bsChange(result, 4, 1 / 2), below(-2)),
    ],
  },
  {
    section: '5.2',
    says: 'Capacity falls slightly at large base station spacings, mainly near the site, so never exceed 4λ.',
    needs: ['regions-bs-spacing'],
    checks: (result) => {
      const [four, ten] = [4, 10].map((spacing) => pointWhere(result, bs(spacing)));
      const inner = increase(regionCapacity(ten, INNER, 'none'), regionCapacity(four, INNER, 'none'));
      const full = increase(capacityAt(result, bs(10), 'full'), capacityAt(result, bs(4), 'full'));
      return [
        check('Change from 4λ to 10λ (%)', bsChange(result, 4, 10), below(0)),
        check('With full CSIT (%)', full, below(0)),
        check('In the inner ring, without CSIT (%)', inner, below(0)),
      ];
    },
  },
  {
    section: '5.2',
    says: 'Without CSIT, outage capacity dips between base station spacings of λ/4 and λ, with or without interference.',
    needs: ['bs-spacing', 'no-interference'],
    checks: (...results) =>
      results.flatMap((result, alone) =>
        OUTAGES.map((metric) => {
          const lowest = (spacings: number[]) =>
            spacings
              .map((spacing) => capacityAt(result, bs(spacing), 'none', metric))
              .sort((a, b) => a.mean - b.mean)[0];
          const what = `${metricLabel(metric)}${alone ? ', no interference' : ''}: the lowest from λ/4 to 3λ/4 over the lower of λ/16 and λ (%)`;
          return check(what, increase(lowest([1 / 4, 1 / 2, 3 / 4]), lowest([1 / 16, 1])), below(0));
        }),
      ),
  },
  {
    section: '5.2',
    says: 'CSIT doubles the 1 % outage capacity of close antennas.',
    needs: ['ms-spacing'],
    checks: (result) => [check('Gain at a mobile spacing of λ/16 (%)', gainAt(result, ms(1 / 16), '0.01'), about(100))],
  },
  {
    section: '5.3',
    says: 'The gain of CSIT grows as antennas close in, and is largest at the sector’s edge.',
    needs: ['ms-spacing', 'bs-spacing', 'regions-ms-spacing'],
    checks: (mobile, base, regions) => {
      const ring = (names: string) => fullOver(pointWhere(regions, ms(1 / 2)), names, 'none');
      return [
        check(
          'Gain at a mobile spacing of λ/16 less λ/2 (points)',
          difference(gainAt(mobile, ms(1 / 16)), gainAt(mobile, ms(1 / 2))),
          above(0),
        ),
        check(
          'At a base station spacing of λ/16 less 4λ (points)',
          difference(gainAt(base, bs(1 / 16)), gainAt(base, bs(4))),
          above(0),
        ),
        check('Outer ring less middle (points)', difference(ring(OUTER), ring(MIDDLE)), above(0)),
        check('Outer ring less inner (points)', difference(ring(OUTER), ring(INNER)), above(0)),
      ];
    },
  },
  {
    section: '5.3',
    says: 'LISIT and VISIT lose under 3 % to full CSIT, most in regions A and C.',
    needs: ['regions-ms-spacing'],
    checks: (result) =>
      (['lisit', 'visit'] as const).flatMap((mode) => {
        const [point, name] = [pointWhere(result, ms(1 / 2)), mode.toUpperCase()];
        const loss = increase(capacityAt(result, ms(1 / 2), mode), capacityAt(result, ms(1 / 2), 'full'));
        const [worst] = [...'BDEFGHI'].map((other) => fullOver(point, other, mode)).sort((a, b) => b.mean - a.mean);
        return [
          check(`${name} over full CSIT (%)`, loss, above(-3)),
          check(
            `Its loss in A and C less the worst other region’s (points)`,
            difference(fullOver(point, 'AC', mode), worst),
            above(0),
          ),
        ];
      }),
  },
  {
    section: '5.3',
    says: 'LISIT beats VISIT by only 0.2 %.',
    needs: ['regions-ms-spacing'],
    checks: (result) => {
      const lead = increase(capacityAt(result, ms(1 / 2), 'lisit'), capacityAt(result, ms(1 / 2), 'visit'));
      return [
        check('LISIT over VISIT: a small lead (%)', lead, between(0, 1)),
        check('Its size (%)', lead, about(0.2)),
      ];
    },
  },
];
