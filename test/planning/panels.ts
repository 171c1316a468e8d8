// Sites with panel antennas, for the tests of plans.
import { withOwnFiles } from '../support/planning.js';

export const PANEL = { gain: '17 dBi', verticalBeamwidth: 8, power: '43 dBm', height: '30 m' };
export const networkOf = (sites, rest = {}, files = {}) =>
  withOwnFiles(
    { environment: '38.901-uma', bs: PANEL, ...rest, network: { sites: 'sites.csv', ...rest.network } },
    { 'sites.csv': `site,x,y,azimuth,tilt\n${sites.join('\n')}`, ...files },
  );
