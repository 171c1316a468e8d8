// What NR allows: carriers, TDD patterns, and the panels that have codebooks.
import { CODEBOOK_PANELS, frequencyRange, prbCountsAt, subbandSizePrbs } from '../../model/nr/tables.js';
import type { Context, KeyValues, Rule } from '../context.js';
import { formatMeasure, tidy } from '../units.js';

type Carrier = { radio: Pick<KeyValues['radio'], 'carrierHz' | 'bandwidthHz'>; nr: { subcarrierSpacingHz: number } };

export const isUplink = ({ nr }: Context): boolean => nr.direction === 'uplink';

/** A slot is 1 ms long at 15 kHz. */
export const slotSecondsOf = ({ nr }: Pick<Carrier, 'nr'>): number => 15 / nr.subcarrierSpacingHz;

/** Undefined for a carrier that NR does not have. */
export const prbsOf = ({ radio, nr }: Carrier): number | undefined =>
  prbCountsAt(radio.carrierHz)[nr.subcarrierSpacingHz / 1e3]?.[radio.bandwidthHz / 1e6];

export function defaultSubbands(s: Context): number {
  const prbs = prbsOf(s) ?? 1;
  return Math.ceil(prbs / subbandSizePrbs(prbs));
}

/** The least that has the bandwidth. */
export function defaultSpacing({ radio }: Context): string {
  const spacings = Object.entries(prbCountsAt(radio.carrierHz));
  return `${(spacings.find(([, counts]) => counts?.[radio.bandwidthHz / 1e6]) ?? spacings[0])[0]} kHz`;
}

export const bandwidthFault: Rule = (s) => {
  if (prbsOf(s)) return false;
  const [table, range] = [prbCountsAt(s.radio.carrierHz), frequencyRange(s.radio.carrierHz)];
  const counts = table[s.nr.subcarrierSpacingHz / 1e3];
  if (!counts) return `At this carrier, in ${range}, it must be ${Object.keys(table).join(' or ')} kHz.`;
  const bandwidth = formatMeasure('frequency', s.radio.bandwidthHz);
  const known = Object.entries(table).map(([spacing, own]) => `at ${spacing} kHz, ${Object.keys(own!).join(', ')} MHz`);
  return `NR has no PRB count for it with a radio.bandwidth of ${bandwidth}. Its bandwidths in ${range} are: ${known.join('; ')}.`;
};

export const duplexFault: Rule = ({ nr: { duplex, direction } }) => {
  if (duplex === 'fdd') return false;
  if (!/^[DSU]+$/.test(duplex)) return 'It must be fdd, or a TDD pattern of the capitals D, S and U, such as DDDSU.';
  if (!/[DS]/.test(duplex) || !/[SU]/.test(duplex))
    return 'A TDD pattern needs symbols in both directions, for grants and acknowledgements. For one direction alone, use fdd.';
  return direction === 'uplink' && !duplex.includes('U') && 'It has no U slot, so the uplink carries no data.';
};

export function wholeSlotsFault(s: Context, seconds: number): string | false {
  const slots = tidy(seconds / slotSecondsOf(s));
  const isKnown = prbsOf(s) !== undefined;
  return (
    isKnown &&
    !Number.isInteger(slots) &&
    `It must be a whole number of slots, which last ${1000 * slotSecondsOf(s)} ms.`
  );
}

/** Why a sector's array has no such codebook, if it has none. */
export function codebookFault({ bs }: Context, kind: 'type1' | 'etype2'): string | false {
  if (kind === 'type1' && bs.antennas === 2) return false;
  const rows = bs.rows ?? 1;
  const columns = bs.antennas / 2 / rows;
  const isGrid = bs.polarisation !== 'vertical' && (bs.array === 'linear' || bs.array === 'planar');
  const isSpaced = bs.spacingWavelengths > 0 && (rows === 1 || bs.rowSpacingWavelengths! > 0);
  if (isGrid && isSpaced && CODEBOOK_PANELS.some(([n1, n2]) => n1 === columns && n2 === rows)) return false;
  const own = isGrid ? `has ${columns} × ${rows}` : `is ${bs.array}, with ${bs.antennas} ${bs.polarisation} ports`;
  const panels = CODEBOOK_PANELS.map((panel) => panel.join(' × ')).join(', ');
  return `This panel has no such codebook. It needs cross-polarised pairs at a spacing, in columns × rows of ${panels}, and this one ${own}. Change bs.antennas, bs.rows and bs.polarisation, or use ideal.`;
}
