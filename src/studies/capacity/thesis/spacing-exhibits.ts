// Capacity against the spacing at either end.
import { curvePanel } from '../../../output/figures/curves.js';
import type { Panel } from '../../../output/figures/figure.js';
import { seriesStyle, type SeriesStyle } from '../../../output/figures/palette.js';
import { curveOf, keyAxis } from '../../../output/figures/sweep-series.js';
import type { Reading } from '../output/curves.js';
import { metricLabel, MODE_LABELS, type Metric } from '../output/metrics.js';
import { capacityScales } from '../output/scope.js';
import { capacityOf, GAIN_LABEL, gainOf } from '../output/sweep-figures.js';
import type { SweepResult } from '../result.js';
import type { Exhibit } from './exhibit.js';
import { ALL_THREE, BOTH_MODES, keyOf, OUTAGES, pointsWhere, type Where } from './sweeps.js';

export interface Curve {
  label?: string;
  style?: SeriesStyle;
  result: SweepResult;
  where?: Where;
  read: Reading;
}

export function against(key: string, curves: Curve[], title?: string, label?: string): Panel {
  return curvePanel({
    title,
    x: keyAxis(keyOf(curves[0].result, key)),
    y: label ? { label } : capacityScales(curves[0].result.points).axis,
    series: curves.map(({ label, style, result, where, read }) => ({
      label,
      style,
      points: curveOf(keyOf(result, key), pointsWhere(result, where), read),
    })),
  });
}

type Case = Pick<Curve, 'label' | 'result' | 'where'>;

/** A panel for each metric, with a colour for each case and a dash for each mode. */
function byCase(key: string, cases: Case[], metrics: Metric[]): Panel[] {
  return metrics.map((metric) => {
    const curves = BOTH_MODES.flatMap((mode, dash) =>
      cases.map((each, hue) => ({
        ...each,
        label: [each.label, MODE_LABELS[mode]].filter(Boolean).join(', '),
        style: seriesStyle(cases.length > 1 ? hue : dash, dash),
        read: capacityOf(mode, metric),
      })),
    );
    return against(key, curves, metrics.length > 1 ? metricLabel(metric) : undefined);
  });
}

const MODELS = { scm: 'SCM', kronecker: 'Kronecker', rayleigh: 'Rayleigh' };

const byModel = (key: string, metrics: Metric[]) => (result: SweepResult) =>
  byCase(
    key,
    Object.entries(MODELS).map(([model, label]) => ({ label, result, where: { 'channel.model': model } })),
    metrics,
  );

const byEnvironment = (key: string) => (urban: SweepResult, suburban: SweepResult) =>
  byCase(
    key,
    [
      { label: 'Urban', result: urban },
      { label: 'Suburban', result: suburban },
    ],
    ALL_THREE,
  );

function gainPanel(key: string, result: SweepResult): Panel {
  const curves = ALL_THREE.map((metric) => ({ label: metricLabel(metric), result, read: gainOf('full', metric) }));
  return against(key, curves, undefined, GAIN_LABEL);
}

const MOBILE = '2 × 2, with the base station’s antennas 4λ apart.';
const BASE = '2 × 2, with the mobile’s antennas λ/2 apart.';

export const SPACING_EXHIBITS: Exhibit[] = [
  {
    id: '5.2',
    title: 'Ergodic capacity against the mobile’s spacing',
    caption: `Urban, ${MOBILE}`,
    needs: ['ms-spacing'],
    panels: byModel('ms.spacing', ['ergodic']),
  },
  {
    id: '5.4',
    title: 'Outage capacity against the mobile’s spacing',
    caption: `Urban, ${MOBILE}`,
    needs: ['ms-spacing'],
    panels: byModel('ms.spacing', OUTAGES),
  },
  {
    id: '5.5',
    title: 'Ergodic capacity against the base station’s spacing',
    caption: `Urban, ${BASE}`,
    needs: ['bs-spacing'],
    panels: byModel('bs.spacing', ['ergodic']),
  },
  {
    id: '5.7',
    title: 'Outage capacity against the base station’s spacing',
    caption: `Urban, ${BASE}`,
    needs: ['bs-spacing'],
    panels: byModel('bs.spacing', OUTAGES),
  },
  {
    id: '5.8',
    title: 'Gain of full CSIT against the spacings',
    caption: 'Urban SCM, 2 × 2. The other end stays at 4λ (base station) or λ/2 (mobile). Intervals are paired.',
    needs: ['ms-spacing', 'bs-spacing'],
    panels: (mobile, base) => [gainPanel('ms.spacing', mobile), gainPanel('bs.spacing', base)],
  },
  {
    id: '5.9',
    title: 'Outage capacity without interference',
    caption: `Urban SCM, ${BASE} The noise is −78 dBm over the band.`,
    needs: ['no-interference'],
    panels: (result) => byCase('bs.spacing', [{ result }], OUTAGES),
  },
  {
    id: '5.15',
    title: 'Urban and suburban capacity against the mobile’s spacing',
    caption: `SCM, ${MOBILE}`,
    needs: ['ms-spacing', 'suburban-ms-spacing'],
    panels: byEnvironment('ms.spacing'),
  },
  {
    id: '5.16',
    title: 'Urban and suburban capacity against the base station’s spacing',
    caption: `SCM, ${BASE}`,
    needs: ['bs-spacing', 'suburban-bs-spacing'],
    panels: byEnvironment('bs.spacing'),
  },
  {
    id: 'D.1',
    title: 'Ergodic capacity without CSIT, and its 95 % interval',
    caption: `Urban SCM, ${BASE} The points share their snapshots, so the curve’s shape is surer than its level.`,
    needs: ['bs-spacing'],
    panels: (result) => [against('bs.spacing', [{ result, read: capacityOf('none', 'ergodic') }])],
  },
];
