import { useMemo } from 'preact/hooks';
import { signed } from '../../math/numbers.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import type { Point } from '../../radio/model/setup.js';
import type { AnyResolved } from '../../scenario/schema.js';
import type { CoverageMap } from '../../studies/map/result.js';
import { Lane, type Run } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import { Facts } from '../views/facts.js';
import { Table } from '../views/text-table.js';
import { landRound } from './spot-land.js';
import type { Received, Spot } from './spot.js';
import { explainSpot } from './workers.js';

/** Beyond this angle from its azimuth, a usual sector has lost some 6 dB. */
const OFF_BEAM_DEG = 45;

const lane = new Lane<Spot>();

export function useSpot(
  scenario: AnyResolved,
  point: Point | undefined,
  thresholds: CoverageMap['thresholds'] = { sinrDb: 0 },
  origin?: LatLon,
): Run<Spot> {
  const subject = useMemo(() => JSON.stringify(scenario), [scenario]);
  return useRun(
    lane,
    point && {
      kind: 'brief',
      request: JSON.stringify([point, thresholds, origin]) + subject,
      start: async () => explainSpot(scenario, thresholds, point, await landRound(scenario, point, origin)),
    },
  );
}

export const lengthText = (metres: number): string =>
  metres < 1000 ? `${Math.round(metres)} m` : `${Number((metres / 1000).toPrecision(3))} km`;

const fixed = (value: number): string => signed(value.toFixed(1));
const percent = (share: number): string => `${Math.round(100 * Math.max(share, 0))} %`;
const offAzimuthDeg = ({ bearingDeg, azimuthDeg = bearingDeg }: Received): number =>
  Math.abs(((bearingDeg - azimuthDeg + 540) % 360) - 180);

/** What holds a spot back. The RSRP and the uplink meet no interference, so only a weak signal fails them. */
function causeOf({ server, interferers: [worst], noiseShare, noiseDbm, targets }: Spot): string {
  const overNoise = `The server, ${server.name}, arrives at ${fixed(server.powerDbm - noiseDbm)} dB over the noise.`;
  if (targets.every(({ name, isMet }) => isMet || name === 'rsrp' || name === 'uplink'))
    return `Its signal is too weak. ${overNoise}`;
  if (noiseShare >= 0.5)
    return `Noise limits this spot. It is ${percent(noiseShare)} of the interference and noise. ${overNoise}`;
  return `Interference limits this spot. The strongest interferer, ${worst.name}, is ${fixed(server.powerDbm - worst.powerDbm)} dB under the server, ${server.name}.`;
}

export function Verdict({ spot }: { spot: Spot }) {
  const { server, targets, probability, sinrDb } = spot;
  const missed = targets.filter(({ isMet }) => !isMet);
  const textOf = (own: Spot['targets']): string =>
    `${own.map(({ text }) => text).join(' and ')} with a chance of ${percent(probability)}`;
  if (missed.length === 0) {
    return (
      <>
        <b>This spot is served.</b> {server.name} gives it a mean SINR of {fixed(sinrDb)} dB, and it meets{' '}
        {textOf(targets)}.
      </>
    );
  }
  const offDeg = Math.round(offAzimuthDeg(server));
  return (
    <>
      <b>This spot is not served.</b> It does not meet {textOf(missed)}. {causeOf(spot)}
      {offDeg > OFF_BEAM_DEG && ` The spot is ${offDeg}° off the server’s azimuth.`}
    </>
  );
}

function Explanation({ spot, place }: { spot: Spot; place: string }) {
  const { server, interferers, noiseDbm, noiseShare, sinrDb, rateMbps } = spot;
  const rowOf = (own: Received, share: string) => [
    own.name,
    `${lengthText(own.metres)} at ${Math.round(own.bearingDeg) % 360}°`,
    fixed(own.powerDbm),
    share,
  ];
  const rows = [
    rowOf(server, 'serves'),
    ...interferers.map((own) => rowOf(own, percent(own.share))),
    ['Noise', '', fixed(noiseDbm), percent(noiseShare)],
  ];
  return (
    <>
      <Facts
        facts={[
          ['Position', place],
          [
            'Usual server',
            server.name,
            server.azimuthDeg === undefined ? '' : `It faces ${Math.round(server.azimuthDeg)}°`,
          ],
          ['Mean SINR', `${fixed(sinrDb)} dB`, 'Over shadowing'],
          ['Mean rate', `${rateMbps.toFixed(1)} Mb/s`, 'Of one link, with independent fading'],
        ]}
      />
      <Table
        name="received"
        table={{ head: ['Server and strongest interferers', 'Spot, from its site', 'dBm', 'Share'], rows }}
      />
    </>
  );
}

export function SpotFacts({ run, place }: { run: Run<Spot>; place: string }) {
  return (
    <div class={run.isStale ? 'usual stale' : 'usual'}>
      <h3>As a rule here</h3>
      {run.error && <p class="fault">{run.error.message}</p>}
      {run.result && <Explanation spot={run.result} place={place} />}
    </div>
  );
}
