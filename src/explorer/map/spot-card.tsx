// The spot that was clicked on the planner's map.
import { least } from 'd3-array';
import { useMemo, useState } from 'preact/hooks';
import { signed } from '../../math/numbers.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import { toParsed } from '../../scenario/parsed.js';
import { originOf as originOfSites } from '../../scenario/sites.js';
import { toGround, type Position } from '../../studies/map/grid.js';
import type { SectorFigures } from '../../studies/map/result.js';
import { SnapshotFacts } from '../snapshot/snapshot-facts.js';
import { useSnapshot } from '../snapshot/use-snapshot.js';
import type { Page } from '../state/use-page.js';
import { newSite, withChange, withUsualAntenna } from './changes.js';
import type { EditChanges } from './sector-editor.js';
import { SpotFacts, useSpot } from './spot-facts.js';
import { SpotProfile } from './spot-profile.js';
import { originOf, type ShownMap } from './use-map.js';

/** The field `spot` is a position on the map's grid. One that lies far off this map is of another network. */
function spotOn({ grid }: ShownMap, text = ''): Position | undefined {
  const [east, north] = text.split(',').map(Number);
  const shares = [
    (east - grid.west) / grid.pixelWidth / grid.columns,
    (grid.north - north) / grid.pixelHeight / grid.rows,
  ];
  return shares.every((share) => share >= -0.5 && share <= 1.5) ? [east, north] : undefined;
}

function placeText({ grid }: ShownMap, [east, north]: Position): string {
  if (grid.unit === 'degrees') return `${signed(north.toFixed(5))}°, ${signed(east.toFixed(5))}°`;
  return `${signed(Math.round(east))}, ${signed(Math.round(north))} m`;
}

function SpotSnapshot({ map, point }: { map: ShownMap; point: Point }) {
  const [draw, setDraw] = useState(0);
  return (
    <SnapshotFacts run={useSnapshot(map.scenario, point, draw, originOf(map))} drawAgain={() => setDraw(draw + 1)} />
  );
}

export function useChosenSpot(page: Page, map: ShownMap) {
  const { listedSites, network } = useMemo(() => toParsed(map.scenario), [map.scenario]);
  const onGround = (own: Position): Point => toGround(own, originOfSites(listedSites) ?? originOf(map));
  const position = spotOn(map, page.state.map.spot);
  const run = useSpot(map.scenario, position && onGround(position), map.thresholds, originOf(map));
  function moveTo(next: Position): void {
    const rounded = next.map((value) => Number(value.toFixed(map.grid.unit === 'degrees' ? 6 : 1)));
    page.setField('map', 'spot', rounded.join(), { isMinor: true });
  }
  return { position, run, moveTo, onGround, minDistanceMetres: network.minDistanceMetres };
}

interface Props {
  map: ShownMap;
  spot: ReturnType<typeof useChosenSpot>;
  position: Position;
  isStale: boolean;
  edit: EditChanges;
  choose(site: string): void;
}

export function SpotCard({ map, spot, position, isStale, edit, choose }: Props) {
  const { run, onGround, minDistanceMetres } = spot;
  const point = onGround(position);
  const metresTo = (sector: SectorFigures): number => distanceBetween(onGround(sector.position), point);
  const nearest = least(map.sectors, metresTo)!;
  function addSite(): void {
    const [name, change] = newSite(map, position, least(withUsualAntenna(map.sectors), metresTo)!, originOf(map));
    edit((own) => withChange(own, name, change));
    choose(name);
  }
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>The spot</h2>
        <button onClick={addSite}>Add a site here</button>
      </div>
      <div class="spot">
        <SpotFacts run={run} place={placeText(map, position)} />
        {metresTo(nearest) >= minDistanceMetres ? (
          <SpotSnapshot map={map} point={point} />
        ) : (
          <p class="about">No mobile comes within {minDistanceMetres} m of a site, so there is no snapshot here.</p>
        )}
      </div>
      <SpotProfile run={run} />
    </section>
  );
}
