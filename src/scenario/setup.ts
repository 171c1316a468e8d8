// From a scenario, in the user's units, to the plain numbers that engines and geometry read.
import type { Area } from '../geometry/area.js';
import { hexagonalSites } from '../geometry/hexagon.js';
import { linearPositions } from '../model/antenna.js';
import { toDecibels } from '../model/portable-math.js';
import { scmPropagation } from '../model/scm.js';
import type { Setup } from '../model/setup.js';
import { numberAt } from './keys.js';
import type { ResolvedScenario } from './schema.js';

const FADING = { scm: 'rays', kronecker: 'kronecker', rayleigh: 'rayleigh' } as const;

export function toSetup(scenario: ResolvedScenario): Setup {
  const { environment, channel, network, radio, bs, ms, csit } = scenario;
  const at = (key: string): number => numberAt(scenario, key);
  const bandwidthHz = at('radio.bandwidth');
  return {
    network: { sites: hexagonalSites(network.sites, at('network.siteDistance'), at('bs.power')), wrapShifts: [] },
    propagation: scmPropagation({
      environment,
      paths: channel.paths,
      carrierHz: at('radio.carrier'),
      shadowingCorrelation: network.shadowingCorrelation,
      aodRangeDeg: channel.aodRange === undefined ? undefined : at('channel.aodRange'),
    }),
    fading: FADING[channel.model],
    bs: {
      pattern: { kind: 'parabolic', beamwidthDeg: at('bs.beamwidth'), floorDb: at('bs.floor') },
      gainDbi: at('bs.gain'),
      positions: linearPositions(bs.antennas, at('bs.spacing')),
    },
    ms: { pattern: { kind: 'isotropic' }, gainDbi: 0, positions: linearPositions(ms.antennas, at('ms.spacing')) },
    radio: { bandwidthHz, subbands: radio.subbands, noiseDbm: at('radio.noise') + toDecibels(bandwidthHz) },
    interference: network.interference,
    modes: [...csit],
  };
}

/** Where the scenario's mobiles are. */
export function toArea(scenario: ResolvedScenario): Area {
  return {
    siteDistance: numberAt(scenario, 'network.siteDistance'),
    minDistance: numberAt(scenario, 'network.minDistance'),
  };
}
