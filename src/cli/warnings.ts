// What a reader should know before trusting a result.
import { pointsOf } from '../formats/metrics.js';
import type { Result, SweepResult } from '../run/result.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import { percent } from './result-text.js';

function missedPrecision(points: Pick<Result, 'precision'>[]): string | false {
  const missed = points.flatMap(({ precision }) => (precision && !precision.reached ? [precision] : []));
  if (missed.length === 0) return false;
  const widest = Number(Math.max(...missed.map(({ achieved }) => achieved)).toPrecision(3));
  const { target, rounds } = missed[0];
  return `Stopped at the cap of ${rounds} rounds with ±${percent(widest)}, not ±${percent(target)}. Raise sampling.positions.`;
}

function surplusStreams({ link, bs, ms, csit }: ResolvedScenario): string | false {
  const spreads = csit.some((mode) => mode === 'none' || mode === 'covariance');
  return (
    link.rate === 'mogensen' &&
    link.receiver === 'optimal' &&
    bs.antennas > ms.antennas &&
    spreads &&
    'The optimal receiver decodes more streams than the mobile has antennas, each with a cap of its own, so none and covariance can pass full. For a real mobile set link.receiver=lmmse.'
  );
}

function unservedUsers({ users, radio }: ResolvedScenario): string | false {
  const turns = radio.subbands * (users?.slots ?? Infinity);
  return (
    !!users &&
    !users.multiUser &&
    users.perSector > turns &&
    `${users.perSector} users share ${turns} sub-bands and slots, so some get nothing. Raise users.slots.`
  );
}

/** A line for each kind, from the first point that has it. */
export function warningsOf(result: Result | SweepResult): string | undefined {
  const points = pointsOf(result);
  const byScenario = [surplusStreams, unservedUsers].map((check) =>
    points.map(({ scenario }) => check(scenario)).find(Boolean),
  );
  return [missedPrecision(points), ...byScenario].filter(Boolean).join('\n') || undefined;
}
