// The COST 231 path-loss formulas behind TR 25.996's table 5.1, as its section 5.2 prints them. f is in MHz.
import { log10 } from '../../../math/portable-math.js';
import type { LossFormula } from '../../model/scm.js';

/** Hata's model for macro cells. Its constant C is 0 dB in suburbs and 3 dB in cities. */
export const hata = (constantDb: number): LossFormula => ({
  lossDb: (d, { carrierMHz: f, bsHeightMetres: hBS, msHeightMetres: hMS }) =>
    (44.9 - 6.55 * log10(hBS)) * log10(d / 1000) +
    45.5 +
    (35.46 - 1.1 * hMS) * log10(f) -
    13.82 * log10(hBS) +
    0.7 * hMS +
    constantDb,
  fold({ carrierMHz: f, bsHeightMetres: hBS, msHeightMetres: hMS }) {
    const slopeDb = -6.55 * log10(hBS);
    return { interceptDb: -3 * slopeDb + (35.46 - 1.1 * hMS) * log10(f) - 13.82 * log10(hBS) + 0.7 * hMS, slopeDb };
  },
});

/** Walfisch and Ikegami's model for micro cells, without line of sight. */
export const WALFISCH_IKEGAMI_NLOS: LossFormula = {
  lossDb: (d, { carrierMHz: f }) => -55.9 + 38 * log10(d) + (24.5 + (1.5 * f) / 925) * log10(f),
  fold: ({ carrierMHz: f }) => ({ interceptDb: (24.5 + (1.5 * f) / 925) * log10(f), slopeDb: 0 }),
};

/** The same model in a street canyon, with line of sight. */
export const WALFISCH_IKEGAMI_LOS: LossFormula = {
  lossDb: (d, { carrierMHz: f }) => -35.4 + 26 * log10(d) + 20 * log10(f),
  fold: ({ carrierMHz: f }) => ({ interceptDb: 20 * log10(f), slopeDb: 0 }),
};
