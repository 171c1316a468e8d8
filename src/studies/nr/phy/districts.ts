// The physical layer of a drop that spans several memories. An instance of the kernel sees only its own, so each district has a
// mirror of the exchange's arrays. A step copies in the rows that it reads, and copies out those that it wrote.
import type { KernelInstance } from '../../../kernel/binary.js';
import type { Arena } from '../../../kernel/memory.js';
import { SharedArrays } from '../shared-arrays.js';
import { shapeOf } from '../system-setup.js';
import type { Beam } from '../topology.js';
import { compiledPhy, type CompiledPhy } from './compiled.js';
import { EXCHANGE_ARRAYS, type Exchange, type PhyInput, type PhyKernel, type Reporter } from './phy.js';
import { RoomPlan, tableBytes, tablesAt, type RoomTables } from './rooms.js';

type Names = readonly (keyof Exchange)[];

/** They hold through a drop, and are small enough to copy whole. */
// prettier-ignore
const STEADY: Names = [
  'places', 'turnsPerSlot', 'linkSectors', 'firstUsers', 'usersBySector', 'sectorGains', 'firstHeard', 'isSounded',
  'soundingErrors', 'soundingGains', 'csiRsGains', 'rayBeams', 'homeMembers',
];

/** Every receiver of the uplink reads these. */
const GRANTS: Names = ['grantStarts', 'grantEnds', 'grantRanks', 'densities', 'mobilePrecoders'];

const GRANTED_LAYERS: Names = ['reportsInForce', 'grantRanks', 'mobilePrecoders'];

/** A thread's instances on the districts' memories, which all have this layout. */
export interface DistrictSeats {
  instances: KernelInstance[];
  shared: number;
  arena: Arena;
  /** For the rooms of each, beside `fixedRoomBytes`. */
  capacityBytes: number;
}

interface District {
  buffer: ArrayBufferLike;
  mirror: Exchange;
  tables: RoomTables;
  roomsStart: number;
}

function districtIn({ memory: { buffer } }: KernelInstance, shared: number, { system, exchange }: PhyInput): District {
  const arrays = new SharedArrays(buffer, shared);
  const mirror = Object.fromEntries(EXCHANGE_ARRAYS.map((name) => [name, arrays.take(exchange[name].length)]));
  const shape = shapeOf(system);
  const tables = tablesAt(buffer, shared + arrays.bytes, shape);
  return { buffer, mirror: mirror as Exchange, tables, roomsStart: shared + arrays.bytes + tableBytes(shape) };
}

/** Of arrays that have `rows` rows. */
function copyRow(to: Exchange, from: Exchange, names: Names, row: number, rows: number): void {
  for (const name of names) {
    const source = from[name];
    const target = to[name];
    const width = source.length / rows;
    for (let index = row * width; index < (row + 1) * width; index++) target[index] = source[index];
  }
}

/** @param main On the memory of the drop's parts. It has no rooms, and only surveys. */
export function districtPhy(main: CompiledPhy, seats: DistrictSeats, input: PhyInput): PhyKernel {
  const { system, exchange } = input;
  const { users, beams, links, members } = shapeOf(system);
  const plan = new RoomPlan(system, main.sizes, exchange);
  const districts = seats.instances.map((instance) => districtIn(instance, seats.shared, input));
  const opened: CompiledPhy[] = [];
  const phyOf = (number: number): CompiledPhy => {
    const { mirror, tables } = districts[number];
    return (opened[number] ??= compiledPhy(seats.instances[number], seats.arena, {
      ...input,
      exchange: mirror,
      tables,
    }));
  };
  const phyOfLink = (link: number): CompiledPhy => phyOf(exchange.beamDistricts[plan.homeOf(link)]);
  const mirrorOf = (beam: Beam): Exchange => districts[exchange.beamDistricts[beam]].mirror;
  const serverOf = (user: number): Beam => exchange.linkSectors[user * links];

  /** Each of these two returns the district's physical layer, once the rows are there. */
  function withUser(user: number, names: Names): CompiledPhy {
    copyRow(mirrorOf(serverOf(user)), exchange, names, user, users);
    return phyOfLink(user * links);
  }

  function withUsersOf(beam: Beam, names: Names = []): CompiledPhy {
    for (const user of plan.usersOf(beam)) copyRow(mirrorOf(beam), exchange, names, user, users);
    return phyOf(exchange.beamDistricts[beam]);
  }

  function reporting<Made>(user: number, make: (reporter: Reporter) => Made): Made {
    const made = make(withUser(user, ['rankLimits', 'whiteLevels', 'hopStarts', 'hopEnds', 'soundingScales']).reporter);
    copyRow(exchange, mirrorOf(serverOf(user)), ['soundedWords', 'soundedGains'], user, users);
    return made;
  }

  const takeBack = (beam: Beam, names: Names): void => copyRow(exchange, mirrorOf(beam), names, beam, beams);

  function furnish(number: number, groups: number[]): void {
    if (!exchange.beamDistricts.includes(number)) return;
    const { mirror, tables, roomsStart } = districts[number];
    phyOf(number).clearRooms(roomsStart, plan.furnish(number, groups, tables, roomsStart));
    for (const name of STEADY) mirror[name].set(exchange[name]);
    exchange.beamDistricts.forEach((own, beam) => {
      if (own !== number) return;
      withUsersOf(beam, ['otherBeams', 'otherPowers']);
      const [first, end] = exchange.firstHeard.subarray(beam);
      for (const name of ['heardUsers', 'heardPowers'] as const)
        mirror[name].set(exchange[name].subarray(first, end), first);
    });
  }

  function share(number: number): void {
    if (!exchange.beamDistricts.includes(number)) return;
    const { buffer, mirror, tables } = districts[number];
    for (const name of GRANTS) mirror[name].set(exchange[name]);
    tables.copiedBytes.forEach((bytes, beam) => {
      if (bytes === 0) return;
      const owner = districts[exchange.beamDistricts[beam]];
      const sent = new Uint8Array(owner.buffer, owner.tables.sectorRooms[beam], bytes);
      new Uint8Array(buffer, tables.sectorRooms[beam], bytes).set(sent);
    });
  }

  return {
    storage: {
      districts: districts.length,
      divide: () => plan.divide(seats.capacityBytes, districts.length),
      furnish,
      share,
    },
    rays: {
      ...main.rays,
      keep: (group, own, fields) => phyOfLink(Math.floor(own[0] / members)).rays.keep(group, own, fields),
      renew: (group, own, slots) => phyOfLink(Math.floor(own[0] / members)).rays.renew(group, own, slots),
      matrixOf: (user, link) => phyOfLink(user * links + link).rays.matrixOf(user, link),
    },
    reporter: {
      isSingle: main.reporter.isSingle,
      report: (user, place, slot) => reporting(user, (own) => own.report(user, place, slot)),
      replace: (user, place, modes, rank) => reporting(user, (own) => own.replace(user, place, modes, rank)),
      view: (user, place, view) => withUser(user, ['whiteLevels']).reporter.view(user, place, view),
      similarity: (user, place) => withUser(user, ['whiteLevels']).reporter.similarity(user, place),
      grantedGains: (user) => withUser(user, GRANTED_LAYERS).reporter.grantedGains(user),
      overlaps(one, other) {
        withUser(one, GRANTED_LAYERS);
        return withUser(other, GRANTED_LAYERS).reporter.overlaps(one, other);
      },
    },
    precoder: {
      precode(beam) {
        withUsersOf(beam, ['weights', 'sinrFactors', 'leastLayers', 'mostLayers', 'reportsInForce']).precoder.precode(
          beam,
        );
        takeBack(beam, ['layerUsers', 'expectedSinrs']);
      },
      silence(beam) {
        withUsersOf(beam).precoder.silence(beam);
        takeBack(beam, ['layerUsers']);
      },
      send(beam, precoders) {
        copyRow(mirrorOf(beam), exchange, ['layerUsers'], beam, beams);
        withUsersOf(beam, ['reportsInForce']).precoder.send(beam, precoders);
        takeBack(beam, ['expectedSinrs']);
      },
      turn: (beam, phasors) => withUsersOf(beam).precoder.turn(beam, phasors),
      precodersOf: (beam) => withUsersOf(beam).precoder.precodersOf(beam),
    },
    receiver: {
      greatestSnrDb: main.receiver.greatestSnrDb,
      receive(beam, slot) {
        withUsersOf(beam, ['estimateErrors', 'remembers']).receiver.receive(beam, slot);
        takeBack(beam, ['sinrs', 'noiseRises']);
      },
    },
  };
}
