// The figures that show the model itself, and need no simulation.
import { formatSpacing } from '../../../math/numbers.js';
import { curvePanel } from '../../../output/figures/curves.js';
import { layoutPanel, regionPanel } from '../../../output/figures/maps.js';
import { patternPanel } from '../../../output/figures/pattern.js';
import { polarPanel } from '../../../output/figures/polar.js';
import { beamPattern, type LinearArray } from '../../../radio/angular/index.js';
import { SCM_ENVIRONMENTS } from '../../../radio/environments/registry.js';
import { layoutOf } from '../../../radio/geometry/area.js';
import { toParsed } from '../../../scenario/parsed.js';
import { resolveScenario } from '../../../scenario/resolve.js';
import { toArea, toSetup } from '../../../scenario/setup.js';
import type { Exhibit } from './exhibit.js';

const ANGLES_DEG = Array.from({ length: 720 }, (_, index) => index / 2);
const base = resolveScenario();
const baseLayout = () => layoutOf(toSetup(base).network.sites, toArea(base));

const beamPanel = (title: string, array: LinearArray, beams: number[]) =>
  polarPanel({
    title,
    rings: [0, 0.5, 1],
    series: beams.map((beam) => ({
      label: beams.length > 1 ? `Beam ${beam}` : undefined,
      gains: beamPattern(array, beam, ANGLES_DEG),
    })),
  });

const COMPARED_ENVIRONMENTS = [
  { environment: 'urban-micro', label: 'Urban' },
  { environment: 'suburban-macro', label: 'Suburban' },
] as const;

function lossRatioPanel() {
  const { network } = toParsed(base);
  const [siteDistance, minDistance] = [network.siteDistanceMetres!, network.minDistanceMetres!];
  const distances = Array.from(
    { length: 101 },
    (_, step) => minDistance + (step / 100) * (siteDistance / 2 - minDistance),
  );
  return curvePanel({
    x: { label: 'Distance d from the site (m)' },
    y: { label: 'L(2R − d) / L(d) (dB)' },
    series: COMPARED_ENVIRONMENTS.map(({ environment, label }) => ({
      label,
      points: distances.map((x) => ({
        x,
        mean: SCM_ENVIRONMENTS[environment].loss.slopeDb * Math.log10((siteDistance - x) / x),
      })),
    })),
  });
}

const BEAMS = 'Amplitude gain against the angle from broadside; the array lies across the page.';

export const MODEL_EXHIBITS: Exhibit[] = [
  {
    id: '3.7',
    title: 'Beams of the angular basis: three antennas over one wavelength',
    caption: `${BEAMS} The spacing is λ/3.`,
    needs: [],
    panels: () => [0, 1, 2].map((beam) => beamPanel(`Beam ${beam}`, { antennas: 3, spacing: 1 / 3 }, [beam])),
  },
  {
    id: '3.8',
    title: 'Beams of the angular basis: two antennas at growing spacings',
    caption: `${BEAMS} Below λ/2 a beam loses its main lobe; above it, each has several.`,
    needs: [],
    panels: () =>
      [1 / 4, 1 / 2, 1, 2].map((spacing) => beamPanel(formatSpacing(spacing), { antennas: 2, spacing }, [0, 1])),
  },
  {
    id: '3.10',
    title: 'The pattern of a sector’s element',
    caption:
      'Power gain against the angle from boresight: 70° between the half-power directions, and a floor at −20 dB.',
    needs: [],
    panels: () => [patternPanel(toSetup(base).bs)],
  },
  {
    id: '3.12',
    title: 'The network',
    caption:
      'Seven sites of three sectors, whose boresights are the strokes. Mobiles are spread over the shaded sector.',
    needs: [],
    panels: () => [layoutPanel({ layout: baseLayout() })],
  },
  {
    id: '5.1',
    title: 'The nine regions of the studied sector',
    caption: 'Three rings and three wedges of 40°. The thesis’s drawing is lost, so this is our reading of its text.',
    needs: [],
    panels: () => [regionPanel({ layout: baseLayout() })],
  },
  {
    id: '5.14',
    title: 'A rough signal-to-interference ratio',
    caption:
      'The path loss from a neighbouring site over that from the serving one, on the line between them. R is 500 m.',
    needs: [],
    panels: () => [lossRatioPanel()],
  },
];
