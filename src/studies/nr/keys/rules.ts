// What NR allows: carriers, TDD patterns, and the panels that have codebooks.
import { tidy } from '../../../math/numbers.js';
import type { Context, KeyValues, Rule } from '../../../scenario/context.js';
import { formatMeasure } from '../../../scenario/units.js';
import { CODEBOOK_PANELS, frequencyRange, prbCountsAt, subbandSizePrbs } from '../tables.js';
import { trafficNamed } from '../traffic/registry.js';
import { POSE } from '../traffic/xr.js';

type Carrier = { radio: Pick<KeyValues['radio'], 'carrierHz' | 'bandwidthHz'>; nr: { subcarrierSpacingHz: number } };

export const isUplink = ({ nr }: Context): boolean => nr.direction === 'uplink';

export const hasFiles = ({ nr }: Context): boolean => trafficNamed(nr.traffic)?.packets !== undefined;

export const hasFrames = ({ nr }: Context): boolean => Boolean(trafficNamed(nr.traffic)?.packets?.hasFrames);

type Demanding = Pick<KeyValues['nr'], 'usersPerSector' | 'offeredLoadBitsPerSecond' | 'fileSizeBits'> &
  Partial<Pick<KeyValues['nr'], 'xr'>>;

/** What a sector's users are offered, as files or as frames, and the mean size of one. */
export function demandOf({ usersPerSector, offeredLoadBitsPerSecond, fileSizeBits, xr }: Demanding) {
  if (!xr?.stream) return { sectorBitsPerSecond: offeredLoadBitsPerSecond!, packetBits: fileSizeBits! };
  const { rateBitsPerSecond = POSE.bits * POSE.perSecond, frameRate = POSE.perSecond } = xr;
  return { sectorBitsPerSecond: usersPerSector * rateBitsPerSecond, packetBits: rateBitsPerSecond / frameRate };
}

export const inDownlink: Rule = (s) => !isUplink(s) && 'It needs nr.direction: uplink';

/** A slot is 1 ms long at 15 kHz. */
export const slotSecondsOf = ({ nr }: Pick<Carrier, 'nr'>): number => 15 / nr.subcarrierSpacingHz;

/** Undefined for a carrier that NR does not have. */
export const prbsOf = ({ radio, nr }: Carrier): number | undefined =>
  prbCountsAt(radio.carrierHz)[nr.subcarrierSpacingHz / 1e3]?.[radio.bandwidthHz / 1e6];

/** The reference set of TR 38.864 that a sector's power is taken from. */
export const referenceSetOf = ({ radio, nr }: { radio: { carrierHz: number }; nr: { duplex: string } }): 1 | 2 | 3 =>
  frequencyRange(radio.carrierHz) === 'FR2' ? 3 : nr.duplex === 'fdd' ? 2 : 1;

export function defaultSubbands(s: Context): number {
  const prbs = prbsOf(s) ?? 1;
  // Users are paired on sub-bands, so those grow to hold a wider precoder.
  return Math.ceil(prbs / Math.max(subbandSizePrbs(prbs), s.isGiven('nr.precoderPrbs') ? (s.nr.precoderPrbs ?? 0) : 0));
}

export const widestSubbandPrbs = (s: Context): number => Math.ceil((prbsOf(s) ?? Infinity) / s.radio.subbands);

/** Whether the sector knows the channel within a sub-band. A codebook gives it one precoder for the whole of each. */
export const knowsEachGroup = ({ nr: { csi } }: { nr: { csi?: string } }): boolean => csi === 'srs' || csi === 'ideal';

/** Two points in a precoding group, or four on one of the widest sub-bands, give nearly what a point on every PRB does. */
export function defaultChannelPrbs(s: Context): number {
  if (isUplink(s)) return 1;
  return !knowsEachGroup(s) && widestSubbandPrbs(s) > 12 ? 4 : 2;
}

/** The least that has the bandwidth. */
export function leastSpacingHz(radio: Carrier['radio']): number | undefined {
  const found = Object.entries(prbCountsAt(radio.carrierHz)).find(([, counts]) => counts?.[radio.bandwidthHz / 1e6]);
  return found && 1e3 * Number(found[0]);
}

export const defaultSpacing = ({ radio }: Context): string =>
  `${(leastSpacingHz(radio) ?? 0) / 1e3 || Object.keys(prbCountsAt(radio.carrierHz))[0]} kHz`;

function bandwidthsAt(carrierHz: number): string {
  const known = Object.entries(prbCountsAt(carrierHz)).map(
    ([spacing, counts]) => `at ${spacing} kHz, ${Object.keys(counts!).join(', ')} MHz`,
  );
  return `Its bandwidths in ${frequencyRange(carrierHz)} are: ${known.join('; ')}.`;
}

const hasSomeSpacing = ({ radio }: Context): boolean => leastSpacingHz(radio) !== undefined;

/** Of `radio.bandwidth`, which no spacing could mend. */
export const bandwidthFault: Rule = (s) =>
  !hasSomeSpacing(s) &&
  `NR has no carrier of that width at a radio.carrier of ${formatMeasure('frequency', s.radio.carrierHz)}. ${bandwidthsAt(s.radio.carrierHz)}`;

export const spacingFault: Rule = (s) => {
  if (prbsOf(s) || !hasSomeSpacing(s)) return false;
  const { carrierHz, bandwidthHz } = s.radio;
  const table = prbCountsAt(carrierHz);
  if (!table[s.nr.subcarrierSpacingHz / 1e3])
    return `At this carrier, in ${frequencyRange(carrierHz)}, it must be ${Object.keys(table).join(' or ')} kHz.`;
  return `NR has no PRB count for it with a radio.bandwidth of ${formatMeasure('frequency', bandwidthHz)}. ${bandwidthsAt(carrierHz)}`;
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

interface ReportedPanel {
  bs: Pick<KeyValues['bs'], 'antennas' | 'array' | 'polarisation' | 'rows'>;
  nr: Pick<KeyValues['nr'], 'csi' | 'combination'>;
}

/** Whether a codebook is used on a panel, or with a combination, for which TS 38.214 does not define it. */
export function isCodebookBeyondStandard({ bs, nr: { csi, combination = 1 } }: ReportedPanel): boolean {
  // One port has no precoder to report, and Type I has a table for any two.
  if ((csi !== 'type1' && csi !== 'etype2') || bs.antennas <= (csi === 'type1' ? 2 : 1)) return false;
  const rows = bs.rows ?? 1;
  const isGridOfPairs = bs.polarisation !== 'vertical' && (bs.array === 'linear' || bs.array === 'planar');
  const isListed = CODEBOOK_PANELS.some(([n1, n2]) => n2 === rows && 2 * n1 * n2 === bs.antennas);
  const leastPorts = combination <= 2 ? 4 : combination <= 6 ? 8 : 32;
  return !isGridOfPairs || !isListed || bs.antennas < leastPorts;
}
