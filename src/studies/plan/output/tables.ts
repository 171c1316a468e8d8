// A plan's changes, in words and as tables.
import { scaleEstimate } from '../../../math/estimate.js';
import { counted, plusMinus, rounded, signed } from '../../../math/numbers.js';
import { csvText, type CsvReader } from '../../../output/csv.js';
import type { TextTable } from '../../../output/text-table.js';
import { amountText, serviceSentences } from '../../map/output/service.js';
import type { PlannedChange, PlanResult, SectorValues } from '../result.js';

const WORDS: Record<keyof SectorValues, [words: string, unit: string]> = {
  azimuth: ['azimuth', '°'],
  tilt: ['tilt', '°'],
  electricalTilt: ['electrical tilt', '°'],
  height: ['height', ' m'],
  power: ['power', ' dBm'],
};

const KNOBS = Object.keys(WORDS) as (keyof SectorValues)[];

const valueText = (knob: keyof SectorValues, value: number): string => signed(rounded(value, 4)) + WORDS[knob][1];

/** Each sector of a new site, as it is built. */
const sectorsAt = (site: string, { map }: PlanResult): { name: string; values: SectorValues }[] =>
  map.sectors
    .filter((own) => own.site === site)
    .map(({ name, azimuthDeg, tiltDeg, electricalTiltDeg, heightMetres, powerDbm }) => ({
      name,
      values: {
        azimuth: azimuthDeg,
        tilt: tiltDeg,
        electricalTilt: electricalTiltDeg,
        height: heightMetres,
        power: powerDbm,
      },
    }));

function changeText({ isNewSite, site, from, to }: PlannedChange, result: PlanResult): string {
  if (isNewSite) {
    const sectors = sectorsAt(site, result).map(({ values }) => values);
    const parts = KNOBS.filter((knob) => sectors.every((own) => own[knob] !== undefined)).map((knob) => {
      const texts = sectors.map((own) => valueText(knob, own[knob]!));
      return `${WORDS[knob][0]} ${new Set(texts).size > 1 ? texts.join(', ') : texts[0]}`;
    });
    return `Build it: ${parts.join('; ')}`;
  }
  const parts = KNOBS.filter((knob) => to[knob] !== undefined).map((knob) => {
    const before = from[knob] === undefined ? '' : `from ${valueText(knob, from[knob])} `;
    return `${WORDS[knob][0]} ${before}to ${valueText(knob, to[knob]!)}`;
  });
  return `Set the ${parts.join(', and the ')}`;
}

export function planSentences(result: PlanResult): string[] {
  const { changes, gain, complete, map } = result;
  const stopped = complete ? [] : ['The search was stopped, and this is its best plan so far.'];
  if (changes.length === 0) {
    const none = complete ? 'No change within the limits pays.' : 'It had found no change that pays.';
    return [...stopped, none, ...serviceSentences({ ...map, against: undefined })];
  }
  const gained = `${counted(changes.length, 'change')} ${changes.length > 1 ? 'gain' : 'gains'} ${plusMinus(scaleEstimate(gain, 100))} percentage points.`;
  return [...stopped, gained, ...serviceSentences(map)];
}

export function changesTable(result: PlanResult): TextTable {
  const demand = result.map.demand!;
  return {
    head: ['Sector or site', 'Change', `Gain (${demand.unit})`, 'Gain (% of all)'],
    rows: result.changes.map((change) => [
      change.name,
      changeText(change, result),
      amountText(change.gain * demand.total, demand),
      signed((100 * change.gain).toFixed(2)),
    ]),
  };
}

const COLUMNS: Record<keyof SectorValues, string> = {
  azimuth: 'azimuth_deg',
  tilt: 'tilt_deg',
  electricalTilt: 'electrical_tilt_deg',
  height: 'height_m',
  power: 'power_dbm',
};

/** A new site has a row for each sector, and its gain in the first. */
export function changesCsv(result: PlanResult, reader?: CsvReader): string {
  const head = KNOBS.flatMap((knob) => [`${COLUMNS[knob]}_before`, COLUMNS[knob]]);
  const rows = result.changes.flatMap(({ name, site, isNewSite, from, to, gain }) =>
    (isNewSite ? sectorsAt(site, result) : [{ name, values: to }]).map((sector, at) => [
      ...[sector.name, site, Number(isNewSite)],
      ...[1, result.map.demand!.total].map((whole) => (at === 0 ? rounded(gain * whole, 5) : undefined)),
      ...KNOBS.flatMap((knob) => [from[knob], sector.values[knob]]),
    ]),
  );
  return csvText([['name', 'site', 'new_site', 'gain_share', 'gain', ...head], ...rows], reader);
}
