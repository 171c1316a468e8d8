// From the sections `terrain` and `tuning` to the `Land` that engines read.
import { extent } from 'd3-array';
import { InputError } from '../errors.js';
import { environmentNamed } from '../radio/environments/registry.js';
import type { LatLon } from '../radio/geometry/earth.js';
import { boxAround } from '../radio/geometry/polygon.js';
import type { Point } from '../radio/model/setup.js';
import type { Land, NamedFile, Terrain, Tuning } from '../radio/terrain/land.js';
import type { BuiltNetwork } from './built-network.js';
import { withWrapAround } from './context.js';
import type { RasterFile } from './embedded.js';
import { LIMITS, type Bounds } from './limits.js';
import type { Ground } from './network.js';
import { familyOf } from './own-antennas.js';
import type { ParsedScenario } from './parsed.js';
import { nameKey } from './sites.js';
import { quote, refuse } from './tree.js';
import { bandOf, formatMeasure, isLength, measure, type DimensionName, type Quantity } from './units.js';

/** TR 25.996 fixes these heights in its micro cell, which has no keys for them. */
const MICRO_CELL = { mastMetres: 12.5, mobileMetres: 1.5 };

/** The resolver checks the bounds only of keys that are nothing but a quantity. */
function measurer(dimension: DimensionName, bounds: Bounds) {
  return ({ written }: ParsedScenario, key: string, value: unknown): number => {
    const number = measure(dimension, value as Quantity, bandOf(written.radio));
    if (number >= bounds[0] && number <= bounds[1]) return number;
    const [least, most] = bounds.map((bound) => formatMeasure(dimension, bound));
    throw new InputError(`${key} is ${quote(value)}. It must be from ${least} to ${most}.`, key);
  };
}

const clutterMetresOf = measurer('length', LIMITS.terrainClutterMetres);
const offsetDbOf = measurer('ratio', LIMITS.tuningDb);

function terrainOf(scenario: ParsedScenario, { sites, origin }: BuiltNetwork, places: Point[]): Terrain {
  const { elevation, clutter, classes, unit, crs } = scenario.terrain;
  const fileNamed = (name: string): NamedFile => ({ name, ...(scenario.written.files![name] as RasterFile) });
  const usualClutter = environmentNamed(scenario.environment).defaults!['terrain.clutter'];
  const reached = [...places, ...boxAround(sites, scenario.network.minDistanceMetres)];
  const [[west, east], [south, north]] = (['x', 'y'] as const).map(
    (axis) => extent(reached, (own) => own[axis]) as number[],
  );
  return {
    elevation: [elevation!].flat().map(fileNamed),
    unit,
    ...(!isLength(clutter) && { landCover: fileNamed(clutter as string) }),
    classMetres:
      classes &&
      Object.fromEntries(
        Object.entries(classes).map(([name, own]) => [name, clutterMetresOf(scenario, `terrain.classes.${name}`, own)]),
      ),
    clutterMetres: clutterMetresOf(scenario, 'terrain.clutter', isLength(clutter) ? clutter : usualClutter),
    crs: crs?.toString(),
    origin,
    hasLatitudes: origin !== undefined,
    sites: sites.map(({ name, x, y }) => ({ name, x, y })),
    box: { west, south, east, north },
  };
}

/** A site that a change switches off may still have its offset. */
export function tuningOf(scenario: ParsedScenario, { sites, listed }: BuiltNetwork): Tuning | undefined {
  const { offsetDb = 0, slopeDb = 0, sites: given = {} } = scenario.tuning;
  const own = Object.entries(given).flatMap(([name, offset]) => {
    const named = (among: typeof sites) =>
      among.find((site) => site.name === name) ?? among.find((site) => nameKey(site.name) === nameKey(name));
    const site = named(sites);
    if (site) return { x: site.x, y: site.y, offsetDb: offsetDbOf(scenario, `tuning.sites.${name}`, offset) };
    if (named(listed)) return [];
    const advice = `No site has that name. The sites are ${quote(sites.map((other) => other.name))}.`;
    throw refuse(scenario.written, `tuning.sites.${name}`, advice);
  });
  const fault = own.length > 0 && withWrapAround(scenario);
  if (fault) throw refuse(scenario.written, 'tuning.sites', fault);
  return offsetDb || slopeDb || own.length > 0 ? { offsetDb, slopeDb, sites: own } : undefined;
}

/**
 * It is undefined for a scenario with neither terrain nor tuning.
 * @param places Their box holds every mobile.
 */
export function landOf(scenario: ParsedScenario, built: BuiltNetwork, places: Point[]): Land | undefined {
  const terrain = scenario.terrain.elevation === undefined ? undefined : terrainOf(scenario, built, places);
  const tuning = tuningOf(scenario, built);
  if (!terrain && !tuning) return undefined;
  return {
    terrain,
    tuning,
    carrierHz: scenario.radio.carrierHz,
    mastMetres: scenario.bs.heightMetres ?? MICRO_CELL.mastMetres,
    mobileMetres: scenario.ms.heightMetres ?? MICRO_CELL.mobileMetres,
    hasElevation: familyOf(scenario).hasElevation,
  };
}

/** The member `land` of a run's `Setup`, if it has one. A hexagon's sector has no terrain, and so needs no places. */
export function landOfRun(scenario: ParsedScenario, ground: Ground): { land?: Land } {
  const { area } = ground;
  const land = landOf(scenario, ground, 'polygons' in area ? area.polygons.flatMap(({ outline }) => outline) : []);
  return land ? { land } : {};
}

/** Sites in metres lie on a terrain where a map's option `origin` puts them. */
export function putOnEarth(land: Land | undefined, origin: LatLon | undefined): void {
  if (land?.terrain) land.terrain.origin ??= origin;
}
