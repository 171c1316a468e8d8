// The section `users`: who shares a sector, and how.
import { SCHEDULERS, type Users } from '../../../radio/model/delivery.js';
import { anyOf, withoutFastFading, type Rule } from '../../../scenario/context.js';
import { choice, count, flag, quantity, type Parsed } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { LIGHT_METRES_PER_SECOND } from '../../../scenario/units.js';

const withoutUsers: Rule = (s) => !s.isGiven('users') && 'It needs users.perSector';
const withOneSlot = anyOf(withoutUsers, ({ users }) => users?.slots === 1 && 'It needs 2 or more users.slots');
const withStaticChannel = anyOf(
  withoutFastFading,
  ({ users }) => users?.speedMetresPerSecond === 0 && 'users.speed is 0',
);

/** Setting any one of these keys turns scheduling on, so their defaults hold only then. */
export const userKeys = {
  perSector: count(LIMITS.users, {
    label: 'Users a sector',
    description: 'Who share its sub-bands and time slots. Without it, one mobile has them all.',
    follows: (s) => (s.isGiven('users') ? 10 : undefined),
  }),
  scheduler: choice(SCHEDULERS, {
    label: 'Scheduler',
    description: 'Gives out each sub-band of each time slot.',
    absent: withoutUsers,
    follows: () => 'proportional-fair',
    unused: ({ users }) => users?.perSector === 1 && 'users.perSector is 1',
  }),
  multiUser: flag({
    label: 'Multi-user MIMO',
    description: 'Whether a sub-band serves several users at once, by zero-forcing. It needs full CSIT.',
    aliases: ['muMimo'],
    absent: withoutUsers,
    follows: () => false,
  }),
  slots: count(LIMITS.slots, {
    label: 'Time slots',
    description: 'Over which users keep their place and shadowing.',
    absent: withoutUsers,
    follows: () => 20,
    unused: (s, key) =>
      s.users?.perSector === 1 && withStaticChannel(s, key) && 'the one user has the same channel in every slot',
  }),
  slotInterval: quantity('time', LIMITS.slotSeconds, {
    label: 'Slot interval',
    description: 'From one simulated slot to the next.',
    absent: withOneSlot,
    follows: () => '10 ms',
    unused: withStaticChannel,
  }),
  speed: quantity('speed', LIMITS.speedKmh, {
    label: 'Speed',
    description: 'Of every user, in a direction of its own. It sets how fast the fading changes.',
    aliases: ['velocity'],
    absent: withOneSlot,
    follows: () => '3 km/h',
    unused: withoutFastFading,
  }),
};

/** Undefined where one mobile has the sector to itself. */
export function toUsers(users: Parsed<typeof userKeys>, carrierHz: number): Users | undefined {
  if (users.perSector === undefined) return undefined;
  const { speedMetresPerSecond = 0, slotIntervalSeconds = 0 } = users;
  const dopplerHz = (speedMetresPerSecond * carrierHz) / LIGHT_METRES_PER_SECOND;
  return {
    count: users.perSector,
    scheduler: users.scheduler!,
    slots: users.slots!,
    multiUser: users.multiUser!,
    turnsPerSlot: dopplerHz * slotIntervalSeconds,
  };
}
