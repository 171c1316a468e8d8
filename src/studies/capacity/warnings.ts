// What a reader should know before trusting a result. Most of it follows from the input, and is said before the work.
import { keptInterferers } from '../../radio/model/setup.js';
import { kernelWarnings, numericsWarnings } from '../../runtime/result.js';
import { keyRemarks, missedPrecision, pointRemarks } from '../../runtime/sampled.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { toSetup } from '../../scenario/setup.js';
import { outageBiasText } from './outage.js';
import { leastRounds, REPLICATES } from './replicates.js';
import { CAPACITY_NUMERICS, type Result } from './result.js';
import { scopeOf } from './scope.js';

type Check = (scenario: ResolvedScenario) => string | false;

/** With fewer positions, a 95 % interval holds the truth under 90 % of the time: see docs/reference/statistics.md. */
const LEAST_POSITIONS = { ergodic: 20, outage: 100 };
/** With fewer users, even the lowest rate lies above the 5th percentile more than 2.5 % of the time: 0.95⁷² ≈ 0.025. */
const LEAST_USERS = 72;

/** Whether replicates are too few or too small for the spread of their own percentiles to be an interval. */
export const hasFewUsers = (positions: number, usersPerSector: number): boolean =>
  positions < REPLICATES || positions * usersPerSector < LEAST_USERS;

const leastPositionsRun = (scenario: ResolvedScenario): number =>
  scenario.sampling.positions * leastRounds(scenario.sampling);

const biasedOutage: Check = ({ outage, sampling: { draws, quantile } }) => {
  const text = quantile !== 'interpolated' && outageBiasText(outage, draws, 'draws');
  return text && `${text}, or set sampling.quantile=interpolated.`;
};

const fewPositions: Check = (scenario) => {
  const [positions, hasOutage] = [leastPositionsRun(scenario), scenario.outage.length > 0];
  const least = LEAST_POSITIONS[hasOutage ? 'outage' : 'ergodic'];
  const intervals = positions < LEAST_POSITIONS.ergodic ? 'the intervals' : 'the intervals of outage';
  return (
    positions < least &&
    `${positions} positions are too few for ${intervals} to be trusted: they miss more often than 1 time in 20. Raise sampling.positions to ${least} or more.`
  );
};

const fewUsers: Check = (scenario) => {
  const [positions, { users }] = [leastPositionsRun(scenario), scenario];
  if (!users || !hasFewUsers(positions, users.perSector)) return false;
  const least = Math.max(REPLICATES, Math.ceil(LEAST_USERS / users.perSector));
  return `${positions * users.perSector} users at ${positions} positions are too few to place the 5th percentile of their rates. Raise sampling.positions to ${least} or more.`;
};

const surplusStreams: Check = ({ link, bs, ms, csit }) =>
  link.rate === 'mogensen' &&
  link.receiver === 'optimal' &&
  bs.antennas > ms.antennas &&
  csit.some((mode) => mode === 'none' || mode === 'covariance') &&
  'The optimal receiver decodes more streams than the mobile has antennas, each with a cap of its own, so none and covariance can pass full. For a real mobile set link.receiver=lmmse.';

const unservedUsers: Check = ({ users, radio }) => {
  if (!users || users.multiUser) return false;
  const turns = radio.subbands * users.slots;
  return (
    users.perSector > turns &&
    `${users.perSector} users share ${turns} sub-bands and slots, so some get nothing. Raise users.slots.`
  );
};

/** Each check speaks once, of the first point that fails it. */
const failed = (checks: Check[], scenarios: readonly ResolvedScenario[]): string[] =>
  checks.flatMap((check) => scenarios.map(check).find(Boolean) || []);

/** The warnings that hold for single snapshots as well as for estimates. */
const modelWarnings = (scenarios: readonly ResolvedScenario[]): string[] => [
  ...keyRemarks(scenarios),
  ...pointRemarks(scenarios.map((scenario) => scopeOf(scenario).map(({ text }) => text))),
  ...failed([surplusStreams, unservedUsers], scenarios),
];

export const EVERY_INTERFERER_REMARK =
  'network.strongestInterferers has no effect on single snapshots and exported channels, which keep every interferer in full.';

/** The warnings for an export of channels. */
export const channelWarnings = (scenario: ResolvedScenario): string[] => [
  ...modelWarnings([scenario]),
  ...(keptInterferers(toSetup(scenario)) === undefined ? [] : [EVERY_INTERFERER_REMARK]),
];

/** All the warnings that the input alone decides. */
export const inputWarnings = (scenarios: readonly ResolvedScenario[]): string[] => [
  ...modelWarnings(scenarios),
  ...failed([biasedOutage, fewPositions, fewUsers], scenarios),
];

/** Today's warnings for stored results. */
export const resultWarnings = (points: Result[]): string[] => [
  ...inputWarnings(points.map(({ scenario }) => scenario)),
  ...kernelWarnings(points[0]),
  ...missedPrecision(points, 'positions'),
  ...numericsWarnings(points[0], CAPACITY_NUMERICS),
];
