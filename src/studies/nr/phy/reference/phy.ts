// The radio side of a drop in plain double precision, one user and one sub-band at a time. Its twin is assembly/system.
import { readLandValues } from '../../../../kernel/blocks/land.js';
import { entryOf, matrixOf, type Complex } from '../../../../math/complex-matrix.js';
import { Stream } from '../../../../math/random.js';
import { subbandFrequenciesHz } from '../../../../radio/model/engine.js';
import { sectorSites, streamOf } from '../../../../radio/model/sectors.js';
import { times, zeros, type Matrix } from '../../../../radio/reference/algebra.js';
import { range } from '../../../../radio/reference/link.js';
import { drawLink } from '../../../../radio/reference/links.js';
import { mobileAt } from '../../../../radio/reference/mobile.js';
import { responseAt } from '../../../../radio/reference/spectrum.js';
import { sectorChannel, type SectorChannel } from '../../../../radio/reference/taps.js';
import { NORMALS } from '../../channel/fields.js';
import { shapeOf, type SystemSetup } from '../../system-setup.js';
import type { DropKey } from '../../population.js';
import { GREATEST_SNR_DB, type PhyInput, type PhyKernel, type Rays } from '../phy.js';
import { receiveDownlink, scheduleDownlink, sendGiven } from './downlink.js';
import { givenReport, similarityOf, viewOf } from './report-views.js';
import { downlinkReport } from './reports.js';
import { fromRows, layerIndex, rowsOf, timesReal, transpose, type DropState } from './state.js';
import { grantedGains, overlapsOf, receiveUplink, uplinkReport } from './uplink.js';

type ChannelAt = (slot: number) => SectorChannel;

/** For each of a site's sectors, the function that gives its channel to a user in a slot. */
function drawSite(
  system: SystemSetup,
  key: DropKey,
  place: Float64Array,
  number: number,
  fields: Float64Array,
  turnsPerSlot: number,
) {
  const [x, y, index] = place;
  const users = { count: 1, scheduler: 'max-rate' as const, slots: 1, multiUser: false, turnsPerSlot };
  const setup = { ...system.setup, users };
  const site = setup.network.sites[number];
  const network = { ...setup.network, sites: [{ ...site, stream: streamOf(site, number) }] };
  const mobile = mobileAt(network, { key, positions: [], draws: 1, stratified: false }, { x, y, index }, 0, 0);
  const land = readLandValues(fields.subarray(NORMALS));
  const view = {
    ...mobile.sites[0],
    fields: { isLos: land.isClear, normals: [...fields.subarray(0, NORMALS)] },
    land,
    paths: fields,
  };
  const link = drawLink(setup, site, mobile, view);
  return site.sectors.map(
    (sector, place): ChannelAt =>
      (slot) =>
        sectorChannel(setup, mobile, link, sector, view.random.fork(streamOf(sector, place)), slot),
  );
}

function raysOf(state: DropState, key: DropKey): Rays {
  const { system, shape, exchange } = state;
  const sites = sectorSites(system.setup.network);
  /** By link. */
  const channelsAt: ChannelAt[] = [];
  const userOf = (link: number): number => Math.floor(link / shape.rayLinks);
  let met: { key: DropKey; place: Float64Array };
  return {
    groupSize: 1,
    meet: (own, places, [user]) => void (met = { key: own, place: places.subarray(3 * user) }),
    powersFrom: (site, fields) =>
      Float64Array.from(drawSite(system, met.key, met.place, site, fields, 0), (channelAt) => channelAt(0).level),
    keep(_, [link], fields) {
      const user = userOf(link);
      const beam = exchange.rayBeams[link];
      const drawn = drawSite(
        system,
        key,
        exchange.places.subarray(3 * user),
        sites[beam],
        fields,
        exchange.turnsPerSlot[user],
      );
      channelsAt[link] = drawn[beam - sites.indexOf(sites[beam])];
      state.channels[user] ??= [];
      state.channels[user][Math.floor(link / shape.members) % shape.links] = onEachSubband(
        state,
        shape.points,
        shape.mobilePorts,
        shape.sectorPorts,
      );
      state.reports[user] = [];
    },
    renew(_, [ray], [slot]) {
      const taps = channelsAt[ray](slot);
      const link = Math.floor(ray / shape.members) % shape.links;
      // An interferer's channel is flat within a sub-band.
      const points = link === 0 ? shape.points : 1;
      const radio = { ...system.setup.radio, subbands: shape.subbands * points };
      const amplitude = Math.sqrt(exchange.sectorGains[exchange.rayBeams[ray]]);
      const responses = Array.from(subbandFrequenciesHz({ ...system.setup, radio }), (frequencyHz) =>
        rowsOf(timesReal(responseAt(taps, frequencyHz), amplitude)),
      );
      const withMember = (matrix: Matrix, response: Complex[][]): Matrix =>
        fromRows(
          rowsOf(matrix).map((row, port) =>
            row.toSpliced((ray % shape.members) * shape.memberPorts, shape.memberPorts, ...response[port]),
          ),
        );
      const channels = state.channels[userOf(ray)];
      channels[link] = channels[link].map((matrices, subband) =>
        matrices.map((matrix, point) => withMember(matrix, responses[subband * points + (point % points)])),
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

export function referencePhy({ system, exchange, key }: PhyInput): Omit<PhyKernel, 'storage'> {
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
      isSingle: false,
      report(user, place, slot) {
        state.reports[user][place] = direction.report(state, user, place, slot);
        return state.reports[user][place].rows[0]?.[0].shape[0] ?? 0;
      },
      view: (user, place, view) =>
        stacked(viewOf(state, user, place, view).flat(), 2 * shape.mobilePorts * shape.sectorPorts),
      replace: (user, place, modes, rank) =>
        void (state.reports[user][place] = givenReport(state, user, place, modes, rank)),
      similarity: (user, place) => similarityOf(state, user, place),
      grantedGains: (user) => Float64Array.from(grantedGains(state, user)),
      overlaps: (one, other) => Float64Array.from(overlapsOf(state, one, other)),
    },
    precoder: {
      precode(beam) {
        silence(beam);
        scheduleDownlink(state, beam);
      },
      silence,
      send: (beam, precoders) => sendGiven(state, beam, precoders),
      turn(beam, phasors) {
        const phasorAt = (port: number): Complex => {
          const member = Math.floor(port / shape.memberPorts);
          return [phasors[2 * member], phasors[2 * member + 1]];
        };
        const turned = (sent: Matrix) =>
          matrixOf(...sent.shape, (port, layer) => times(entryOf(sent, port, layer), phasorAt(port)));
        state.sent[beam] = state.sent[beam].map((groups) => groups.map(turned));
      },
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
      receive: (beam, slot) => direction.receive(state, beam, slot),
    },
  };
}
