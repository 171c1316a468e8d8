// The arrays of an export of slots. Powers are over the noise. docs/guides/system.md describes each array.
import { range } from 'd3-array';
import type { ArraySpec } from '../../../output/arrays/writer.js';
import { sectorSites } from '../../../radio/model/sectors.js';
import type { Drop } from '../drop.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';

export interface SlotArray extends ArraySpec {
  /** Its values in row-major order, in pieces that each hold until the next is asked for. */
  of(drop: Drop): Iterable<Float64Array>;
}

const isUplink = ({ direction }: SystemSetup): boolean => direction === 'uplink';

/** Transposes each of a stack of complex matrices. */
function transposeInto(out: Float64Array, stack: Float64Array, rows: number, columns: number): Float64Array {
  for (let first = 0; first < out.length; first += 2 * rows * columns) {
    for (let entry = 0; entry < rows * columns; entry++) {
      const to = first + 2 * ((entry % columns) * rows + Math.floor(entry / columns));
      [out[to], out[to + 1]] = [stack[first + 2 * entry], stack[first + 2 * entry + 1]];
    }
  }
  return out;
}

/** A user's links make one piece. */
function* channels({ system, shape, topology, channels: source }: Drop) {
  const { users, links, subbands, mobilePorts, sectorPorts } = shape;
  const length = 2 * subbands * mobilePorts * sectorPorts;
  const piece = new Float64Array(links * length);
  for (let user = 0; user < users; user++) {
    for (let link = 0; link < links; link++) {
      const own = piece.subarray(link * length, (link + 1) * length);
      if (topology.linksOf(user)[link] < 0) own.fill(0);
      else if (isUplink(system)) transposeInto(own, source.matrixOf(user, link), mobilePorts, sectorPorts);
      else own.set(source.matrixOf(user, link).subarray(0, length));
    }
    yield piece;
  }
}

/** In the uplink a layer's column is what its user sends, and a user's layers come in their order. */
function uplinkPrecoders(drop: Drop, beam: number) {
  const { subbands, layers, mobilePorts } = drop.shape;
  const length = 2 * mobilePorts;
  const owners = drop.layers.usersOf(beam);
  const rows = new Float64Array(subbands * layers * length);
  for (let place = 0; place < subbands * layers; place++) {
    if (owners[place] < 0) continue;
    const [subband, sent] = [Math.floor(place / layers), drop.precoder.precodersOf(owners[place])];
    const earlier = owners.subarray(subband * layers, place).filter((user) => user === owners[place]).length;
    const first = (subband * sent.length) / subbands + earlier * length;
    rows.set(sent.subarray(first, first + length), place * length);
  }
  return rows;
}

function* precoders(drop: Drop) {
  const { beams: sectors, subbands, layers, mobilePorts, sectorPorts } = drop.shape;
  const ports = isUplink(drop.system) ? mobilePorts : sectorPorts;
  const piece = new Float64Array(2 * subbands * layers * ports);
  for (let sector = 0; sector < sectors; sector++) {
    const rows = isUplink(drop.system) ? uplinkPrecoders(drop, sector) : drop.precoder.precodersOf(sector);
    yield transposeInto(piece, rows, layers, ports);
  }
}

/** What a sender puts on each sub-band. */
function sentPowers({ shape: { subbands }, precoder }: Drop, sender: number): Float64Array {
  const [sent, powers] = [precoder.precodersOf(sender), new Float64Array(subbands)];
  sent.forEach((part, index) => (powers[Math.floor((index * subbands) / sent.length)] += part * part));
  return powers;
}

/** At each receiver, the white power of the senders that have no link to it. */
function* rest(drop: Drop) {
  const { users, beams: sectors, subbands } = drop.shape;
  const { topology, linkBudget, system } = drop;
  const [senders, receivers] = isUplink(system) ? [users, sectors] : [sectors, users];
  const levels = new Float64Array(receivers * subbands);
  for (const sender of system.setup.interference ? range(senders) : []) {
    const powers = sentPowers(drop, sender);
    for (let receiver = 0; receiver < receivers; receiver++) {
      const [user, sector] = isUplink(system) ? [sender, receiver] : [receiver, sender];
      if (topology.linksOf(user).includes(sector)) continue;
      const gain = topology.powersAt(user)[sector] * linkBudget.sectorGains[sector];
      powers.forEach((power, subband) => (levels[receiver * subbands + subband] += gain * power));
    }
  }
  yield levels;
}

/** Those that every slot adds to. In a MAT-file matrices come first, as `pagemtimes` wants them, and slots last. */
export function slotArrays(system: SystemSetup, slots: number): SlotArray[] {
  const { users, beams: sectors, links, subbands, layers, mobilePorts, sectorPorts } = shapeOf(system);
  const [rx, tx] = isUplink(system) ? [sectorPorts, mobilePorts] : [mobilePorts, sectorPorts];
  const byLayer = { shape: [slots, sectors, subbands, layers], matlabAxes: [3, 2, 1, 0] };
  return [
    {
      name: 'H',
      type: 'complex',
      shape: [slots, users, links, subbands, rx, tx],
      matlabAxes: [4, 5, 3, 2, 1, 0],
      of: channels,
    },
    {
      name: 'rest',
      type: 'real',
      shape: [slots, isUplink(system) ? sectors : users, subbands],
      matlabAxes: [2, 1, 0],
      of: rest,
    },
    {
      name: 'precoders',
      type: 'complex',
      shape: [slots, sectors, subbands, tx, layers],
      matlabAxes: [3, 4, 2, 1, 0],
      of: precoders,
    },
    { name: 'layer_users', type: 'integer', ...byLayer, of: (drop) => [drop.layers.users] },
    {
      name: 'sinr',
      type: 'real',
      ...byLayer,
      of: (drop) => [drop.layers.sinrs.map((sinr, layer) => (drop.layers.users[layer] < 0 ? 0 : sinr))],
    },
  ];
}

/** Those that hold for the whole drop. A mobile's limit is on the whole band, so the uplink needs the sub-bands' widths. */
export function dropArrays(system: SystemSetup): SlotArray[] {
  const { users, links, subbands } = shapeOf(system);
  const arrays: SlotArray[] = [
    { name: 'link_sectors', type: 'integer', shape: [users, links], of: ({ topology }) => [topology.linkSectors] },
    { name: 'subband_prbs', type: 'integer', shape: [subbands], of: () => [Float64Array.from(system.subbandPrbs)] },
  ];
  return isUplink(system) ? arrays : arrays.slice(0, 1);
}

function hasLineOfSight({ system, channels, population, topology }: Drop, user: number): boolean {
  const site = sectorSites(system.setup.network)[topology.servingBeam(user)];
  return channels.hasLineOfSight(population.streamOf(user), population.placeOf(user), site);
}

const classOf = ({ channels, population }: Drop, user: number) => channels.classOf(population.streamOf(user));

/** Where each user is, and its labels. They are written only when asked for. */
export function userArrays(system: SystemSetup): SlotArray[] {
  const { users } = shapeOf(system);
  const byUser = (
    name: string,
    type: ArraySpec['type'],
    valuesOf: (drop: Drop, user: number) => number | number[],
  ) => ({
    ...{ name, type, shape: [users] },
    of: (drop: Drop) => [Float64Array.from(range(users).flatMap((user) => valuesOf(drop, user)))],
  });
  return [
    { ...byUser('positions', 'real', (drop, user) => Object.values(drop.population.placeOf(user))), shape: [users, 2] },
    byUser('serving', 'integer', (drop, user) => drop.topology.servingBeam(user)),
    byUser('los', 'boolean', (drop, user) => Number(hasLineOfSight(drop, user))),
    byUser('indoors', 'boolean', (drop, user) => Number(classOf(drop, user).indoors)),
    byUser('heights', 'real', (drop, user) => classOf(drop, user).heightMetres),
  ];
}
