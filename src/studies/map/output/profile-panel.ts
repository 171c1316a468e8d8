// The ground between a mast and a mobile, with the line of sight and the first Fresnel zone.
import * as Plot from '@observablehq/plot';
import { signed } from '../../../math/numbers.js';
import { labelled, MARGINS } from '../../../output/figures/axes.js';
import type { LegendEntry, Panel } from '../../../output/figures/figure.js';
import { extent, seriesStyle } from '../../../output/figures/palette.js';
import { bulgeMetres, effectiveEarthKm, heightOn, wavelengthMetres } from '../../../radio/terrain/p1812-path.js';
import { REFRACTIVITY } from '../../../radio/terrain/profile.js';
import type { TerrainProfile } from '../profile.js';

const LEAST_KM = 0.001;
const COLORS = { ground: '#a58c6f', clutter: '#6fb58f', sight: '#d55e00', zone: '#56b4e9' };

const entry = (label: string, color: string, line = false): LegendEntry => ({
  ...seriesStyle(1, 0),
  label,
  color,
  line,
  marker: !line,
});

export const PROFILE_CAPTION = 'The ground is raised by the Earth’s bulge, so that the line of sight is straight.';

/** A place at the foot of its mast has no profile to draw. */
export function profilePanel(profile: TerrainProfile, title?: string): Panel | undefined {
  const { distancesKm, groundMetres, clutterMetres, mastMetres, mobileMetres, carrierHz } = profile;
  const last = distancesKm.length - 1;
  const d = distancesKm[last];
  if (d < LEAST_KM) return undefined;
  const chord = { d, from: groundMetres[0] + mastMetres, to: groundMetres[last] + mobileMetres };
  const points = distancesKm.map((km, at) => {
    const ground = groundMetres[at] + bulgeMetres(d, km, effectiveEarthKm(REFRACTIVITY.refractivityLapse));
    const sight = heightOn(chord, km);
    const radius = Math.sqrt((1000 * wavelengthMetres(carrierHz / 1e9) * km * (d - km)) / d);
    return {
      km,
      ground,
      top: ground + (at > 0 && at < last ? clutterMetres[at] : 0),
      sight,
      under: sight - radius,
      over: sight + radius,
    };
  });
  const [lowest, highest] = extent(points.flatMap(({ ground, top, under, over }) => [ground, top, under, over]));
  const floor = lowest - 0.08 * (highest - lowest);
  return {
    title,
    aspect: 0.55,
    legend: [
      entry('Ground', COLORS.ground),
      entry('Clutter', COLORS.clutter),
      entry('Line of sight', COLORS.sight, true),
      entry('First Fresnel zone', COLORS.zone),
    ],
    plot: ({ width }) => ({
      ...MARGINS,
      x: { ...labelled('Distance from the mast (km)', 'x'), ticks: width / 80 },
      y: {
        ...labelled('Height (m)', 'y'),
        domain: [floor, highest],
        ticks: 5,
        tickFormat: (metres: number) => signed(metres),
      },
      marks: [
        Plot.areaY(points, { x: 'km', y1: 'ground', y2: 'top', fill: COLORS.clutter }),
        Plot.areaY(points, { x: 'km', y1: floor, y2: 'ground', fill: COLORS.ground }),
        Plot.areaY(points, { x: 'km', y1: 'under', y2: 'over', fill: COLORS.zone, fillOpacity: 0.5 }),
        Plot.line(points, { x: 'km', y: 'sight', stroke: COLORS.sight }),
        Plot.ruleX([points[0], points[last]], { x: 'km', y1: 'ground', y2: 'sight', strokeWidth: 2.5 }),
      ],
    }),
  };
}
