// A drop from its start to its end, as phases. The tasks of one phase are independent, so any threads may share them.
import type { Scramble } from '../../math/point-sets.js';
import { ReplicateFork } from '../../radio/model/draws.js';
import { associate } from './association.js';
import { sectorControls } from './control-drops.js';
import { leadSlots } from './csi/reports.js';
import type { Drop } from './drop.js';
import { surveyedParts } from './parts.js';
import type { Surveyed } from './phy/phy.js';
import type { PolicyStep } from './policy/contract.js';
import { OWN_ARRAYS } from './shared-arrays.js';
import { admitPackets, decide, receiveAndAcknowledge, takeReports, turnOf } from './slot.js';
import { hasStep } from './system-setup.js';

export enum Phase {
  Survey,
  Furnish,
  Keep,
  Renew,
  Report,
  Decide,
  Send,
  /** Those three in one, which spares the threads two waits where no policy comes between them. */
  Schedule,
  Share,
  Receive,
  Control,
}

export interface Step {
  phase: Phase;
  tasks: number;
  slot: number;
  /** Where a policy comes in. It takes the place of the phase's tasks, if there are any. */
  asks?: PolicyStep;
}

/** Has every task of a step done, and returns when they are. */
export type StepRunner = (step: Step) => void;

const surveyCount = ({ shape, channels }: Drop): number => Math.ceil(shape.users / channels.groupSize);

function survey({ channels }: Drop, parts: Surveyed, task: number): void {
  const first = task * channels.groupSize;
  channels.survey(parts, [...parts.population.surveyOrder.subarray(first, first + channels.groupSize)]);
}

/** One thread surveys all of a control drop, in arrays of its own. */
function drawControlDrop(drop: Drop, number: number): void {
  const random = drop.population.random.fork(ReplicateFork.ControlDrops).fork(number);
  const parts = surveyedParts(drop.system, [random.bits(0), random.bits(1)], OWN_ARRAYS);
  parts.population.place(drop.area, [random.bits(2), random.bits(3)], drop.channels);
  for (let task = 0; task < surveyCount(drop); task++) survey(drop, parts, task);
  parts.farSites.addFloors(parts.topology);
  parts.topology.associate();
  drop.controlDrops.note(number, sectorControls(drop.system, parts, drop.channels));
}

function renew({ keptLinks, reports, channels }: Drop, group: number, slot: number): void {
  const slots = keptLinks.takeDue(group, slot, reports.isAwake);
  if (slots) channels.renew(group, keptLinks.linksOf(group), slots);
}

export function runTask(drop: Drop, phase: Phase, task: number, slot: number): void {
  switch (phase) {
    case Phase.Survey:
      return survey(drop, drop, task);
    case Phase.Furnish:
      return drop.storage.furnish(task, drop.keptLinks.groupsIn(task));
    case Phase.Keep:
      return drop.channels.keep(task, drop.keptLinks.linksOf(task));
    case Phase.Renew:
      return renew(drop, task, slot);
    case Phase.Share:
      return drop.storage.share(task);
    case Phase.Control:
      return drawControlDrop(drop, task);
  }
  for (const sector of drop.topology.clusters[task]) {
    if (phase === Phase.Report || phase === Phase.Schedule) takeReports(drop, sector, slot);
    if (phase === Phase.Schedule) decide(drop, sector, slot)?.close();
    if (phase === Phase.Decide) decide(drop, sector, slot);
    if (phase === Phase.Send) turnOf(drop, sector, slot)?.close();
    if (phase === Phase.Receive) receiveAndAcknowledge(drop, sector, slot);
  }
}

/** For a drop on one thread. */
export function runStep(drop: Drop, { phase, tasks, slot }: Step): void {
  for (let task = 0; task < tasks; task++) runTask(drop, phase, task, slot);
}

/** Places the users, associates them and draws their links. */
export function populate(drop: Drop, scramble: Scramble, run: StepRunner = (step) => runStep(drop, step)): void {
  const { population, topology, keptLinks, channels, storage } = drop;
  drop.arrays.clear();
  population.place(drop.area, scramble, channels);
  run({ phase: Phase.Survey, tasks: surveyCount(drop), slot: 0 });
  drop.farSites.addFloors(topology);
  associate(drop);
  keptLinks.form(channels.groupSize, storage.divide());
  run({ phase: Phase.Furnish, tasks: storage.districts, slot: 0 });
  run({ phase: Phase.Keep, tasks: keptLinks.groups, slot: 0 });
}

/** At any time after `populate`. Until then, a drop's record has no control variates. */
export function drawControlDrops(drop: Drop, run: StepRunner): void {
  if (drop.system.controlDrops === 0) return;
  run({ phase: Phase.Control, tasks: drop.system.controlDrops, slot: 0 });
  drop.controlDrops.compare(sectorControls(drop.system, drop, drop.channels));
}

function begin(drop: Drop): void {
  const { shape, arrivals, queues, topology, counters } = drop;
  counters.restart(0);
  if (!arrivals) queues.fillBuffers();
  for (let user = 0; user < shape.users; user++) arrivals?.draw(user);
  for (let sector = 0; sector < topology.sectorCount; sector++) admitPackets(drop, sector, 0);
}

function schedulingSteps({ system, topology }: Drop, slot: number): Step[] {
  const tasks = topology.clusters.length;
  if (!system.policySteps) return [{ phase: Phase.Schedule, tasks, slot }];
  const asking = (asks: PolicyStep): Step[] =>
    hasStep(system, asks) ? [{ phase: Phase.Decide, tasks: 0, slot, asks }] : [];
  return [
    { phase: Phase.Report, tasks, slot },
    ...asking('report'),
    ...asking('weigh'),
    { ...asking('decide')[0], phase: Phase.Decide, tasks, slot },
    ...asking('adapt'),
    { phase: Phase.Send, tasks, slot },
  ];
}

/** After `populate`: the steps of all slots. Each must be done before the next is asked for, and `Receive` ends a slot. */
export function* stepsOf(drop: Drop): Generator<Step, void> {
  const { system, frame, reports, counters, keptLinks, storage, topology } = drop;
  begin(drop);
  for (let slot = 0; slot < system.warmUpSlots + system.slots; slot++) {
    // Early estimates are of the warm-up, and leave out its first slots, in which no report has arrived.
    if (slot === system.warmUpSlots || (slot === leadSlots(system) && slot < system.warmUpSlots))
      counters.restart(slot);
    if (frame.carriesData(slot) || drop.keepsAllAwake) yield { phase: Phase.Renew, tasks: keptLinks.groups, slot };
    else if (reports.isAnyDue(slot)) yield { phase: Phase.Renew, tasks: keptLinks.servingGroups, slot };
    yield* schedulingSteps(drop, slot);
    if (storage.districts > 1 && frame.carriesData(slot)) yield { phase: Phase.Share, tasks: storage.districts, slot };
    yield { phase: Phase.Receive, tasks: topology.clusters.length, slot };
  }
}

/** Runs the slots on this thread, and yields the number of each when it is over. */
export function* runSlots(drop: Drop): Generator<number, void> {
  for (const step of stepsOf(drop)) {
    runStep(drop, step);
    if (step.phase === Phase.Receive) yield step.slot;
  }
}
