// How the keys of delivery-keys.ts follow and limit each other.
import type { Rule } from './defaults.js';
import { refuse } from './keys.js';
import type { ResolvedScenario } from './schema.js';

/** Any key of the section turns scheduling on. */
export const hasUsers = ({ users }: ResolvedScenario): boolean => Object.keys(users ?? {}).length > 0;

const needsMode = (mode: 'none' | 'codebook') => (s: ResolvedScenario) =>
  !s.csit.includes(mode) && `It needs ${mode} in csit`;
const needsMogensen = ({ link }: ResolvedScenario) => link.rate !== 'mogensen' && 'It needs link.rate: mogensen';
const needsInterference = ({ network }: ResolvedScenario) => !network.interference && 'network.interference is false';
const needsUsers = (s: ResolvedScenario) => !hasUsers(s) && 'It needs users.perSector';
const needsSlots = (s: ResolvedScenario) => needsUsers(s) || (s.users?.slots === 1 && 'It needs 2 or more users.slots');

export const DELIVERY_RULES: Record<string, Rule> = {
  'users.perSector': { default: (s) => (hasUsers(s) ? 10 : undefined) },
  'users.scheduler': { lacks: needsUsers, default: () => 'proportional-fair' },
  'users.multiUser': { lacks: needsUsers, default: () => false },
  'users.slots': { lacks: needsUsers, default: () => 20 },
  'users.slotInterval': { lacks: needsSlots, default: () => '10 ms' },
  'users.speed': { lacks: needsSlots, default: () => '3 km/h' },
  // A snapshot is then many users and slots, and fresh places narrow the intervals more than further draws would.
  'sampling.draws': { default: (s) => (hasUsers(s) ? 1 : undefined) },
  csit: { default: (s) => (s.users?.multiUser ? ['full'] : undefined) },
  'link.rankAdaptation': { lacks: needsMode('none') },
  'link.oversampling': { lacks: needsMode('codebook') },
  'link.groupSubbands': { lacks: needsMode('codebook') },
  'link.bandwidthEfficiency': { lacks: needsMogensen },
  'link.sinrEfficiency': { lacks: needsMogensen },
  'link.streamCap': { lacks: needsMogensen },
  'network.load': { lacks: needsInterference },
  'network.interferers': { lacks: needsInterference },
};

export function checkDelivery(scenario: ResolvedScenario): void {
  const { bs, ms, csit, link, users } = scenario;
  if (link.receiver === 'zf' && csit.includes('none') && !link.rankAdaptation && bs.antennas > ms.antennas) {
    const fault = `Under csit none there are ${bs.antennas} streams, and zero-forcing separates no more than ms.antennas, ${ms.antennas}.`;
    throw refuse(scenario, 'link.receiver', `${fault} Set link.rankAdaptation, or use lmmse.`);
  }
  if (!users?.multiUser) return;
  if (csit.some((mode) => mode !== 'full')) {
    throw refuse(scenario, 'csit', "With users.multiUser it must be [full]: zero-forcing needs every user's channel.");
  }
  if (link.receiver === 'zf' || link.receiver === 'mrc') {
    const advice = 'With users.multiUser it must be optimal or lmmse, since each user rejects its interference.';
    throw refuse(scenario, 'link.receiver', advice);
  }
}
