// The map of the page's scenario, from coarse to fine, and a finer one of the part that is in view.
import { useMemo } from 'preact/hooks';
import type { LatLon } from '../../radio/geometry/earth.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { withKey } from '../../scenario/keys.js';
import { toParsed } from '../../scenario/parsed.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { toGround, type Position } from '../../studies/map/grid.js';
import { computeMap } from '../../studies/map/map.js';
import type { MapSettings } from '../../studies/map/options.js';
import type { CoverageMap } from '../../studies/map/result.js';
import { streetKeys } from '../../studies/map/street.js';
import { BROWSER } from '../../studies/simulate.browser.js';
import { Lane, type Job, type News, type Run } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import { numberOrText, withoutSections } from '../settings.js';
import type { Page } from '../state/use-page.js';
import { attempt } from '../state/use-reading.js';
import { changesOf } from './changes.js';

const REDRAW_MILLISECONDS = 100;
/** The sectors' loads would take a whole system-level run. */
const WITH_LOADS = false;

/** With the input that made it. */
export type ShownMap = CoverageMap & { given: Scenario; options: MapSettings };

const [lane, closeUpLane] = [new Lane<ShownMap>(), new Lane<{ of: CoverageMap; closeUp: CoverageMap }>()];

/** The map's fields that the command takes as flags. */
export function mapFlags({ state: { map } }: Page) {
  const { step, minSinr, minPower, origin } = map;
  return { step, minSinr, minPower, origin };
}

export function mapSettings(page: Page): MapSettings {
  const { origin, ...flags } = mapFlags(page);
  return { ...flags, origin: origin?.split(',').map(numberOrText) as unknown as MapSettings['origin'] };
}

/** The scenario as the library's calls take it, unless it cannot be mapped. */
export const givenOf = ({ reading: { own, mappable } }: Page): Scenario | undefined =>
  mappable && { ...withoutSections(own!), files: mappable.files };

export const originOf = ({ options: { origin } }: ShownMap): LatLon | undefined =>
  origin && { latitude: origin[0], longitude: origin[1] };

/** A scenario with changes is compared with itself without them, and without patterns that only they use. */
export function unchanged(scenario: Scenario): Scenario | undefined {
  if (Object.keys(changesOf(scenario)).length === 0) return undefined;
  const bare = withKey(scenario, 'network.changes', undefined);
  const isSound = (own: Scenario) => attempt(() => buildNetwork(toParsed(resolveKeys(own)))).value;
  return [bare, withKey(bare, 'network.patterns', undefined)].find(isSound);
}

export function useMap(page: Page): Run<ShownMap> {
  const [{ own, mappable }, options] = [page.reading, mapSettings(page)];
  // A share of indoor mobiles that is typed in changes the map, even where it is the environment's default.
  const subject = useMemo(() => JSON.stringify(mappable && [mappable, streetKeys(own!, mappable)]), [own, mappable]);
  const job: Job<ShownMap> | undefined = mappable && {
    kind: 'steady',
    request: JSON.stringify(options) + subject,
    async start({ signal, report, warn }) {
      const given = givenOf(page)!;
      let [news, preview]: [News<ShownMap>, ShownMap?] = [{ progress: 0 }];
      const tell = (): void => report({ ...news, estimate: () => preview });
      const map = await computeMap(
        BROWSER,
        given,
        {
          ...options,
          against: unchanged(given),
          signal,
          onWarning: warn,
          onProgress: ({ done, total }) => ((news = { progress: done / total, count: done }), tell()),
          onPreview: (coarse) => ((preview = { ...coarse, given, options }), tell()),
        },
        WITH_LOADS,
      );
      return { ...map, given, options };
    },
  };
  return useRun(lane, job, { milliseconds: REDRAW_MILLISECONDS });
}

/** The last one of this map that was computed. The box is cut to the map's. */
export function useCloseUp(map: ShownMap, view?: { corners: Position[]; stepMetres: number }): CoverageMap | undefined {
  const { west, north, columns, rows, pixelWidth, pixelHeight, unit } = map.grid;
  const subject = useMemo(() => JSON.stringify([map.scenario, map.options]), [map]);
  const job: Job<{ of: CoverageMap; closeUp: CoverageMap }> | undefined = view && {
    kind: 'brief',
    request: JSON.stringify(view) + subject,
    async start({ signal }) {
      const [left, right] = view.corners.map(([east]) => Math.min(Math.max(east, west), west + columns * pixelWidth));
      const [top, bottom] = view.corners.map(([, own]) => Math.max(Math.min(own, north), north - rows * pixelHeight));
      const box: Position[] = [
        [left, top],
        [right, top],
        [right, bottom],
        [left, bottom],
      ];
      const area = box.map((corner) => {
        const { x, y } = toGround(corner, originOf(map));
        return unit === 'degrees' && !originOf(map) ? [y, x] : [x, y];
      });
      // The part in view may have no home in it.
      const scenario = withKey({ ...map.given, demand: undefined }, 'network.area', area);
      return {
        of: map,
        closeUp: await computeMap(
          BROWSER,
          scenario,
          { ...map.options, against: unchanged(scenario), step: view.stepMetres, signal },
          WITH_LOADS,
        ),
      };
    },
  };
  const { result } = useRun(closeUpLane, job);
  return result?.of === map ? result.closeUp : undefined;
}
