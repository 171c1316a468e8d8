import { signed } from '../../math/numbers.js';
import { sectorNames } from '../../radio/model/sectors.js';
import { MODE_LABELS } from '../../studies/capacity/output/metrics.js';
import type { Run } from '../runs/runs.js';
import { Facts } from '../views/facts.js';
import type { Shown } from './use-snapshot.js';

function factsOf({ setup, serving, sinrDb, couplingLossDb, capacity }: Shown) {
  return [
    ['Serving sector', sectorNames(setup.network)[serving], 'The strongest, with this shadowing'],
    ['Wideband SINR', `${signed(sinrDb.toFixed(1))} dB`, 'Before fast fading'],
    ['Coupling loss', `${signed(couplingLossDb.toFixed(1))} dB`, 'With shadowing and antennas'],
    ...setup.modes.map((mode, index) => [
      MODE_LABELS[mode],
      `${capacity[index].toFixed(2)} b/s/Hz`,
      'This one link’s capacity',
    ]),
  ];
}

export function SnapshotFacts({ run, drawAgain }: { run: Run<Shown>; drawAgain(): void }) {
  return (
    <div class={run.isStale ? 'snapshot stale' : 'snapshot'}>
      <div class="heading">
        <h3>One snapshot here</h3>
        <button onClick={drawAgain}>Draw again</button>
      </div>
      <p class={run.error ? 'fault' : 'about'}>
        {run.error?.message ?? 'One draw of shadowing and fading, so another sector than the usual one may serve.'}
      </p>
      {run.result && <Facts facts={factsOf(run.result)} />}
    </div>
  );
}
