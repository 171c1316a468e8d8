// Cuts a long list to the sites that matter to the studied area.
import { group, min } from 'd3-array';
import { InputError } from '../../errors.js';
import { middleOf, type LatLon } from '../../radio/geometry/earth.js';
import { areaOf, contains, distanceBetween, edgesOf, meanOf } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import { LIMITS } from '../limits.js';
import { asMetres, locateAbout, pairOf } from '../sites.js';
import type { PlacedRow } from './site-rows.js';

/** Beyond five rings of an even grid lies under 3 % of the interference, where loss grows by 38 dB a decade. */
const RINGS = 5;
const SITES_IN_RINGS = 3 * RINGS * (RINGS + 1);
/** Room is left for this many sectors that `network.changes` adds. */
const SPARE_SECTORS = 30;

function metresToEdge(point: Point, [from, to]: Point[]): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = Math.min(
    Math.max(((point.x - from.x) * dx + (point.y - from.y) * dy) / (dx * dx + dy * dy) || 0, 0),
    1,
  );
  return distanceBetween(point, { x: from.x + along * dx, y: from.y + along * dy });
}

/**
 * The rows of the sites inside the area, and of five rings round it. Without an area, the rings are round the sites
 * that are marked for study.
 */
export function cutToArea(
  rows: PlacedRow[],
  area: number[][] | undefined,
  sectorsOf: (rows: PlacedRow[]) => number,
  source: string,
  warnings: string[],
): PlacedRow[] {
  const places = [...group(rows, ({ place }) => pairOf(place).join()).values()];
  const marked = places.filter((own) => own.some(({ study }) => study)).map(([{ place }]) => pairOf(place));
  const corners = area ?? marked;
  const sectors = places.reduce((count, own) => count + sectorsOf(own), 0);
  if (corners.length === 0) {
    const advice =
      'Give network.area or a study column, and the list is cut to the sites that matter there. Or choose rows with network.where.';
    throw new InputError(
      `${source} has ${rows.length} rows, which make ${sectors} sectors. The limit is ${LIMITS.sectors} sectors. ${advice}`,
    );
  }
  const locate =
    'x' in rows[0].place
      ? asMetres
      : locateAbout(middleOf(corners.map(([latitude, longitude]): LatLon => ({ latitude, longitude }))));
  const outline = corners.map(locate);
  const [edges, middle] = [
    area ? edgesOf(outline) : outline.map((point): [Point, Point] => [point, point]),
    meanOf(outline),
  ];
  const radius = Math.max(...outline.map((corner) => distanceBetween(corner, middle)));
  const ranked = places
    .map((own) => ({ own, point: locate(pairOf(own[0].place)) }))
    .filter(
      ({ point }) =>
        distanceBetween(point, middle) <= Math.min(radius + LIMITS.networkRadiusMetres / 2, LIMITS.networkRadiusMetres),
    )
    .map(({ own, point }) => ({
      own,
      metres: area && contains(outline, point) ? 0 : min(edges, (edge) => metresToEdge(point, edge))!,
    }))
    .sort((a, b) => a.metres - b.metres);
  if (ranked.length === 0)
    throw new InputError(
      `${source} has no site near network.area. Its corners are ${locate === asMetres ? '[x, y] in metres' : '[latitude, longitude]'}, as the sites are.`,
    );

  const inside = ranked.filter(({ metres }) => metres === 0).length;
  const spacing = area && inside > 0 ? Math.sqrt(areaOf(outline) / inside) : 0;
  const reach = Math.max(ranked[Math.min(inside + SITES_IN_RINGS, ranked.length) - 1].metres, RINGS * spacing);
  let counted = 0;
  const wanted = ranked.filter(({ metres }) => metres <= reach);
  const kept = wanted.filter(({ own }) => (counted += sectorsOf(own)) <= LIMITS.sectors - SPARE_SECTORS);
  if (kept.length < Math.max(inside, 1)) {
    throw new InputError(
      `${source} has more than ${LIMITS.sectors - SPARE_SECTORS} sectors in the studied area itself. Study a smaller area, or choose rows with network.where.`,
    );
  }
  const limited =
    kept.length < wanted.length
      ? ` The limit of ${LIMITS.sectors} sectors allows no more, so the area's edge has too little interference.`
      : " The others' interference is left out, so capacities may be a few per cent high.";
  warnings.push(
    `Of its ${places.length} sites, the ${kept.length} within ${Math.ceil(kept.at(-1)!.metres)} m of the studied area are used.${limited}`,
  );
  const chosen = new Set(kept.flatMap(({ own }) => own));
  return rows.filter((row) => chosen.has(row));
}
