// What a scheduler is. Each built-in one has a file here, and a line in list.ts.
import { MimocellError } from '../../../errors.js';
import type { Beam } from '../topology.js';
import { retransmitters, type Candidate, type Requests } from './requests.js';

/** One sector's turn in one slot that carries data. A sector that is told nothing stays silent. */
export interface Turn {
  readonly slot: number;
  /** How many slots that carry data came before this one. */
  readonly dataSlot: number;
  readonly requests: Requests;
  candidates(): Candidate[];
  /** Has the layers of one beam's users chosen by `requests`. A sector uses one beam in a slot. */
  precode(beam: Beam, users: readonly Candidate[]): void;
}

export interface Scheduler {
  decide(turn: Turn): void;
  /** That which it gives a user's rate, unless a policy gives another. */
  weight(user: Candidate, turn: Turn): number;
}

/** A scheduler that lets the precoder maximise a weighted sum of rates. */
export interface WeightedRule<Name extends string> {
  /** The value of `nr.scheduler`. */
  name: Name;
  /** Of the user's rate. It must be positive and finite, and only its ratio to the other users' counts. */
  weight(user: Candidate, turn: Turn): number;
  /** The user whose analogue beam is used. By default it is the one with the highest weighted rate. */
  firstUser?(users: readonly Candidate[], turn: Turn): Candidate;
  /** Forces layers on some of the beam's users who have new data. The weights then decide who joins them. */
  reserve?(users: readonly Candidate[], turn: Turn): void;
}

/** Failed blocks go first under every rule, the oldest before the others. */
export function weightedScheduler<Name extends string>(rule: WeightedRule<Name>): Scheduler & { name: Name } {
  function weightOf(user: Candidate, turn: Turn): number {
    const weight = user.givenWeight ?? rule.weight(user, turn);
    if (weight > 0 && weight < Infinity) return weight;
    throw new MimocellError(`The scheduler ${rule.name} gave the weight ${weight}. It must be positive and finite.`);
  }

  function chooseBeam(users: Candidate[], turn: Turn): Beam {
    if (users.every(({ beam }) => beam === users[0].beam)) return users[0].beam;
    const priority = (user: Candidate): number => weightOf(user, turn) * (user.bitsPerRbg || Infinity);
    const first =
      retransmitters(users)[0] ??
      rule.firstUser?.(users, turn) ??
      users.reduce((best, user) => (priority(user) > priority(best) ? user : best));
    return first.beam;
  }

  return {
    name: rule.name,
    weight: rule.weight,
    decide(turn) {
      const candidates = turn.candidates();
      if (candidates.length === 0) return;
      const beam = chooseBeam(candidates, turn);
      const users = candidates.filter((user) => user.beam === beam);
      const withNewData = users.filter(({ retransmission }) => !retransmission);
      turn.requests.open(
        users,
        users.map((user) => weightOf(user, turn)),
      );
      if (withNewData.length > 0) rule.reserve?.(withNewData, turn);
      turn.precode(beam, users);
    },
  };
}
