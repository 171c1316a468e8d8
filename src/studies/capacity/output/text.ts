// A run or a sweep of snapshots, for the terminal.
import type { Estimate } from '../../../math/estimate.js';
import { compare } from '../../../math/estimate.js';
import { counted, percent, plusMinus } from '../../../math/numbers.js';
import { pointsOf } from '../../../output/swept-keys.js';
import { columns, tableText, workText } from '../../../output/text-table.js';
import type { Mode } from '../../../radio/model/setup.js';
import { isSweepResult } from '../../../runtime/result.js';
import type { Result, SweepResult } from '../result.js';
import { cellUnit, commonSectors, perSector, scopeText } from './scope.js';
import { userTable } from './user-metrics.js';

function gainText(value: Estimate, baseline?: Estimate): string {
  if (!baseline?.mean || baseline === value || baseline.replicates.length !== value.replicates.length) return '';
  const { mean, halfWidth } = compare(value, baseline).gain;
  return `${mean < 0 ? '' : '+'}${(100 * mean).toFixed(2)} ± ${(100 * halfWidth).toFixed(2)} %`;
}

function table(result: Result | SweepResult): string {
  const points = pointsOf(result);
  const keys = Object.keys(points[0].at);
  const levels = [...new Set(points.flatMap(({ scenario }) => scenario.outage))];
  const firstMode = points[0].scenario.csit[0];
  const baseline = (mode: Mode) => points[0].capacity[isSweepResult(result) ? mode : firstMode]?.ergodic;
  const rows = points.flatMap(({ at, scenario, capacity, throughputMbps, feedbackBits }, point) =>
    scenario.csit.map((mode) => {
      const { ergodic, outage } = capacity[mode]!;
      return [
        ...Object.values(at).map(String),
        mode,
        plusMinus(ergodic),
        ...levels.map((level) => (outage[level] ? plusMinus(outage[level]) : '')),
        plusMinus(throughputMbps[mode]!.ergodic),
        plusMinus(perSector(ergodic, points[point].sectorsPerCell)),
        gainText(ergodic, baseline(mode)),
        mode === 'codebook' ? counted(feedbackBits!, 'bit') : '',
      ];
    }),
  );
  const gain = `over ${isSweepResult(result) ? 'first point' : firstMode}`;
  const outages = levels.map((level) => `${percent(level)} outage`);
  const optional = [gain, 'feedback'].map((name, index) => (rows.some((row) => row.at(index - 2)) ? name : ''));
  const heading = [...keys, 'csit', 'ergodic', ...outages, 'Mb/s', 'ergodic per sector', ...optional];
  return columns([heading, ...rows], keys.length + 1);
}

function usersText(result: Result | SweepResult): string[] {
  const table = userTable(result, {});
  if (!table) return [];
  const names = [...(isSweepResult(result) ? result.axes.map(({ key }) => key) : []), 'csit'];
  return ['\nUsers\n', tableText({ ...table, head: [...names, ...table.head.slice(names.length)] })];
}

function subject(result: Result | SweepResult): string {
  if (isSweepResult(result)) return counted(result.points.length, 'point');
  const { environment, channel, bs, ms, radio, link, users } = result.scenario;
  return [
    `${environment}, ${channel.model}, ${bs.antennas} × ${ms.antennas} antennas, ${radio.bandwidth}`,
    link.receiver !== 'optimal' && `${link.receiver} receiver`,
    link.rate === 'mogensen' && 'achievable rate',
    users && `${counted(users.perSector, 'user')} a sector, ${users.scheduler}`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function capacityText(result: Result | SweepResult): string {
  const points = pointsOf(result);
  const [snapshots, scope] = [points.reduce((total, point) => total + point.snapshots, 0), scopeText(points)];
  return [
    result.scenario.title || subject(result),
    ...(scope ? [`Scope: ${scope}`] : []),
    `Capacity in ${cellUnit(commonSectors(points))}, with 95 % intervals\n`,
    table(result),
    ...usersText(result),
    `\n${workText(snapshots, result)}\n`,
  ].join('\n');
}
