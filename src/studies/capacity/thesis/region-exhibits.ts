// Ergodic capacity in the nine regions of the sector.
import type { Estimate } from '../../../math/estimate.js';
import { regionPanel } from '../../../output/figures/maps.js';
import { MODE_LABELS } from '../output/metrics.js';
import type { SweepPoint } from '../result.js';
import type { Exhibit } from './exhibit.js';
import { against } from './spacing-exhibits.js';
import { BOTH_MODES, increase, pointWhere, regionCapacity } from './sweeps.js';

function increasePanel(title: string, { layout }: SweepPoint, value: (region: string) => Estimate) {
  const values = Object.fromEntries(layout.regions.map(({ name }) => [name, value(name)]));
  return regionPanel({ title, layout, label: 'Increase (%)', values });
}

export const REGION_EXHIBITS: Exhibit[] = [
  {
    id: '5.3',
    title: 'Increase in capacity as the mobile’s spacing grows from λ/16 to λ/2',
    caption: 'Ergodic, urban SCM, 2 × 2, with the base station’s antennas 4λ apart.',
    needs: ['regions-ms-spacing'],
    panels: (result) => {
      const [close, apart] = [1 / 16, 1 / 2].map((spacing) => pointWhere(result, { 'ms.spacing': spacing }));
      return BOTH_MODES.map((mode) =>
        increasePanel(MODE_LABELS[mode], apart, (name) =>
          increase(regionCapacity(apart, name, mode), regionCapacity(close, name, mode)),
        ),
      );
    },
  },
  {
    id: '5.6',
    title: 'Ergodic capacity by region against the base station’s spacing',
    caption:
      'Urban SCM, 2 × 2, with the mobile’s antennas λ/2 apart. The regions lie as in figure 5.1, the site below.',
    needs: ['regions-bs-spacing'],
    panels: (result) =>
      [...'GHIDEFABC'].map((name) =>
        against(
          'bs.spacing',
          BOTH_MODES.map((mode) => ({
            label: MODE_LABELS[mode],
            result,
            read: (point) => regionCapacity(point, name, mode),
          })),
          `Region ${name}`,
        ),
      ),
  },
  {
    id: '5.10',
    title: 'Increase in capacity from full CSIT, by region',
    caption: 'Ergodic, urban SCM, 2 × 2, at spacings of 4λ and λ/2.',
    columns: 2,
    needs: ['regions-ms-spacing'],
    panels: (result) => {
      const point = pointWhere(result, { 'ms.spacing': 1 / 2 });
      return (['none', 'lisit', 'visit'] as const).map((mode) =>
        increasePanel(`Over ${MODE_LABELS[mode].replace('No', 'no')}`, point, (name) =>
          increase(regionCapacity(point, name, 'full'), regionCapacity(point, name, mode)),
        ),
      );
    },
  },
];
