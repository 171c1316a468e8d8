// The policy that stands for one in Python. A drop's leader sends what all its sectors know as one frame, by way of the
// main thread, and waits for the grants. python/src/mimocell/_slots.py is the other side.
import { once } from 'node:events';
import { BroadcastChannel } from 'node:worker_threads';
import type { Drop } from '../../studies/nr/drop.js';
import type { Grant } from '../../studies/nr/policy/contract.js';
import { sendGrants, type PolicyOpener } from '../../studies/nr/policy/opener.js';
import { openPolicyTurn, reportedTensor, type PolicyTurn } from '../../studies/nr/policy/turn.js';
import { keepsMatrices } from '../../studies/nr/system-setup.js';
import type { Frame } from './frames.js';

export const RELAY_URL = import.meta.url;

/** The channel between the leader and the main thread. */
export const RELAY_CHANNEL = 'mimocell relay';

/** The body has each grant's precoder in turn. Without grants, it asks for the built-in schedule. */
type Reply = Frame<{ grants?: [sector: number, user: number, shape: number[]][] }>;

let channel: BroadcastChannel | undefined;

async function ask(head: object, doubles = new Float64Array()): Promise<Reply> {
  channel ??= new BroadcastChannel(RELAY_CHANNEL);
  const reply = once(channel as unknown as EventTarget, 'message');
  channel.postMessage({ head, body: new Uint8Array(doubles.buffer) });
  return (await reply)[0].data;
}

/** A row of numbers for each user, and then the reports that Python does not have yet. `sentSlots` says which it has. */
function slotBody(drop: Drop, turns: PolicyTurn[], sentSlots: Float64Array): Float64Array<ArrayBuffer> {
  const parts = keepsMatrices(drop.system) ? (['channel', 'modes'] as const) : (['channel'] as const);
  const [rows, reports]: [number[], Float64Array[]] = [[], []];
  for (const { sector, users } of turns) {
    for (const { id, reportSlot, meanRate, queuedBits, beam } of users) {
      const isNew = sentSlots[id] !== reportSlot;
      rows.push(sector, id, reportSlot, meanRate, queuedBits, beam, drop.queues.deliveredBits[id], Number(isNew));
      for (const part of isNew ? parts : []) reports.push(reportedTensor(drop, id, part).data);
      sentSlots[id] = reportSlot;
    }
  }
  const body = new Float64Array(rows.length + reports.length * (reports[0]?.length ?? 0));
  body.set(rows);
  reports.forEach((report, index) => body.set(report, rows.length + index * report.length));
  return body;
}

function grantsBySector({ head, body }: Reply): Map<number, Grant[]> {
  const [bySector, doubles] = [new Map<number, Grant[]>(), new Float64Array(body.buffer)];
  let at = 0;
  for (const [sector, user, shape] of head.grants!) {
    const data = doubles.subarray(at, (at += shape.reduce((size, length) => size * length, 2)));
    bySector.set(sector, [...(bySector.get(sector) ?? []), { user, precoder: { shape, data } }]);
  }
  return bySector;
}

export const openPolicy: PolicyOpener = async (source, drop, number, team) => {
  if (team.member > 0) return async () => {};
  const { users, subbands, mobilePorts, sectorPorts, layers } = drop.shape;
  const sentSlots = new Float64Array(users).fill(NaN);
  const known = {
    ...{ kind: 'slot', policy: source.hash, drop: number, users, maxLayers: layers },
    ...{ shape: [subbands, mobilePorts, sectorPorts], hasModes: keepsMatrices(drop.system) },
  };
  let isFirst = true;
  return async (slot) => {
    const turns = Array.from(
      { length: drop.topology.sectorCount },
      (_, sector) => openPolicyTurn(drop, sector, slot) ?? [],
    ).flat();
    if (turns.length === 0) return;
    let reply = await ask({ ...known, slot, isFirst }, slotBody(drop, turns, sentSlots));
    isFirst = false;
    while (!reply.head.grants) reply = await ask({ kind: 'schedules', sectors: turns.map((turn) => turn.schedule()) });
    const grants = grantsBySector(reply);
    for (const turn of turns)
      sendGrants(source, { drop: number, slot, sector: turn.sector }, turn, grants.get(turn.sector) ?? []);
  };
};
