// What a reader should know before trusting a result. Most of it follows from the input, and is said before the work.
import { percent } from '../../math/numbers.js';
import { keptInterferers } from '../../radio/model/setup.js';
import { engineOf, numericsWarnings } from '../../runtime/provenance.js';
import { leastRounds } from '../../runtime/stopping.js';
import { isSystemScenario } from '../../scenario/engines.js';
import { remarksOf } from '../../scenario/remarks.js';
import type { AnyResolved, ResolvedScenario } from '../../scenario/schema.js';
import { toSetup } from '../../scenario/setup.js';
import type { SystemResult } from '../nr/results/result.js';
import { systemInputWarnings, systemResultWarnings } from '../nr/results/warnings.js';
import { biasedLevel, unbiasedDraws } from './outage.js';
import { REPLICATES } from './replicates.js';
import type { Provenance, Result } from './result.js';
import { scopeOf } from './scope.js';

type Check = (scenario: ResolvedScenario) => string | false;

/** With fewer positions, a 95 % interval holds the truth under 90 % of the time: see docs/reference/statistics.md. */
const LEAST_POSITIONS = { ergodic: 20, outage: 100 };
/** With fewer users, even the lowest rate lies above the 5th percentile more than 2.5 % of the time: 0.95⁷² ≈ 0.025. */
const LEAST_USERS = 72;

/** Whether replicates are too few or too small for the spread of their own percentiles to be an interval. */
export const hasFewUsers = (positions: number, usersPerSector: number): boolean =>
  positions < REPLICATES || positions * usersPerSector < LEAST_USERS;

const leastPositionsRun = (scenario: ResolvedScenario): number => scenario.sampling.positions * leastRounds(scenario);

/** @param noun What the draws are called. */
export function outageBiasText(levels: readonly number[], draws: number, noun: string): string | false {
  const biased = levels.filter((level) => biasedLevel(level, draws) !== undefined);
  if (biased.length === 0) return false;
  const level = Math.min(...biased);
  const effective = biasedLevel(level, draws)!;
  const fault = `With ${draws} ${noun} the ${percent(level)} outage is biased ${effective < level ? 'low' : 'high'}`;
  return `${fault}: its rank stands for about ${percent(effective, 2)}. Take ${unbiasedDraws(level)} ${noun} or more`;
}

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

/** A sweep may have a thousand points, each with remarks of its own. */
const MOST_REMARKS = 12;

const distinct = (texts: string[]): string[] => [...new Set(texts)].slice(0, MOST_REMARKS);

/** Each check speaks once, of the first point that fails it. */
const failed = (checks: Check[], scenarios: readonly ResolvedScenario[]): string[] =>
  checks.flatMap((check) => scenarios.map(check).find(Boolean) || []);

/** A remark says so if there are points of a sweep that it does not hold for. */
export function keyRemarks(scenarios: readonly AnyResolved[]): string[] {
  const remarks = scenarios.map((scenario) => remarksOf(scenario));
  return distinct(remarks.flat()).map((remark) => {
    const count = remarks.filter((own) => own.includes(remark)).length;
    return count === remarks.length ? remark : `At ${count} of the ${remarks.length} points, ${remark}`;
  });
}

/** The warnings that hold for single snapshots as well as for estimates. */
const modelWarnings = (scenarios: readonly ResolvedScenario[]): string[] => [
  ...keyRemarks(scenarios),
  ...distinct(scenarios.flatMap((scenario) => scopeOf(scenario).map(({ text }) => text))),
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
export function inputWarnings(scenarios: readonly AnyResolved[]): string[] {
  if (scenarios.every(isSystemScenario))
    return [...keyRemarks(scenarios), ...distinct(scenarios.flatMap(systemInputWarnings))];
  const own = scenarios as readonly ResolvedScenario[];
  return [...modelWarnings(own), ...failed([biasedOutage, fewPositions, fewUsers], own)];
}

function missedPrecision(points: readonly (Result | SystemResult)[]): string[] {
  const missed = points.flatMap(({ precision, complete }) =>
    complete && precision?.reached === false ? [precision] : [],
  );
  if (missed.length === 0) return [];
  const [{ target, rounds }] = missed;
  const widest = percent(Math.max(...missed.map(({ achieved }) => achieved)), 3);
  return [
    `Stopped at the cap of ${rounds} rounds with ±${widest}, not ±${percent(target)}. Raise sampling.${points[0].kind === 'nr' ? 'drops' : 'positions'}.`,
  ];
}

export const kernelWarnings = ({ kernel: { remark } }: Provenance): string[] => (remark ? [remark] : []);

/** Those of the input, and then those that only the finished work shows. */
export const resultWarnings = (points: readonly (Result | SystemResult)[]): string[] => [
  ...inputWarnings(points.map(({ scenario }) => scenario)),
  ...kernelWarnings(points[0]),
  ...missedPrecision(points),
  ...(points.every((point) => point.kind === 'nr') ? distinct(points.flatMap(systemResultWarnings)) : []),
  ...numericsWarnings(points[0], engineOf(points[0].scenario)),
];
