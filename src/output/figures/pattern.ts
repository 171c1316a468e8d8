import type { Antenna } from '../../radio/model/antenna.js';
import { responseOf } from '../../radio/reference/antenna.js';
import type { Panel } from './figure.js';
import { polarPanel } from './polar.js';

const ANGLES_DEG = Array.from({ length: 720 }, (_, index) => index / 2);
/** Nulls deeper than this are drawn at the centre. */
const MOST_DEPTH_DB = 45;

/** An element's power gain round the horizon, relative to its peak. */
export function patternPanel({ pattern }: Pick<Antenna, 'pattern'>): Panel {
  const element = { pattern, gainDbi: 0, positions: [] };
  const gains = ANGLES_DEG.map(
    (angle) => 20 * Math.log10(Math.hypot(...responseOf(element, angle, 90, false).fields[0])),
  );
  const depthDb = Math.min(-Math.min(...gains), MOST_DEPTH_DB);
  const stepDb = depthDb > 25 ? 10 : 5;
  const count = Math.round(depthDb / stepDb) + 1;
  const rings = Array.from({ length: count + 1 }, (_, ring) => (ring - count) * stepDb);
  return polarPanel({ series: [{ gains }], rings, unit: 'dB' });
}
