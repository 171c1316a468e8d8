// The last stage: Shannon's bound for the link in each of the thesis's four modes. Its twin is src/radio/reference/rate.ts.
import { Arena } from '../arena';
import { Stage } from '../generated/blocks';
import { exists } from '../list';
import { AnyPorts, createAnyPorts, rateAnyPorts } from './any-ports';
import { RatedLink, checkPrecision } from './link';
import { TwoPorts, createTwoPorts, rateTwoPorts } from './two-ports';

/** One of the two exists: there are closed forms for two receive ports. */
@unmanaged export class ShannonBounds {
  link: RatedLink;
  twoPorts: TwoPorts;
  anyPorts: AnyPorts;
}

export function createShannonBounds(arena: Arena, link: RatedLink): ShannonBounds {
  const bounds = arena.create<ShannonBounds>();
  bounds.link = link;
  if (link.rxPorts == 2 && link.txPorts >= 2) bounds.twoPorts = createTwoPorts(arena, link);
  else bounds.anyPorts = createAnyPorts(arena, link);
  return bounds;
}

/** After `writeWhitePowers`: sets the link's rates in a set of modes. */
export function rateBounds<V>(bounds: ShannonBounds, modes: i32, lastStage: Stage): void {
  const conditionEstimates = exists(bounds.twoPorts)
    ? rateTwoPorts<V>(bounds.twoPorts, modes, lastStage)
    : rateAnyPorts<V>(bounds.anyPorts, modes, lastStage);
  checkPrecision(bounds.link, conditionEstimates);
}
