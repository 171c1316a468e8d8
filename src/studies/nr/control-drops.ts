// Control variates for the sector average. Much of a sector's throughput follows from who its users are and where they stand, which a
// survey tells without any slot. So each drop is compared with several more that are only surveyed, its control drops.
import { mean, range, sum } from 'd3-array';
import { roughDecibels, roughLn } from '../../math/portable-math.js';
import { LinkBudget, uplinkGains, uplinkLevels } from './link-budget.js';
import { PowerControl } from './mac/power-control.js';
import type { ChannelSource, Surveyed } from './phy/phy.js';
import { OWN_ARRAYS, type ArraySource } from './shared-arrays.js';
import { CONTROLS, bandOf, shapeOf, type SystemSetup } from './system-setup.js';
import type { Topology } from './topology.js';

/** By user: its SINR from one port without fading. In the uplink every user has an equal share of its sector's band. */
function meanSinrsDb(system: SystemSetup, topology: Topology): ArrayLike<number> {
  const budget = new LinkBudget(system, shapeOf(system), OWN_ARRAYS);
  const gains = uplinkGains(system);
  budget.measure(topology, gains);
  if (system.direction === 'downlink') return budget.geometriesDb;
  const powerControl = new PowerControl(system.userCount, system.powerControl, bandOf(system), OWN_ARRAYS);
  budget.couplingLossesDb.forEach((lossDb, user) => powerControl.setTarget(user, lossDb));
  const prbs = bandOf(system).prbs * Math.min(topology.sectorCount / system.userCount, 1);
  const levels = uplinkLevels({ system, topology, powerControl }, gains, prbs);
  return range(system.userCount).map((user) => {
    const beam = topology.servingBeam(user);
    return roughDecibels(
      (powerControl.densityOn(user, prbs) * gains[topology.homeBeam(user)] * topology.servingPower(user)) /
        levels[beam],
    );
  });
}

/** By sector, its `CONTROLS`, once the topology is associated. They need only predict its throughput, and no error in them biases it. */
export function sectorControls(
  system: SystemSetup,
  { population, topology }: Surveyed,
  channels: ChannelSource,
): number[] {
  const sinrsDb = meanSinrsDb(system, topology);
  return range(topology.sectorCount).flatMap((sector) => {
    const users = topology.homeUsersOf(sector);
    const meanOf = (valueOf: (user: number) => number): number => mean(users, valueOf) ?? 0;
    return [
      users.length,
      roughLn(1 + users.length),
      meanOf((user) => sinrsDb[user]),
      sum(users, (user) => sinrsDb[user]) / Math.sqrt(users.length || 1),
      meanOf((user) => roughDecibels(topology.servingPower(user))),
      meanOf((user) => Number(channels.classOf(population.streamOf(user)).isInCar)),
      meanOf((user) => Number(channels.hasLineOfSight(population, user, topology.homeBeam(user)))),
    ];
  });
}

export class ControlDrops {
  /** By sector and control: the drop's own value, and that less its mean over the control drops. */
  readonly own: Float64Array;
  readonly deviations: Float64Array;
  /** By control drop, and then as `deviations`. */
  private readonly values: Float64Array;

  constructor(
    private readonly count: number,
    sectors: number,
    arrays: ArraySource,
  ) {
    this.own = arrays.take(count > 0 ? sectors * CONTROLS : 0);
    this.deviations = arrays.take(count > 0 ? sectors * CONTROLS : 0);
    this.values = arrays.take(count * sectors * CONTROLS);
  }

  note(number: number, controls: number[]): void {
    this.values.set(controls, number * controls.length);
  }

  /** Once every control drop is noted. */
  compare(own: number[]): void {
    this.own.set(own);
    this.deviations.set(own);
    this.values.forEach((value, index) => (this.deviations[index % own.length] -= value / this.count));
  }
}
