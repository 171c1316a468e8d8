// What each step asks a policy's module, and what becomes of the answer.
import { inspect } from 'node:util';
import type { Drop } from '../drop.js';
import { openTurn, turnOf } from '../slot.js';
import type { Sector } from '../topology.js';
import { newBlocks, takeMcs } from './adapt.js';
import type {
  AdaptInput,
  Moment,
  PolicyInput,
  PolicyStep,
  PolicyUser,
  ReportInput,
  Tensor,
  UserState,
  WeighInput,
} from './contract.js';
import { Decision, grantLimits } from './decide.js';
import { reportingUsers, reportTensor, takeReport } from './report.js';
import { memberTensor, reportedTensor } from './tensors.js';
import { lastingState, presentState } from './users.js';
import { builtInWeights, takeWeights } from './weigh.js';

export interface Question<Input = Moment> {
  input: Omit<Input, keyof Moment>;
  /** Throws a `PolicyFault`. */
  take(answer: unknown): void;
}

/** The policy's own copy, which is made when it is first read, in this slot or a later one. Most are never read. */
function copyOf({ shape, data }: Tensor): Tensor {
  let own: typeof data | undefined;
  const copy = {
    shape: [...shape],
    get data() {
      return (own ??= data.slice());
    },
    set data(value) {
      own = value;
    },
  };
  return Object.defineProperty(copy, inspect.custom, { value: () => ({ ...copy }) });
}

type Tensors = Pick<PolicyUser, 'channel' | 'modes'>;

const copiesOf = ({ channel, modes }: Tensors): Tensors => ({ channel: copyOf(channel), modes: copyOf(modes) });

/** A user's report in force, and in a cluster each member's part of it. */
function readReport(drop: Drop, id: number, reportSlot: number) {
  const whole = { channel: reportedTensor(drop, id, 'channel'), modes: reportedTensor(drop, id, 'modes') };
  const cluster = drop.topology.clusterOf(drop.topology.homeSector(id));
  const partOf = (member: number): Tensors => ({
    channel: memberTensor(drop, whole.channel, member),
    modes: memberTensor(drop, whole.modes, member),
  });
  return { reportSlot, whole, bySector: new Map(cluster.map((sector, member) => [sector, partOf(member)])) };
}

/** It reads each report, and what lasts through the drop, only once. */
function userReader(drop: Drop) {
  const lasting: ReturnType<typeof lastingState>[] = [];
  const reports: ReturnType<typeof readReport>[] = [];
  const stateOf = (id: number): UserState => ({
    ...(lasting[id] ??= lastingState(drop, id)),
    ...presentState(drop, id),
    acks: drop.ackLog.acksOf(id),
    ackSlots: drop.ackLog.slotsOf(id),
  });
  function userOf(id: number): PolicyUser {
    const state = stateOf(id);
    if (reports[id]?.reportSlot !== state.reportSlot) reports[id] = readReport(drop, id, state.reportSlot);
    const { whole, bySector } = reports[id];
    const copies = copiesOf(whole);
    const links = state.links.map((link) => {
      const part = bySector.get(link.sector);
      return part ? { ...link, ...(drop.shape.members > 1 ? copiesOf(part) : copies) } : link;
    });
    return Object.assign(state, copies, { links });
  }
  return { stateOf, userOf, usersOf: (sector: Sector) => Array.from(drop.topology.usersOfSector(sector), userOf) };
}

/** The drop moves on once a question is answered, so the functions of its input may be called only until then. */
function question<Input>(slot: number, input: Question<Input>['input'], take: Question['take']): Question<Input> {
  let isOver = false;
  for (const [name, own] of Object.entries(input)) {
    if (typeof own !== 'function') continue;
    (input as Record<string, unknown>)[name] = () => {
      if (isOver) throw new Error(`${name}() of slot ${slot} was called after that slot was over.`);
      return own();
    };
  }
  return {
    input,
    take(answer) {
      isOver = true;
      take(answer);
    },
  };
}

/** For each step, the function that gives a sector's questions in a slot. Each must be answered before the next is asked for. */
export function questionsOf(drop: Drop): Record<PolicyStep, (sector: Sector, slot: number) => Iterable<Question>> {
  const { stateOf, userOf, usersOf } = userReader(drop);
  return {
    *report(sector, slot) {
      for (const id of reportingUsers(drop, sector, slot)) {
        const input = {
          user: stateOf(id),
          channel: reportTensor(drop, id, slot, 'trueChannel'),
          modes: reportTensor(drop, id, slot, 'exactModes'),
          builtIn: () => ({ modes: reportTensor(drop, id, slot, 'modes'), bits: drop.reports.bits[id] }),
        };
        yield question<ReportInput>(slot, input, (answer) => takeReport(drop, id, slot, answer));
      }
    },
    *weigh(sector, slot) {
      const turn = turnOf(drop, sector, slot);
      if (!turn) return;
      const input = { users: usersOf(sector), builtIn: () => builtInWeights(turn) };
      yield question<WeighInput>(slot, input, (answer) => takeWeights(turn, answer));
    },
    *decide(sector, slot) {
      const turn = openTurn(drop, sector, slot);
      if (!turn) return;
      const decision = new Decision(turn);
      const input = {
        users: usersOf(sector),
        sectors: [...drop.topology.clusterOf(sector)],
        ...grantLimits(drop.system),
        schedule: () => decision.schedule(),
        builtIn: () => decision.builtIn(),
      };
      yield question<PolicyInput>(slot, input, (answer) => decision.take(answer));
    },
    *adapt(sector, slot) {
      const turn = turnOf(drop, sector, slot);
      for (const { user, expectedSinrDb, builtInMcs } of turn ? newBlocks(turn) : []) {
        const input = { user: userOf(user), expectedSinrDb, builtIn: () => builtInMcs };
        yield question<AdaptInput>(slot, input, (answer) => takeMcs(drop, user, slot, answer));
      }
    },
  };
}
