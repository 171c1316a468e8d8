// The uplink's steps. A grant is one run of RBGs, with one rank, one precoder and one power, all chosen from plain numbers.
import { roughLn } from '../../math/portable-math.js';
import type { DropParts, LinkDirection } from './directions.js';
import { prbsOfRun } from './grid.js';
import { isInnerAllocation } from './mac/power-control.js';
import type { Candidate } from './scheduler/requests.js';
import { allocateRuns, subbandRate, type RunLimits, type RunSeeker } from './scheduler/uplink-runs.js';
import { modulationCeilings, totalPrbs } from './system-setup.js';
import type { Beam } from './topology.js';

interface Seeker extends RunSeeker {
  user: number;
}

function runLimits({ system, powerControl }: DropParts): RunLimits {
  return {
    rbgPrbs: system.grid.rbgPrbs,
    rbgSubbands: system.grid.rbgSubbands,
    layers: system.maxLayers,
    isSingleUser: system.precoder === 'single-user',
    modulations: modulationCeilings(system).map(({ qm, greatestSinr }) => ({
      prbs: powerControl.powerShare(qm, false) * totalPrbs(system),
      greatestSinr,
    })),
  };
}

/** The PRBs of a user's grant if all had equal shares. Its rank is the best for that width. */
function typicalPrbs({ system }: DropParts, users: number): number {
  const sideBySide = system.precoder === 'single-user' ? 1 : system.maxLayers / system.feedback.maxRank;
  return Math.max(totalPrbs(system) * Math.min(sideBySide / users, 1), 1);
}

/** Undefined for a failed block whose RBGs are taken. */
function seekerOf(drop: DropParts, limits: RunLimits, candidate: Candidate, prbs: number): Seeker | undefined {
  const { requests, uplinkKnowledge, reports, powerControl, system, shape } = drop;
  const { id: user, retransmission } = candidate;
  const { start, end, spareLayers } = requests.reservedRun(user);
  if (retransmission && end === start) return undefined;
  const withRank = (rank: number): Seeker => ({
    user,
    rank,
    start,
    end,
    weight: requests.weights[user],
    gains: uplinkKnowledge.gainsOf(user, reports.inForce[user], rank),
    sinrFactor: candidate.sinrFactor * uplinkKnowledge.sinrPerGain(user),
    targetDensity: powerControl.targetDensities[user],
    mostRbgs: retransmission ? end - start : Math.min(candidate.longestRun!, requests.neededRbgs(candidate)),
  });
  if (retransmission) return withRank(retransmission.ranks[start]);
  let best = withRank(1);
  for (let rank = 2; rank <= Math.min(system.feedback.maxRank, 1 + spareLayers); rank++) {
    const rival = withRank(rank);
    let gain = 0;
    for (let subband = 0; subband < shape.subbands; subband++)
      gain += subbandRate(rival, limits, subband, prbs) - subbandRate(best, limits, subband, prbs);
    if (gain > 0) best = rival;
  }
  return best;
}

const grantedPrbs = ({ system, grants }: DropParts, user: number): number =>
  prbsOfRun(system.grid, grants.starts[user], grants.ends[user])[1];

/** Once the seekers have their precoders: widens their runs where those may grow, and gives them their layers. */
function allocate(drop: DropParts, beam: Beam, limits: RunLimits, seekers: Seeker[]): void {
  const { uplinkKnowledge, reports, grants, layers, powerControl, reporter, shape } = drop;
  const overlaps = new Map<number, Float64Array>();
  const residualOf = allocateRuns(seekers, limits, (one, other) => {
    const pair = Math.min(one.user, other.user) * shape.users + Math.max(one.user, other.user);
    if (!overlaps.has(pair)) {
      // A policy may grant a user who has not been sounded yet.
      const areKnown = Math.min(reports.inForce[one.user], reports.inForce[other.user]) >= 0;
      overlaps.set(pair, areKnown ? reporter.overlaps(one.user, other.user).slice() : new Float64Array(shape.subbands));
    }
    return overlaps.get(pair)!;
  });

  for (const seeker of seekers) {
    const { user, rank, start, end, gains } = seeker;
    if (end === start) continue;
    grants.setRun(user, start, end);
    const scale = powerControl.densityOn(user, grantedPrbs(drop, user)) * uplinkKnowledge.sinrPerGain(user);
    for (let rbg = start; rbg < end; rbg++) {
      const factor = scale * residualOf(seeker, rbg);
      for (let layer = 0; layer < rank; layer++)
        layers.add(beam, rbg, user, factor * gains[limits.rbgSubbands[rbg] * rank + layer]);
    }
  }
}

function schedule(drop: DropParts, beam: Beam, users: readonly Candidate[]): void {
  const { uplinkKnowledge, reports, grants } = drop;
  const limits = runLimits(drop);
  const seekers = users.flatMap((user) => seekerOf(drop, limits, user, typicalPrbs(drop, users.length)) ?? []);
  for (const { user, rank } of seekers)
    grants.setPrecoder(user, uplinkKnowledge.precoderOf(user, reports.inForce[user], rank));
  allocate(drop, beam, limits, seekers);
}

/** A run of RBGs that a policy chose, with its precoder as (layer, port). */
export interface GivenRun {
  user: number;
  start: number;
  end: number;
  precoder: number[];
}

/** In place of `schedule`. The sector expects of these runs what it would of its own. */
export function grantRuns(drop: DropParts, beam: Beam, runs: readonly GivenRun[]): void {
  const { grants, reports, reporter, shape } = drop;
  const seekers = runs
    .toSorted((one, other) => one.user - other.user)
    .map(({ user, start, end, precoder }): Seeker => {
      grants.setPrecoder(user, precoder);
      const rank = grants.ranks[user];
      const gains =
        reports.inForce[user] < 0 ? new Float64Array(shape.subbands * rank) : reporter.grantedGains(user).slice();
      // A run that cannot grow is never weighed.
      return { user, rank, start, end, gains, mostRbgs: end - start, weight: 0, sinrFactor: 0, targetDensity: 0 };
    });
  allocate(drop, beam, runLimits(drop), seekers);
}

/** A mobile's density on its granted run, after the back-off for a modulation. */
function densityWith({ system, grants, powerControl }: DropParts, user: number, prbs: number, qm: number): number {
  const isInner = isInnerAllocation(system.grid.rbgFirstPrbs[grants.starts[user]], prbs, totalPrbs(system));
  return powerControl.densityOn(user, prbs, powerControl.powerShare(qm, isInner));
}

export const uplink: LinkDirection = {
  sectorGains: (uplinkGains) => uplinkGains,
  sounding: ({ system }) => ({
    prbs: totalPrbs(system) / system.feedback.hops,
    ports: system.powerControl.ports,
    isNoisy: system.estimation !== undefined,
  }),
  isSounded: () => true,
  beginInterference: ({ uplinkKnowledge }, user, soundingLevel) => uplinkKnowledge.assumeLevel(user, soundingLevel),
  // The sector keeps what it measured.
  forgetInterference() {},
  greatestDensity: ({ powerControl }, user) => powerControl.densityOn(user, 1),
  report(drop, user, place, slot, occasion) {
    const { shape, topology, powerControl, uplinkKnowledge, reporter } = drop;
    const density = powerControl.densityOn(user, typicalPrbs(drop, shape.users / topology.clusters.length));
    uplinkKnowledge.prepareSounding(user, occasion, density);
    reporter.report(user, place, slot);
    drop.reports.setBits(user, 0);
  },
  longestRun({ uplinkKnowledge, reports, powerControl, system, shape }, user) {
    const gain = uplinkKnowledge.meanGain(user, reports.inForce[user]);
    const prbs = powerControl.widestGrantPrbs(user, gain * uplinkKnowledge.sinrPerGain(user));
    return Math.min(Math.ceil((prbs * system.grid.places.length) / totalPrbs(system)), shape.rbgs);
  },
  silence({ topology, layers, grants }, beam) {
    layers.clear(beam);
    for (const user of topology.usersOfBeam(beam)) grants.setRun(user, 0, 0);
  },
  schedule,
  powerFactor(drop, user, prbs) {
    const fullDensity = drop.powerControl.densityOn(user, prbs);
    return (qm) => densityWith(drop, user, prbs, qm) / fullDensity;
  },
  setPower(drop, user, { prbs }, scheme) {
    drop.grants.setDensity(
      user,
      scheme ? densityWith(drop, user, prbs, scheme.qm) : drop.powerControl.densityOn(user, prbs),
    );
  },
  // The receiver's estimates take in the errors.
  miscalibrate() {},
  receive({ receiver }, beam, slot, isSending) {
    if (isSending) receiver.receive(beam, slot);
  },
  measure(drop, user, beam) {
    const { layers, grants, powerControl, uplinkKnowledge } = drop;
    const backOff = grants.densities[user] / powerControl.densityOn(user, grantedPrbs(drop, user));
    const logRatio = layers.meanLogRatio(user, beam, grants.starts[user], grants.ends[user]);
    if (logRatio !== undefined) uplinkKnowledge.measure(user, logRatio - roughLn(backOff));
  },
  keys: { power: 'nr.p0', noise: 'nr.sectorNoiseFigure' },
};
