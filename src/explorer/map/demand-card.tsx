// Who is to be served, what they need, and how many of them get it.
import { getKey, withKey } from '../../scenario/keys.js';
import { serviceSentences, targetTable } from '../../studies/map/output/service.js';
import type { CoverageMap } from '../../studies/map/result.js';
import type { Page } from '../state/use-page.js';
import { Table } from '../views/text-table.js';
import { FileChoice } from './file-choice.js';
import { PartBox } from './part-box.js';

const TARGETS = [
  { key: 'targets.rsrp', label: 'Least RSRP', unit: ' dBm' },
  { key: 'targets.downlink', label: 'Least downlink rate', unit: ' Mb/s' },
  { key: 'targets.uplink', label: 'Least uplink rate', unit: ' Mb/s' },
];

export function DemandCard({ page, map, isStale }: { page: Page; map?: CoverageMap; isStale: boolean }) {
  const given = page.reading.given ?? {};
  const path = getKey(given, 'demand');
  const set = (key: string, value: unknown): void => page.edit((own) => withKey(own, key, value));
  return (
    <section class="card goal tool demand">
      <div class="heading">
        <h2>Demand and targets</h2>
        <FileChoice
          page={page}
          label="File of the demand"
          kinds={['sites', 'heights', 'cover']}
          path={typeof path === 'string' ? path : undefined}
          none="The whole area"
          choose={(next) => set('demand', next || undefined)}
        />
      </div>
      {!path && (
        <p class="about">To count homes or people, drop a list of them or a population raster, or choose one here.</p>
      )}
      <div class="fields">
        {TARGETS.map(({ key, label, unit }) => (
          <PartBox {...{ label, unit }} given={getKey(given, key)} set={(value) => set(key, value)} />
        ))}
      </div>
      {map && (
        <div class={isStale ? 'stale' : undefined}>
          <p>{serviceSentences(map).join(' ')}</p>
          <Table name="targets" table={targetTable(map)} />
        </div>
      )}
    </section>
  );
}
