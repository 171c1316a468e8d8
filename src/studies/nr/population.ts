// Places a drop's users, and once their links are drawn, sorts them into sectors and works out their link budgets.
import { InputError } from '../../errors.js';
import { POINT_SETS, type Scramble } from '../../math/point-sets.js';
import { polygonMapping, type PolygonArea } from '../../radio/geometry/polygon-area.js';
import { GREATEST_SNR_DB } from './phy/phy.js';
import { pilotsPerPrb } from './frame.js';
import { MOST_SECTOR_USERS } from './system-setup.js';
import { fromDecibels, toDecibels } from '../../math/portable-math.js';
import { sectorsOf } from '../../radio/model/sectors.js';
import type { Tr38901Propagation } from '../../radio/model/tr38901.js';
import { drawUser } from '../../radio/reference/tr38901-loss.js';
import { mobileStream, sectorCount, sectorUsers, serverOf, totalPrbs, usersOf, type Drop } from './drop.js';

/** Longer than any run, and still a 32-bit number. */
const LONGEST_HOLD_SLOTS = 1e9;

/** Users of one class are numbered together, so that a group's channels come due in the same slots and have as many rays. */
export function placeUsers({ system, arrays, random }: Drop, area: PolygonArea, scramble: Scramble): void {
  const [placeAt, { users }] = [polygonMapping(area), system.setup.propagation as Tr38901Propagation];
  const placed = Array.from({ length: system.userCount }, (_, key) => {
    const { indoors, isInCar } = drawUser(users, mobileStream(random, key));
    return { key, isInCar, order: isInCar ? 0 : indoors ? 2 : 1, ...placeAt(...POINT_SETS.random(scramble, key)) };
  });
  placed.sort((one, other) => one.order - other.order);
  placed.forEach(({ x, y, key, isInCar }, user) => {
    const turnsPerSlot = system.turnsPerSlot[isInCar ? 'inCar' : 'other'];
    arrays.places.set([x, y, key], 3 * user);
    arrays.turnsPerSlot[user] = turnsPerSlot;
    arrays.holdSlots[user] = Math.min(
      Math.max(Math.floor(system.holdTurns / (turnsPerSlot || 1)), 1),
      LONGEST_HOLD_SLOTS,
    );
  });
}

function listUsers(drop: Drop): void {
  const { arrays, shape } = drop;
  const users = Array.from({ length: shape.users }, (_, user) => user);
  arrays.usersBySector.set(users.sort((one, other) => serverOf(drop, one) - serverOf(drop, other)));
  for (const user of users) arrays.firstUsers[serverOf(drop, user) + 1]++;
  const most = Math.max(...arrays.firstUsers);
  if (most > MOST_SECTOR_USERS) {
    const fault = `One sector has ${most} users in this drop, and the limit is ${MOST_SECTOR_USERS}.`;
    throw new InputError(`${fault} Lower nr.usersPerSector, or widen network.area.`, 'nr.usersPerSector');
  }
  for (let sector = 0; sector < shape.sectors; sector++) arrays.firstUsers[sector + 1] += arrays.firstUsers[sector];
}

/** Geometry counts each other sector with the mean of its beams. A user's own sector sends on no other beam while it serves it. */
function measureDownlink(drop: Drop): void {
  const { arrays, shape, system } = drop;
  const [sectors, { radio, interference }] = [sectorsOf(system.setup.network), system.setup];
  for (let user = 0; user < shape.users; user++) {
    const [powers, server] = [
      arrays.powers.subarray(user * shape.sectors, (user + 1) * shape.sectors),
      serverOf(drop, user),
    ];
    const [wanted, firstBeam] = [powers[server], server - (server % system.beams)];
    powers.fill(0, firstBeam, firstBeam + system.beams);
    const level = 1 + (interference ? powers.reduce((total, power) => total + power) / system.beams : 0);
    powers[server] = wanted;
    arrays.geometriesDb[user] = toDecibels(wanted / level);
    arrays.couplingLossesDb[user] = sectors[server].powerDbm - radio.noiseDbm - toDecibels(wanted);
    if (system.direction === 'downlink') arrays.longTermLevels[user] = level;
  }
}

/** P0 is the power in this bandwidth. */
const P0_HERTZ = 180e3;

/** The mean noise and interference at each sector when every other sector has one of its users sound over the whole band. */
function soundingLevels(drop: Drop, gains: number[]): number[] {
  const { arrays, shape, system } = drop;
  const levels = gains.map(() => 1);
  for (let sector = 0; system.setup.interference && sector < sectorCount(drop); sector++) {
    const users = sectorUsers(drop, sector);
    for (const user of users) {
      const share = Math.min(arrays.targetDensities[user], 1) / users.length;
      for (let other = 0; other < shape.sectors; other++)
        if (other !== serverOf(drop, user))
          levels[other] += share * gains[other] * arrays.powers[user * shape.sectors + other];
    }
  }
  return levels;
}

/** Power control (TS 38.213, 7.1.1), and what it leaves of a sounding signal. */
function measureUplink(drop: Drop): void {
  const { arrays, shape, system } = drop;
  const [{ maxPowerDbm, p0Dbm, alpha, noiseDbm, ports }, { radio, network }] = [system.powerControl, system.setup];
  const isUplink = system.direction === 'uplink';
  const gains = sectorsOf(network).map(({ powerDbm }) =>
    fromDecibels(maxPowerDbm - noiseDbm - powerDbm + radio.noiseDbm),
  );
  const bandDb = toDecibels((totalPrbs(system) * system.prbHertz) / P0_HERTZ);
  arrays.sectorGains.set(gains.map((gain) => (isUplink ? gain : 1)));
  for (let user = 0; user < shape.users; user++)
    arrays.targetDensities[user] = fromDecibels(p0Dbm + bandDb + alpha * arrays.couplingLossesDb[user] - maxPowerDbm);
  const levels = soundingLevels(drop, gains);
  if (isUplink) arrays.longTermLevels.set(levels);
  levels.forEach((level, sector) => {
    for (const user of usersOf(drop, sector)) {
      const [power, target] = [arrays.powers[user * shape.sectors + sector], arrays.targetDensities[user]];
      // A mobile at its limit widens its run for as long as it still arrives above the noise and interference.
      const widestShare = Math.max(1 / target, (gains[sector] * power) / level);
      arrays.longestRuns[user] = Math.min(Math.ceil(widestShare * shape.subbands), shape.subbands);
      // Ports that sound at once share the power. For the downlink they take turns.
      const pilotSinr =
        (pilotsPerPrb(1) * Math.min(target, 1) * gains[sector] * power) / (level * (isUplink ? ports : 1));
      const isNoisy = !isUplink || system.hasNoisyEstimates;
      const subbandSinr = (pilotSinr * totalPrbs(system)) / shape.subbands;
      // The sector scales its estimate as an MMSE estimator would, so that noise does not pass for a strong channel.
      const gain = isNoisy ? subbandSinr / (1 + subbandSinr) : 1;
      arrays.soundingGains[user] = gain;
      arrays.soundingErrors[user] = isNoisy ? (gain * gain * power * arrays.sectorGains[sector]) / pilotSinr : 0;
    }
  });
}

/** Refuses a drop whose strongest link is too far above the noise for the engine's precision. */
function checkDynamicRange(drop: Drop): void {
  const { arrays, engine, shape, system } = drop;
  const isUplink = system.direction === 'uplink';
  let strongest = 0;
  for (let user = 0; user < shape.users; user++) {
    const server = serverOf(drop, user);
    const density = isUplink ? Math.min(arrays.targetDensities[user], shape.subbands) : 1;
    strongest = Math.max(
      strongest,
      density * arrays.sectorGains[server] * arrays.powers[user * shape.sectors + server],
    );
  }
  const snrDb = toDecibels(strongest * shape.sectorPorts * shape.mobilePorts);
  if (snrDb <= engine.greatestSnrDb) return;
  const [key, noise] = isUplink ? ['nr.p0', 'nr.sectorNoiseFigure'] : ['bs.power', 'radio.noise'];
  const kernel = snrDb <= GREATEST_SNR_DB.double ? ', or take the kernel simd-f64' : '';
  throw new InputError(
    `A link is ${Math.ceil(snrDb)} dB above the noise, with the gain of both arrays, and this kernel's precision holds ${engine.greatestSnrDb} dB. Lower ${key}, or raise ${noise}${kernel}.`,
    key,
  );
}

/** After the engine has drawn every link. */
export function associate(drop: Drop): void {
  listUsers(drop);
  measureDownlink(drop);
  measureUplink(drop);
  checkDynamicRange(drop);
  const distances = Array.from({ length: sectorCount(drop) }, (_, sector) =>
    Math.abs(sectorUsers(drop, sector).length - drop.shape.users / sectorCount(drop)),
  );
  drop.arrays.picturedSector[0] = distances.indexOf(Math.min(...distances));
}
