// The one form in which the kernel evaluates the formulas of every TR 38.901 environment. Each environment folds its
// printed formulas into these coefficients, and test/environments/folding.test.ts checks that the two agree.

/** `interceptDb + slopeDb · log10(d)` */
export interface LossLine {
  interceptDb: number;
  slopeDb: number;
}

/** Tables 7.4.1-1 and 7.4.2-1. d is the 3D distance in metres, and at least 1 m. */
export interface FoldedLoss {
  /**
   * `interceptDb + slopeDb · log10(d) + perMetreDb · d`. Beyond the breakpoint B, the loss is that at B plus
   * 40 log10(d / B), and the shadowing is `farShadowingDb`.
   */
  los: { interceptDb: number; slopeDb: number; perMetreDb: number; farShadowingDb: number };
  /**
   * The breakpoint lies `perSquareMetre · (hBS − hE)(hUT − hE)` away along the ground, where hE is `environmentMetres`.
   * B is that distance, or the 3D distance to there if `slant` is set.
   */
  breakpoint: { perSquareMetre: number; environmentMetres: number; slant: boolean };
  /** `interceptDb + slopeDb · log10(d) + perHeightDb · (hUT − 1.5)`, or the loss with line of sight if that is more. */
  nlos: LossLine & {
    perHeightDb: number;
    /** Hata's correction for the mobile's height: this times log10²(11.75 hUT) is added. */
    perSquaredLogHeightDb?: number;
    /** The loss is never below this line either. */
    floor?: LossLine;
    /** Whether the loss may be less than that with line of sight. */
    mayUndercutLos?: boolean;
  };
  /** Of line of sight at an outdoor distance x: 1 up to `certain` metres, then near/x + exp(−(x − start)/decay)(1 − near/x). */
  probability: {
    certain: number;
    near: number;
    start: number;
    decay: number;
    /** Beyond this `start` it is scale · exp(−(x − start)/decay) instead. */
    far?: { start: number; scale: number; decay: number };
    /** Each of these multiplies it by exp(−x · perMetre · max(heightMetres − hUT, 0) / (hBS − hUT)). */
    clutter?: readonly { perMetre: number; heightMetres: number }[];
  };
  /** Whether UMa's term C applies, which raises the probability of line of sight and hE for users above 13 m. */
  tallUsers: boolean;
}

/** A length that no link reaches, for a piece of a formula that never begins. */
export const UNREACHED_METRES = 1e12;

export const NO_BREAKPOINT: FoldedLoss['breakpoint'] = {
  perSquareMetre: UNREACHED_METRES,
  environmentMetres: 0,
  slant: false,
};

/**
 * Tables 7.5-7 to 7.5-9. The mean of log10 ZSD is `constant + perKm · distance`, plus `above` or `below` for each metre
 * that the user stands above or below `heightMetres`, and at least `floor`.
 */
export type ZenithRow = Record<
  'floor' | 'constant' | 'perKm' | 'heightMetres' | 'above' | 'below' | 'deviation',
  number
>;

/** A row that depends on neither distance nor height. */
export const fixedZenithRow = (constant: number, deviation: number): ZenithRow => ({
  floor: constant,
  constant,
  perKm: 0,
  heightMetres: 0,
  above: 0,
  below: 0,
  deviation,
});

/** Without line of sight: e − scale · 10^(a log10 max(b, d) + c + perMetre · (height − 1.5)) + atan(h1/d) − atan(h2/d). */
export type ZenithOffset = Record<'e' | 'scale' | 'a' | 'b' | 'c' | 'perMetre' | 'h1' | 'h2', number>;

export const NO_ZENITH_OFFSET: ZenithOffset = { e: 0, scale: 0, a: 0, b: 1, c: 0, perMetre: 0, h1: 0, h2: 0 };

export interface FoldedFormulas {
  loss: FoldedLoss;
  zenith: { los: ZenithRow; nlos: ZenithRow; offset: ZenithOffset };
}
