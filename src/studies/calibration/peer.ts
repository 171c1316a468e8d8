// The capacity of single SCM links, beside that of another implementation's.
import { fromDecibels } from '../../math/portable-math.js';
import { polar } from '../../radio/geometry/hexagon.js';
import type { Scenario } from '../../scenario/schema.js';
import { judge, type Check, type Findings, type Product } from './check.js';
import { mean } from './spreads.js';
import { ENVIRONMENTS, PEER_CAPACITIES } from './tr25996-targets.js';

const LINKS = 8000;
const SNR_DB = 10;
const [POWER_DBM, NOISE_DBM, BORESIGHT_DEG, DISTANCE_METRES] = [40, -100, 90, 500];

/** A small square, off the broadside of a lone site. */
function spotAt(offBroadsideDeg: number): number[][] {
  const { x, y } = polar(DISTANCE_METRES, BORESIGHT_DEG + offBroadsideDeg);
  return [45, 135, 225, 315].map((deg) => polar(1, deg)).map((corner) => [x + corner.x, y + corner.y]);
}

export async function calibratePeer(product: Product): Promise<Findings> {
  const checks: Check[] = [];
  for (const [environment, tx, rx, bsSpacing, msSpacing, offBroadsideDeg, reference] of PEER_CAPACITIES) {
    const scenario: Scenario = {
      ...ENVIRONMENTS[environment],
      network: { sites: 1, sectors: 1, area: spotAt(offBroadsideDeg) },
      radio: { subbands: 32, noise: `${NOISE_DBM} dBm` },
      bs: { antennas: tx, spacing: bsSpacing, pattern: 'isotropic', power: `${POWER_DBM} dBm` },
      ms: { antennas: rx, spacing: msSpacing },
      csit: 'none',
      sampling: { positions: LINKS },
    };
    const rates: number[] = [];
    for await (const { links, response } of product.channels(scenario)) {
      // The peer's links have no loss or shadowing, so ours are scaled to remove theirs.
      const amplitude = Math.sqrt(fromDecibels(SNR_DB + links[0].lossDb - (POWER_DBM - NOISE_DBM)));
      const { shape, data } = response().channel;
      rates.push((await product.linkCapacity({ channel: { shape, data: data.map((part) => amplitude * part) } })).none);
    }
    const metric = `${tx} × ${rx} at ${bsSpacing} and ${msSpacing} λ, ${offBroadsideDeg}° (b/s/Hz)`;
    checks.push(judge({ subject: environment, metric, ours: mean(rates), reference, tolerance: { relative: 0.01 } }));
  }
  return { checks };
}
