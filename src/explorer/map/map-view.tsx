import { useMemo } from 'preact/hooks';
import type { InputError } from '../../errors.js';
import { toGeoTiff } from '../../output/geotiff.js';
import { isFileKey } from '../../scenario/embedded.js';
import { assumptionsText } from '../../studies/map/output/assumptions.js';
import { styledLayers } from '../../studies/map/output/layers.js';
import type { StyledLayer } from '../../studies/map/output/style.js';
import { gridText, networkTable, sectorsCsv, sectorTable } from '../../studies/map/output/sector-tables.js';
import { demandCsv, serviceSentences } from '../../studies/map/output/service.js';
import { hasTargetsOrDemand } from '../../studies/map/targets.js';
import type { TuningResult } from '../../studies/prediction/result.js';
import type { Run } from '../runs/runs.js';
import { commandLine, flagsOf } from '../settings.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { Field, type FieldSpec } from '../views/field.js';
import { RunStatus } from '../views/run-status.js';
import { TakeAway, type Downloads } from '../views/take-away.js';
import { Table } from '../views/text-table.js';
import { Warnings } from '../views/warnings.js';
import { changesOf, entryOf, withChange, withSectorsOff } from './changes.js';
import { DemandCard } from './demand-card.js';
import { dotsOf } from './dots.js';
import { DriveCard, useDriveTest } from './drive-card.js';
import { Legend } from './legend.js';
import { MapCanvas } from './map-canvas.js';
import { kmzOf } from './pictures.js';
import { PlanCard } from './plan-card.js';
import { scenarioDownload } from './scenario-download.js';
import { SectorEditor, type EditChanges } from './sector-editor.js';
import { SpotCard, useChosenSpot } from './spot-card.js';
import { Verdict } from './spot-facts.js';
import { givenOf, mapFlags, originOf, unchanged, useMap, type ShownMap } from './use-map.js';

const BEFORE = 'unchanged.yaml';

const SETTINGS: FieldSpec[] = [
  { name: 'step', label: 'Pixel', usual: 'automatic', description: 'Its side, such as 20 m.' },
  { name: 'minSinr', label: 'Least SINR', usual: '0 dB', description: 'From which a place is covered.' },
  { name: 'minPower', label: 'Least power', description: 'That coverage needs too, such as -90 dBm.' },
  { name: 'origin', label: 'Origin', description: 'Latitude and longitude of x = 0, y = 0, for sites in metres.' },
];

interface Props {
  page: Page;
  run: Run<ShownMap>;
  map: ShownMap;
  layers: StyledLayer[];
  /** The one that is shown. */
  layer: StyledLayer;
  tuning?: TuningResult;
}

/** The cards far under the map, by their classes. */
const TOOLS = { demand: 'Demand and targets', drive: 'Drive test', search: 'Search for a plan' };

const NO_DOTS = { name: 'none', title: 'No dots' };

function Chooser(props: { page: Page; label: string; field: string; value: string; choices: (typeof NO_DOTS)[] }) {
  const { page, label, field, value, choices } = props;
  return (
    <select
      aria-label={label}
      value={value}
      onChange={({ currentTarget }) => page.setField('map', field, currentTarget.value, { isMinor: true })}
    >
      {choices.map(({ name, title }) => (
        <option value={name}>{title}</option>
      ))}
    </select>
  );
}

function Planner({ page, run, map, layers, layer, tuning }: Props) {
  const [chosenName, choose] = useKept<string | undefined>('sector', undefined);
  const [listed, changes] = [(map.against ?? map).sectors, changesOf(page.reading.given)];
  const sectors = useMemo(() => withSectorsOff(map, originOf(map)), [map]);
  // A new site is chosen by its own name, since its sectors have none until it is built.
  const built = sectors.find(({ name }) => name === chosenName) ?? sectors.find(({ site }) => site === chosenName);
  const entry = built && entryOf(page.reading.given, built, listed);
  // While it is being turned, the sector is drawn ahead of its map.
  const azimuth = entry && changes[entry]?.azimuth;
  const chosen = built && typeof azimuth === 'number' ? { ...built, azimuthDeg: azimuth } : built;

  const spot = useChosenSpot(page, map);
  const allDots = useMemo(() => dotsOf(map, tuning), [map, tuning]);
  const dotsName =
    page.state.map.dots ??
    (layer.showsHomes || layer.name === 'targets-difference' ? 'homes' : map.scenario.tuning ? 'tuned' : 'before');
  const dots = allDots.find(({ name }) => name === dotsName);
  const edit: EditChanges = (change, drag) => {
    // The first change turns the map to its difference.
    const isFirst = Object.keys(changes).length === 0;
    const fields = { ...page.state.map, layer: `${layer.name.split('-')[0]}-difference` };
    page.edit(change, { drag, also: isFirst ? { map: fields } : {} });
  };
  return (
    <>
      <section class="card">
        <div class="heading">
          <h2>{map.scenario.title || 'Coverage'}</h2>
          <div class="actions">
            {allDots.length > 0 && (
              <Chooser
                label="Dots"
                field="dots"
                value={dots?.name ?? NO_DOTS.name}
                choices={[NO_DOTS, ...allDots]}
                page={page}
              />
            )}
            <Chooser label="Layer" field="layer" value={layer.name} choices={layers} page={page} />
          </div>
        </div>
        {hasTargetsOrDemand(map) && <p class={run.isDone ? 'served' : 'served stale'}>{serviceSentences(map)[0]}</p>}
        <div class={run.isStale ? 'layer stale' : 'layer'}>
          <MapCanvas
            {...{ map, layer, dots, sectors, chosen, choose }}
            isFinished={run.isDone}
            spot={
              spot.position && { position: spot.position, explained: spot.run.isStale ? undefined : spot.run.result }
            }
            click={spot.moveTo}
            turn={(azimuthDeg) => edit((own) => withChange(own, entry!, { azimuth: azimuthDeg }), `${entry} azimuth`)}
          />
          <Legend {...{ map, layer, dots }} />
        </div>
        <p class={run.isStale ? 'verdict stale' : 'verdict'}>
          {spot.position && spot.run.result ? (
            <Verdict spot={spot.run.result} />
          ) : (
            'Click a spot to learn why it is good or poor.'
          )}
        </p>
        <p class="actions">
          {Object.entries(TOOLS).map(([name, title]) => (
            <button class="link" onClick={() => document.querySelector(`.tool.${name}`)!.scrollIntoView()}>
              {title} ↓
            </button>
          ))}
        </p>
      </section>
      <SectorEditor {...{ page, map, sectors, chosen, choose, edit }} />
      {spot.position && <SpotCard {...{ map, spot, edit, choose }} position={spot.position} isStale={run.isStale} />}
      <section class={run.isDone ? 'card' : 'card stale'}>
        <h2>{map.against ? 'The network, before and after its changes' : 'The network'}</h2>
        <p class="about">
          {!run.isDone && 'These figures are from a coarse map, or an earlier one. '}
          {assumptionsText(map)} It has {gridText(map)}.
        </p>
        <Table name="network" table={networkTable(map)} />
        <details>
          <summary>Each sector</summary>
          {run.isDone && <Table name="sectors" table={sectorTable(map)} />}
        </details>
      </section>
    </>
  );
}

export function MapView({ page }: { page: Page }) {
  const [run, { own, mappable, error }] = [useMap(page), page.reading];
  const drive = useDriveTest(page);
  // No map stands beside a file that cannot be read, not even an earlier one.
  const faultyKey = (mappable ? (run.error as InputError | undefined) : error)?.key;
  const map = isFileKey(faultyKey) ? undefined : run.result;
  const layers = useMemo(() => (map ? styledLayers(map) : []), [map]);
  const usual = map && hasTargetsOrDemand(map) ? 'targets' : 'sinr';
  const wanted = page.state.map.layer ?? usual;
  const [layer] = [wanted, wanted.split('-')[0], usual].flatMap((name) => layers.filter((own) => own.name === name));
  const before = useMemo(() => mappable && unchanged(givenOf(page)!), [own, mappable]);
  const words = ['map', ...flagsOf({ ...mapFlags(page), against: before && BEFORE }), '--out', 'map'];
  const files: Downloads<ShownMap> = {
    GeoTIFF: async ({ grid }) => [`${layer.name}.tif`, ...toGeoTiff(grid, layer.values, layer)],
    KMZ: async (finished) => ['map.kmz', await kmzOf(finished, [layer, ...layers.filter((own) => own !== layer)])],
    CSV: async (finished) => ['sectors.csv', sectorsCsv(finished)],
    ...(map?.demand?.layers && { 'demand.csv': async (finished) => ['demand.csv', demandCsv(finished)] }),
    ...(before && scenarioDownload(BEFORE, before)),
  };
  const remarks = run.isStale && map ? map.warnings : run.warnings;
  return (
    <>
      <RunStatus run={{ ...run, result: map }} isAtFault={Boolean(error && !mappable)} unit="pixels" />
      {run.error && (
        <p class="notice" role="status">
          {run.error.message}
        </p>
      )}
      {map && (
        <Planner {...{ page, run, map, layers, layer }} tuning={drive.run.isDone ? drive.run.result : undefined} />
      )}
      <Warnings texts={remarks} />
      <DemandCard page={page} map={map} isStale={!run.isDone} />
      <DriveCard page={page} drive={drive} />
      <PlanCard page={page} />
      <details class="card goal" ref={(element) => void (element && run.error && (element.open = true))}>
        <summary>Settings of the map</summary>
        <div class="fields">
          {SETTINGS.map((spec) => (
            <Field page={page} group="map" spec={spec} error={run.error} />
          ))}
        </div>
      </details>
      <TakeAway {...{ page, run, files }} command={mappable && !run.error && commandLine(words, own)}>
        {before && `Download ${BEFORE} first, which is the scenario without its changes. `}
        The GeoTIFF is of the layer that is shown, and the KMZ has them all.
      </TakeAway>
    </>
  );
}
