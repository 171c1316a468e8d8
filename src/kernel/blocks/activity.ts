// Which sectors interfere, for assembly/antennas/active-sectors.ts.
import { PLAIN_INTERFERERS } from '../../radio/model/delivery.js';
import type { Setup } from '../../radio/model/setup.js';
import { block, int, list, real, type FieldsOf } from '../bridge/declare.js';

export const ActivityBlock = block('ActivityBlock', {
  /** The probability that a sector sends. It is 0 without interference. */
  load: real,
  /** Each sector's band. It is empty if all share one. */
  bands: list(int),
});

export function activityFields({
  network,
  interference,
  interferers = PLAIN_INTERFERERS,
}: Setup): FieldsOf<typeof ActivityBlock> {
  const bands = network.sites.flatMap(({ sectors }) => sectors.map(({ band = 0 }) => band));
  return {
    load: interference ? interferers.load : 0,
    bands: bands.some((band) => band !== bands[0]) ? bands : [],
  };
}
