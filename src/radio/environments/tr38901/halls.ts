// What the office and the factory of TR 38.901 share.
import type { HallProfile } from '../../model/channel-model.js';
import type { DepartureZenith, Surroundings } from '../../model/tr38901.js';

/**
 * The indoor element of ITU-R M.2412. A lone sector faces the floor, and three are tilted to a zenith of 110°, as in
 * 3GPP's calibration for IMT-2020 (RP-180524).
 */
export const CEILING_SITES: HallProfile = {
  element: { gainDbi: 5, beamwidthDeg: 90, floorDb: 25 },
  tiltsDeg: { 1: 90, 3: 20 },
};

export const HALL_KEYS = ['network.hallLength', 'network.hallWidth'] as const;
export const HALL_CHOICES = { 'network.sectors': [1, 3] } as const;
export const HALL_DEFAULTS = {
  'network.sites': 'hall',
  'network.sectors': 1,
  'network.wrapAround': false,
  'bs.verticalBeamwidth': 90,
} as const;

/** No wall stands between a site and a user, so none is "indoors" in the sense of the standard's O2I state. */
export const NO_WALLS: Surroundings = {
  upperFloors: false,
  maxDepthMetres: 0,
  minOutdoorMetres: 0,
  lowLoss: [0, 0],
  highLoss: [0, 0],
};

/** Tables 7.5-10 and 7.5-11: in a hall the departures are centred on the direct line. */
export const hallZenith = (logMean: number, logDeviation: number): DepartureZenith => ({
  logMean,
  logDeviation,
  offsetDeg: 0,
});
