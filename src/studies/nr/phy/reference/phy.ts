// The radio side of a drop in plain double precision, one user and one sub-band at a time. Its twin is assembly/system.
import { Stream } from '../../../../math/random.js';
import { subbandFrequenciesHz } from '../../../../radio/model/engine.js';
import { propagationAt, streamOf } from '../../../../radio/model/sectors.js';
import type { Tr38901Propagation } from '../../../../radio/model/tr38901.js';
import { zeros, type Matrix } from '../../../../radio/reference/algebra.js';
import { splitStrongest, strongestOf } from '../../../../radio/reference/interferers.js';
import { range } from '../../../../radio/reference/link.js';
import { mobileAt } from '../../../../radio/reference/mobile.js';
import { responseAt } from '../../../../radio/reference/spectrum.js';
import { sectorChannel, type SectorChannel } from '../../../../radio/reference/taps.js';
import { tr38901Link } from '../../../../radio/reference/tr38901.js';
import { shapeOf } from '../../system-setup.js';
import { FIELD_VALUES, GREATEST_SNR_DB, type PhyInput, type PhyKernel } from '../phy.js';
import { receiveDownlink, scheduleDownlink, sendGiven } from './downlink.js';
import { downlinkReport } from './reports.js';
import {
  fromRows,
  layerIndex,
  linkSectorsOf,
  reportInForce,
  rowsOf,
  timesReal,
  transpose,
  type DropState,
} from './state.js';
import { overlapsOf, receiveUplink, uplinkReport } from './uplink.js';

/** For each sector, the function that gives its channel to a user in a slot. */
function drawUser({ system, exchange }: DropState, key: readonly [number, number], user: number, fields: Float64Array) {
  const [x, y, index] = exchange.places.subarray(3 * user);
  const users = {
    count: 1,
    scheduler: 'max-rate' as const,
    slots: 1,
    multiUser: false,
    turnsPerSlot: exchange.turnsPerSlot[user],
  };
  const setup = { ...system.setup, users };
  const mobile = mobileAt(setup.network, { key, positions: [], draws: 1, stratified: false }, { x, y, index }, 0, 0);
  return setup.network.sites.flatMap((site, number) => {
    const given = [...fields.subarray(number * FIELD_VALUES, (number + 1) * FIELD_VALUES)];
    const view = { ...mobile.sites[number], fields: { isLos: given.pop() === 1, normals: given } };
    const link = tr38901Link(propagationAt(setup, site) as Tr38901Propagation, mobile, view);
    return site.sectors.map(
      (sector, place) =>
        (slot: number): SectorChannel =>
          sectorChannel(setup, mobile, link, sector, view.random.fork(streamOf(sector, place)), slot),
    );
  });
}

function raysOf(state: DropState, key: PhyInput['key']): PhyKernel['rays'] {
  const { system, shape, exchange } = state;
  const channelsAt: ReturnType<typeof drawUser>[] = [];
  const channelSlots: number[][] = [];
  return {
    groupSize: 1,
    drawLinks(user, fields) {
      channelsAt[user] = drawUser(state, key, user, fields);
      const beams = channelsAt[user].map((channelAt) => channelAt(0));
      const server = beams.indexOf(strongestOf(beams));
      const sectorOf = (beam: number): number => Math.floor(beam / system.beamsPerSector);
      const others = beams.filter((_, beam) => sectorOf(beam) !== sectorOf(server));
      const kept = splitStrongest(others, shape.links - 1).kept.sort((one, other) => other.level - one.level);
      const linked = [server, ...kept.map((interferer) => beams.indexOf(interferer))];
      exchange.powers.set(
        beams.map(({ level }) => level),
        user * shape.beams,
      );
      for (const link of range(shape.links)) exchange.linkSectors[user * shape.links + link] = linked[link] ?? -1;
      state.channels[user] = range(shape.links).map(() =>
        onEachSubband(state, shape.points, shape.mobilePorts, shape.sectorPorts),
      );
      state.reports[user] = [];
      channelSlots[user] = [];
    },
    renew(user, link, slot) {
      const beam = linkSectorsOf(state, user)[link];
      const time = slot - (link === 0 ? 0 : slot % exchange.holdSlots[user]);
      if (beam < 0 || !exchange.isAwake[user] || channelSlots[user][link] === time) return;
      const taps = channelsAt[user][beam](time);
      channelSlots[user][link] = time;
      // An interferer's channel is flat within a sub-band.
      const points = link === 0 ? shape.points : 1;
      const radio = { ...system.setup.radio, subbands: shape.subbands * points };
      const matrices = Array.from(subbandFrequenciesHz({ ...system.setup, radio }), (frequencyHz) =>
        timesReal(
          fromRows(rowsOf(responseAt(taps, frequencyHz)).slice(0, shape.mobilePorts)),
          Math.sqrt(exchange.sectorGains[beam]),
        ),
      );
      state.channels[user][link] = range(shape.subbands).map((subband) =>
        range(shape.points).map((point) => matrices[subband * points + (point % points)]),
      );
    },
    matrixOf: (user, link) => Float64Array.from(state.channels[user][link].flat().flatMap(({ data }) => [...data])),
  };
}

const onEachSubband = ({ shape }: DropState, count: number, rows: number, columns: number): Matrix[][] =>
  range(shape.subbands).map(() => range(count).map(() => zeros(rows, columns)));

/** Each matrix starts `length` numbers after the one before, and zeros fill the gaps. */
function stacked(matrices: Matrix[], length: number): Float64Array {
  const out = new Float64Array(matrices.length * length);
  matrices.forEach(({ data }, subband) => out.set(data, subband * length));
  return out;
}

const STEPS = {
  downlink: { report: downlinkReport, receive: receiveDownlink },
  uplink: { report: uplinkReport, receive: receiveUplink },
};

export function referencePhy({ system, exchange, key }: PhyInput): PhyKernel {
  const shape = shapeOf(system);
  const random = new Stream(...key);
  const state: DropState = {
    system,
    shape,
    exchange,
    random,
    channels: [],
    reports: [],
    soundings: [],
    covariances: [],
    sent: [],
  };
  const direction = STEPS[system.direction];

  function silence(beam: number): void {
    exchange.layerUsers.fill(-1, layerIndex(state, beam, 0, 0), layerIndex(state, beam + 1, 0, 0));
    state.sent[beam] = onEachSubband(state, shape.groups, shape.sectorPorts, 0);
  }

  return {
    rays: raysOf(state, key),
    reporter: {
      report: (user, place, slot) => void (state.reports[user][place] = direction.report(state, user, place, slot)),
      reported(user, asMatrix) {
        const { rows, matrices } = reportInForce(state, user);
        return stacked(
          (asMatrix && matrices) || rows.map(([first]) => first),
          2 * shape.mobilePorts * shape.sectorPorts,
        );
      },
      overlaps: (one, other) => Float64Array.from(overlapsOf(state, one, other)),
    },
    precoder: {
      precode(beam) {
        silence(beam);
        scheduleDownlink(state, beam);
      },
      silence,
      send: (beam, precoders) => sendGiven(state, beam, precoders),
      precodersOf(beam) {
        const matrices = range(shape.groups).flatMap((group) =>
          state.sent[beam].map((groups) => transpose(groups[group])),
        );
        return stacked(matrices, 2 * shape.layers * shape.sectorPorts);
      },
    },
    receiver: {
      // It inverts Gram matrices, which takes twice the digits that the kernel needs.
      greatestSnrDb: GREATEST_SNR_DB.single,
      receive: (receiver, slot, remembers) => direction.receive(state, receiver, slot, remembers),
    },
  };
}
