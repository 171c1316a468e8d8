// The step `weigh`. The built-in scheduler then takes the policy's weights in place of its own.
import type { SectorTurn } from '../slot.js';
import { isList, PolicyFault, shown } from './faults.js';

/** For each of the sector's users. It is 0 for one that cannot be served in this slot. */
export function builtInWeights(turn: SectorTurn): number[] {
  const { scheduler, topology } = turn.drop;
  const weights = new Map(turn.candidates().map((user) => [user.id, scheduler.weight(user, turn)]));
  return Array.from(topology.usersOfSector(turn.sector), (user) => weights.get(user) ?? 0);
}

export function takeWeights({ drop, sector, slot }: SectorTurn, answer: unknown): void {
  const users = drop.topology.usersOfSector(sector);
  if (!isList(answer) || answer.length !== users.length)
    throw new PolicyFault(
      `returned ${shown(answer)} from weigh. It must return a weight for each of the ${users.length} users.`,
    );
  users.forEach((user, place) => {
    const weight = answer[place];
    if (typeof weight !== 'number' || !(weight >= 0 && weight < Infinity))
      throw new PolicyFault(`gave user ${user} the weight ${shown(weight)}. It must be a finite number from 0 on.`);
    drop.givenWeights.set(user, slot, weight);
  });
}
