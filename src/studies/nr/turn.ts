// One sector's turn in one slot, where a policy decides: what the sector knows, and the sending of what was chosen.
import { keepsMatrices } from './system-setup.js';
import { layersOn } from './allocation.js';
import { carriesData } from './frame.js';
import { formatOf, sectorUsers, serverOf, type Drop } from './drop.js';
import { readGrants } from './grants.js';
import { waitingBits } from './harq.js';
import type { PolicyInput, PolicyUser } from './policy.js';
import { LEAST_MEAN_RATE, readyUsers } from './priorities.js';
import { beamsOf, schedule, sendBlocks } from './slot.js';

export interface Turn {
  sector: number;
  users: Omit<PolicyUser, 'channel' | 'modes'>[];
  schedule: PolicyInput['schedule'];
  /** Checks what a policy returned, and sends it. Throws a `GrantFault`. */
  send(grants: unknown): void;
}

/** A user starts to report a little before its file arrives, which its sector cannot know yet. */
function reportSlotOf({ arrays, shape, system }: Drop, user: number): number {
  const isIdle = system.traffic && arrays.arrivedFiles[user] === arrays.finishedFiles[user];
  const place = arrays.reportsInForce[user];
  return isIdle || place < 0 ? -1 : arrays.reportSlots[user * shape.reports + place];
}

/** A copy of a user's `channel` or `modes`. */
export function reportedTensor(drop: Drop, user: number, part: 'channel' | 'modes'): PolicyUser['channel'] {
  const { subbands, mobilePorts, sectorPorts } = drop.shape;
  const data =
    reportSlotOf(drop, user) < 0
      ? new Float64Array(2 * subbands * mobilePorts * sectorPorts)
      : drop.engine.reported(user, part === 'channel' && keepsMatrices(drop.system)).slice();
  return { shape: [subbands, mobilePorts, sectorPorts], data };
}

function builtInLayers(drop: Drop, sector: number, ready: number[], slot: number): ReturnType<Turn['schedule']> {
  const [{ arrays, shape }, beam] = [drop, schedule(drop, sector, ready, slot)];
  return Array.from({ length: shape.subbands }, (_, subband) => {
    const first = (beam * shape.subbands + subband) * shape.layers;
    const users = beam < 0 ? [] : [...arrays.layerUsers.subarray(first, first + layersOn(drop, beam, subband))];
    return users.map((user, layer) => ({ user, mode: users.slice(0, layer).filter((own) => own === user).length }));
  });
}

/** A sector without users has no turn, and neither has any in a slot that carries no data. It then stays silent. */
export function openTurn(drop: Drop, sector: number, slot: number): Turn | undefined {
  const [{ arrays, engine, system }, users] = [drop, sectorUsers(drop, sector)];
  const silence = (): void => beamsOf(drop, sector).forEach((beam) => engine.silence(beam));
  if (users.length === 0 || !carriesData(formatOf(system, slot))) return void silence();
  const ready = readyUsers(drop, sector, slot);
  let isOver = false;
  return {
    sector,
    users: Array.from(users, (id) => ({
      id,
      reportSlot: reportSlotOf(drop, id),
      meanRate: (arrays.meanRates[id] + LEAST_MEAN_RATE) / system.slotSeconds,
      queuedBits: arrays.queuedBits[id] + waitingBits(drop, id),
      beam: serverOf(drop, id) % system.beams,
    })),
    schedule() {
      if (isOver) throw new Error(`schedule() of slot ${slot} was called after that slot was over.`);
      return builtInLayers(drop, sector, ready, slot);
    },
    send(grants) {
      isOver = true;
      const { beam, layerUsers, precoders } = readGrants(drop, sector, ready, grants);
      silence();
      if (beam >= 0) {
        arrays.layerUsers.set(layerUsers, beam * layerUsers.length);
        engine.send(beam, precoders);
      }
      sendBlocks(drop, sector, ready, slot);
    },
  };
}
