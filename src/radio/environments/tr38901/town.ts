// The path loss of TR 38.901's table 7.4.1-1 that RMa and SMa share. The formulas are 3GPP's.
import { log10, pow10 } from '../../../math/portable-math.js';
import type { FoldedLoss, LossLine } from '../../model/tr38901-folded.js';
import { ROUNDED_LIGHT_SPEED, type LinkGeometry, type PathLoss, type Tr38901Conditions } from '../../model/tr38901.js';

/** The mean height of buildings and width of streets, in metres. */
interface Town {
  h: number;
  W: number;
}

/** The two terms in h^1.72, as a slope and an offset in dB. */
function heightTerms(h: number): [number, number] {
  const power = pow10(1.72 * log10(h));
  return [Math.min(0.03 * power, 10), Math.min(0.044 * power, 14.77)];
}

export function townLosPathLoss({ d2D, d3D, hBS, hUT, fc }: LinkGeometry, { h }: Town): PathLoss {
  const dBP = (2 * Math.PI * hBS * hUT * fc * 1e9) / ROUNDED_LIGHT_SPEED;
  const [slopeDb, offsetDb] = heightTerms(h);
  const pl1 = (d: number): number =>
    20 * log10((40 * Math.PI * d * fc) / 3) + slopeDb * log10(d) - offsetDb + 0.002 * log10(h) * d;
  return d2D <= dBP
    ? { lossDb: pl1(d3D), shadowingDb: 4 }
    : { lossDb: pl1(dBP) + 40 * log10(d3D / dBP), shadowingDb: 6 };
}

export function townNlosDb({ d3D, hBS, hUT, fc }: LinkGeometry, { h, W }: Town): number {
  return (
    161.04 -
    7.1 * log10(W) +
    7.5 * log10(h) -
    (24.37 - 3.7 * (h / hBS) * (h / hBS)) * log10(hBS) +
    (43.42 - 3.1 * log10(hBS)) * (log10(d3D) - 3) +
    20 * log10(fc) -
    (3.2 * log10(11.75 * hUT) * log10(11.75 * hUT) - 4.97)
  );
}

/** The same as coefficients. `nlos` lacks the last term, in hUT. */
export function foldTown(
  { carrierHz, bsHeightMetres: hBS }: Tr38901Conditions,
  { h, W }: Town,
): Pick<FoldedLoss, 'los' | 'breakpoint'> & { nlos: LossLine } {
  const fc = carrierHz / 1e9;
  const [heightSlopeDb, heightOffsetDb] = heightTerms(h);
  const slopeDb = 43.42 - 3.1 * log10(hBS);
  const townDb = 161.04 - 7.1 * log10(W) + 7.5 * log10(h);
  const mastDb = (24.37 - (3.7 * h * h) / (hBS * hBS)) * log10(hBS);
  return {
    los: {
      interceptDb: 20 * log10((40 * Math.PI * fc) / 3) - heightOffsetDb,
      slopeDb: 20 + heightSlopeDb,
      perMetreDb: 0.002 * log10(h),
      farShadowingDb: 6,
    },
    breakpoint: { perSquareMetre: (2 * Math.PI * carrierHz) / ROUNDED_LIGHT_SPEED, environmentMetres: 0, slant: false },
    nlos: { interceptDb: townDb - mastDb - 3 * slopeDb + 20 * log10(fc), slopeDb },
  };
}
