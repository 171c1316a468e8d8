// A scenario as a map sees it, ready to be asked about single places.
import { InputError } from '../../errors.js';
import type { Point } from '../../radio/model/setup.js';
import { countProgress } from '../../runtime/count-progress.js';
import type { Host } from '../../runtime/executors/engine.js';
import { checkOptions, type RunOptions } from '../../runtime/options.js';
import { pacer } from '../../runtime/pacer.js';
import { terrainRemarks } from '../../runtime/terrain.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { landOf } from '../../scenario/land.js';
import { toParsed } from '../../scenario/parsed.js';
import { farthestFrom } from '../../scenario/reach.js';
import type { Contents } from '../../scenario/readers/contents.js';
import type { Surroundings } from '../../scenario/readers/points.js';
import { remarksOf } from '../../scenario/remarks.js';
import type { AnyScenario } from '../../scenario/schema.js';
import { isTree, quote } from '../../scenario/tree.js';
import { Pixel } from '../map/pixel.js';
import { loadLoops } from '../map/received.js';
import { rsrpOffsetDb } from '../map/rsrp.js';
import { resolveForMap } from '../map/street.js';

export interface PredictionOptions extends Pick<RunOptions<never>, 'signal' | 'onProgress' | 'onWarning'> {
  /** Which heading is which, where one is not understood, such as `{ latitude: 'LAT_WGS' }`. */
  columns?: Record<string, string>;
}

/** A table of places. `name` is for messages. */
export interface PointsTable {
  contents: Contents;
  name: string;
}

const PACE_ITEMS = 256;

export function checkPredictionOptions(options: PredictionOptions): void {
  if (!isTree(options)) checkOptions(options);
  const { columns = {}, ...control } = options as PredictionOptions;
  checkOptions(control, ['columns', 'signal', 'onProgress', 'onWarning']);
  if (!isTree(columns) || Object.values(columns).some((heading) => typeof heading !== 'string'))
    throw new InputError(
      `columns is ${quote(columns)}. It must give headings, such as { latitude: 'LAT_WGS' }.`,
      'columns',
    );
}

export function networkOf(given: AnyScenario) {
  const scenario = toParsed(resolveForMap(given));
  const built = buildNetwork(scenario);
  const surroundings: Surroundings = { origin: built.origin, locate: built.locate, crs: scenario.network.crs };
  const sectors = built.sites.flatMap((site) => site.sectors.map((sector) => ({ ...sector, site })));
  return { scenario, built, surroundings, sectors };
}

export type Network = ReturnType<typeof networkOf>;

/** @param places All that it will be asked about. */
export async function openPredictor(host: Host, { scenario, built }: Network, places: Point[], keepsEverySite = false) {
  const land = landOf(scenario, built, places);
  await host.loadTerrains!([land]);
  return {
    land,
    pixel: new Pixel(await loadLoops(host), { scenario, built, land, thresholds: { sinrDb: 0 }, keepsEverySite }),
    rsrpOffsetDb: rsrpOffsetDb(scenario),
    warnings: [...remarksOf(scenario.written, farthestFrom(built.sites, places)), ...terrainRemarks([land])],
  };
}

/** Maps a list, and meanwhile tells of its progress and obeys the signal. */
export async function mapWithProgress<Item, Value>(
  items: Item[],
  make: (item: Item) => Value,
  { signal, onProgress }: PredictionOptions,
) {
  const pace = pacer(signal);
  const tell = countProgress(items.length, onProgress);
  const values: Value[] = [];
  for (const item of items) {
    if (values.length % PACE_ITEMS === 0) {
      await pace();
      tell(values.length);
    }
    values.push(make(item));
  }
  tell(values.length);
  return values;
}
