// How the threads of a drop reach a user's own policy. Only Node can load one.
import type { TeamPlace } from '../../../runtime/executors/memory-map.js';
import type { Drop } from '../drop.js';
import type { PolicySource } from './choices.js';
import type { PolicyStep } from './contract.js';

/** Takes one step of a slot for the sectors that are this thread's. */
export type StepTaker = (step: PolicyStep, slot: number) => Promise<void>;

/** Called on each member of a team at the start of each drop, with the drop's number. */
export type PolicyOpener = (policy: PolicySource, drop: Drop, number: number, team: TeamPlace) => Promise<StepTaker>;
