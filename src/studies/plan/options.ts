// The options of `plan`, and from `vary` the values that each sector may take.
import { InputError } from '../../errors.js';
import { checkOptions, type RunOptions } from '../../runtime/options.js';
import { findKey, isTree, quote } from '../../scenario/keys.js';
import { expandRange, parseRange, type Range } from '../../scenario/range.js';
import type { Records } from '../../scenario/readers/points.js';
import { nameKey, type BuiltSector, type BuiltSite } from '../../scenario/sites.js';
import { formatMeasure, measure, quantityFault, withSharedUnit, type Quantity } from '../../scenario/units.js';
import { MAP_SETTINGS, type MapSettings } from '../map/options.js';
import type { SectorValues } from './result.js';

/** `signal` ends the search, and the call then gives its best plan so far. `threads` are those of the maps. */
export interface PlanOptions
  extends Omit<MapSettings, 'against'>, Pick<RunOptions<never>, 'threads' | 'signal' | 'onProgress' | 'onWarning'> {
  /**
   * For `tilt`, `electricalTilt`, `azimuth`, `height` or `power`: a range such as `'0..12'`, or a list. An azimuth's values are from
   * where it stands. A site's or a sector's name before the key, as in `'Hill/200.tilt'`, gives that one its own limits.
   */
  vary?: Record<string, string | Range | readonly Quantity[]>;
  /** Places for new sites: the path of a list of sites, or its rows. */
  candidates?: string | Records;
  /** The most candidates to build. By default, all that pay. */
  choose?: number;
  /** The most changes, where each is one sector or one new site. */
  maxChanges?: number;
  /** A GeoTIFF picture to draw the maps over. */
  backdrop?: string;
}

export type Knob = keyof SectorValues;

/** Each key's step in a range that gives none, in its own unit. */
const USUAL_STEPS: Record<Knob, number> = { tilt: 1, electricalTilt: 1, azimuth: 5, height: 2, power: 1 };
export const KNOBS = Object.keys(USUAL_STEPS) as Knob[];
const MOST_VALUES = 400;

const OWN_OPTIONS = ['vary', 'candidates', 'choose', 'maxChanges', 'backdrop'];
const RUN_OPTIONS = ['threads', 'signal', 'onProgress', 'onWarning'];

export function splitPlanOptions(options: PlanOptions) {
  if (!isTree(options)) checkOptions(options);
  const { vary = {}, candidates, choose, maxChanges, backdrop, ...others } = options as PlanOptions;
  const { step, minSinr, minPower, origin, ...control } = others;
  checkOptions(control, [...OWN_OPTIONS, ...MAP_SETTINGS.filter((name) => name !== 'against'), ...RUN_OPTIONS]);
  for (const [name, count] of Object.entries({ choose, maxChanges })) {
    if (count !== undefined && !(Number.isInteger(count) && count >= 1))
      throw new InputError(`${name} is ${quote(count)}. It must be a whole number of 1 or more.`, name);
  }
  if (!isTree(vary)) throw new InputError(`vary is ${quote(vary)}. It must be such as { tilt: '0..12' }.`, 'vary');
  if (choose !== undefined && candidates === undefined)
    throw new InputError('choose needs candidates, a list of places for new sites.', 'choose');
  if (Object.keys(vary).length === 0 && candidates === undefined)
    throw new InputError('A plan needs something to change, such as --vary tilt=0..12 or --candidates FILE.', 'vary');
  const limits = { newSites: choose ?? Infinity, changes: maxChanges ?? Infinity };
  return { vary, candidates, backdrop, limits, settings: { step, minSinr, minPower, origin }, control };
}

export type PlanRequest = ReturnType<typeof splitPlanOptions>;

/** The option `vary`, from texts such as `tilt=0..12`. */
export function limitsOf(settings: string[]): Record<string, string> {
  const limits = new Map<string, string>();
  for (const setting of settings) {
    const [, key, values] = /^\s*(.+?)\s*=([^=]+)$/s.exec(setting) ?? [];
    if (!key) throw new InputError(`--vary is "${setting}". It must be a key, "=" and its values, such as tilt=0..12.`);
    if (limits.has(key)) throw new InputError(`--vary gives ${key} twice. Give it once.`);
    limits.set(key, values.trim());
  }
  return Object.fromEntries(limits);
}

function valuesOf(key: string, knob: Knob, given: unknown): number[] {
  const fault = (advice: string) => new InputError(`vary has ${key} = ${quote(given)}. ${advice}`, 'vary');
  const { dimension, bounds } = findKey(`network.changes.any.${knob}`);
  function measured(values: unknown[]): number[] {
    return withSharedUnit(dimension!, values as Quantity[]).map((value) => {
      const quantity = typeof value === 'number' ? value : String(value);
      const number = measure(dimension!, quantity, { carrierHz: NaN, bandwidthHz: NaN });
      if (number >= bounds![0] && number <= bounds![1]) return number;
      const [least, most] = bounds!.map((bound) => formatMeasure(dimension!, bound));
      throw fault(quantityFault(dimension!, quantity, bounds!) ?? `Its values must be from ${least} to ${most}.`);
    });
  }
  const range = typeof given === 'string' ? parseRange(given) : isTree(given) ? (given as unknown as Range) : undefined;
  function listed(): number[] {
    if (!range) return measured(typeof given === 'string' ? given.split(',') : [given].flat());
    if (range.step !== undefined || range.count !== undefined) return measured(expandRange(key, range));
    const [from, to] = measured([range.from, range.to]);
    return [...(expandRange(key, { from, to, step: USUAL_STEPS[knob] }) as number[]), to];
  }
  const values = [...new Set(listed())].sort((one, other) => one - other);
  if (values.length === 0 || values.length > MOST_VALUES) throw fault(`It must give 1 to ${MOST_VALUES} values.`);
  return values;
}

export type Choices = Partial<Record<Knob, number[]>>;

/** Gives each sector its values. A sector's own limits win over its site's, and those over the network's. */
export function choicesOf(vary: NonNullable<PlanOptions['vary']>, sites: BuiltSite[]) {
  const names = new Set(sites.flatMap(({ name, sectors }) => [name, ...sectors.map((own) => own.name)]).map(nameKey));
  const byName = new Map<string, number[]>();
  for (const [key, given] of Object.entries(vary)) {
    const [, name = '', part] = /^(?:(.+)\.)?([^.]*)$/s.exec(key) ?? [];
    const knob = KNOBS.find((own) => own.toLowerCase() === part?.replace(/[-_]/g, '').toLowerCase());
    if (!knob) throw new InputError(`vary has ${quote(key)}. A plan can vary ${KNOBS.join(', ')}.`, 'vary');
    if (name && !names.has(nameKey(name))) {
      const example = `${sites[0].sectors[0].name}.${knob}`;
      throw new InputError(
        `vary has ${quote(key)}, but no site or sector is named ${quote(name)}. One is ${quote(example)}.`,
        'vary',
      );
    }
    byName.set(`${knob} ${nameKey(name)}`, valuesOf(key, knob, given));
  }
  return (site: BuiltSite, sector: BuiltSector): Choices =>
    Object.fromEntries(
      KNOBS.flatMap((knob) => {
        const values = [sector.name, site.name, ''].map((name) => byName.get(`${knob} ${nameKey(name)}`)).find(Boolean);
        return values ? [[knob, values]] : [];
      }),
    );
}
