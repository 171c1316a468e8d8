// What a sector makes of its users' sounding, and its receiver.
import { conjugateTranspose, multiply } from '../../../../math/complex-matrix.js';
import { SnapshotFork } from '../../../../radio/model/draws.js';
import { diagonal, log2, zeros, type Matrix } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { uplinkCodebook } from '../../csi/uplink-codebook.js';
import { spansSamples } from '../../system-setup.js';
import { receivedSinrs, type Interference } from './reception.js';
import { sounded } from './sounding.js';
import {
  bestOf,
  errorStream,
  fromRows,
  layerIndex,
  linkSectorsOf,
  lmmseSinrs,
  loadedGram,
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

/** Sounds the present hop. */
export function uplinkReport(state: DropState, user: number, place: number, slot: number): Report {
  const { exchange, shape } = state;
  state.soundings[user] = range(shape.subbands).map((subband) =>
    range(shape.groups).map((group) =>
      subband >= exchange.hopStarts[user] && subband < exchange.hopEnds[user]
        ? sounded(state, user, slot, subband, group)
        : (state.soundings[user]?.[subband][group] ?? zeros(shape.mobilePorts, shape.sectorPorts)),
    ),
  );
  return estimateReport(state, user, place, state.soundings[user]);
}

/** Writes each rank's best precoder and its gains, from an estimate of the channel in each sub-band and group. */
export function estimateReport(state: DropState, user: number, place: number, soundings: Matrix[][]): Report {
  const { exchange, shape, system } = state;
  const { maxRank } = system.feedback;
  const scale = exchange.soundingScales[user];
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

export function grantedGains(state: DropState, user: number): number[] {
  const scale = state.exchange.soundingScales[user];
  return reportInForce(state, user).matrices!.flatMap((channel) =>
    lmmseSinrs(transpose(arrivalOf(channel, grantedPrecoder(state, user), scale))).map((sinr) => sinr / scale),
  );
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

/** The users of other sectors that a sector hears, each with the number of its link there, or −1, and its mean power. */
function heardAt(state: DropState, sector: number): { user: number; link: number; power: number }[] {
  const { firstHeard, heardUsers, heardPowers, sectorGains } = state.exchange;
  return range(state.system.setup.interference ? firstHeard[sector + 1] - firstHeard[sector] : 0).map((place) => {
    const user = heardUsers[firstHeard[sector] + place];
    const power = heardPowers[firstHeard[sector] + place] * sectorGains[sector];
    return { user, link: linkSectorsOf(state, user).indexOf(sector), power };
  });
}

/** The noise and all other sectors' users at a sector, as a mean over some places by their PRBs. */
function interferenceAt(state: DropState, sector: number, places: Place[]): Interference {
  const heard = heardAt(state, sector).flatMap((own) => {
    const sentPrbs = sum(places.filter((place) => sendsOn(state, own.user, place)).map(({ prbs }) => prbs));
    return sentPrbs > 0 ? [{ ...own, share: sentPrbs / sum(places.map(({ prbs }) => prbs)) }] : [];
  });
  const rows = heard.flatMap(({ user, link, share }) =>
    link > 0 ? rowsOf(timesReal(sentRows(state, user, link, places[0]), Math.sqrt(share))) : [],
  );
  const unlinked = heard.filter(({ link }) => link < 0);
  return {
    columns: transpose(fromRows(rows, state.shape.sectorPorts)),
    whitePower: 1 + sum(unlinked.map(({ user, power, share }) => power * share * state.exchange.densities[user])),
  };
}

const covarianceOf = ({ columns, whitePower }: Interference): Matrix => loadedGram(columns, whitePower);

export function receiveUplink(state: DropState, sector: number, slot: number): void {
  const { exchange, shape, system } = state;
  const users = usersOf(state, sector);
  for (const subband of range(shape.subbands)) {
    const places = system.grid.places.filter((place) => place.subband === subband);
    const covariances = places.map((place) => covarianceOf(interferenceAt(state, sector, [place])));
    const mean = interferenceAt(state, sector, places);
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
        meanCovariance: covarianceOf(mean),
        ...(spansSamples(system) && { sampled: mean }),
      };
      const random = errorStream(state, users[0], SnapshotFork.Estimates, slot, subband, 0);
      exchange.sinrs.set(receivedSinrs(state, arrival, random), layerIndex(state, sector, place.rbg, 0));
    });
  }
}
