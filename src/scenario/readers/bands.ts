// The frequency that a list's cell stands for: a number, a band's name or number, or a channel number.
import { parseNumeral } from './numerals.js';

/** E-UTRA bands (3GPP TS 36.101, table 5.7.3-1): the downlink's least and most frequency in MHz, and its first EARFCN. */
// prettier-ignore
const BANDS: Record<number, [leastMHz: number, mostMHz: number, firstChannel?: number]> = {
  1: [2110, 2170, 0], 2: [1930, 1990, 600], 3: [1805, 1880, 1200], 4: [2110, 2155, 1950], 5: [869, 894, 2400],
  6: [875, 885, 2650], 7: [2620, 2690, 2750], 8: [925, 960, 3450], 9: [1844.9, 1879.9, 3800], 10: [2110, 2170, 4150],
  11: [1475.9, 1495.9, 4750], 12: [729, 746, 5010], 13: [746, 756, 5180], 14: [758, 768, 5280], 17: [734, 746, 5730],
  18: [860, 875, 5850], 19: [875, 890, 6000], 20: [791, 821, 6150], 21: [1495.9, 1510.9, 6450], 22: [3510, 3590, 6600],
  23: [2180, 2200, 7500], 24: [1525, 1559, 7700], 25: [1930, 1995, 8040], 26: [859, 894, 8690], 27: [852, 869, 9040],
  28: [758, 803, 9210], 29: [717, 728, 9660], 30: [2350, 2360, 9770], 31: [462.5, 467.5, 9870], 32: [1452, 1496, 9920],
  33: [1900, 1920, 36000], 34: [2010, 2025, 36200], 35: [1850, 1910, 36350], 36: [1930, 1990, 36950],
  37: [1910, 1930, 37550], 38: [2570, 2620, 37750], 39: [1880, 1920, 38250], 40: [2300, 2400, 38650],
  41: [2496, 2690, 39650], 42: [3400, 3600, 41590], 43: [3600, 3800, 43590], 44: [703, 803, 45590],
  45: [1447, 1467, 46590], 46: [5150, 5925, 46790], 47: [5855, 5925, 54540], 48: [3550, 3700, 55240],
  49: [3550, 3700, 56740], 50: [1432, 1517, 58240], 51: [1427, 1432, 59090], 52: [3300, 3400, 59140],
  53: [2483.5, 2495, 60140], 54: [1670, 1675, 60255], 65: [2110, 2200, 65536], 66: [2110, 2200, 66436],
  67: [738, 758, 67336], 68: [753, 783, 67536], 69: [2570, 2620, 67836], 70: [1995, 2020, 68336], 71: [617, 652, 68586],
  72: [461, 466, 68936], 73: [460, 465, 68986], 74: [1475, 1518, 69036], 75: [1432, 1517, 69466],
  76: [1427, 1432, 70316], 85: [728, 746, 70366], 87: [420, 425, 70546], 88: [422, 427, 70596], 103: [757, 758, 70646],
  106: [935, 940, 70656],
  // NR's own (TS 38.104, tables 5.2-1 and 5.2-2).
  77: [3300, 4200], 78: [3300, 3800], 79: [4400, 5000], 90: [2496, 2690], 91: [1427, 1432], 92: [1432, 1517],
  93: [1427, 1432], 94: [1432, 1517], 96: [5925, 7125], 100: [919.4, 925], 101: [1900, 1910], 102: [5925, 6425],
  104: [6425, 7125], 105: [612, 652], 109: [1432, 1517],
  257: [26500, 29500], 258: [24250, 27500], 259: [39500, 43500], 260: [37000, 40000], 261: [27500, 28350],
  262: [47200, 48200], 263: [57000, 71000],
};

function channelMHz(channel: number): number {
  // NR's global raster (TS 38.104, table 5.4.2.1-1). Its channels in use begin above all of LTE's.
  if (channel >= 2_016_667) return 24_250.08 + 0.06 * (channel - 2_016_667);
  if (channel >= 600_000) return 3000 + 0.015 * (channel - 600_000);
  if (channel >= 80_000) return 0.005 * channel;
  const band = Object.values(BANDS).find(
    ([least, most, first = NaN]) => channel >= first && channel < first + Math.round(10 * (most - least)),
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
  // A channel is a whole number, so a mark before three digits groups its thousands.
  if (column === 'channel')
    return rounded(channelMHz(/^\d{1,3}([.,]\d{3})+$/.test(cell) ? Number(cell.replace(/[.,]/g, '')) : value));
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
  return isBandNumber && BANDS[number] ? rounded((BANDS[number][0] + BANDS[number][1]) / 2) : NaN;
}
