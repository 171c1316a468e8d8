// The call `predict`: what a map has at each of some places.
import { mean } from 'd3-array';
import { counted } from '../../math/numbers.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { Host } from '../../runtime/executors/engine.js';
import { REACH } from '../../scenario/built-network.js';
import { LIMITS } from '../../scenario/limits.js';
import { NAME_HEADINGS, readPoints } from '../../scenario/readers/points.js';
import { faultAt } from '../../scenario/readers/sheet.js';
import type { AnyScenario } from '../../scenario/schema.js';
import { VERSION } from '../../version.js';
import { profileTo, type TerrainProfile } from '../map/profile.js';
import {
  checkPredictionOptions,
  mapWithProgress,
  networkOf,
  openPredictor,
  type PointsTable,
  type PredictionOptions,
} from './predictor.js';
import { PREDICTION_FORMAT, type PredictedPoint, type Prediction } from './result.js';

/** As many as a report can show. */
const MOST_PROFILES = 6;

export async function predictAt(
  host: Host,
  given: AnyScenario,
  { contents, name: source }: PointsTable,
  options: PredictionOptions,
): Promise<Prediction> {
  checkPredictionOptions(options);
  const network = networkOf(given);
  const { scenario, built, sectors, surroundings } = network;
  const search = { headings: { name: NAME_HEADINGS }, mayRepeat: ['name'] as const, given: options.columns };
  const { table, points: rows } = await readPoints(contents, source, search, surroundings);
  const far = rows.find(({ point }) => !(distanceBetween(point, built.sites[0]) <= LIMITS.networkRadiusMetres));
  if (far)
    throw faultAt(
      source,
      far.row,
      `it lies over ${REACH} from the sites. Look for a mistyped coordinate, or two that are swapped.`,
    );
  const { pixel, land, rsrpOffsetDb, warnings } = await openPredictor(
    host,
    network,
    rows.map(({ point }) => point),
  );

  const profiles: TerrainProfile[] = [];
  const points = await mapWithProgress(
    rows,
    ({ row, place, point }): PredictedPoint => {
      pixel.moveTo(point);
      const { server } = pixel;
      const { link } = pixel.pathTo(server);
      const name = row.cells[table.columns.name?.index ?? -1];
      if (land?.terrain && profiles.length < MOST_PROFILES) profiles.push(profileTo(point, pixel, land)!);
      return {
        ...(name && { name }),
        ...place,
        server: sectors[server].name,
        distanceMetres: pixel.metresTo(server),
        lossDb: pixel.lossDbTo(server),
        rsrpDbm: pixel.powerDbm + rsrpOffsetDb,
        sinrDb: mean(pixel.received.sinrDb)!,
        ...(land?.terrain && { isClear: link!.isClear, hasGap: link!.hasGap }),
      };
    },
    options,
  );
  const gaps = points.filter(({ hasGap }) => hasGap).length;
  if (gaps > 0)
    warnings.push(
      `The terrain lacks heights on the way to ${counted(gaps, 'point')} of ${points.length}. Each is marked as having a gap.`,
    );
  warnings.push(...table.warnings);
  for (const warning of warnings) options.onWarning?.(warning);
  const stamp = { format: PREDICTION_FORMAT, version: VERSION } as const;
  return {
    kind: 'prediction',
    ...stamp,
    points,
    ...(land?.terrain && { profiles }),
    warnings,
    scenario: scenario.written,
  };
}
