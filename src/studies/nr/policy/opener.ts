// How the threads of a drop reach a user's own policy. Only Node can load one.
import { InputError } from '../../../errors.js';
import type { TeamPlace } from '../../../runtime/executors/memory-map.js';
import type { Drop } from '../drop.js';
import type { PolicySource } from './choices.js';
import { GrantFault } from './grants.js';
import type { PolicyTurn } from './turn.js';

/** Has the sectors that are this thread's take their turns in a slot. */
export type Decider = (slot: number) => Promise<void>;

/** Called on each member of a team at the start of each drop, with the drop's number. */
export type PolicyOpener = (policy: PolicySource, drop: Drop, number: number, team: TeamPlace) => Promise<Decider>;

/** Where in a run a policy is asked. */
export interface Moment {
  drop: number;
  slot: number;
  sector: number;
}

/** @param fault It goes on from "the policy". */
export const policyError = ({ name }: PolicySource, { drop, slot, sector }: Moment, fault: string): InputError =>
  new InputError(`In slot ${slot} of drop ${drop}, at sector ${sector}, the policy ${name} ${fault}`, 'policy');

export function sendGrants(policy: PolicySource, moment: Moment, turn: PolicyTurn, grants: unknown): void {
  try {
    turn.send(grants);
  } catch (error) {
    throw error instanceof GrantFault ? policyError(policy, moment, error.message) : error;
  }
}
