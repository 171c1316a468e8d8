// A drop from its start to its end, as phases. The tasks of one phase are independent, so any threads may share them.
import type { Scramble } from '../../math/point-sets.js';
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import { FIELD_VALUES } from './phy/phy.js';
import { counterLengths, type DropArrays } from './arrays.js';
import { carriesData } from './frame.js';
import { formatOf, keyOf, mobileStream, sectorCount, type Drop } from './drop.js';
import { createFields } from './fields.js';
import { associate, placeUsers } from './population.js';
import { beginReports, canMeasure, leadSlots } from './reports.js';
import { decide, settle, takeReports } from './slot.js';
import { admitFiles, backlogBits, beginTraffic } from './traffic.js';

export enum Phase {
  Draw,
  Renew,
  Decide,
  /** The part of `Decide` that is left to the engine where a policy decides. */
  Report,
  Settle,
}

/** Has every task of a phase done, and returns when they are. */
export type PhaseRunner = (phase: Phase, tasks: number, slot: number) => void;

const groupCount = ({ shape, engine }: Drop): number => Math.ceil(shape.users / engine.groupSize);

/** Returns the function that does one task of this drop. */
export function taskRunner(drop: Drop): (phase: Phase, task: number, slot: number) => void {
  const { arrays, engine, shape, system } = drop;
  const [writeFields, length] = [
    createFields(system.setup, drop.random),
    system.setup.network.sites.length * FIELD_VALUES,
  ];
  function draw(group: number): void {
    const fields = new Float64Array(engine.groupSize * length);
    for (let lane = 0; lane < engine.groupSize; lane++) {
      const user = Math.min(group * engine.groupSize + lane, shape.users - 1);
      const place = { x: arrays.places[3 * user], y: arrays.places[3 * user + 1] };
      writeFields(fields.subarray(lane * length), place, mobileStream(drop.random, keyOf(drop, user)));
    }
    engine.drawLinks(group, fields);
  }
  // Tasks go link by link, so that the first of them are the servers' links alone.
  const groups = groupCount(drop);
  return (phase, task, slot) => {
    if (phase === Phase.Draw) draw(task);
    else if (phase === Phase.Renew) engine.renewChannels(task % groups, Math.floor(task / groups), slot);
    else if (phase === Phase.Decide) decide(drop, task, slot);
    else if (phase === Phase.Report) takeReports(drop, task, slot);
    else settle(drop, task, slot);
  };
}

/** For a drop on one thread. */
export function phasesInTurn(drop: Drop): PhaseRunner {
  const runTask = taskRunner(drop);
  return (phase, tasks, slot) => {
    for (let task = 0; task < tasks; task++) runTask(phase, task, slot);
  };
}

/** Places the users, draws their links and associates them. */
export function populate(drop: Drop, runPhase: PhaseRunner, area: PolygonArea, scramble: Scramble): void {
  for (const array of Object.values(drop.arrays)) array.fill(0);
  placeUsers(drop, area, scramble);
  runPhase(Phase.Draw, groupCount(drop), 0);
  associate(drop);
}

function beginCounting(drop: Drop, slot: number): void {
  const { arrays } = drop;
  for (const name of Object.keys(counterLengths(drop.system))) arrays[name as keyof DropArrays].fill(0);
  arrays.countedFrom[0] = slot;
  for (let sector = 0; sector < sectorCount(drop); sector++)
    arrays.startBacklogBits[sector] = backlogBits(drop, sector);
}

/** Yields the number of each slot once its channels are up to date. */
function* beginSlots(drop: Drop, runPhase: PhaseRunner): Generator<number, void> {
  const { shape, system } = drop;
  const [sectors, groups] = [sectorCount(drop), groupCount(drop)];
  beginReports(drop);
  beginTraffic(drop);
  for (let sector = 0; sector < sectors; sector++) admitFiles(drop, sector, 0);
  for (let slot = 0; slot < system.warmUpSlots + system.slots; slot++) {
    // Early estimates are of the warm-up, and leave out its first slots, in which no report has arrived.
    if (slot === system.warmUpSlots || (slot === leadSlots(system) && slot < system.warmUpSlots))
      beginCounting(drop, slot);
    const format = formatOf(system, slot);
    if (carriesData(format) || drop.keepsAllAwake) runPhase(Phase.Renew, groups * shape.links, slot);
    else if (canMeasure(system, format)) runPhase(Phase.Renew, groups, slot);
    yield slot;
  }
}

/** After `populate`: runs the slots, and yields the number of each when it is over. */
export function* runSlots(drop: Drop, runPhase: PhaseRunner): Generator<number, void> {
  for (const slot of beginSlots(drop, runPhase)) {
    runPhase(Phase.Decide, sectorCount(drop), slot);
    runPhase(Phase.Settle, sectorCount(drop), slot);
    yield slot;
  }
}

/** The same under a policy. `decideAll` must see that every sector takes its turn. */
export async function* runPolicySlots(
  drop: Drop,
  runPhase: PhaseRunner,
  decideAll: (slot: number) => Promise<void>,
): AsyncGenerator<number, void> {
  for (const slot of beginSlots(drop, runPhase)) {
    runPhase(Phase.Report, sectorCount(drop), slot);
    await decideAll(slot);
    runPhase(Phase.Settle, sectorCount(drop), slot);
    yield slot;
  }
}
