// The frequency that a list's cell stands for: a number, a band's name or number, or a channel number.
import { parseNumeral } from './numerals.js';

/** E-UTRA bands (3GPP TS 36.101, table 5.7.3-1): the downlink's least and most frequency in MHz, and its first EARFCN. */
// prettier-ignore
const BANDS: Record<number, [leastMHz: number, mostMHz: number, firstChannel?: number]> = {
  1: [2110, 2170, 0], 2: [1930, 1990, 600], 3: [1805, 1880, 1200], 4: [2110, 2155, 1950], 5: [869, 894, 2400],
  7: [2620, 2690, 2750], 8: [925, 960, 3450], 12: [729, 746, 5010], 13: [746, 756, 5180], 14: [758, 768, 5280],
  17: [734, 746, 5730], 18: [860, 875, 5850], 19: [875, 890, 6000], 20: [791, 821, 6150], 25: [1930, 1995, 8040],
  26: [859, 894, 8690], 28: [758, 803, 9210], 32: [1452, 1496, 9920], 34: [2010, 2025, 36200], 38: [2570, 2620, 37750],
  39: [1880, 1920, 38250], 40: [2300, 2400, 38650], 41: [2496, 2690, 39650], 42: [3400, 3600, 41590],
  43: [3600, 3800, 43590], 48: [3550, 3700, 55240], 66: [2110, 2200, 66436], 71: [617, 652, 68586],
  // NR's own (TS 38.104, tables 5.2-1 and 5.2-2).
  77: [3300, 4200], 78: [3300, 3800], 79: [4400, 5000],
  257: [26500, 29500], 258: [24250, 27500], 260: [37000, 40000], 261: [27500, 28350],
};

function channelMHz(channel: number): number {
  // NR's global raster (TS 38.104, table 5.4.2.1-1). Its channels in use begin above all of LTE's.
  if (channel >= 2_016_667) return 24_250.08 + 0.06 * (channel - 2_016_667);
  if (channel >= 600_000) return 3000 + 0.015 * (channel - 600_000);
  if (channel >= 80_000) return 0.005 * channel;
  const band = Object.values(BANDS).find(
    ([least, most, first = NaN]) => channel >= first && channel < first + 10 * (most - least),
  );
  return band ? band[0] + 0.1 * (channel - band[2]!) : NaN;
}

/** Mobile networks lie between 100 MHz and 100 GHz, which is so narrow that a number's size tells its unit. */
function frequencyMHz(value: number): number {
  if (!(value > 0)) return NaN;
  return value < 100 ? 1000 * value : value < 1e5 ? value : value < 1e8 ? value / 1e3 : value / 1e6;
}

/** NaN if the cell names no frequency. */
export function megahertzOf(cell: string, column: 'band' | 'frequency' | 'channel'): number {
  const { value = NaN, unit = '' } = parseNumeral(cell) ?? {};
  const rounded = (megahertz: number): number => Math.round(1000 * megahertz) / 1000;
  if (column === 'channel') return rounded(channelMHz(value));
  if (/hz$/.test(unit) || (value > 0 && (column === 'frequency' || !Number.isInteger(value))))
    return rounded(frequencyMHz(value));
  // In a name such as "4G L1800" or "B3 (1800)", the largest number is the frequency if it can be one.
  const [, gigahertz] = /(\d+[.,]\d+) ?g/i.exec(cell) ?? [];
  if (gigahertz) return rounded(1000 * Number(gigahertz.replace(',', '.')));
  const number = Math.max(
    ...(
      cell
        .slice(0, 60)
        .replace(/\b[2-6]G\b/gi, '')
        .match(/\d+/g) ?? []
    ).map(Number),
  );
  // L18 may be band 18 or 1800 MHz, so a small number counts only alone or after the word for a band.
  const isBandNumber = /(^|[^a-z])(b|n|band|^) ?\d/i.test(cell);
  if (number >= 400) return frequencyMHz(number);
  return isBandNumber && BANDS[number] ? (BANDS[number][0] + BANDS[number][1]) / 2 : NaN;
}
