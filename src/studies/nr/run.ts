// A drop from its start to its end, as phases. The tasks of one phase are independent, so any threads may share them.
import type { Scramble } from '../../math/point-sets.js';
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import { associate } from './association.js';
import { leadSlots } from './csi/reports.js';
import type { Drop } from './drop.js';
import { admitPackets, decide, receiveAndAcknowledge, takeReports } from './slot.js';

export enum Phase {
  Draw,
  Renew,
  Report,
  Decide,
  /** Those two in one, which spares the threads a wait where no policy has to see every report first. */
  ReportAndDecide,
  Receive,
}

export interface Step {
  phase: Phase;
  tasks: number;
  slot: number;
}

/** Has every task of a step done, and returns when they are. */
export type StepRunner = (step: Step) => void;

const groupCount = ({ shape, channels }: Drop): number => Math.ceil(shape.users / channels.groupSize);

export function runTask(drop: Drop, phase: Phase, task: number, slot: number): void {
  if (phase === Phase.Draw) return drop.channels.drawLinks(task);
  // Tasks go link by link, so that the first of them are the servers' links alone.
  if (phase === Phase.Renew)
    return drop.channels.renew(task % groupCount(drop), Math.floor(task / groupCount(drop)), slot);
  for (const sector of drop.topology.clusters[task]) {
    if (phase === Phase.Report || phase === Phase.ReportAndDecide) takeReports(drop, sector, slot);
    if (phase === Phase.Decide || phase === Phase.ReportAndDecide) decide(drop, sector, slot);
    if (phase === Phase.Receive) receiveAndAcknowledge(drop, sector, slot);
  }
}

/** For a drop on one thread. */
export function runStep(drop: Drop, { phase, tasks, slot }: Step): void {
  for (let task = 0; task < tasks; task++) runTask(drop, phase, task, slot);
}

/** Places the users, draws their links and associates them. */
export function populate(
  drop: Drop,
  area: PolygonArea,
  scramble: Scramble,
  run: StepRunner = (step) => runStep(drop, step),
): void {
  drop.arrays.clear();
  drop.population.place(area, scramble, drop.channels);
  run({ phase: Phase.Draw, tasks: groupCount(drop), slot: 0 });
  associate(drop);
}

function begin(drop: Drop): void {
  const { shape, reports, population, arrivals, queues, topology, counters } = drop;
  counters.restart(0);
  if (!arrivals) queues.fillBuffers();
  for (let user = 0; user < shape.users; user++) {
    reports.begin(user, population.keyOf(user), drop.direction.isSounded(drop, user));
    arrivals?.draw(user);
  }
  for (let sector = 0; sector < topology.sectorCount; sector++) admitPackets(drop, sector, 0);
}

/** After `populate`: the steps of all slots. Each must be done before the next is asked for, and `Receive` ends a slot. */
export function* stepsOf(drop: Drop): Generator<Step, void> {
  const { shape, system, frame, reports, counters } = drop;
  const groups = groupCount(drop);
  const phases = system.hasPolicy
    ? [Phase.Report, Phase.Decide, Phase.Receive]
    : [Phase.ReportAndDecide, Phase.Receive];
  begin(drop);
  for (let slot = 0; slot < system.warmUpSlots + system.slots; slot++) {
    // Early estimates are of the warm-up, and leave out its first slots, in which no report has arrived.
    if (slot === system.warmUpSlots || (slot === leadSlots(system) && slot < system.warmUpSlots))
      counters.restart(slot);
    if (frame.carriesData(slot) || drop.keepsAllAwake) yield { phase: Phase.Renew, tasks: groups * shape.links, slot };
    else if (reports.isAnyDue(slot)) yield { phase: Phase.Renew, tasks: groups, slot };
    for (const phase of phases) yield { phase, tasks: drop.topology.clusters.length, slot };
  }
}

/** Runs the slots on this thread, and yields the number of each when it is over. */
export function* runSlots(drop: Drop): Generator<number, void> {
  for (const step of stepsOf(drop)) {
    runStep(drop, step);
    if (step.phase === Phase.Receive) yield step.slot;
  }
}
