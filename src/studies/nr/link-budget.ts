// The mean powers of a drop's links, without fast fading.
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { sectorsOf } from '../../radio/model/sectors.js';
import type { PowerControl } from './mac/power-control.js';
import type { ArraySource } from './shared-arrays.js';
import type { DropShape, SystemSetup } from './system-setup.js';
import type { Topology } from './topology.js';

/** By beam, what turns a mean power of the downlink into that of a mobile at full power, each over its receiver's noise. */
export function uplinkGains({ powerControl: { maxPowerDbm, noiseDbm }, setup }: SystemSetup): number[] {
  const { network, radio } = setup;
  return sectorsOf(network).map(({ powerDbm }) => fromDecibels(maxPowerDbm - noiseDbm - powerDbm + radio.noiseDbm));
}

/** The mean noise and interference at each beam when every other sector has one of its users send on so many PRBs. */
export function uplinkLevels(
  { system, topology, powerControl }: { system: SystemSetup; topology: Topology; powerControl: PowerControl },
  gains: number[],
  prbs: number,
): number[] {
  const levels = gains.map(() => 1);
  for (let sector = 0; system.setup.interference && sector < topology.sectorCount; sector++) {
    const users = topology.usersOfSector(sector);
    for (const user of users) {
      const share = powerControl.densityOn(user, prbs) / users.length;
      topology.forEachInterferer(user, (beam, power) => (levels[beam] += share * gains[beam] * power));
    }
  }
  return levels;
}

export class LinkBudget {
  /** By user: the power of noise and interference in the downlink when every sector sends, and its SINR from one port then. */
  readonly downlinkLevels: Float64Array;
  readonly geometriesDb: Float64Array;
  readonly couplingLossesDb: Float64Array;
  /** By beam: what turns a mean power of the downlink into one of the direction that is simulated. */
  readonly sectorGains: Float64Array;

  constructor(
    private readonly system: SystemSetup,
    { users, beams }: DropShape,
    arrays: ArraySource,
  ) {
    this.downlinkLevels = arrays.take(users);
    this.geometriesDb = arrays.take(users);
    this.couplingLossesDb = arrays.take(users);
    this.sectorGains = arrays.take(beams);
  }

  measure(topology: Topology, sectorGains: number[]): void {
    const { network, radio, interference } = this.system.setup;
    const beams = sectorsOf(network);
    this.sectorGains.set(sectorGains);
    for (let user = 0; user < this.system.userCount; user++) {
      const server = topology.homeBeam(user);
      const wanted = topology.servingPower(user);
      this.downlinkLevels[user] = 1 + (interference ? topology.interferenceAt(user) : 0);
      this.geometriesDb[user] = toDecibels(wanted / this.downlinkLevels[user]);
      this.couplingLossesDb[user] = beams[server].powerDbm - radio.noiseDbm - toDecibels(wanted);
    }
  }
}
