import { EFFICIENCIES, labelWithUnit, metricAt, type SystemMetric } from '../../studies/nr/output/metrics.js';
import type { SystemResult } from '../../studies/nr/results/result.js';
import { Value } from '../views/capacity-table.js';

const MEAN_USER = { ...metricAt('userMbps.mean'), label: 'Mean user' };
const LONG_DELAY = { ...metricAt('packetDelayMs.ninetyFifthPercentile'), label: '95th-percentile delay' };
const OF_FRAMES = ['xr.satisfied', 'xr.framesInTime'].map(metricAt);
const OF_ENERGY = ['energy.relativePower', 'energy.watts', 'energy.bitsPerJoule'].map(metricAt);

/** The few figures that answer the question of a run with this traffic, and of one that meters energy. */
export function headlinesOf({ system }: SystemResult): SystemMetric[] {
  const ofFiles = [MEAN_USER, { ...metricAt('userMbps.fifthPercentile'), label: '5th-percentile user' }];
  const ofTraffic = system.traffic ? [...(system.xr ? OF_FRAMES : ofFiles), LONG_DELAY] : [...EFFICIENCIES, MEAN_USER];
  return [...ofTraffic, ...OF_ENERGY.filter(({ of }) => of(system))];
}

export function Headlines({ result }: { result: SystemResult }) {
  const { system } = result;
  return (
    <dl class="facts headlines">
      {headlinesOf(result).map((metric) => (
        <div>
          <dt>{labelWithUnit(metric)}</dt>
          <dd>
            <Value estimate={metric.of(system)} />
          </dd>
          {metric.required?.(system) && (
            <dd class="about">
              {system.traffic ? 'The target is' : 'The ITU asks for'} {metric.required(system)}
            </dd>
          )}
        </div>
      ))}
    </dl>
  );
}
