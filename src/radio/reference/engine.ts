// The model in plain double precision, one snapshot at a time.
import { toDecibels } from '../../math/portable-math.js';
import { portCount } from '../model/antenna.js';
import type { Users } from '../model/delivery.js';
import {
  FULL_SCOPE,
  type Batch,
  type Engine,
  type InspectionScope,
  type Inspector,
  type Position,
  type SnapshotDetail,
  type Snapshots,
} from '../model/engine.js';
import { sectorsOf, streamOf } from '../model/sectors.js';
import { isBound, withEveryInterferer, type Mode, type Setup } from '../model/setup.js';
import { accumulate, zeros } from './algebra.js';
import { interferersOf, splitStrongest, strongestOf } from './interferers.js';
import { range, sum } from './link.js';
import { drawLink } from './links.js';
import { mobileIn, type Mobile } from './mobile.js';
import { mean, rateOf, subbandRates } from './rate.js';
import { schedule, strongestRow, zeroForcingRates, type CandidateRates } from './scheduler.js';
import { subbandsOf } from './spectrum.js';
import { sectorChannel } from './taps.js';

/** One user's channel in one time slot. @param moving The setup whose `users` say how the mobile moves. */
function slotChannelOf(setup: Setup, mobile: Mobile, slot: number, moving = setup) {
  const { network } = setup;
  const links = network.sites.map((site, s) => drawLink(setup, site, mobile, mobile.sites[s]));
  const sectors = network.sites.flatMap((site, s) =>
    site.sectors.map((sector, k) =>
      sectorChannel(moving, mobile, links[s], sector, mobile.sites[s].random.fork(streamOf(sector, k)), slot),
    ),
  );
  const serving = strongestOf(sectors);
  const interferers = interferersOf(setup, sectors, serving);
  const { kept, whitePower } = splitStrongest(interferers, setup.interferers?.strongest);
  const [subbands, noiseAndInterference] = [
    subbandsOf(setup, serving, kept, whitePower),
    1 + sum(interferers.map(({ level }) => level)),
  ];
  const longTerm = () =>
    accumulate(zeros(portCount(setup.bs), portCount(setup.bs)), serving.longTerm(), [1 / noiseAndInterference, 0]);
  return {
    subbands,
    ratesUnder: (mode: Mode) => subbandRates(setup, subbands, mode, longTerm),
    detail: () => ({
      orientationDeg: mobile.orientationDeg,
      links,
      taps: Float64Array.from(sectors.flatMap(({ taps }) => taps.flatMap(({ data }) => [...data]))),
      serving: sectors.indexOf(serving),
      sinrDb: toDecibels(serving.level / noiseAndInterference),
      couplingLossDb: serving.sector.powerDbm - setup.radio.noiseDbm - toDecibels(serving.level),
    }),
  };
}

type SlotChannel = ReturnType<typeof slotChannelOf>;

/** @param channels For each slot and user. */
function scheduledRates(setup: Setup, users: Users, channels: SlotChannel[][], mode: Mode): number[] {
  const candidates = channels.map((slot): CandidateRates[] => {
    const bands = range(setup.radio.subbands);
    if (users.multiUser)
      return bands.map((s) =>
        zeroForcingRates(
          slot.map(({ subbands }) => strongestRow(subbands[s])),
          setup.link?.efficiency,
        ),
      );
    const rates = slot.map(({ ratesUnder }) => ratesUnder(mode));
    return bands.map((s) => (chosen) => chosen.map((user) => rates[user][s]));
  });
  return schedule(users, candidates, users.multiUser ? portCount(setup.bs) : 1);
}

function snapshotAt(
  setup: Setup,
  batch: Batch,
  position: Position,
  draw: number,
  channelOf = slotChannelOf,
): SnapshotDetail & { userRates: number[][] } {
  const { users, interferers } = setup;
  const mobiles = range(users?.count ?? 1).map((user) => mobileIn(setup, batch, position, draw, user));
  const channels = range(users?.slots ?? 1).map((slot) => mobiles.map((mobile) => channelOf(setup, mobile, slot)));
  const [[first]] = channels;
  const userRates = setup.modes
    .map((mode) => {
      if (users) return scheduledRates(setup, users, channels, mode);
      return [isBound(setup, mode) ? rateOf(first.subbands, mode) : mean(first.ratesUnder(mode))];
    })
    .map((rates) => rates.map((rate) => rate * (interferers?.bandShare ?? 1)));
  return { ...first.detail(), capacity: userRates.map(sum), userRates };
}

function* snapshotsOf(setup: Setup, batch: Batch) {
  for (const position of batch.positions) {
    for (let draw = 0; draw < batch.draws; draw++) yield snapshotAt(setup, batch, position, draw);
  }
}

function narrowed(setup: Setup, detail: SnapshotDetail, { taps, hasRays, hasRates }: InspectionScope): SnapshotDetail {
  const length = detail.taps.length / sectorsOf(setup.network).length;
  const [from, to] = { none: [0, 0], serving: [detail.serving, detail.serving + 1], all: [0, Infinity] }[taps];
  return {
    ...detail,
    taps: detail.taps.subarray(from * length, to * length),
    links: hasRays ? detail.links : detail.links.map((link) => ({ ...link, rays: [] })),
    capacity: hasRates ? detail.capacity : [],
  };
}

/** It computes everything, whatever the scope. */
export const inspectReference: Inspector = function* (given, batch, scope = FULL_SCOPE) {
  const setup = withEveryInterferer(given);
  const { steps, turnsPerStep } = scope.series ?? { steps: 1, turnsPerStep: 0 };
  // A step of a time series is a slot of a single user.
  const users: Users = {
    count: 1,
    scheduler: 'round-robin',
    multiUser: false,
    slots: steps,
    turnsPerSlot: turnsPerStep,
  };
  for (const position of batch.positions) {
    for (let draw = 0; draw < batch.draws; draw++) {
      for (let step = 0; step < steps; step++) {
        const atStep: typeof slotChannelOf = (own, mobile) => slotChannelOf(own, mobile, step, { ...own, users });
        yield narrowed(setup, snapshotAt(setup, batch, position, draw, scope.series && atStep), scope);
      }
    }
  }
};

function columnsOf(setup: Setup, batch: Batch): Snapshots {
  const column = (width = 1) => new Float64Array(width * batch.positions.length * batch.draws);
  const columns = {
    capacity: setup.modes.map(() => column()),
    sinrDb: column(),
    couplingLossDb: column(),
    serving: column(),
  };
  const userRates = setup.modes.map(() => column(setup.users?.count));
  let at = 0;
  for (const snapshot of snapshotsOf(setup, batch)) {
    snapshot.capacity.forEach((value, mode) => (columns.capacity[mode][at] = value));
    snapshot.userRates.forEach((rates, mode) => userRates[mode].set(rates, at * rates.length));
    for (const name of ['sinrDb', 'couplingLossDb', 'serving'] as const) columns[name][at] = snapshot[name];
    at++;
  }
  return setup.users ? { ...columns, userRates } : columns;
}

export function createReferenceEngine(setups: readonly Setup[]): Engine {
  return { run: (batch) => setups.map((setup) => columnsOf(setup, batch)) };
}
