// From a scenario, in the user's units, to the plain numbers that engines and geometry read.
import { mean } from 'd3-array';
import { environmentNamed } from '../radio/environments/registry.js';
import type { Area } from '../radio/geometry/area.js';
import type { Antenna } from '../radio/model/antenna.js';
import type { Beamforming } from '../radio/model/delivery.js';
import {
  CHANNEL_MODELS,
  type Environment,
  type Family,
  type Propagation,
  type Settings,
} from '../radio/model/propagation.js';
import type { Setup } from '../radio/model/setup.js';
import { toLinkOptions, toUsers } from '../studies/keys.js';
import { landOfRun } from './land.js';
import { groundOf, toGround, type Ground } from './network.js';
import { familyOf, sectorArray } from './own-antennas.js';
import { toParsed, type ParsedScenario } from './parsed.js';
import type { AnyResolved, ResolvedScenario } from './schema.js';
import { toArray, type End } from './sections/arrays.js';
import { toInterferers } from './sections/network.js';
import { toRadio } from './sections/radio.js';

/** The radius of the disc that is as large as a hexagonal cell, over the distance between sites. */
const CELL_RADIUS = Math.sqrt(Math.sqrt(3) / (2 * Math.PI));

const propagationIn = <F extends Family>(family: F, environment: Environment<F>, settings: Settings<F>): Propagation =>
  CHANNEL_MODELS[family].propagation(environment, settings);

export function toPropagation(scenario: ParsedScenario): Propagation {
  const environment = environmentNamed(scenario.environment);
  return propagationIn(environment.family, environment, scenario);
}

/** How far the sites stand above the mobiles. */
function dropMetresOf(scenario: ParsedScenario): number {
  const { pathsFile, bs, ms } = scenario;
  const meanHeight = (positions: number[][]): number => mean(positions, ([, , z]) => z)!;
  if (pathsFile) return meanHeight(pathsFile.sitePositions) - meanHeight(pathsFile.corners);
  return familyOf(scenario).hasElevation ? bs.heightMetres! - ms.heightMetres! : 0;
}

function toBeamforming(scenario: ParsedScenario, ground: Ground): Beamforming {
  return {
    halfWidthDeg: 180 / ground.sectorsPerCell,
    reachMetres: CELL_RADIUS * ground.spacingMetres(),
    heightMetres: dropMetresOf(scenario),
    ...(familyOf(scenario).hasElevation && { userHeightMetres: scenario.ms.heightMetres }),
  };
}

function antennaOf(scenario: ParsedScenario, end: End): Antenna {
  return end === 'bs' ? sectorArray(scenario) : toArray(scenario.ms, familyOf(scenario));
}

/** The part of a `Setup` that both engines draw their links from. */
export const linksOf = (scenario: ParsedScenario, ground: Pick<Ground, 'network'>) => ({
  network: ground.network,
  propagation: toPropagation(scenario),
  fading: familyOf(scenario).models[scenario.channel.model].fading,
  bs: antennaOf(scenario, 'bs'),
  ms: antennaOf(scenario, 'ms'),
  interference: scenario.network.interference,
});

export function setupOf(scenario: ParsedScenario, ground = groundOf(scenario)): Setup {
  const { network, radio } = scenario;
  const users = toUsers(scenario.users, radio.carrierHz);
  return {
    ...linksOf(scenario, ground),
    ...landOfRun(scenario, ground),
    radio: toRadio(radio, network.reuse),
    modes: [...scenario.csit],
    link: toLinkOptions(scenario.link, radio.subbands),
    interferers: toInterferers(network, () => toBeamforming(scenario, ground)),
    ...(users && { users }),
  };
}

export const toSetup = (resolved: ResolvedScenario): Setup => setupOf(toParsed(resolved));

/** The array at one end of the scenario's links. */
export const toAntenna = (scenario: AnyResolved, end: End): Antenna => antennaOf(toParsed(scenario), end);

/** Where the scenario's mobiles are. */
export const toArea = (scenario: ResolvedScenario): Area => toGround(scenario).area;
