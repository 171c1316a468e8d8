// The policy that stands for one in Python. A drop's leader sends each step for all its sectors as one frame, by way of the
// main thread, and waits for the answer. python/src/mimocell/_users.py is the other side.
import { range } from 'd3-array';
import { once } from 'node:events';
import { BroadcastChannel } from 'node:worker_threads';
import type { PolicyStamp } from '../../scenario/sweep.js';
import type { Drop } from '../../studies/nr/drop.js';
import { KEPT_ACKS } from '../../studies/nr/mac/ack-log.js';
import type { PolicyStep } from '../../studies/nr/policy/contract.js';
import { grantLimits } from '../../studies/nr/policy/decide.js';
import { takeAnswer } from '../../studies/nr/policy/faults.js';
import type { PolicyOpener } from '../../studies/nr/policy/opener.js';
import { matrixShape, reportedTensor, reportSlotOf } from '../../studies/nr/policy/tensors.js';
import { lastingState, mostLinks, presentState } from '../../studies/nr/policy/users.js';
import { keepsMatrices, servesOwnUsers, shapeOf, type SystemSetup } from '../../studies/nr/system-setup.js';
import { MCS_TABLES } from '../../studies/nr/tables.js';
import { Packer } from './arrays.js';
import { BATCHES, complexTypeOf, packTensors, type Batch } from './batches.js';
import type { Frame } from './frames.js';

export const RELAY_URL = import.meta.url;

/** The channel between the leader and the main thread. */
export const RELAY_CHANNEL = 'mimocell relay';

/** Python answers a step, or asks for one of its details, or begins another episode with a seed. */
type Reply = Frame<{ answer?: never; detail?: string; seed?: number }>;

let channel: BroadcastChannel | undefined;

/** @param headOf It may put arrays into the frame's body. */
export async function ask(headOf: (packer: Packer) => object): Promise<Reply> {
  channel ??= new BroadcastChannel(RELAY_CHANNEL);
  const reply = once(channel as unknown as EventTarget, 'message');
  const packer = new Packer();
  const head = headOf(packer);
  channel.postMessage({ head, body: packer.body() });
  return (await reply)[0].data;
}

/** The sizes that all drops of a scenario share. */
export function sizesOf(system: SystemSetup) {
  const shape = shapeOf(system);
  const [rx, tx] = matrixShape({ system, shape });
  return {
    ...grantLimits(system),
    ...{ users: shape.users, sectors: shape.beams / system.beamsPerSector, subbands: shape.subbands, rx, tx },
    maxRank: system.feedback.maxRank,
    isUplink: system.direction === 'uplink',
    mcsCount: system.coding ? MCS_TABLES[system.coding.mcsTable].length : 0,
    links: mostLinks(system),
    members: shape.members,
    servesOwnUsers: servesOwnUsers(system),
    acks: KEPT_ACKS,
  };
}

export class Relay {
  /** By user: the slot of the report that Python has. */
  private readonly sentSlots: Float64Array;
  private isFirst = true;

  constructor(
    private readonly policy: PolicyStamp,
    private readonly drop: Drop,
    private readonly number: number,
  ) {
    this.sentSlots = new Float64Array(drop.shape.users).fill(-1);
  }

  private table(packer: Packer, rowOf: (user: number) => readonly number[]) {
    const rows = range(this.drop.shape.users).map(rowOf);
    return packer.add('float64', [rows.length, rows[0].length], [rows.flat()]);
  }

  private lasting(packer: Packer) {
    const { drop } = this;
    const users = this.table(packer, (user) => {
      const { beam, position, links } = lastingState(drop, user);
      const sectors = range(mostLinks(drop.system)).map((link) => links[link]?.sector ?? -1);
      const powersDbm = range(mostLinks(drop.system)).map((link) => links[link]?.rsrpDbm ?? -Infinity);
      return [
        drop.topology.servingSector(user),
        beam,
        drop.topology.homeMembers[user],
        ...position,
        ...sectors,
        ...powersDbm,
      ];
    });
    return { users, clusters: drop.topology.clusters, sizes: sizesOf(drop.system), complexType: complexTypeOf(drop) };
  }

  /** Of every user. The first of a drop also has what lasts through it. */
  state(packer: Packer, slot: number) {
    const { drop, isFirst } = this;
    this.isFirst = false;
    return {
      ...{ policy: this.policy.hash, drop: this.number, slot },
      lasting: isFirst ? this.lasting(packer) : undefined,
      present: this.table(packer, (user) => {
        const { reportSlot, meanRate, queuedBits, deadlineSlot } = presentState(drop, user);
        return [reportSlot, meanRate, queuedBits, deadlineSlot, drop.queues.deliveredBits[user]];
      }),
      acks: packer.add('float64', [drop.shape.users, KEPT_ACKS], [drop.ackLog.entries]),
    };
  }

  /** The reports in force that Python does not have yet. */
  private newReports(packer: Packer) {
    const { drop, sentSlots } = this;
    const ids = range(drop.shape.users).filter((user) => sentSlots[user] !== reportSlotOf(drop, user));
    for (const user of ids) sentSlots[user] = reportSlotOf(drop, user);
    const packed = (part: 'channel' | 'modes') =>
      packTensors(
        drop,
        packer,
        ids.map((user) => reportedTensor(drop, user, part)),
        part === 'modes',
      );
    return { ids, modes: packed('modes'), channels: keepsMatrices(drop.system) ? packed('channel') : undefined };
  }

  /** Sends a frame, and gives Python the details that it asks for. Returns its first reply of another kind. */
  async converse(headOf: (packer: Packer) => object, details: Batch['details'] = {}): Promise<Reply> {
    const known: Batch['details'] = { ...details, reports: (packer) => this.newReports(packer) };
    let reply = await ask(headOf);
    for (let name; (name = reply.head.detail);)
      reply = await ask((packer) => ({ kind: 'detail', detail: known[name!](packer) }));
    return reply;
  }

  /** Returns a seed if Python begins another episode in place of an answer. */
  async take(step: PolicyStep, slot: number, { ids, given, details, answers }: Batch): Promise<number | undefined> {
    const headOf = (packer: Packer) => ({ kind: 'step', step, ids, ...given, ...this.state(packer, slot) });
    const { head, body } = await this.converse(headOf, details);
    if (head.seed !== undefined) return head.seed;
    for (const [sector, take] of answers(head.answer!, body))
      takeAnswer(this.policy, { drop: this.number, slot, sector }, take);
    return undefined;
  }
}

export const openPolicy: PolicyOpener = async (source, drop, number, team) => {
  if (team.member > 0) return async () => {};
  const relay = new Relay(source, drop, number);
  return async (step, slot) => {
    const batch = BATCHES[step](drop, slot);
    if (batch.ids.length > 0) await relay.take(step, slot, batch);
  };
};
