// What `mimocell map` does.
import { openBackdrop } from '../studies/map/backdrop.node.js';
import { layOut, mapJob } from '../studies/map/layout.js';
import type { MapSettings } from '../studies/map/options.js';
import { mapSpec } from '../studies/map/study.js';
import { inputIfAny } from './inputs.js';
import { namesFolder } from './output.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { carryOutSpec, type RunFlags } from './simulation.js';

export interface MapSettingFlags extends Pick<MapSettings, 'step' | 'minSinr' | 'minPower'> {
  origin?: string;
  backdrop?: string;
}

export interface MapFlags extends ScenarioFlags, RunFlags, MapSettingFlags {
  against?: string;
}

export function settingsOf({ step, minSinr, minPower, origin }: MapSettingFlags): MapSettings {
  const place = origin?.split(/[,; ]+/).map((part) => (part === '' ? NaN : Number(part)));
  return { step, minSinr, minPower, origin: place as MapSettings['origin'] };
}

export async function runMap(path: string | undefined, flags: MapFlags): Promise<void> {
  const other =
    flags.against === undefined
      ? undefined
      : await withScenario(flags.against, {}, async (scenario, inputs) => ({ scenario, inputs }));
  await withScenario(path, flags, async (scenario, read) => {
    const inputs = [...read, ...(other?.inputs ?? []), ...inputIfAny('backdrop', flags.backdrop)];
    const layout = layOut(mapJob(scenario, { ...settingsOf(flags), against: other?.scenario }));
    const map = await carryOutSpec(mapSpec(layout), flags, inputs, await openBackdrop(flags.backdrop, layout));
    if (map && flags.out === undefined) console.error('Nothing is written without --out DIR.');
    else if (map?.grid.unit === 'metres' && (await namesFolder(flags.out)))
      console.error('The sites are in metres, so there is no map.kmz. --origin LAT,LON puts them on the Earth.');
  });
}
