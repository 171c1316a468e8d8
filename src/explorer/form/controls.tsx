import { useEffect, useMemo, useState } from 'preact/hooks';
import { ENVIRONMENT_NAMES } from '../../radio/environments/registry.js';
import { absencesOf, modelsOf } from '../../scenario/defaults.js';
import { namesFile } from '../../scenario/embedded.js';
import { findKey, getKey, numberAt, SCENARIO_KEYS, withKey, type ScenarioKey } from '../../scenario/keys.js';
import { streetKeys } from '../../studies/map/street.js';
import { isSystemScenario } from '../../studies/nr/scenario.js';
import type { View } from '../state/state.js';
import type { Page } from '../state/use-page.js';
import { Control } from './control.js';

const FOLDED_MILLISECONDS = 400;

const SECTION_NAMES: Record<string, string> = { bs: 'Base station', ms: 'Mobile', nr: '5G NR', '': 'General' };

/** What each view answers, and the keys that lead its form if those are not the primary ones. */
const QUESTIONS: Record<View, [question: string, keys?: string[]]> = {
  capacity: ['What does a cell carry?'],
  network: ['Where in a cell is capacity low?'],
  curve: ['How does capacity follow one key?'],
  distributions: ['How do places differ?'],
  optimize: ['Which arrays are best here?'],
  kernels: ['How fast does this scenario run?'],
  link: ['What does one link carry?'],
  map: [
    'Where is coverage poor, and why?',
    [
      'environment',
      'network.sites',
      'network.siteDistance',
      'network.where',
      'network.columns',
      'terrain.elevation',
      'terrain.clutter',
      'radio.carrier',
      'radio.bandwidth',
      'bs.power',
      'ms.indoorShare',
      'network.load',
    ],
  ],
  system: [
    'How is the network set up?',
    [
      'nr.direction',
      'nr.usersPerSector',
      'nr.traffic',
      'nr.offeredLoad',
      'nr.xr.rate',
      'nr.xr.budget',
      'nr.csi',
      'nr.precoder',
      'nr.cooperation.mode',
      'bs.antennas',
      'ms.antennas',
      'environment',
    ],
  ],
};

/** These say how to read a list, so they are there even while it cannot be read. */
const LIST_KEYS = ['network.columns', 'network.where', 'network.encoding', 'network.crs'];

/** These follow the switch that has a run meter energy. */
const ENERGY_KEYS = ['nr.energy.sleep', 'nr.energy.fullPower'];

/** Adds or removes the whole section `nr.energy`, which is no key and so has no control of its own. */
function EnergySwitch({ page }: { page: Page }) {
  const [sleep, isOn] = [findKey('nr.energy.sleep'), getKey(page.reading.given ?? {}, 'nr.energy') !== undefined];
  const about = { label: 'Meter energy', description: 'Counts what the sectors draw, and lets idle ones sleep.' };
  return (
    <Control
      field={{ ...sleep, ...about, key: 'nr.energy', kind: 'flag' }}
      {...{ given: isOn, value: isOn, number: NaN }}
      set={(on) => page.edit((own) => withKey(own, 'nr.energy', on ? { sleep: sleep.default } : undefined))}
    />
  );
}

const sectionOf = ({ key }: ScenarioKey): string => (key.includes('.') ? key.split('.')[0] : '');

/** The keys of the view's question first, and the rest folded away by section. */
export function Controls({ page }: { page: Page }) {
  const { given, shown: resolved, mappable } = page.reading;
  const error = page.state.view === 'map' && mappable ? undefined : page.reading.error;
  const [sought, setSought] = useState('');
  // The folded controls are many, so the page's first estimate does not wait for them.
  const [hasFolded, setHasFolded] = useState(false);
  useEffect(() => void setTimeout(() => setHasFolded(true), FOLDED_MILLISECONDS), []);
  const absences = useMemo(() => absencesOf(resolved), [resolved]);
  const valueOf = (key: string): unknown => getKey(given ?? {}, key);
  const isSet = ({ key }: ScenarioKey): boolean => valueOf(key) !== undefined;
  const isAtFault = ({ key }: ScenarioKey): boolean => `${error?.key}.`.startsWith(`${key}.`);
  const hasList = namesFile('network.sites', valueOf('network.sites'));
  const shown = SCENARIO_KEYS.filter(
    (field) =>
      isSet(field) || isAtFault(field) || !absences.has(field.key) || (hasList && LIST_KEYS.includes(field.key)),
  );
  const [question, keys] = QUESTIONS[page.state.view];
  const leading = keys
    ? keys.map(findKey).filter((field) => shown.includes(field))
    : shown.filter(({ primary }) => primary);
  const isSystem = page.state.view === 'system' && isSystemScenario(resolved);
  const ofEnergy = isSystem ? shown.filter(({ key }) => ENERGY_KEYS.includes(key)) : [];
  const isSought = ({ key, label, aliases = [] }: ScenarioKey): boolean =>
    [key, label, ...aliases].some((words) => words.toLowerCase().includes(sought.trim().toLowerCase()));
  const folded = shown.filter(
    (field) => ![...leading, ...ofEnergy].includes(field) && (isSought(field) || isAtFault(field)),
  );
  const sections = [...new Set(folded.map(sectionOf))].sort((a, b) => Number(!a) - Number(!b));
  const ofMap = page.state.view === 'map' ? streetKeys(page.reading.own ?? {}, resolved) : {};
  // A browser cannot read paths, so their environment is not offered.
  const offered: Record<string, string[]> = {
    environment: ENVIRONMENT_NAMES,
    'channel.model': modelsOf(resolved.environment),
  };
  const control = (field: ScenarioKey) => (
    <Control
      key={field.key}
      field={{ ...field, choices: offered[field.key] ?? field.choices }}
      given={valueOf(field.key)}
      value={ofMap[field.key] ?? valueOf(field.key) ?? getKey(resolved, field.key) ?? field.default}
      number={ofMap[field.key] ?? numberAt(resolved, field.key)}
      error={isAtFault(field) ? error?.message : undefined}
      set={(value, manner) => page.edit((own) => withKey(own, field.key, value), manner)}
    />
  );
  return (
    <fieldset disabled={!given}>
      <legend>{question}</legend>
      {!given && (
        <p class="fault">The YAML has a mistake, so the controls cannot change it. Mend it there, or undo it.</p>
      )}
      {leading.map(control)}
      {isSystem && <EnergySwitch page={page} />}
      {ofEnergy.map(control)}
      <input
        type="search"
        aria-label="Find another key"
        placeholder="Find another key…"
        value={sought}
        onInput={({ currentTarget }) => setSought(currentTarget.value)}
      />
      {sections.map((section) => {
        const fields = folded.filter((field) => sectionOf(field) === section);
        const changed = fields.filter(isSet).length;
        const mustOpen = sought !== '' || fields.some(isAtFault);
        return (
          <details
            key={`${section} ${sought !== ''}`}
            ref={(element) => void (element && mustOpen && (element.open = true))}
          >
            <summary>
              {SECTION_NAMES[section] ?? section[0].toUpperCase() + section.slice(1)}
              {changed > 0 && <span class="badge">{changed} set</span>}
            </summary>
            {(hasFolded || mustOpen) && fields.map(control)}
          </details>
        );
      })}
    </fieldset>
  );
}
