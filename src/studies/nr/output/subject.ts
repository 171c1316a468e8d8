// The heading of a system-level result: what was simulated, and what the sectors knew.
import { counted } from '../../../math/numbers.js';
import { pointsOf } from '../../../output/swept-keys.js';
import { isSweepResult } from '../../../runtime/result.js';
import { baseName } from '../../../scenario/readers/file-source.js';
import { bandOf } from '../../../scenario/units.js';
import type { CsiKind } from '../csi/feedback.js';
import { isCodebookBeyondStandard } from '../keys/rules.js';
import { systemPresetNamed } from '../presets/registry.js';
import type { SystemOutcome, SystemResult } from '../results/result.js';
import { proportionalFair } from '../scheduler/proportional-fair.js';
import { isBeyondNr } from '../tables.js';
import { trafficNamed } from '../traffic/registry.js';

const REPORT_NAMES: Record<CsiKind, string> = {
  ideal: 'ideal reports',
  type1: 'Type I reports',
  etype2: 'enhanced Type II reports',
  srs: 'sounding',
  none: 'CQI reports alone',
};

function settingOf({ scenario: { preset, environment, channel, nr, bs, ms, radio }, policy }: SystemResult): string[] {
  return [
    systemPresetNamed(preset)?.label ?? environment,
    channel.file === undefined ? '' : `paths from ${baseName(channel.file)}`,
    nr.direction,
    nr.duplex === 'fdd' ? 'FDD' : `TDD ${nr.duplex}`,
    nr.direction === 'uplink' ? `${nr.mobilePorts} × ${bs.antennas} ports` : `${bs.antennas} × ${ms.antennas} ports`,
    String(radio.bandwidth) + (isBeyondNr(bandOf(radio)) ? ' (carrier beyond NR)' : ''),
    trafficNamed(nr.traffic)?.label ?? nr.traffic,
    nr.rate === 'shannon' ? 'Shannon’s bound' : '',
    policy ? `policy ${policy.name}` : '',
  ];
}

const NO_COOPERATION = 'no cooperation';

function cooperationName({ cooperation, direction }: SystemResult['scenario']['nr']): string {
  const { mode = 'none', cluster } = cooperation ?? {};
  if (mode === 'none') return NO_COOPERATION;
  const scheme =
    mode === 'beams' ? 'coordinated beams' : direction === 'uplink' ? 'joint reception' : 'joint transmission';
  return `${scheme} by ${cluster === 'site' ? 'each site' : cluster === 1 ? '1 sector' : `${cluster} sectors`}`;
}

/** The reports, the pairing of users, the rank and the estimates. These move a result most, so every heading has them. */
function schemeOf(points: SystemResult[]): string[] {
  const either = (valueOf: (nr: SystemResult['scenario']['nr']) => string): string =>
    [...new Set(points.map(({ scenario }) => valueOf(scenario.nr)))].join(' or ');
  const beyond = points.filter(({ scenario }) => isCodebookBeyondStandard(scenario)).length;
  const caveat = ` (codebook beyond the standard${beyond < points.length ? ' at some points' : ''})`;
  const isBuiltIn = points.some(({ policy }) => !policy);
  const isUsualScheduler = points.every(({ scenario }) => scenario.nr.scheduler === proportionalFair.name);
  return [
    either(({ csi = 'srs' }) => REPORT_NAMES[csi]) + (beyond > 0 ? caveat : ''),
    isBuiltIn ? either(({ precoder }) => (precoder === 'single-user' ? 'single-user' : 'multi-user')) : '',
    isBuiltIn && !isUsualScheduler ? `${either(({ scheduler }) => scheduler)} scheduler` : '',
    points.some(({ scenario }) => cooperationName(scenario.nr) !== NO_COOPERATION) ? either(cooperationName) : '',
    `rank up to ${either(({ maxRank }) => String(maxRank))}`,
    `${either(({ estimation }) => estimation)} estimates`,
  ];
}

/** What all the points have in common, such as `Dense Urban, downlink, FDD, 32 × 4 ports`, and then their scheme. */
export function systemSubject(result: SystemOutcome): string {
  const points = pointsOf(result);
  const [first = [], ...others] = points.map(settingOf);
  const common = first.filter((part) => others.every((own) => own.includes(part)));
  const scheme = points.length > 0 ? schemeOf(points) : [];
  const count = isSweepResult(result) ? counted(points.length, 'point') : '';
  return [...common, ...scheme, count].filter(Boolean).join(', ');
}
