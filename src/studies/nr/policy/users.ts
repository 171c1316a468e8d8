// What a policy is shown of its users, apart from their channels.
import { toDecibels } from '../../../math/portable-math.js';
import type { Drop } from '../drop.js';
import { SUBCARRIERS_PER_PRB } from '../mac/transport-block.js';
import { totalPrbs } from '../system-setup.js';
import type { UserLink, UserState } from './contract.js';
import { reportSlotOf } from './tensors.js';

/** A measurement report names at most 8 cells beside the server (maxCellReport of TS 38.331). */
export const MOST_LINKS = 9;

/** A sector with analogue beams counts with its strongest. */
function linksOf({ system, topology }: Drop, user: number): UserLink[] {
  const powers = new Map<number, number>();
  topology.forEachInterferer(user, (beam, power) => {
    const sector = topology.sectorOf(beam);
    powers.set(sector, Math.max(power, powers.get(sector) ?? 0));
  });
  const others = [...powers].sort((one, other) => other[1] - one[1]).slice(0, MOST_LINKS - 1);
  const noiseDbm = system.setup.radio.noiseDbm - toDecibels(SUBCARRIERS_PER_PRB * totalPrbs(system));
  return [[topology.servingSector(user), topology.servingPower(user)], ...others]
    .filter(([, power]) => power > 0)
    .map(([sector, power]) => Object.freeze({ sector, rsrpDbm: noiseDbm + toDecibels(power) }));
}

type Lasting = 'id' | 'position' | 'links' | 'beam';

/** What holds through a drop. */
export function lastingState(drop: Drop, id: number): Pick<UserState, Lasting> {
  const { population, topology } = drop;
  const { x, y } = population.placeOf(id);
  return {
    id,
    position: Object.freeze([x, y, population.heights[id]]),
    links: Object.freeze(linksOf(drop, id)),
    beam: topology.servingBeam(id) % topology.beamsPerSector,
  };
}

/** The rest, apart from its feedback. */
export function presentState(drop: Drop, user: number): Omit<UserState, Lasting | 'acks' | 'ackSlots'> {
  const { meanRates, queues, mac, system } = drop;
  return {
    reportSlot: reportSlotOf(drop, user),
    meanRate: meanRates.bitsPerSlot(user) / system.slotSeconds,
    queuedBits: queues.queuedBits(user) + mac.waitingBits(user),
    deadlineSlot: queues.oldestPacket(user)?.deadlineSlot ?? Infinity,
  };
}
