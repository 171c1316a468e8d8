// Runs a drop's slots, and notes in each what its schedulers knew of every user and what came of that.
import { greatest, max, range } from 'd3-array';
import { toDecibels } from '../../math/portable-math.js';
import type { Drop } from '../../studies/nr/drop.js';
import { canSend } from '../../studies/nr/energy/activity.js';
import { SLEEP_MODES, type SleepMode } from '../../studies/nr/energy/power-model.js';
import { AWAKE } from '../../studies/nr/energy/sleep.js';
import { typicalSinr } from '../../studies/nr/mac/block-errors.js';
import type { Reception } from '../../studies/nr/mac/mac.js';
import { presentState } from '../../studies/nr/policy/users.js';
import { Phase, runStep, stepsOf } from '../../studies/nr/run.js';
import { turnOf } from '../../studies/nr/slot.js';

/** What became of a user in a slot. reasons.ts has each in words. */
export type Outcome =
  | 'served'
  | 'noSymbols'
  | 'noData'
  | 'allSent'
  | 'harqBusy'
  | 'noRequest'
  | 'asleep'
  | 'noReport'
  | 'otherBeam'
  | 'noRoom'
  | 'outweighed';

/** A transmission as it was received. */
export interface Grant extends Pick<Reception, 'bits' | 'block'> {
  slot: number;
  /** After the receiver, over all its layers and PRBs. */
  sinrDb: number;
  /** The most layers that it had on an RBG. */
  rank: number;
  prbs: number;
}

/** The queue and the weight are those from before the scheduler's choice. */
export interface UserInSlot {
  outcome: Outcome;
  /** With the blocks that wait to be sent again. It is infinite with full buffers. */
  queuedBits: number;
  /** Unfinished files or frames, and when the oldest is due. */
  packets: number;
  deadlineSlot: number;
  /** In b/s, over `nr.fairnessWindow`. */
  meanRate: number;
  /** Over the greatest weight that its scheduler gave. Only a candidate has one. */
  weight?: number;
  /** The latest, which may be of an earlier slot. */
  grant?: Grant;
}

export interface WatchedSlot {
  /** From 0, with the warm-up. */
  slot: number;
  users: UserInSlot[];
  /** By sector, for those that sleep. */
  sleeps: (SleepMode | undefined)[];
}

/** For a user who is no candidate, in a slot that carries data. */
function obstacleOf(drop: Drop, user: number, slot: number): Outcome {
  const { mac, queues, schedulingRequests, topology } = drop;
  if (!mac.prepare(user, slot))
    return queues.queuedBits(user) > 0 ? 'harqBusy' : queues.hasData(user) ? 'allSent' : 'noData';
  if (!schedulingRequests.canBeGranted(user, slot)) return 'noRequest';
  return canSend(drop, topology.servingSector(user), slot) ? 'noReport' : 'asleep';
}

/** Each user as if it were not served. It only repeats what the scheduler's own turn begins with, so it changes no result. */
function beforeScheduling(drop: Drop, slot: number): UserInSlot[] {
  const { topology, scheduler, queues, frame, shape } = drop;
  const candidates = new Map<number, Pick<UserInSlot, 'outcome' | 'weight'>>();
  for (const [lead] of topology.clusters) {
    const turn = turnOf(drop, lead, slot);
    const weighed = turn?.candidates().map((user) => ({ ...user, weight: scheduler.weight(user, turn) })) ?? [];
    const mostWeight = max(weighed, ({ weight }) => weight)!;
    for (const { id, weight, retransmission } of weighed)
      candidates.set(id, { outcome: retransmission ? 'noRoom' : 'outweighed', weight: weight / mostWeight });
  }
  return range(shape.users).map((user) => {
    const { queuedBits, deadlineSlot, meanRate } = presentState(drop, user);
    return {
      ...{ queuedBits, deadlineSlot, meanRate, packets: [...queues.unfinishedPackets(user)].length },
      ...(candidates.get(user) ?? { outcome: frame.carriesData(slot) ? obstacleOf(drop, user, slot) : 'noSymbols' }),
    };
  });
}

/** The one of its analogue beams that a sector has layers on. */
const usedBeam = ({ topology, layers }: Drop, sector: number): number | undefined =>
  topology.beamsOf(sector).find((beam) => layers.mostOn(beam) > 0);

function sleepOf(drop: Drop, sector: number, slot: number): SleepMode | undefined {
  const [lead] = drop.topology.clusterOf(sector);
  const depth = drop.sleep?.depthIn(lead, slot) ?? AWAKE;
  return depth === AWAKE || usedBeam(drop, lead) !== undefined ? undefined : SLEEP_MODES[depth + 1];
}

export function* watchedSlots(drop: Drop): Generator<WatchedSlot, void> {
  const { mac, topology } = drop;
  const grants: Grant[] = [];
  drop.mac = {
    ...mac,
    receive(user, allocation, slot) {
      const reception = mac.receive(user, allocation, slot);
      const [sinrDb, rank] = [toDecibels(typicalSinr(allocation)), greatest(allocation.ranks)!];
      grants[user] = { slot, sinrDb, rank, prbs: allocation.prbs, bits: reception.bits, block: reception.block };
      return reception;
    },
  };
  function afterReception(before: UserInSlot, user: number, slot: number): UserInSlot {
    const [grant, beam] = [grants[user], topology.servingBeam(user)];
    const isOffBeam = before.weight !== undefined && (usedBeam(drop, topology.sectorOf(beam)) ?? beam) !== beam;
    return { ...before, grant, outcome: grant?.slot === slot ? 'served' : isOffBeam ? 'otherBeam' : before.outcome };
  }
  let watched!: WatchedSlot;
  for (const step of stepsOf(drop)) {
    const { phase, slot } = step;
    if (phase === Phase.Schedule) {
      runStep(drop, { ...step, phase: Phase.Report });
      const users = beforeScheduling(drop, slot);
      runStep(drop, { ...step, phase: Phase.Decide });
      runStep(drop, { ...step, phase: Phase.Send });
      watched = { slot, users, sleeps: range(topology.sectorCount).map((sector) => sleepOf(drop, sector, slot)) };
    } else runStep(drop, step);
    if (phase === Phase.Receive)
      yield { ...watched, users: watched.users.map((before, user) => afterReception(before, user, slot)) };
  }
}
