// A sector's grants to its users, and its receiver.
import { multiply, type Complex } from '../../../../math/complex-matrix.js';
import {
  accumulate,
  cholesky,
  diagonal,
  identity,
  outer,
  scaled,
  scaledColumns,
  solveLower,
  type Matrix,
} from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { pilotsPerPrb } from '../../mac/overhead.js';
import { schedulerLimits, TIE_FACTOR } from '../../system-setup.js';
import { candidatesOf, dataShare, isAllowed, isForced, isNext, leader, sumRate, type Candidate } from './selection.js';
import {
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
  type DropState,
} from './state.js';

/** One layer on a run of sub-bands. */
interface Grant extends Candidate {
  run: number[];
}

const rankOf = (layers: Candidate[], user: number): number => layers.filter((layer) => layer.user === user).length;

const grantsOn = (grants: Grant[], subband: number): Grant[] => grants.filter(({ run }) => run.includes(subband));

/** The runs that a candidate may have. A later layer has the run of the first, and a forced one the run that it must have. */
function runsFor(state: DropState, grants: Grant[], candidate: Candidate): number[][] {
  const [{ exchange, shape, system }, subbands] = [state, range(state.shape.subbands)];
  const fixed =
    grants.find(({ user }) => user === candidate.user)?.run ??
    subbands.filter((own) => isForced(state, candidate, own));
  const longest = exchange.longestRuns[candidate.user];
  const free = subbands.flatMap((start) =>
    range(Math.min(longest, shape.subbands - start)).map((more) => subbands.slice(start, start + more + 1)),
  );
  const room = system.precoder === 'single-user' ? candidate.layer + 1 : shape.layers;
  return (fixed.length > 0 ? [fixed] : free).filter((run) =>
    run.every((subband) => grantsOn(grants, subband).length < room && isAllowed(state, candidate, subband)),
  );
}

function chooseGrants(state: DropState, candidates: Candidate[]): Grant[] {
  const [grants, subbands] = [[] as Grant[], range(state.shape.subbands)];
  let [sums, kept, keptValue] = [subbands.map(() => 0), 0, 0];
  while (grants.length < schedulerLimits(state.system).picks) {
    const options = candidates.flatMap((candidate) => {
      const runs = isNext(grants, candidate) ? runsFor(state, grants, candidate) : [];
      if (runs.length === 0) return [];
      const power = ({ user }: Candidate): number => 1 / rankOf([...grants, candidate], user);
      const trial = subbands.map((subband) =>
        sumRate(state, [...grantsOn(grants, subband), candidate], subband, power),
      );
      const { run, gain } = runs
        .map((own) => ({ run: own, gain: sum(own.map((subband) => trial[subband] - sums[subband])) }))
        .reduce((best, rival) => (rival.gain > best.gain + Math.abs(best.gain) * (TIE_FACTOR - 1) ? rival : best));
      const after = sums.map((before, subband) => (run.includes(subband) ? trial[subband] : before));
      return [
        { grant: { ...candidate, run }, after, value: sum(sums) + gain, isForced: isForced(state, candidate, run[0]) },
      ];
    });
    const best = leader(options, sum(sums));
    if (!best) break;
    grants.push(best.grant);
    sums = best.after;
    const value = sum(sums.map((own, subband) => own * dataShare(state, grantsOn(grants, subband).length)));
    if (best.isForced || value > keptValue) [kept, keptValue] = [grants.length, value];
  }
  return grants.slice(0, kept);
}

export function scheduleUplink(state: DropState, sector: number): void {
  const [{ exchange, shape, system }, grants] = [state, chooseGrants(state, candidatesOf(state, sector))];
  // TS 38.213, 7.1.1
  const amplitudeOf = ({ user, run }: Grant): number => {
    const limit = sum(system.subbandPrbs) / sum(run.map((subband) => system.subbandPrbs[subband]));
    return Math.sqrt(Math.min(exchange.targetDensities[user], limit) / rankOf(grants, user));
  };
  for (const subband of range(shape.subbands)) {
    const layers = usersOf(state, sector).flatMap((user) =>
      grantsOn(grants, subband).filter((grant) => grant.user === user),
    );
    if (layers.length === 0) continue;
    for (const grant of layers) {
      const amplitudes = range(rankOf(grants, grant.user)).map(() => amplitudeOf(grant));
      state.sent[grant.user][subband] = scaledColumns(reportInForce(state, grant.user).precoders!, amplitudes);
    }
    const rows = layers.map((grant) => grant.rows[subband].map((entry) => scaled(entry, amplitudeOf(grant))));
    lmmseSinrs(transpose(fromRows(rows))).forEach((sinr, layer) => {
      exchange.layerUsers[layerIndex(state, sector, subband, layer)] = layers[layer].user;
      exchange.expectedSinrs[layerIndex(state, sector, subband, layer)] = sinr;
    });
  }
}

/** A user's layers as they arrive over one of its links, as columns. */
const arrivalOf = (state: DropState, user: number, link: number, subband: number): Matrix =>
  multiply(transpose(state.channels[user][link][subband]), state.sent[user][subband]);

/** The covariance of the noise and of all other sectors' users at a sector. */
function covarianceAt(state: DropState, sector: number, subband: number): Matrix {
  const { exchange, shape, system } = state;
  return range(system.setup.interference ? shape.users : 0).reduce((total, user) => {
    const link = linkSectorsOf(state, user).indexOf(sector);
    if (link === 0) return total;
    if (link > 0) return accumulate(total, outer(arrivalOf(state, user, link, subband)));
    const power = exchange.powers[user * shape.beams + sector] * powerOf(rowsOf(state.sent[user][subband]).flat());
    return accumulate(total, identity(shape.sectorPorts), [power * exchange.sectorGains[sector], 0]);
  }, identity(shape.sectorPorts));
}

export function receiveUplink(state: DropState, sector: number, slot: number, remembers: boolean): void {
  const { exchange, shape, system } = state;
  const covariances = range(shape.subbands).map((subband) => covarianceAt(state, sector, subband));
  if (remembers) state.covariances[sector] = covariances;
  exchange.noiseRises[sector] = sum(covariances.flatMap(diagonal)) / (shape.subbands * shape.sectorPorts);
  covariances.forEach((covariance, subband) => {
    const layers = usersOf(state, sector).flatMap((user) => {
      const random = errorStream(state, user, false, slot, subband);
      return rowsOf(transpose(solveLower(cholesky(covariance), arrivalOf(state, user, 0, subband)))).map(
        (row, layer) => ({
          row,
          errors: row.map((_, port): Complex => random.gaussian(2 * (layer * row.length + port))),
        }),
      );
    });
    if (layers.length === 0) return;
    const [signatures, errors] = (['row', 'errors'] as const).map((part) =>
      transpose(fromRows(layers.map((own) => own[part]))),
    );
    const deviation = system.hasNoisyEstimates
      ? 1 / Math.sqrt(pilotsPerPrb(layers.length) * system.subbandPrbs[subband])
      : 0;
    const sinrs = lmmseSinrs(signatures, accumulate(timesReal(errors, deviation), signatures));
    exchange.sinrs.set(sinrs, layerIndex(state, sector, subband, 0));
  });
}
