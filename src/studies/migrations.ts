// All that turns what an earlier release stored into what today's code reads. Nothing else knows an earlier layout.
import { InputError } from '../errors.js';
import type { Job } from '../runtime/plan/job.js';
import type { Provenance } from '../runtime/result.js';
import type { Column } from '../runtime/summary/columns.js';
import type { Context } from '../scenario/context.js';
import { contextOf } from '../scenario/defaults.js';
import { getKey, isTree, withKey, type Tree } from '../scenario/keys.js';
import { toGround } from '../scenario/network.js';
import { checkedAsStored, resolveAny } from '../scenario/resolve.js';
import type { AnyResolved } from '../scenario/schema.js';
import { siteCount } from '../scenario/sections/network.js';
import type { Metrics } from './capacity/quantities.js';
import type { Result } from './capacity/result.js';
import { slotSecondsOf, widestSubbandPrbs } from './nr/keys/rules.js';

/** Release 0.1 stored the first of these keys only where the user had set them, and had the values of the rest built in. */
const IMPLIED_KEYS = [
  'channel.lmlc',
  'channel.oxygen',
  'channel.indoorLoss',
  'network.strongestInterferers',
  'bs.subarrayColumnSpacing',
  'ms.carShare',
  'sampling.quantile',
  'nr.fairnessWindow',
  'nr.ollaStep',
  'nr.harqProcesses',
  'nr.harqAttempts',
  'nr.harqRoundTrip',
  'nr.covarianceSamples',
  'nr.estimatorGain',
  'nr.delayWindow',
  'nr.dmrsPositions',
];

/** Release 0.1's system-level engine had none of what these keys model, and these values come nearest to that. */
const earlierValues = (context: Context): Tree => ({
  'nr.channelPrbs': widestSubbandPrbs(context),
  'nr.precoderPrbs': widestSubbandPrbs(context),
  'nr.soundingHops': 1,
  'nr.dmrsSymbols': 1,
  'nr.evm': '0 %',
  'nr.mpr': 'none',
  'nr.requestPeriod': `${1000 * slotSecondsOf(context)} ms`,
  'nr.grantDelay': 0,
  'nr.leastInterferer': '0 %',
  'nr.nearbySites': Math.max(siteCount(context), context.nr.nearbySites ?? 0),
  'nr.controlDrops': 0,
});

/** A stored, resolved scenario with the keys that its release left implied. */
export function migrateScenario(scenario: AnyResolved): AnyResolved {
  const context = contextOf(scenario, scenario.files);
  const earlier = 'nr' in scenario ? earlierValues(context) : {};
  const implied = [...IMPLIED_KEYS, ...Object.keys(earlier)].filter(
    (key) => getKey(scenario, key) === undefined && getKey(context, key) !== undefined,
  );
  return implied.reduce((tree, key) => withKey(tree, key, earlier[key] ?? getKey(context, key)), scenario);
}

/** The job in a checkpoint's first line. */
export function migrateJob(stored: unknown): Job {
  const job = stored as Job;
  const points = job.points.map((point) => ({ ...point, scenario: checkedAsStored(migrateScenario(point.scenario)) }));
  return { ...job, points };
}

/** The columns that every checkpoint of drops has, and that a header without a list stands for. They must never change. */
// prettier-ignore
export const FIRST_DROP_LISTS = [
  'isComplete', 'slots', 'dataSlots', 'picturedSector', 'userSectors', 'userPlaces', 'couplingLossesDb', 'geometriesDb',
  'userBits', 'userGrants', 'userFullPowerGrants', 'userRatedFiles', 'userRateSums', 'userFileRates', 'userFinishedFiles',
  'userDelaySums', 'usedPrbs', 'layerPrbs', 'firstAttempts', 'firstFailures', 'offeredBits', 'droppedBits',
  'startBacklogBits', 'endBacklogBits', 'noiseRiseSums', 'receivingSlots', 'mcsCounts', 'rankCounts', 'layerCounts',
  'sinrCounts', 'schedule',
];

/** The same for snapshots. */
export function firstSnapshotColumns({ modes, users, outages }: Metrics): Column[] {
  const userModes = users ? modes : [];
  const mean = (quantity: string): Column => ({ quantity, reducer: 'mean' });
  return [
    ...modes.flatMap((mode): Column[] => [
      mean(`capacity.${mode}`),
      ...outages.map((outage): Column => ({ quantity: `capacity.${mode}`, reducer: 'quantile', ...outage })),
      { quantity: `capacity.${mode}`, reducer: 'histogram', scale: 'capacity' },
    ]),
    mean('sinrDb'),
    { quantity: 'sinrDb', reducer: 'histogram', scale: 'decibel' },
    { quantity: 'couplingLossDb', reducer: 'histogram', scale: 'decibel' },
    { quantity: 'serving', reducer: 'histogram', scale: 'index' },
    ...userModes.flatMap((mode): Column[] => [
      mean(`jainIndex.${mode}`),
      mean(`firstUser.${mode}`),
      { quantity: `userRate.${mode}`, reducer: 'histogram', scale: 'capacity' },
    ]),
  ];
}

/** A checkpoint of snapshots opens with the intervals that its run gave, and version 1 did not widen those of few users. */
export const hasUnwidenedQuantiles = ({ kernel }: Provenance): boolean => kernel.numerics === 1;

/** The maps of release 0.1 had no floor for the far sites of a large network. */
export const keptEverySite = ({ version }: { version: string }): boolean => version.startsWith('0.1.');

const pointsIn = ({ points }: Tree): unknown[] => (Array.isArray(points) ? points : []);

/** Release 0.1 stored no `kind`, so its results are told apart by their fields. */
function kindByFields(stored: Tree): string {
  if ('front' in stored) return 'optimum';
  if ('grid' in stored && 'sectors' in stored) return 'map';
  if ('normalised' in stored) return 'matrices';
  if ('links' in stored && 'options' in stored) return 'link';
  if ('parts' in stored && 'passed' in stored) return 'calibration';
  const run = 'points' in stored ? pointsIn(stored)[0] : stored;
  const engine = isTree(run) && ('system' in run || 'userSlots' in run) ? 'nr' : 'capacity';
  return 'points' in stored ? `${engine}-sweep` : engine;
}

/** For a result that does not state it. Where its scenario cannot be laid out, its own picture of the sites serves. */
function sectorsPerCellOf({ scenario, layout }: Partial<Result>): number | undefined {
  try {
    if (scenario) return toGround(resolveAny(scenario)).sectorsPerCell;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return layout?.sites?.[0]?.sectors?.length;
}

function withFields(stored: Tree): Tree {
  const kind = stored.kind ?? kindByFields(stored);
  if (kind === 'map' || kind === 'link') return { kind, complete: true, ...stored };
  if (kind === 'capacity')
    return { kind, ...stored, sectorsPerCell: stored.sectorsPerCell ?? sectorsPerCellOf(stored) };
  if ((kind !== 'capacity-sweep' && kind !== 'nr-sweep') || !Array.isArray(stored.points)) return { kind, ...stored };
  return { kind, ...stored, points: stored.points.map((point) => (isTree(point) ? withFields(point) : point)) };
}

/** A stored result with the fields that its release did not write. It may be damaged: this checks nothing. */
export const migrateResult = <Own extends object>(stored: Own): Own =>
  'kind' in stored ? stored : (withFields(stored as Tree) as Own);
