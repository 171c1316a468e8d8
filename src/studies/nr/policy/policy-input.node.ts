// What a policy is shown of its users. Copying every report in every slot would cost more than the built-in scheduler does.
import { inspect } from 'node:util';
import type { Drop } from '../drop.js';
import type { PolicyUser } from './contract.js';
import { reportedTensor, type PolicyTurn } from './turn.js';

type Report = Pick<PolicyUser, 'channel' | 'modes' | 'reportSlot'>;

/** The policy's own copy, which is made when it is first read, in this slot or a later one. */
function copyOf({ shape, data }: Report['channel']): Report['channel'] {
  let own: typeof data | undefined;
  const copy = {
    shape: [...shape] as typeof shape,
    get data() {
      return (own ??= data.slice());
    },
    set data(value) {
      own = value;
    },
  };
  return Object.defineProperty(copy, inspect.custom, { value: () => ({ ...copy }) });
}

/** Returns a function that gives a turn's users their reports. It reads each report from the drop only once. */
export function reportReader(drop: Drop): (turn: PolicyTurn) => PolicyUser[] {
  const reports = new Map<number, Report>();
  return ({ users }) =>
    users.map((user) => {
      const { id, reportSlot } = user;
      if (reports.get(id)?.reportSlot !== reportSlot) {
        const [channel, modes] = [reportedTensor(drop, id, 'channel'), reportedTensor(drop, id, 'modes')];
        reports.set(id, { channel, modes, reportSlot });
      }
      const { channel, modes } = reports.get(id)!;
      return { ...user, channel: copyOf(channel), modes: copyOf(modes) };
    });
}
