// What a sector makes of its users' sounding, and its receiver.
import { conjugateTranspose, multiply } from '../../../../math/complex-matrix.js';
import { SnapshotFork } from '../../../../radio/model/draws.js';
import {
  accumulate,
  diagonal,
  identity,
  log2,
  outer,
  zeros,
  type Matrix,
} from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { uplinkCodebook } from '../../csi/uplink-codebook.js';
import { receivedSinrs } from './reception.js';
import { sounded } from './sounding.js';
import {
  bestOf,
  errorStream,
  fromRows,
  layerIndex,
  linkSectorsOf,
  lmmseSinrs,
  powerOf,
  reportInForce,
  rowsOf,
  timesReal,
  transpose,
  usersOf,
  withLength,
  type DropState,
  type Report,
} from './state.js';

/** A row for each layer of a precoder, as it arrives at a sector through a channel. */
function arrivalOf(channel: Matrix, precoder: ArrayLike<number>, power: number): Matrix {
  const [ports] = channel.shape;
  const rows: Matrix = { shape: [precoder.length / (2 * ports), ports], data: Float64Array.from(precoder) };
  return timesReal(multiply(rows, channel), Math.sqrt(power));
}

function grantedPrecoder({ exchange, shape, system }: DropState, user: number): Float64Array {
  const first = 2 * user * system.feedback.maxRank * shape.mobilePorts;
  return exchange.mobilePrecoders.subarray(first, first + 2 * exchange.grantRanks[user] * shape.mobilePorts);
}

/** Sounds the present hop, and writes each rank's best precoder and its gains. */
export function uplinkReport(state: DropState, user: number, place: number, slot: number): Report {
  const { exchange, shape, system } = state;
  const { maxRank } = system.feedback;
  const scale = exchange.soundingScales[user];
  const soundings = (state.soundings[user] = range(shape.subbands).map((subband) =>
    range(shape.groups).map((group) =>
      subband >= exchange.hopStarts[user] && subband < exchange.hopEnds[user]
        ? sounded(state, user, slot, subband, group)
        : (state.soundings[user]?.[subband][group] ?? zeros(shape.mobilePorts, shape.sectorPorts)),
    ),
  ));
  const choices = uplinkCodebook(shape.mobilePorts, maxRank).map((words) => {
    const trials = words.map((precoder, word) => ({
      word,
      sinrs: soundings.map((groups) =>
        groups.map((channel) => lmmseSinrs(transpose(arrivalOf(channel, precoder, scale)))),
      ),
    }));
    return bestOf(trials, ({ sinrs }) => sum(sinrs.flat(2).map((sinr) => log2(1 + sinr))));
  });
  const gains = choices.flatMap(({ sinrs }) =>
    sinrs.flatMap((groups) =>
      groups[0].map((_, layer) => sum(groups.map((layers) => layers[layer])) / (shape.groups * scale)),
    ),
  );
  const report = user * shape.reports + place;
  exchange.soundedWords.set(
    choices.map(({ word }) => word),
    report * maxRank,
  );
  exchange.soundedGains.set(gains, report * gains.length);
  return { rows: [], matrices: soundings.map((groups) => groups[shape.groups >> 1]) };
}

export function overlapsOf(state: DropState, one: number, other: number): number[] {
  const directions = (user: number, subband: number): Matrix => {
    const arrival = arrivalOf(reportInForce(state, user).matrices![subband], grantedPrecoder(state, user), 1);
    return fromRows(rowsOf(arrival).map((row) => withLength(row, 1)));
  };
  return range(state.shape.subbands).map((subband) =>
    powerOf(rowsOf(multiply(directions(one, subband), conjugateTranspose(directions(other, subband)))).flat()),
  );
}

type Place = DropState['system']['grid']['places'][number];

const sendsOn = ({ exchange }: DropState, user: number, { rbg }: Place): boolean =>
  rbg >= exchange.grantStarts[user] && rbg < exchange.grantEnds[user];

const sentRows = (state: DropState, user: number, link: number, { subband, point }: Place): Matrix =>
  arrivalOf(state.channels[user][link][subband][point], grantedPrecoder(state, user), state.exchange.densities[user]);

/** The covariance of the noise and of all other sectors' users at a sector. */
function covarianceAt(state: DropState, sector: number, place: Place): Matrix {
  const { exchange, shape, system } = state;
  return range(system.setup.interference ? shape.users : 0).reduce((total, user) => {
    const link = linkSectorsOf(state, user).indexOf(sector);
    if (link === 0 || !sendsOn(state, user, place)) return total;
    if (link > 0) return accumulate(total, outer(transpose(sentRows(state, user, link, place))));
    const power = exchange.powers[user * shape.beams + sector] * exchange.densities[user];
    return accumulate(total, identity(shape.sectorPorts), [power * exchange.sectorGains[sector], 0]);
  }, identity(shape.sectorPorts));
}

export function receiveUplink(state: DropState, sector: number, slot: number): void {
  const { exchange, shape, system } = state;
  const users = usersOf(state, sector);
  for (const subband of range(shape.subbands)) {
    const places = system.grid.places.filter((place) => place.subband === subband);
    const covariances = places.map((place) => covarianceAt(state, sector, place));
    const prbs = sum(places.map((place) => place.prbs));
    const meanCovariance = covariances.reduce(
      (total, covariance, index) => accumulate(total, covariance, [places[index].prbs / prbs, 0]),
      zeros(shape.sectorPorts, shape.sectorPorts),
    );
    places.forEach((place, index) => {
      if (place.rbg < 0) return;
      exchange.noiseRises[sector * shape.rbgs + place.rbg] = sum(diagonal(covariances[index])) / shape.sectorPorts;
      const senders = users.filter((user) => sendsOn(state, user, place));
      if (senders.length === 0) return;
      const arrival = {
        signatures: transpose(fromRows(senders.flatMap((user) => rowsOf(sentRows(state, user, 0, place))))),
        deviations: senders.flatMap((user) =>
          range(exchange.grantRanks[user]).map(() => exchange.estimateErrors[user]),
        ),
        covariance: covariances[index],
        meanCovariance,
      };
      const random = errorStream(state, users[0], SnapshotFork.Estimates, slot, subband, 0);
      exchange.sinrs.set(receivedSinrs(state, arrival, random), layerIndex(state, sector, place.rbg, 0));
    });
  }
}
