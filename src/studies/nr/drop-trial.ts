// Times a few slots of a drop with few users on the calling thread, and scales that to the whole drop.
import type { Kernel } from '../../kernel/kernel.js';
import type { Host } from '../../runtime/executors/engine.js';
import { leadSlots } from './csi/reports.js';
import { dropOpener } from './lone-drops.js';
import { userSlotCost, type DropWork } from './plan.js';
import { runSlots } from './run.js';
import { shapeOf, type SystemSetup } from './system-setup.js';

/** The sites nearest the first, or the first in a list, that have as many sectors as a user has links. */
function fewSites({ setup, beamsPerSector }: SystemSetup, links: number) {
  let sectors = 0;
  return setup.network.sites.filter(
    (site) => (sectors += site.sectors.length) - site.sectors.length < links * beamsPerSector,
  );
}

/** A drop at a few sites, with users near them alone. Its sectors have as many users and interferers as the real one's. */
function smallGroup(group: DropWork): DropWork {
  const [{ system, area }, shape] = [group, shapeOf(group.system)];
  const sites = fewSites(system, Math.min(shape.links, MOST_LINKS));
  const share = sites.flatMap(({ sectors }) => sectors).length / shape.beams;
  const own = area.polygons.filter(({ centre }) => sites.some(({ x, y }) => centre?.x === x && centre.y === y));
  const setup = { ...system.setup, network: { ...system.setup.network, sites } };
  const userCount = Math.min(Math.ceil(share * system.userCount), MOST_USERS);
  // A few sites need not form its clusters.
  const maxLayers = system.maxLayers / shape.members;
  const alone = {
    cooperation: undefined,
    maxLayers,
    feedback: { ...system.feedback, maxRank: Math.min(system.feedback.maxRank, maxLayers) },
  };
  return {
    ...group,
    area: own.length > 0 ? { ...area, polygons: own } : area,
    system: { ...system, ...alone, setup, userCount, warmUpSlots: 0, slots: Infinity },
  };
}

const MOST_LINKS = 9;
const MOST_USERS = 96;
/** Part of a drop's work is JavaScript, which takes this long to reach its speed. */
const LEAST_SECONDS = 0.5;

/** One thread's seconds for a drop, found in about `seconds` once the first reports have arrived. */
export async function dropSeconds(kernel: Kernel, group: DropWork, seconds: number, host: Host): Promise<number> {
  const [real, trial] = [group.system, smallGroup(group)];
  const open = await dropOpener(kernel, trial, Infinity, host);
  const start = performance.now();
  const drop = open(0);
  const drawSeconds = (performance.now() - start) / 1000;
  // Queues take a while to fill, so a run with traffic is timed for longer.
  const [settled, budget] = [leadSlots(real), 1000 * Math.max(seconds, LEAST_SECONDS) * (real.traffic ? 2 : 1)];
  let [from, fromSlot, slotSeconds] = [performance.now(), 0, 0];
  for (const slot of runSlots(drop)) {
    const [now, isWhole] = [performance.now(), (slot + 1 - fromSlot) % real.formats.length === 0];
    slotSeconds = (now - from) / 1000 / (slot + 1 - fromSlot);
    if (isWhole && now - start > (fromSlot > 0 ? 2 : 4) * budget) break;
    if (fromSlot === 0 && slot >= settled && now - start > budget) [from, fromSlot] = [now, slot + 1];
  }
  const users = real.userCount / trial.system.userCount;
  const links = shapeOf(real).nearbyBeams / shapeOf(trial.system).nearbyBeams;
  return (
    users *
    (drawSeconds * Math.sqrt(links) +
      (slotSeconds * (real.warmUpSlots + real.slots) * userSlotCost(real)) / userSlotCost(trial.system))
  );
}
