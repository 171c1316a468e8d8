// A drop's physical layer on one instance of the kernel, with the rooms that lie in that instance's memory. Its source is assembly/system.
import { type KernelExports, type KernelInstance } from '../../../kernel/binary.js';
import { BatchBlock, Place } from '../../../kernel/blocks/job.js';
import { bytesOf } from '../../../kernel/bridge/declare.js';
import { interfaceHash } from '../../../kernel/bridge/interface.js';
import { aligned, BlockWriter } from '../../../kernel/bridge/writer.js';
import type { Arena } from '../../../kernel/memory.js';
import { fieldValuesOf } from '../channel/fields.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import { DROP_INTERFACE, DropBlock, dropFields, Room } from './block.js';
import { GREATEST_SNR_DB, VIEWS, type PhyInput, type PhyKernel, type Rays } from './phy.js';
import type { RoomSizes, RoomTables } from './rooms.js';

/** The exports of assembly/system/exports.ts. */
interface DropExports {
  dropInterfaceHash(): number;
  dropLanes(): number;
  isDropDouble(): number;
  dropBytes(drop: number, scratch: number, sizingBytes: number, out: number): number;
  openDrop(drop: number, scratch: number): number;
  expectRooms(address: number, bytes: number): number;
  meetDropMobiles(workspace: number): number;
  readSitePowers(workspace: number, site: number, out: number): number;
  keepDropRays(workspace: number, room: number): number;
  renewDropChannels(workspace: number, room: number, areServing: number): number;
  reportChannel(workspace: number, user: number, place: number, slot: number): number;
  scheduleSector(workspace: number, sector: number): number;
  silenceSector(workspace: number, sector: number): number;
  receiveLayers(workspace: number, sector: number, slot: number): number;
  readChannel(workspace: number, user: number, link: number, out: number): number;
  readPrecoders(workspace: number, sector: number, out: number): number;
  readView(workspace: number, user: number, place: number, view: number, out: number): number;
  takeReport(workspace: number, user: number, place: number, given: number, rank: number): number;
  reportSimilarity(workspace: number, user: number, place: number): number;
  readGrantedGains(workspace: number, user: number, out: number): number;
  sendPrecoders(workspace: number, sector: number, given: number): number;
  turnPrecoders(workspace: number, sector: number, phasors: number): number;
  readOverlaps(workspace: number, one: number, other: number, out: number): number;
}

const exportsOf = ({ exports }: KernelInstance) => exports as KernelExports & DropExports;

export const hasDropInterface = (instance: KernelInstance): boolean =>
  exportsOf(instance).dropInterfaceHash?.() === interfaceHash(DROP_INTERFACE);

/** Of the widest kernel. */
const MOST_LANES = 16;

const PLACE_NUMBERS = Place.members.length;

/** The kernel's blocks, and the places where it and the host pass numbers, from `start` on. Its scratch follows them. */
export function layOutDrop(system: SystemSetup, start: number, drop?: PhyInput & { tables: RoomTables }) {
  const { subbands, points, groups, layers, sectorPorts, mobilePorts, nearbyBeams } = shapeOf(system);
  const writer = new BlockWriter(start);
  const byLane = (numbers = 1): number => writer.reserve(8 * MOST_LANES * numbers);
  const places = byLane(PLACE_NUMBERS);
  const matrixBytes = 16 * subbands * Math.max(groups * layers, points * mobilePorts) * sectorPorts;
  const out = writer.reserve(Math.max(matrixBytes, 8 * MOST_LANES * nearbyBeams));
  const addresses = {
    batch: writer.reserve(bytesOf(BatchBlock)),
    laneFields: byLane(fieldValuesOf(system.setup)),
    ...{ laneSectors: byLane(), laneRooms: byLane(), laneTurns: byLane(), laneGains: byLane() },
    linkRooms: drop?.tables.linkRooms.byteOffset ?? 0,
    userRooms: drop?.tables.userRooms.byteOffset ?? 0,
    sectorRooms: drop?.tables.sectorRooms.byteOffset ?? 0,
  };
  const block = writer.write(DropBlock, dropFields(writer, system, addresses, drop));
  return { writer, addresses, places, out, block, scratch: writer.end };
}

type DropLayout = ReturnType<typeof layOutDrop>;

/** The sizes of a drop's rooms, and where a thread's scratch ends. It needs `sizingBytes` of that scratch, for structs. */
export function measureDrop(instance: KernelInstance, layout: DropLayout, sizingBytes: number) {
  const exports = exportsOf(instance);
  layout.writer.copyTo(instance.memory);
  const scratchEnd = layout.scratch + exports.dropBytes(layout.block, layout.scratch, sizingBytes, layout.out);
  const bytes = new Float64Array(instance.memory.buffer, layout.out, Room.members.length);
  const sizes = Object.fromEntries(Room.members.map((room, index) => [room, aligned(bytes[index])]));
  return { scratchEnd, sizes: { ...sizes, groupSize: exports.dropLanes() } as RoomSizes };
}

function compiledRays(
  instance: KernelInstance,
  workspace: number,
  { writer, addresses, places: lanePlaces, out }: DropLayout,
  { system, exchange, key, tables }: PhyInput & { tables: RoomTables },
): Rays {
  const exports = exportsOf(instance);
  const { buffer } = instance.memory;
  const { rayLinks, members, subbands, points, mobilePorts, sectorPorts } = shapeOf(system);
  const lanes = exports.dropLanes();
  const fieldValues = fieldValuesOf(system.setup);
  const given = {
    places: new Float64Array(buffer, lanePlaces, lanes * PLACE_NUMBERS),
    fields: new Float64Array(buffer, addresses.laneFields, lanes * fieldValues),
    sectors: new Int32Array(buffer, addresses.laneSectors, lanes),
    rooms: new Int32Array(buffer, addresses.laneRooms, lanes),
    turns: new Float64Array(buffer, addresses.laneTurns, lanes),
    gains: new Float64Array(buffer, addresses.laneGains, lanes),
  };
  const userOf = (link: number): number => Math.floor(link / rayLinks);

  // Here and in `keep`, the lanes that are left over repeat the last.
  const meet: Rays['meet'] = ([firstKey, secondKey], places, users) => {
    for (let lane = 0; lane < lanes; lane++) {
      const first = (users[lane] ?? users.at(-1)) * PLACE_NUMBERS;
      given.places.set(places.subarray(first, first + PLACE_NUMBERS), lane * PLACE_NUMBERS);
    }
    writer.overwrite(instance.memory, addresses.batch, BatchBlock, {
      ...{ firstKey, secondKey, draws: 1, snapshots: lanes, stratified: false },
      ...{ places: lanePlaces, paths: 0, usersPerPosition: 1, order: 0 },
    });
    exports.meetDropMobiles(workspace);
  };

  return {
    groupSize: lanes,
    meet,
    powersFrom(site, fields) {
      given.fields.set(fields);
      exports.readSitePowers(workspace, site, out);
      return new Float64Array(buffer, out, lanes * system.setup.network.sites[site].sectors.length);
    },
    keep(group, own, fields) {
      meet(key, exchange.places, Array.from(own, userOf));
      for (let lane = 0; lane < lanes; lane++) {
        const taken = Math.min(lane, own.length - 1);
        given.sectors[lane] = exchange.rayBeams[own[taken]];
        given.fields.set(fields.subarray(taken * fieldValues, (taken + 1) * fieldValues), lane * fieldValues);
      }
      exports.keepDropRays(workspace, tables.rayRooms[group]);
    },
    renew(group, own, slots) {
      for (let lane = 0; lane < lanes; lane++) {
        const isDue = lane < own.length && slots[lane] >= 0;
        given.rooms[lane] = isDue ? tables.linkRooms[Math.floor(own[lane] / members)] : 0;
        given.sectors[lane] = isDue ? own[lane] % members : 0;
        given.turns[lane] = isDue ? exchange.turnsPerSlot[userOf(own[lane])] * slots[lane] : 0;
        given.gains[lane] = isDue ? exchange.sectorGains[exchange.rayBeams[own[lane]]] : 0;
      }
      exports.renewDropChannels(workspace, tables.rayRooms[group], Number(own[0] % rayLinks < members));
    },
    matrixOf(user, link) {
      exports.readChannel(workspace, user, link, out);
      return new Float64Array(buffer, out, 2 * subbands * points * mobilePorts * sectorPorts);
    },
  };
}

export interface CompiledPhy extends Omit<PhyKernel, 'storage'> {
  sizes: RoomSizes;
  /** Empties the rooms between two addresses. */
  clearRooms(start: number, end: number): void;
}

/** The exchange's arrays and the tables must lie in the instance's memory. */
export function compiledPhy(
  instance: KernelInstance,
  arena: Arena,
  drop: PhyInput & { tables: RoomTables },
): CompiledPhy {
  const exports = exportsOf(instance);
  const { buffer } = instance.memory;
  const layout = layOutDrop(drop.system, arena.offset, drop);
  const { out, block, scratch } = layout;
  const { subbands, groups, layers, sectorPorts, mobilePorts } = shapeOf(drop.system);
  const { sizes } = measureDrop(instance, layout, arena.offset + arena.bytes - scratch);
  const workspace = exports.openDrop(block, scratch);
  const view = (entries: number) => new Float64Array(buffer, out, 2 * subbands * entries);
  return {
    sizes,
    clearRooms(start, end) {
      exports.expectRooms(start, end - start);
      new Int32Array(buffer, start, (end - start) / 4).fill(0);
    },
    rays: compiledRays(instance, workspace, layout, drop),
    reporter: {
      isSingle: !exports.isDropDouble(),
      report: (user, place, slot) => exports.reportChannel(workspace, user, place, slot),
      view(user, place, name) {
        exports.readView(workspace, user, place, VIEWS.indexOf(name), out);
        return view(groups * mobilePorts * sectorPorts);
      },
      replace(user, place, modes, rank) {
        view(groups * mobilePorts * sectorPorts).set(modes);
        exports.takeReport(workspace, user, place, out, rank);
      },
      similarity: (user, place) => exports.reportSimilarity(workspace, user, place),
      grantedGains(user) {
        exports.readGrantedGains(workspace, user, out);
        return view(mobilePorts).subarray(0, subbands * drop.exchange.grantRanks[user]);
      },
      overlaps(one, other) {
        exports.readOverlaps(workspace, one, other, out);
        return view(1).subarray(0, subbands);
      },
    },
    precoder: {
      precode: (beam) => exports.scheduleSector(workspace, beam),
      silence: (beam) => exports.silenceSector(workspace, beam),
      send(beam, precoders) {
        view(layers * sectorPorts).set(precoders);
        exports.sendPrecoders(workspace, beam, out);
      },
      turn(beam, phasors) {
        view(sectorPorts).set(phasors);
        exports.turnPrecoders(workspace, beam, out);
      },
      precodersOf(beam) {
        exports.readPrecoders(workspace, beam, out);
        return view(groups * layers * sectorPorts);
      },
    },
    receiver: {
      greatestSnrDb: GREATEST_SNR_DB[exports.isDropDouble() ? 'double' : 'single'],
      receive: (beam, slot) => exports.receiveLayers(workspace, beam, slot),
    },
  };
}
