// Once a drop's users are attached: works out their link budgets, power control and sounding.
import { max, range } from 'd3-array';
import { InputError } from '../../errors.js';
import { toDecibels } from '../../math/portable-math.js';
import type { Drop } from './drop.js';
import { uplinkGains, uplinkLevels } from './link-budget.js';
import { GREATEST_SNR_DB } from './phy/phy.js';
import { MOST_SECTOR_USERS } from './system-setup.js';

function checkCrowding({ topology }: Drop): void {
  const most = max(range(topology.sectorCount * topology.beamsPerSector), (beam) => topology.usersOfBeam(beam).length)!;
  if (most <= MOST_SECTOR_USERS) return;
  const fault = `One sector has ${most} users in this drop, and the limit is ${MOST_SECTOR_USERS}.`;
  throw new InputError(`${fault} Lower nr.usersPerSector, or widen network.area.`, 'nr.usersPerSector');
}

/** Refuses a drop whose strongest link is too far above the noise for the kernel's precision. */
function checkDynamicRange(drop: Drop): void {
  const { shape, topology, linkBudget, direction, receiver } = drop;
  let strongest = 0;
  for (let user = 0; user < shape.users; user++) {
    const power = linkBudget.sectorGains[topology.homeBeam(user)] * topology.servingPower(user);
    strongest = Math.max(strongest, direction.greatestDensity(drop, user) * power);
  }
  const snrDb = toDecibels(strongest * shape.sectorPorts * shape.mobilePorts);
  if (snrDb <= receiver.greatestSnrDb) return;
  const { power, noise } = direction.keys;
  const kernel = snrDb <= GREATEST_SNR_DB.double ? ', or take the kernel simd-f64' : '';
  throw new InputError(
    `A link is ${Math.ceil(snrDb)} dB above the noise, with the gain of both arrays, and this kernel's precision holds ${receiver.greatestSnrDb} dB. Lower ${power}, or raise ${noise}${kernel}.`,
    power,
  );
}

export function associate(drop: Drop): void {
  const { system, shape, topology, linkBudget, powerControl, sounding, direction } = drop;
  const gains = uplinkGains(system);
  topology.associate();
  checkCrowding(drop);
  drop.heardUsers.list(topology);
  linkBudget.measure(topology, direction.sectorGains(gains));
  for (let user = 0; user < shape.users; user++) powerControl.setTarget(user, linkBudget.couplingLossesDb[user]);

  const { prbs, ports, isNoisy } = direction.sounding(drop);
  const levels = uplinkLevels(drop, gains, prbs);
  for (let user = 0; user < shape.users; user++) {
    const beam = topology.servingBeam(user);
    for (let member = 0; member < shape.members; member++) {
      const own = topology.rayBeams[user * shape.rayLinks + member];
      const entry = user * shape.members + member;
      if (own < 0) continue;
      const power = topology.servingPower(user, member);
      // Ports that sound at once share the mobile's power.
      const portSinr = (powerControl.densityOn(user, prbs) * gains[own] * power) / (levels[beam] * ports);
      if (isNoisy) sounding.setNoisy(entry, portSinr, power * linkBudget.sectorGains[own]);
      else sounding.setIdeal(entry);
    }
    drop.reports.begin(user, drop.population.keyOf(user), direction.isSounded(drop, user));
    direction.beginInterference(drop, user, levels[beam]);
  }
  checkDynamicRange(drop);
}
