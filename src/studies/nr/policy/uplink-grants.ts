// Between a policy's grants and a sector's layers, in the uplink.
import { range, sum } from 'd3-array';
import { transposeInto } from '../../../math/complex-matrix.js';
import type { Drop } from '../drop.js';
import { prbsOfRun } from '../grid.js';
import type { SectorTurn } from '../slot.js';
import { grantRuns, type GivenRun } from '../uplink.js';
import type { Grant } from './contract.js';
import { isList, PolicyFault } from './faults.js';
import { beamsFault, columnPower, layersFault, LEAST_POWER, MOST_POWER, type GrantForm } from './grants.js';

/** The RBGs that begin within a grant's PRBs. PUCCH's PRBs have none. */
function rbgsOf({ system: { grid } }: Drop, { user, prbs }: Grant): { start: number; end: number } {
  const [first, count] = isList(prbs) && prbs.length === 2 ? prbs : [NaN, NaN];
  if (![first, count].every((value) => Number.isInteger(value) && value >= 0) || first + count > grid.prbs) {
    const given = prbs === undefined ? 'no prbs' : `the prbs [${String(prbs)}]`;
    throw new PolicyFault(
      `gave user ${user} ${given}. They must be [first, count], within the carrier's ${grid.prbs}.`,
    );
  }
  const before = (prb: number): number => grid.rbgFirstPrbs.filter((own) => own < prb).length;
  return { start: before(first), end: before(first + count) };
}

/** As (layer, port), without the columns that have no power. */
function rowsOf({ system, shape }: Drop, { user, precoder }: Grant<Float64Array>): number[] {
  const { data } = precoder;
  const columns = precoder.shape.at(-1)!;
  const powers = range(columns).map((column) => columnPower(data, 2 * column, 2 * columns, shape.mobilePorts));
  if (sum(powers) > MOST_POWER) {
    const limit =
      "The squares of a mobile's precoder may add up to at most 1, which is the power that power control gives it.";
    throw new PolicyFault(`gave user ${user} a power of ${Number(sum(powers).toPrecision(6))}. ${limit}`);
  }
  const used = range(columns).filter((column) => powers[column] >= LEAST_POWER);
  if (used.length > system.feedback.maxRank)
    throw new PolicyFault(`gave user ${user} ${used.length} layers, and nr.maxRank is ${system.feedback.maxRank}.`);
  const entry = (port: number, column: number) => [...data.subarray(2 * (port * columns + column)).subarray(0, 2)];
  return used.flatMap((column) => range(shape.mobilePorts).flatMap((port) => entry(port, column)));
}

function send({ drop, ready }: SectorTurn, grants: Grant<Float64Array>[]): void {
  const { topology, shape, system } = drop;
  const twice = grants.find(({ user }, place) => grants.findIndex((other) => other.user === user) < place);
  if (twice) throw new PolicyFault(`gave user ${twice.user} two grants. In the uplink a user has one run of PRBs.`);
  const runs = grants
    .map((grant): GivenRun => ({ user: grant.user, ...rbgsOf(drop, grant), precoder: rowsOf(drop, grant) }))
    .filter(({ user, start, end, precoder }) => ready.includes(user) && end > start && precoder.length > 0);
  if (runs.length === 0) return;
  const beam = topology.servingBeam(runs[0].user);
  if (runs.some(({ user }) => topology.servingBeam(user) !== beam)) throw beamsFault();
  for (let rbg = 0; rbg < shape.rbgs; rbg++) {
    const count =
      sum(runs, ({ start, end, precoder }) => (rbg >= start && rbg < end ? precoder.length : 0)) /
      (2 * shape.mobilePorts);
    if (count > shape.layers) throw layersFault(count, `PRB ${system.grid.rbgFirstPrbs[rbg]}`, shape.layers);
  }
  grantRuns(drop, beam, runs);
}

function present({ drop: { grants, shape, system }, ready }: SectorTurn): Grant<Float64Array>[] {
  return ready
    .filter((user) => grants.ends[user] > 0)
    .map((user) => {
      const rows = grants.precoderOf(user);
      const data = transposeInto(new Float64Array(rows.length), rows, grants.ranks[user], shape.mobilePorts);
      const prbs = prbsOfRun(system.grid, grants.starts[user], grants.ends[user]);
      return { user, prbs, precoder: { shape: [shape.mobilePorts, grants.ranks[user]], data } };
    });
}

export const uplinkGrants: GrantForm = {
  fields: ['user', 'prbs', 'precoder', 'mcs'],
  // The downlink's shape is taken too, with one sub-band for the whole band.
  precoderShape: ({ drop: { shape } }, { precoder }) =>
    isList(precoder?.shape) && precoder.shape.length === 3 && precoder.shape[0] === 1
      ? { axes: 'band, tx, layer', lengths: [1, shape.mobilePorts, 'layers'] }
      : { axes: 'tx, layer', lengths: [shape.mobilePorts, 'layers'] },
  send,
  present,
};
