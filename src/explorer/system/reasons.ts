// Why a user is served in a slot or is not, and why a slot is empty, in words.
import { counted, grouped } from '../../math/numbers.js';
import type { Grant, Outcome, UserInSlot, WatchedSlot } from './watched-slots.js';

/** In the order in which a user clears them on its way to being served. `mark` stands for an empty slot in the schedule. */
const OBSTACLES = {
  noSymbols: {
    mark: '⇅',
    ofUser: 'the TDD pattern gives this slot to the other direction',
    ofSlot: 'the TDD pattern gives the slot to the other direction',
  },
  noData: { mark: '–', ofUser: 'its queue is empty', ofSlot: 'no user has data' },
  allSent: {
    mark: 'a',
    ofUser: 'all its data has been sent once, and HARQ has nothing to repeat yet',
    ofSlot: 'all data has been sent once, and HARQ has nothing to repeat yet',
  },
  harqBusy: {
    mark: 'h',
    ofUser: 'all its HARQ processes wait for an acknowledgement',
    ofSlot: 'all HARQ processes wait for an acknowledgement',
  },
  noRequest: {
    mark: 's',
    ofUser: 'its scheduling request has not yet been answered',
    ofSlot: 'no scheduling request has been answered yet',
  },
  asleep: { mark: 'z', ofUser: 'its sector has not yet woken', ofSlot: 'the sector sleeps' },
  noReport: {
    mark: 'r',
    ofUser: 'its sector has no report of its channel yet',
    ofSlot: 'no user with data has reported its channel yet',
  },
  otherBeam: { ofUser: 'its sector uses another analogue beam in this slot' },
  noRoom: { ofUser: 'its failed block needs layers that older failed blocks have taken' },
  outweighed: { ofUser: 'on no PRB would serving it have raised the sum of the users’ rates times their weights' },
} satisfies Record<Exclude<Outcome, 'served'>, { ofUser: string; mark?: string; ofSlot?: string }>;

interface Gap {
  mark: string;
  ofSlot: string;
}

const NO_USERS: Gap = { mark: '–', ofSlot: 'the sector has no users' };
const TOO_WEAK: Gap = { mark: '×', ofSlot: 'no user’s channel would carry a layer' };

/** Why a sector sends nothing to its `members` in a slot. It is undefined if it does send. */
export function gapIn({ users, sleeps }: WatchedSlot, sector: number, members: number[]): Gap | undefined {
  const outcomes = new Set(members.map((user) => users[user].outcome));
  if (outcomes.has('served')) return undefined;
  if (sleeps[sector]) return { ...OBSTACLES.asleep, ofSlot: `the sector is in ${sleeps[sector]} sleep` };
  const furthest = Object.entries(OBSTACLES).findLast(([outcome]) => outcomes.has(outcome as Outcome))?.[1];
  return !furthest ? NO_USERS : 'mark' in furthest ? furthest : TOO_WEAK;
}

function grantText({ rank, prbs, bits, block }: Grant): string {
  const attempt = block && block.attempt > 1 ? ` Failed blocks go first, and this is attempt ${block.attempt}.` : '';
  const end =
    block?.isDecoded === false ? 'Its block is not decoded.' : `It delivers ${grouped(Math.round(bits))} bits.`;
  return `is served at rank ${rank} on ${counted(prbs, 'PRB')}.${attempt} ${end}`;
}

export function reasonFor(user: number, { outcome, grant, weight }: UserInSlot): string {
  const what = outcome === 'served' ? grantText(grant!) : `is not served, because ${OBSTACLES[outcome].ofUser}.`;
  const share = weight === 1 ? 'the greatest' : `${weight?.toPrecision(2)} of the greatest`;
  return `User ${user} ${what}${weight === undefined ? '' : ` Its weight is ${share}.`}`;
}
