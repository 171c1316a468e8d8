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

function changeText({ isNewSite, site, from, to }: PlannedChange, { map }: PlanResult): string {
  if (isNewSite) {
    const bearings = map.sectors
      .filter((own) => own.site === site)
      .map(({ azimuthDeg }) => `${rounded(azimuthDeg, 4)}°`);
    return `Build the site, with ${bearings.length > 1 ? 'sectors' : 'a sector'} at ${bearings.join(', ')}`;
  }
  const parts = (Object.keys(WORDS) as (keyof SectorValues)[]).flatMap((knob) => {
    const [words, unit] = WORDS[knob];
    const [before, after] = [from[knob], to[knob]].map(
      (value) => value !== undefined && signed(rounded(value, 5)) + unit,
    );
    return after ? `${words} ${before ? `from ${before} ` : ''}to ${after}` : [];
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
    head: ['Sector or site', 'Change', `Gain (${demand.unit})`, 'Gain (points)'],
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

export function changesCsv({ changes, map }: PlanResult, reader?: CsvReader): string {
  const knobs = Object.keys(COLUMNS) as (keyof SectorValues)[];
  const head = knobs.flatMap((knob) => [`${COLUMNS[knob]}_before`, COLUMNS[knob]]);
  const rows = changes.map(({ name, site, isNewSite, from, to, gain }) => [
    ...[name, site, Number(isNewSite), rounded(gain, 5), rounded(gain * map.demand!.total, 5)],
    ...knobs.flatMap((knob) => [from[knob], to[knob]]),
  ]);
  return csvText([['name', 'site', 'new_site', 'gain_share', 'gain', ...head], ...rows], reader);
}
