// What a policy is shown of its users, apart from their channels.
import { toDecibels } from '../../../math/portable-math.js';
import type { Drop } from '../drop.js';
import { SUBCARRIERS_PER_PRB } from '../mac/transport-block.js';
import { membersOf, totalPrbs, type SystemSetup } from '../system-setup.js';
import type { UserLink, UserState } from './contract.js';
import { reportSlotOf } from './tensors.js';

/** A measurement report names at most 8 cells beside the servers (maxCellReport of TS 38.331). */
const MOST_NEIGHBOURS = 8;

export const mostLinks = (system: SystemSetup): number => membersOf(system) + MOST_NEIGHBOURS;

/** By sector. One with analogue beams counts with its strongest. Of a cluster that is only white noise, the members' powers are not kept. */
function heardPowers({ system, shape, topology }: Drop, user: number): Map<number, number> {
  const powers = new Map<number, number>();
  function hear(beam: number, power: number): void {
    const sector = topology.sectorOf(beam);
    if (beam >= 0 && power > (powers.get(sector) ?? 0)) powers.set(sector, power);
  }
  for (let ray = user * shape.rayLinks; ray < (user + 1) * shape.rayLinks; ray++)
    hear(topology.rayBeams[ray], topology.rayPowers[ray]);
  if (!system.cooperation) topology.forEachInterferer(user, hear);
  return powers;
}

function linksOf(drop: Drop, user: number): UserLink[] {
  const { system, topology } = drop;
  const cluster = topology.clusterOf(topology.homeSector(user));
  const isOwn = (sector: number): number =>
    Number(cluster.includes(sector)) + Number(sector === topology.homeSector(user));
  const noiseDbm = system.setup.radio.noiseDbm - toDecibels(SUBCARRIERS_PER_PRB * totalPrbs(system));
  return [...heardPowers(drop, user)]
    .sort(([one, onePower], [other, otherPower]) => isOwn(other) - isOwn(one) || otherPower - onePower)
    .slice(0, mostLinks(system))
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
