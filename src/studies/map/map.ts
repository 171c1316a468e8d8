// The call `coverageMap`, on any platform: its previews, and then the map.
import { sum } from 'd3-array';
import { runSpec, type Platform } from '../../runtime/coordinator.js';
import type { Progress } from '../../runtime/options.js';
import { roundSize } from '../../runtime/plan/plan.js';
import type { Spec } from '../../runtime/study.js';
import { givenOptions } from '../../scenario/option-reader.js';
import type { AnyScenario } from '../../scenario/schema.js';
import { layOut, mapJob, type MapLayout } from './layout.js';
import { MAP_SETTINGS, splitOptions, type MapOptions, type MapSettings } from './options.js';
import type { CoverageMap } from './result.js';
import { mapSpec } from './study.js';

const PREVIEW_FACTORS = [8, 4, 2];

const sizeOf = (spec: Spec): number => sum(spec.stages(), ({ plan }) => roundSize(plan));

/** For a caller that runs the spec itself, such as a shard. */
export function parseMap(scenario: AnyScenario | undefined, settings: MapSettings): Spec<CoverageMap> {
  givenOptions(settings, MAP_SETTINGS);
  return mapSpec(layOut(mapJob(scenario, settings)));
}

/** @param withLayout Is given the layout before any work, and gives what is then done to the finished map. */
export async function computeMap(
  platform: Platform,
  scenario: AnyScenario | undefined,
  options: MapOptions,
  hasLoads = true,
  withLayout?: (layout: MapLayout) => Promise<(map: CoverageMap) => CoverageMap>,
) {
  const { settings, onPreview, control } = splitOptions(options);
  const { threads, signal, onProgress, onWarning } = control;
  const layout = layOut(mapJob(scenario, settings, hasLoads));
  const finish = await withLayout?.(layout);
  const whole = mapSpec(layout);
  const grids = onPreview ? PREVIEW_FACTORS.flatMap((factor) => layout.coarser(factor) ?? []) : [];
  const previews = grids.map((grid) => mapSpec({ ...layout, grid, job: { ...layout.job, hasLoads: false } }));
  const told = new Set<string>();
  const warn = (text: string): void => void (told.has(text) || (told.add(text), onWarning?.(text)));

  /** Counts the work of the specs before and after this one too. */
  function progressOf(spec: Spec<CoverageMap>) {
    const all = [...previews, whole];
    const before = sum(all.slice(0, all.indexOf(spec)), sizeOf);
    const others = sum(all, sizeOf) - sizeOf(spec);
    return ({ done, total, likelyTotal = total, ...rest }: Progress<CoverageMap>) =>
      onProgress?.({ ...rest, done: before + done, total: others + total, likelyTotal: others + likelyTotal });
  }

  for (const spec of previews)
    onPreview!(await runSpec(platform, spec, { threads, signal, onWarning: warn, onProgress: progressOf(spec) }));
  const map: CoverageMap = await runSpec(platform, whole, {
    ...control,
    onWarning: warn,
    onProgress: progressOf(whole),
  });
  map.warnings.forEach(warn);
  return finish?.(map) ?? map;
}
