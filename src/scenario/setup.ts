// From a scenario, in the user's units, to the plain numbers that engines and geometry read.
import type { Area } from '../geometry/area.js';
import { toDecibels } from '../model/portable-math.js';
import type { Propagation } from '../model/propagation.js';
import { scmPropagation } from '../model/scm.js';
import type { Setup } from '../model/setup.js';
import { tr38901Propagation } from '../model/tr38901.js';
import { toAntenna } from './antennas.js';
import { isTr38901 } from './defaults.js';
import { toInterferers, toLinkOptions, toUsers } from './delivery.js';
import { numberAt } from './keys.js';
import { toGround } from './network.js';
import type { ResolvedScenario } from './schema.js';

function toPropagation(scenario: ResolvedScenario): Propagation {
  const { environment, channel, network, bs, ms } = scenario;
  const at = (key: string): number => numberAt(scenario, key);
  if (isTr38901(environment)) {
    return tr38901Propagation({
      environment,
      carrierHz: at('radio.carrier'),
      release: channel.release ?? 16,
      bsHeightMetres: at('bs.height'),
      msHeightMetres: at('ms.height'),
      indoorShare: ms.indoorShare!,
      highLossShare: ms.highLossShare ?? 0,
      fastFading: channel.fastFading!,
    });
  }
  return scmPropagation({
    environment,
    paths: channel.paths!,
    carrierHz: at('radio.carrier'),
    shadowingCorrelation: network.shadowingCorrelation!,
    aodRangeDeg: channel.aodRange === undefined ? undefined : at('channel.aodRange'),
    angleSpreadDeg: channel.angleSpread,
    heights: bs.height === undefined ? undefined : { bsMetres: at('bs.height'), msMetres: at('ms.height') },
    lineOfSight: channel.lineOfSight,
    polarised: bs.polarisation !== 'vertical' || ms.polarisation !== 'vertical',
    extended: channel.model === 'scme',
  });
}

export function toSetup(scenario: ResolvedScenario): Setup {
  const { channel, network, radio, csit } = scenario;
  const [ground, users] = [toGround(scenario), toUsers(scenario)];
  const bandwidthHz = numberAt(scenario, 'radio.bandwidth') / network.reuse;
  const noiseDbm = numberAt(scenario, 'radio.noise') + toDecibels(bandwidthHz);
  return {
    network: ground.network,
    propagation: toPropagation(scenario),
    fading: channel.model === 'kronecker' || channel.model === 'rayleigh' ? channel.model : 'rays',
    bs: toAntenna(scenario, 'bs'),
    ms: toAntenna(scenario, 'ms'),
    radio: { bandwidthHz, subbands: radio.subbands, noiseDbm },
    interference: network.interference,
    modes: [...csit],
    link: toLinkOptions(scenario),
    interferers: toInterferers(scenario, ground),
    ...(users && { users }),
  };
}

/** Where the scenario's mobiles are. */
export const toArea = (scenario: ResolvedScenario): Area => toGround(scenario).area;
