// A stored map has no layers. Its scenarios, its step and its thresholds give them again.
import { InputError } from '../../../errors.js';
import type { Spec } from '../../../runtime/study.js';
import { buildNetwork } from '../../../scenario/built-network.js';
import { toParsed } from '../../../scenario/parsed.js';
import { resolveKeys } from '../../../scenario/resolve.js';
import { keptEverySite } from '../../migrations.js';
import { toPosition } from '../grid.js';
import { layOut, mapJob } from '../layout.js';
import type { CoverageMap, MappedNetwork } from '../result.js';
import { mapSpec } from '../study.js';

/** Each step shrinks the error by about the network's size over the Earth's. */
const ORIGIN_STEPS = 12;

/** A map does not store the option `origin`. It is the one that puts a sector of a list in metres where the map has it. */
function originOf({ grid, against, ...own }: CoverageMap): [number, number] | undefined {
  for (const { scenario, sectors } of grid.unit === 'degrees' ? [own, ...(against ? [against] : [])] : []) {
    const built = buildNetwork(toParsed(resolveKeys(scenario)));
    if (built.origin) continue;
    const [east, north] = sectors[0].position;
    const origin = { latitude: north, longitude: east };
    for (let step = 0; step < ORIGIN_STEPS; step++) {
      const [longitude, latitude] = toPosition(built.sites[0], origin);
      origin.latitude += north - latitude;
      origin.longitude += east - longitude;
    }
    // Positions are stored to nine decimals, so eight give back what the user typed.
    return [Number(origin.latitude.toFixed(8)), Number(origin.longitude.toFixed(8))];
  }
  return undefined;
}

export async function restoreLayers(
  stored: CoverageMap,
  run: (spec: Spec<CoverageMap>) => Promise<CoverageMap>,
): Promise<CoverageMap> {
  const { scenario, against, change, grid, thresholds, version } = stored;
  const settings = {
    against: against?.scenario,
    step: grid.stepMetres,
    minSinr: `${thresholds.sinrDb} dB`,
    minPower: thresholds.powerDbm === undefined ? undefined : `${thresholds.powerDbm} dBm`,
    origin: originOf(stored),
  };
  // The sectors' loads are stored, so their system-level run is left out.
  const job = { ...mapJob(scenario, settings, false), keepsEverySite: keptEverySite(stored) };
  const fresh = await run(mapSpec(layOut(job)));
  const isSame = (one: MappedNetwork, other: MappedNetwork): boolean =>
    (['coverage', 'sinrDb', 'rateMbps'] as const).every(
      (name) => Math.abs(one.network[name].mean - other.network[name].mean) < 1e-4,
    );
  const isSameGrid = fresh.grid.columns === grid.columns && fresh.grid.rows === grid.rows;
  if (!isSameGrid || !isSame(fresh, stored) || (against && !isSame(fresh.against!, against))) {
    throw new InputError(
      `The scenario of this map, which is from mimocell ${version}, now gives other numbers than the map holds, so its pictures would not fit its tables. Make the map again with mimocell map.`,
    );
  }
  /** A map of release 0.1 gains what it lacks of the demand. */
  const restored = <Own extends MappedNetwork>(own: Own, { layers, served, demand }: MappedNetwork): Own => ({
    ...own,
    ...{ layers, served: own.served ?? served, demand },
  });
  return {
    ...restored(stored, fresh),
    ...(against && { against: restored(against, fresh.against!) }),
    ...(change && { change: { served: fresh.change!.served, ...change, layers: fresh.change!.layers } }),
  };
}
