// What `mimocell map` does.
import { parseMap } from '../studies/map/map.js';
import type { MapSettings } from '../studies/map/options.js';
import { namesFolder } from './output.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { carryOutSpec, type RunFlags } from './simulation.js';

export interface MapFlags extends ScenarioFlags, RunFlags, Pick<MapSettings, 'step' | 'minSinr' | 'minPower'> {
  against?: string;
  origin?: string;
}

export async function runMap(path: string | undefined, flags: MapFlags): Promise<void> {
  const { step, minSinr, minPower } = flags;
  const origin = flags.origin
    ?.split(/[,; ]+/)
    .map((part) => (part === '' ? NaN : Number(part))) as MapSettings['origin'];
  const other =
    flags.against === undefined
      ? undefined
      : await withScenario(flags.against, {}, async (scenario, inputs) => ({ scenario, inputs }));
  await withScenario(path, flags, async (scenario, read) => {
    const inputs = [...read, ...(other?.inputs ?? [])];
    const spec = parseMap(scenario, { step, minSinr, minPower, origin, against: other?.scenario });
    const map = await carryOutSpec(spec, flags, inputs);
    if (map && flags.out === undefined) console.error('Nothing is written without --out DIR.');
    else if (map?.grid.unit === 'metres' && (await namesFolder(flags.out)))
      console.error('The sites are in metres, so there is no map.kmz. --origin LAT,LON puts them on the Earth.');
  });
}
