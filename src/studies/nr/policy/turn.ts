// A sector's turn as a user's own policy sees it: its users' reports, and the sending of the policy's precoders.
import type { Drop } from '../drop.js';
import { openTurn, silence, type SectorTurn } from '../slot.js';
import { keepsMatrices } from '../system-setup.js';
import type { Sector } from '../topology.js';
import type { PolicyInput, PolicyUser } from './contract.js';
import { readGrants } from './grants.js';

export interface PolicyTurn {
  sector: Sector;
  users: Omit<PolicyUser, 'channel' | 'modes'>[];
  schedule: PolicyInput['schedule'];
  /** Checks what a policy returned, and sends it. Throws a `GrantFault`. */
  send(grants: unknown): void;
}

/** A user starts to report a little before its packet arrives, which its sector cannot know yet. */
const reportSlotOf = ({ queues, reports }: Drop, user: number): number =>
  queues.hasData(user) ? reports.measuredSlot(user) : -1;

/** A copy of a user's `channel` or `modes`. */
export function reportedTensor(drop: Drop, user: number, part: 'channel' | 'modes'): PolicyUser['channel'] {
  const { subbands, mobilePorts, sectorPorts } = drop.shape;
  const data =
    reportSlotOf(drop, user) < 0
      ? new Float64Array(2 * subbands * mobilePorts * sectorPorts)
      : drop.reporter.reported(user, part === 'channel' && keepsMatrices(drop.system)).slice();
  return { shape: [subbands, mobilePorts, sectorPorts], data };
}

function builtInLayers(turn: SectorTurn): ReturnType<PolicyTurn['schedule']> {
  const { scheduler, layers, shape } = turn.drop;
  scheduler.decide(turn);
  return Array.from({ length: shape.subbands }, (_, subband) => {
    const users = turn.beam === undefined ? [] : layers.usersOn(turn.beam, subband);
    return users.map((user, layer) => ({ user, mode: users.slice(0, layer).filter((other) => other === user).length }));
  });
}

export function openPolicyTurn(drop: Drop, sector: Sector, slot: number): PolicyTurn | undefined {
  const { topology, meanRates, queues, mac, layers, precoder, system } = drop;
  const turn = openTurn(drop, sector, slot);
  if (!turn) return undefined;
  let isOver = false;
  return {
    sector,
    users: Array.from(topology.usersOfSector(sector), (id) => ({
      id,
      reportSlot: reportSlotOf(drop, id),
      meanRate: meanRates.bitsPerSlot(id) / system.slotSeconds,
      queuedBits: queues.queuedBits(id) + mac.waitingBits(id),
      beam: topology.servingBeam(id) % topology.beamsPerSector,
    })),
    schedule() {
      if (isOver) throw new Error(`schedule() of slot ${slot} was called after that slot was over.`);
      return builtInLayers(turn);
    },
    send(grants) {
      isOver = true;
      const { beam, layerUsers, precoders } = readGrants(drop, sector, turn.ready, grants);
      silence(drop, sector);
      if (beam >= 0) {
        layers.assign(beam, layerUsers);
        precoder.send(beam, precoders);
      }
      turn.close();
    },
  };
}
