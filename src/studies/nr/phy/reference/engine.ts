// The radio side of a drop in plain double precision, one user and one sub-band at a time. Its twin is assembly/system.
import { subbandFrequenciesHz } from '../../../../radio/model/engine.js';
import { FIELD_VALUES, GREATEST_SNR_DB, type DropEngine, type Exchange } from '../phy.js';
import { shapeOf, type SystemSetup } from '../../system-setup.js';
import { propagationAt, streamOf } from '../../../../radio/model/sectors.js';
import type { Tr38901Propagation } from '../../../../radio/model/tr38901.js';
import { zeros, type Matrix } from '../../../../radio/reference/algebra.js';
import { splitStrongest, strongestOf } from '../../../../radio/reference/interferers.js';
import { range } from '../../../../radio/reference/link.js';
import { mobileAt } from '../../../../radio/reference/mobile.js';
import { Stream } from '../../../../math/random.js';
import { responseAt } from '../../../../radio/reference/spectrum.js';
import { sectorChannel, type SectorChannel } from '../../../../radio/reference/taps.js';
import { tr38901Link } from '../../../../radio/reference/tr38901.js';
import { receiveDownlink, scheduleDownlink, sendGiven } from './downlink.js';
import { reportOf } from './reports.js';
import {
  fromRows,
  layerIndex,
  linkSectorsOf,
  reportInForce,
  rowsOf,
  timesReal,
  transpose,
  usersOf,
  type DropState,
} from './state.js';
import { receiveUplink, scheduleUplink } from './uplink.js';

/** For each sector, the function that gives its channel to a user in a slot. */
function drawUser({ system, exchange }: DropState, key: readonly [number, number], user: number, fields: Float64Array) {
  const [x, y, index] = exchange.places.subarray(3 * user);
  const users = {
    count: 1,
    scheduler: system.scheduler,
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

export function createReferenceDropEngine(system: SystemSetup, exchange: Exchange): DropEngine {
  const [shape, isUplink] = [shapeOf(system), system.direction === 'uplink'];
  const onEachSubband = (rows: number, columns: number): Matrix[] =>
    range(shape.subbands).map(() => zeros(rows, columns));
  const state: DropState = {
    system,
    shape,
    exchange,
    random: new Stream(0, 0),
    channels: [],
    reports: [],
    covariances: [],
    sent: [],
  };
  const channelsAt: ReturnType<typeof drawUser>[] = [];
  const channelSlots: number[][] = [];
  let dropKey: readonly [number, number];

  function silence(sector: number): void {
    exchange.layerUsers.fill(-1, layerIndex(state, sector, 0, 0), layerIndex(state, sector + 1, 0, 0));
    if (!isUplink) state.sent[sector] = onEachSubband(shape.sectorPorts, 0);
    for (const user of isUplink ? usersOf(state, sector) : []) state.sent[user] = onEachSubband(shape.mobilePorts, 0);
  }

  return {
    groupSize: 1,
    // It inverts Gram matrices, which takes twice the digits that the kernel needs.
    greatestSnrDb: GREATEST_SNR_DB.single,
    setKey(key) {
      [dropKey, state.random] = [key, new Stream(...key)];
    },
    drawLinks(user, fields) {
      channelsAt[user] = drawUser(state, dropKey, user, fields);
      const sectors = channelsAt[user].map((channelAt) => channelAt(0));
      const server = sectors.indexOf(strongestOf(sectors));
      const others = sectors.filter(
        (_, sector) => Math.floor(sector / system.beams) !== Math.floor(server / system.beams),
      );
      const kept = splitStrongest(others, shape.links - 1).kept.sort((one, other) => other.level - one.level);
      const linked = [server, ...kept.map((own) => sectors.indexOf(own))];
      exchange.powers.set(
        sectors.map(({ level }) => level),
        user * shape.sectors,
      );
      for (const link of range(shape.links)) exchange.linkSectors[user * shape.links + link] = linked[link] ?? -1;
      state.channels[user] = range(shape.links).map(() => onEachSubband(shape.mobilePorts, shape.sectorPorts));
      [state.reports[user], channelSlots[user]] = [[], []];
    },
    renewChannels(user, link, slot) {
      const [sector, time] = [
        linkSectorsOf(state, user)[link],
        slot - (link === 0 ? 0 : slot % exchange.holdSlots[user]),
      ];
      if (sector < 0 || !exchange.isAwake[user] || channelSlots[user][link] === time) return;
      const taps = channelsAt[user][sector](time);
      channelSlots[user][link] = time;
      state.channels[user][link] = Array.from(subbandFrequenciesHz(system.setup), (frequencyHz) =>
        timesReal(
          fromRows(rowsOf(responseAt(taps, frequencyHz)).slice(0, shape.mobilePorts)),
          Math.sqrt(exchange.sectorGains[sector]),
        ),
      );
    },
    report(user, place, slot) {
      state.reports[user][place] = reportOf(state, user, slot);
    },
    schedule(sector) {
      silence(sector);
      (isUplink ? scheduleUplink : scheduleDownlink)(state, sector);
    },
    silence,
    receive: (receiver, slot, remembers) =>
      (isUplink ? receiveUplink : receiveDownlink)(state, receiver, slot, remembers),
    channel: (user, link) => Float64Array.from(state.channels[user][link].flatMap(({ data }) => [...data])),
    reported(user, asMatrix) {
      const [{ rows, matrices }, length] = [reportInForce(state, user), 2 * shape.mobilePorts * shape.sectorPorts];
      const out = new Float64Array(shape.subbands * length);
      (asMatrix ? matrices! : rows).forEach(({ data }, subband) => out.set(data, subband * length));
      return out;
    },
    send: (sector, precoders) => sendGiven(state, sector, precoders),
    precoders(sender) {
      const length = 2 * (isUplink ? system.feedback.maxRank * shape.mobilePorts : shape.layers * shape.sectorPorts);
      const out = new Float64Array(shape.subbands * length);
      state.sent[sender].forEach((precoders, subband) => out.set(transpose(precoders).data, subband * length));
      return out;
    },
  };
}
