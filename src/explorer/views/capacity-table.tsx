import type { Interval, OptionalInterval } from '../../math/estimate.js';
import { formatInterval, plusMinus } from '../../math/numbers.js';
import { seriesStyle } from '../../output/figures/palette.js';
import { MODES, type Mode } from '../../radio/model/setup.js';
import { estimateOf, metricLabel, MODE_LABELS, modesOf, percentGain } from '../../studies/capacity/output/metrics.js';
import type { Result } from '../../studies/capacity/result.js';

const KNOWS: Record<Mode, string> = {
  none: 'The transmitter knows nothing',
  full: 'It knows the channel and the interference',
  lisit: 'The channel, and each sub-band’s interference level',
  visit: 'The channel, and the band’s interference level',
  codebook: 'The mobile’s choice of rank and precoder',
  covariance: 'The channel’s long-term covariance',
};

export function Value({ estimate }: { estimate?: OptionalInterval }) {
  if (!estimate) return <>–</>;
  if (estimate.halfWidth === null) return <span class="about">{plusMinus(estimate)}</span>;
  const { mean, halfWidth } = formatInterval({ mean: estimate.mean, halfWidth: estimate.halfWidth });
  return (
    <span class="value">
      <b>{mean}</b> <span>±&nbsp;{halfWidth}</span>
    </span>
  );
}

export function PerSector({ estimate, result }: { estimate?: Interval; result: Result }) {
  return (
    <div class="about">
      {estimate ? `${(estimate.mean / result.sectorsPerCell).toFixed(2)} b/s/Hz per sector` : '\u00a0'}
    </div>
  );
}

export const gainText = (gain?: OptionalInterval): string =>
  gain ? `${gain.mean > 0 ? '+' : ''}${plusMinus(gain)} %` : '';

/** A row for each mode. All bars have one scale, and the dark stroke on each is its interval. */
export function CapacityTable({ result }: { result: Result }) {
  const { capacity, throughputMbps } = result;
  // The first estimates have no outage yet, but its columns stay.
  const [modes, metrics] = [
    modesOf([result]),
    ['ergodic', ...result.scenario.outage.toSorted((a, b) => a - b).map(String)],
  ];
  // Round, so that the scale holds still while the estimates settle.
  const scale = 4 * Math.ceil(Math.max(1e-9, ...modes.map((mode) => capacity[mode]!.ergodic.mean)) / 3.6);
  const share = (value: number): string => `${Math.min(100, Math.max(0, (100 * value) / scale))}%`;
  return (
    <div class="scroll">
      <table class="capacity">
        <thead>
          <tr>
            <th scope="col">Channel knowledge</th>
            {metrics.map((metric) => (
              <th scope="col">{metricLabel(metric)}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {modes.map((mode) => (
            <tr data-mode={mode} style={{ '--series': seriesStyle(MODES.indexOf(mode)).color }}>
              <th scope="row">
                {MODE_LABELS[mode]}
                <span class="about">
                  {KNOWS[mode]}
                  {mode === 'codebook' && `, in ${result.feedbackBits} bits`}
                </span>
              </th>
              {metrics.map((metric) => {
                const estimate = estimateOf(capacity, mode, metric);
                const { mean = 0, halfWidth = 0 } = estimate ?? {};
                const gain = mode === 'none' ? undefined : percentGain(estimate, estimateOf(capacity, 'none', metric));
                return (
                  <td>
                    <Value estimate={estimate} />
                    <div class="bar" aria-hidden="true">
                      <i style={{ width: share(mean) }} />
                      {estimate && (
                        <u
                          style={{ left: share(mean - halfWidth), right: `calc(100% - ${share(mean + halfWidth)})` }}
                        />
                      )}
                    </div>
                    <span class="about">
                      {[metric === 'ergodic' && `${throughputMbps[mode]!.ergodic.mean.toFixed(1)} Mb/s`, gainText(gain)]
                        .filter(Boolean)
                        .join(' · ') || '\u00a0'}
                    </span>
                    <PerSector estimate={estimate} result={result} />
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
