// The controls that turn, tilt, add and switch off sectors, and the list of what they have changed.
import { withKey } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import type { CoverageMap, SectorFigures } from '../../studies/map/result.js';
import type { Page } from '../state/use-page.js';
import { changesOf, entryOf, isOff, newSectorName, switchedOn, withChange, withoutChange } from './changes.js';
import { PartBox } from './part-box.js';

const PARTS = [
  { part: 'azimuth', label: 'Azimuth', unit: '°', of: (own: SectorFigures) => own.azimuthDeg },
  { part: 'tilt', label: 'Tilt', unit: '°', of: (own: SectorFigures) => own.tiltDeg },
  { part: 'electricalTilt', label: 'Electrical tilt', unit: '°', of: (own: SectorFigures) => own.electricalTiltDeg },
  { part: 'height', label: 'Height', unit: ' m', of: (own: SectorFigures) => own.heightMetres },
  { part: 'power', label: 'Power', unit: ' dBm', of: (own: SectorFigures) => own.powerDbm },
] as const;

export type EditChanges = (change: (own: Scenario) => Scenario, drag?: string) => void;

interface Props {
  page: Page;
  map: CoverageMap;
  /** Those that are switched off too. */
  sectors: SectorFigures[];
  chosen?: SectorFigures;
  choose(name?: string): void;
  edit: EditChanges;
}

function Sector({ page, map, sectors, chosen, choose, edit }: Props & { chosen: SectorFigures }) {
  const changes = changesOf(page.reading.given);
  const name = entryOf(page.reading.given, chosen, (map.against ?? map).sectors);
  const entriesOff = [chosen.site, name].filter((own) => isOff(changes[own]));
  const toggle = (own: Scenario): Scenario =>
    entriesOff.length === 0
      ? withChange(own, name, { off: true })
      : entriesOff.reduce((changed, entry) => withChange(changed, entry, switchedOn(changes[entry])), own);
  const withPatterns = map.scenario.network.patterns ? [...(map.against?.sectors ?? []), ...sectors] : [];
  const models = new Set(withPatterns.flatMap(({ antenna }) => antenna ?? []));
  function add(): void {
    const added = newSectorName(chosen.site, sectors);
    edit((own) => withChange(own, added, { add: true }));
    choose(added);
  }
  return (
    <>
      <div class="fields" key={name}>
        {PARTS.filter(({ of }) => of(chosen) !== undefined).map(({ part, label, unit, of }) => (
          <PartBox
            {...{ label, unit }}
            key={part}
            given={changes[name]?.[part]}
            built={of(chosen)!}
            set={(value) => edit((own) => withChange(own, name, { [part]: value }))}
          />
        ))}
        {models.size > 1 && (
          <label>
            Antenna
            <select
              aria-label="Antenna"
              value={changes[name]?.antenna ?? chosen.antenna}
              onChange={({ currentTarget }) => edit((own) => withChange(own, name, { antenna: currentTarget.value }))}
            >
              {[...models].map((model) => (
                <option value={model}>{model}</option>
              ))}
            </select>
          </label>
        )}
      </div>
      <div class="actions">
        <button onClick={() => edit(toggle)}>{entriesOff.length > 0 ? 'Switch on' : 'Switch off'}</button>
        <button onClick={add}>Add a sector to this site</button>
      </div>
      {chosen.tiltDeg === undefined && (
        <p class="about">
          The environment {map.scenario.environment} has no elevation, so it has no tilts.{' '}
          <button
            class="link"
            onClick={() => page.edit((own) => withKey(own, 'environment', '38.901-uma'), { isChoice: true })}
          >
            Use 38.901-uma
          </button>
        </p>
      )}
    </>
  );
}

export function SectorEditor(props: Props) {
  const { page, map, sectors, chosen, choose, edit } = props;
  return (
    <section class="card goal sector">
      <div class="heading">
        <h2>Change a sector</h2>
        <select
          aria-label="Sector to change"
          value={chosen?.name ?? ''}
          onChange={({ currentTarget }) => choose(currentTarget.value || undefined)}
        >
          <option value="">Choose a sector…</option>
          {sectors.map(({ name }) => (
            <option value={name}>{name}</option>
          ))}
        </select>
      </div>
      {chosen ? (
        <Sector {...props} chosen={chosen} />
      ) : (
        <p class="about">Click a sector’s wedge on the map. Then drag its handle to turn it.</p>
      )}
      <ul class="changes">
        {Object.entries(changesOf(page.reading.given)).map(([name, change]) => (
          <li>
            <span>
              <b>{name}</b>{' '}
              {Object.entries(change ?? {})
                .map(([part, value]) => (value === true ? part : `${part} ${value}`))
                .join(', ')}
            </span>
            <button
              aria-label={`Take back the change to ${name}`}
              onClick={() => edit((own) => withoutChange(own, name, (map.against ?? map).sectors))}
            >
              ×
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}
