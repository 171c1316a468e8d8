// Path loss, line of sight and penetration in TR 38.901, section 7.4, as coefficients at one carrier.
import { fromDecibels, log10, pow10, toDecibels } from './portable-math.js';
import type { Tr38901Choices } from './tr38901.js';

/** A loss that is normal in dB. */
export type Penetration = readonly [meanDb: number, deviationDb: number];

export interface Tr38901Users {
  heightMetres: number;
  indoorShare: number;
  /** Whether indoor users are spread over the floors of buildings four to eight high. */
  upperFloors: boolean;
  /** The depth indoors is the lesser of two even draws up to this. It leaves `minOutdoorMetres` of each link outdoors. */
  maxDepthMetres: number;
  minOutdoorMetres: number;
  highLossShare: number;
  lowLoss: Penetration;
  highLoss: Penetration;
  /** That of a car in RMa. */
  outdoorLoss: Penetration;
}

export interface Tr38901Loss {
  /** With line of sight. Past the breakpoint B, the loss is that at B plus 40 log10(d / B). */
  direct: { interceptDb: number; slopeDb: number; perMetreDb: number; farShadowingDb: number };
  /**
   * It lies `perSquareMetre · (h_BS − h_E)(h_UT − h_E)` away along the ground. B is that distance, or the slant range
   * to there if `slant` is set.
   */
  breakpoint: { perSquareMetre: number; environmentMetres: number; slant: boolean };
  /** Without line of sight, where it exceeds the loss with. `perHeightDb` is for each metre of the user above 1.5. */
  blocked: { interceptDb: number; slopeDb: number; perHeightDb: number };
  /** 1 up to `certain` metres, then near/x + exp(−(x − start)/decay)(1 − near/x). */
  probability: { certain: number; near: number; start: number; decay: number };
  /** Whether high users see over roofs more often, and over a raised environment (UMa's C). */
  tallUsers: boolean;
}

/** The standard's own rounding. */
const LIGHT_METRES_PER_SECOND = 3e8;

export function usersOf(choices: Tr38901Choices, minOutdoorMetres: number): Tr38901Users {
  const ghz = choices.carrierHz / 1e9;
  const rural = choices.environment === '38.901-rma';
  const wallDb = (glassShare: number, glassDb: number): number =>
    5 - toDecibels(glassShare * fromDecibels(-glassDb) + (1 - glassShare) * fromDecibels(-5 - 4 * ghz));
  return {
    heightMetres: choices.msHeightMetres,
    indoorShare: choices.indoorShare,
    upperFloors: !rural,
    maxDepthMetres: rural ? 10 : 25,
    minOutdoorMetres,
    highLossShare: choices.highLossShare,
    lowLoss: [wallDb(0.3, 2 + 0.2 * ghz), 4.4],
    highLoss: [wallDb(0.7, choices.release === 19 ? 25.4 + 0.11 * ghz : 23 + 0.3 * ghz), 6.5],
    outdoorLoss: rural ? [9, 5] : [0, 0],
  };
}

/** RMa, with the standard's default buildings and streets. */
function ruralLoss({ carrierHz, bsHeightMetres: bs, msHeightMetres: ms }: Tr38901Choices): Tr38901Loss {
  const [building, street, ghz] = [5, 20, carrierHz / 1e9];
  const tallness = pow10(1.72 * log10(building));
  const slopeDb = 43.42 - 3.1 * log10(bs);
  const townDb = 161.04 - 7.1 * log10(street) + 7.5 * log10(building);
  const mastDb = (24.37 - (3.7 * building * building) / (bs * bs)) * log10(bs);
  const userDb = 3.2 * log10(11.75 * ms) * log10(11.75 * ms) - 4.97;
  return {
    direct: {
      interceptDb: 20 * log10((40 * Math.PI * ghz) / 3) - 0.044 * tallness,
      slopeDb: 20 + 0.03 * tallness,
      perMetreDb: 0.002 * log10(building),
      farShadowingDb: 6,
    },
    breakpoint: {
      perSquareMetre: (2 * Math.PI * carrierHz) / LIGHT_METRES_PER_SECOND,
      environmentMetres: 0,
      slant: false,
    },
    blocked: { interceptDb: townDb - mastDb - 3 * slopeDb + 20 * log10(ghz) - userDb, slopeDb, perHeightDb: 0 },
    probability: { certain: 10, near: 0, start: 10, decay: 1000 },
    tallUsers: false,
  };
}

export function lossOf(choices: Tr38901Choices): Tr38901Loss {
  if (choices.environment === '38.901-rma') return ruralLoss(choices);
  const decades = log10(choices.carrierHz / 1e9);
  const macro = choices.environment === '38.901-uma';
  return {
    direct: {
      interceptDb: (macro ? 28 : 32.4) + 20 * decades,
      slopeDb: macro ? 22 : 21,
      perMetreDb: 0,
      farShadowingDb: 4,
    },
    breakpoint: {
      perSquareMetre: (4 * choices.carrierHz) / LIGHT_METRES_PER_SECOND,
      environmentMetres: 1,
      slant: true,
    },
    blocked: macro
      ? { interceptDb: 13.54 + 20 * decades, slopeDb: 39.08, perHeightDb: -0.6 }
      : { interceptDb: 22.4 + 21.3 * decades, slopeDb: 35.3, perHeightDb: -0.3 },
    probability: { certain: 18, near: 18, start: 0, decay: macro ? 63 : 36 },
    tallUsers: macro,
  };
}
