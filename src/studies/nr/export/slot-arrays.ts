// The arrays of an export of slots. Powers are over the noise. Their sub-band axis has a place for each point of the channel.
// docs/guides/system.md describes each array.
import { range, sum } from 'd3-array';
import { transposeInto } from '../../../math/complex-matrix.js';
import type { ArraySpec } from '../../../output/arrays/writer.js';
import { memberColumns } from '../cooperation/members.js';
import type { Drop } from '../drop.js';
import { groupStarts } from '../grid.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';

export interface SlotArray extends ArraySpec {
  /** Its values in row-major order, in pieces that each hold until the next is asked for. */
  of(drop: Drop, slot: number): Iterable<Float64Array>;
}

const isUplink = ({ direction }: SystemSetup): boolean => direction === 'uplink';

/** The links that an export has of each user: one for each sector, also where sectors cooperate. */
function exportedLinks(system: SystemSetup, areServing: boolean): number {
  const { members, rayLinks } = shapeOf(system);
  return areServing ? members : rayLinks;
}

/** A user's links make one piece. */
function* channels({ system, shape, topology, channels: source }: Drop, links: number) {
  const { users, members, points, mobilePorts, memberPorts } = shape;
  const { places } = system.grid;
  const length = 2 * mobilePorts * memberPorts;
  const piece = new Float64Array(links * places.length * length);
  for (let user = 0; user < users; user++) {
    piece.fill(0);
    for (let link = 0; link < links; link++) {
      if (topology.rayBeams[user * shape.rayLinks + link] < 0) continue;
      const matrices = memberColumns(shape, source.matrixOf(user, Math.floor(link / members)), link % members);
      places.forEach(({ subband, point }, place) => {
        const matrix = matrices.subarray((subband * points + point) * length).subarray(0, length);
        const out = piece.subarray((link * places.length + place) * length).subarray(0, length);
        if (isUplink(system)) transposeInto(out, matrix, mobilePorts, memberPorts);
        else out.set(matrix);
      });
    }
    yield piece;
  }
}

/** As (place, layer, port). */
function downlinkPrecoders({ system, shape, precoder }: Drop, beam: number): Float64Array {
  const length = 2 * shape.layers * shape.sectorPorts;
  const starts = groupStarts(shape.points, shape.groups);
  const sent = precoder.precodersOf(beam);
  const rows = new Float64Array(system.grid.places.length * length);
  system.grid.places.forEach(({ subband, point }, place) => {
    const first = (starts.findLastIndex((start) => start <= point) * shape.subbands + subband) * length;
    rows.set(sent.subarray(first, first + length), place * length);
  });
  return rows;
}

/** In the uplink a layer's row is what its user sends, and a user's layers come in their order. */
function uplinkPrecoders({ system, shape, topology, grants }: Drop, beam: number): Float64Array {
  const length = 2 * shape.layers * shape.mobilePorts;
  const rows = new Float64Array(system.grid.places.length * length);
  system.grid.places.forEach(({ rbg }, place) => {
    const senders = [...topology.usersOfBeam(beam)].filter((user) => grants.sendsOn(user, rbg));
    const sent = senders.flatMap((user) =>
      Array.from(grants.precoderOf(user), (part) => part * Math.sqrt(grants.densities[user])),
    );
    rows.set(sent, place * length);
  });
  return rows;
}

function* precoders(drop: Drop) {
  const { shape, system, topology } = drop;
  const { beams: sectors, layers, mobilePorts, memberPorts } = shape;
  const ports = isUplink(system) ? mobilePorts : memberPorts;
  function rowsOf(sector: number): Float64Array {
    const lead = topology.membersWith(sector)[0];
    if (isUplink(system)) return uplinkPrecoders(drop, lead);
    return memberColumns(shape, downlinkPrecoders(drop, lead), topology.membersWith(sector).indexOf(sector));
  }
  const piece = new Float64Array(2 * drop.system.grid.places.length * layers * ports);
  for (let sector = 0; sector < sectors; sector++) yield transposeInto(piece, rowsOf(sector), layers, ports);
}

/** What a sender puts on each place, as white noise has it: for a cluster, a mean member's power in the sub-band's middle group. */
function sentPowers(drop: Drop, sender: number): number[] {
  const { grants, system } = drop;
  const { places } = system.grid;
  if (isUplink(system)) return places.map(({ rbg }) => (grants.sendsOn(sender, rbg) ? grants.densities[sender] : 0));
  const { subbands, groups, members } = drop.shape;
  const rows = drop.precoder.precodersOf(sender);
  const length = rows.length / (groups * subbands);
  const rowsOn = (subband: number) => rows.subarray(((groups >> 1) * subbands + subband) * length).subarray(0, length);
  return places.map(({ subband }) => sum(rowsOn(subband), (part) => part * part) / members);
}

/** At each receiver, the white power of the senders that have no link to it. */
function* rest(drop: Drop) {
  const { users, beams: sectors } = drop.shape;
  const { topology, linkBudget, system } = drop;
  const places = system.grid.places.length;
  const [senders, receivers] = isUplink(system) ? [users, sectors] : [sectors, users];
  const levels = new Float64Array(receivers * places);
  const sent = range(senders).map((sender) => sentPowers(drop, sender));
  for (let user = 0; system.setup.interference && user < users; user++) {
    topology.forEachInterferer(user, (sector, power, hasLink) => {
      if (hasLink) return;
      const hearers = isUplink(system) ? topology.membersWith(sector) : [user];
      const gain = isUplink(system) ? (power * linkBudget.sectorGains[sector]) / drop.shape.members : power;
      for (const hearer of hearers)
        sent[isUplink(system) ? user : sector].forEach((own, place) => (levels[hearer * places + place] += gain * own));
    });
  }
  yield levels;
}

/** For each beam, a value for each place and layer, from the layer's index and the point within its RBG. */
function* byLayer(drop: Drop, unused: number, valueOf: (index: number, point: number) => number) {
  const { system, shape, layers } = drop;
  for (let beam = 0; beam < shape.beams; beam++) {
    const values = system.grid.places.flatMap(({ rbg, point }) =>
      range(shape.layers).map((layer) => {
        const index = layers.indexOf(drop.topology.membersWith(beam)[0], rbg, layer);
        return rbg < 0 || layers.users[index] < 0 ? unused : valueOf(index, point % shape.pointsPerRbg);
      }),
    );
    yield Float64Array.from(values);
  }
}

/** Those that every slot adds to. In a MAT-file matrices come first, as `pagemtimes` wants them, and slots last. */
export function slotArrays(system: SystemSetup, slots: number, areServing: boolean): SlotArray[] {
  const { users, beams: sectors, layers, mobilePorts, memberPorts, pointsPerRbg } = shapeOf(system);
  const links = exportedLinks(system, areServing);
  const places = system.grid.places.length;
  const [rx, tx] = isUplink(system) ? [memberPorts, mobilePorts] : [mobilePorts, memberPorts];
  const layered = { shape: [slots, sectors, places, layers], matlabAxes: [3, 2, 1, 0] };
  return [
    {
      name: 'H',
      type: 'complex',
      shape: [slots, users, links, places, rx, tx],
      matlabAxes: [4, 5, 3, 2, 1, 0],
      of: (drop) => channels(drop, links),
    },
    {
      name: 'rest',
      type: 'real',
      shape: [slots, isUplink(system) ? sectors : users, places],
      matlabAxes: [2, 1, 0],
      of: rest,
    },
    {
      name: 'precoders',
      type: 'complex',
      shape: [slots, sectors, places, tx, layers],
      matlabAxes: [3, 4, 2, 1, 0],
      of: precoders,
    },
    {
      name: 'layer_users',
      type: 'integer',
      ...layered,
      of: (drop) => byLayer(drop, -1, (index) => drop.layers.users[index]),
    },
    {
      name: 'sinr',
      type: 'real',
      ...layered,
      of: (drop) => byLayer(drop, 0, (index, point) => drop.layers.sinrs[index * pointsPerRbg + point]),
    },
  ];
}

/** Those that hold for the whole drop. A mobile's limit is on the whole band, so the uplink needs the places' widths. */
export function dropArrays(system: SystemSetup, areServing: boolean): SlotArray[] {
  const { users, beams, rayLinks } = shapeOf(system);
  const links = exportedLinks(system, areServing);
  const widths = Float64Array.from(system.grid.places, ({ prbs }) => prbs);
  const integers = (name: string, shape: number[], of: SlotArray['of']): SlotArray => ({
    name,
    type: 'integer',
    shape,
    of,
  });
  return [
    integers('link_sectors', [users, links], ({ topology }) => [
      topology.rayBeams.filter((_, ray) => ray % rayLinks < links),
    ]),
    ...(isUplink(system) ? [integers('subband_prbs', [widths.length], () => [widths])] : []),
    ...(system.cooperation
      ? [
          integers('clusters', [beams], (drop) => [
            Float64Array.from(range(beams), (beam) => drop.topology.membersWith(beam)[0]),
          ]),
        ]
      : []),
  ];
}

const hasLineOfSight = ({ channels, population, topology }: Drop, user: number): boolean =>
  channels.hasLineOfSight(population, user, topology.homeBeam(user));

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
    byUser('serving', 'integer', (drop, user) => drop.topology.homeBeam(user)),
    byUser('los', 'boolean', (drop, user) => Number(hasLineOfSight(drop, user))),
    byUser('indoors', 'boolean', (drop, user) => Number(classOf(drop, user).indoors)),
    byUser('heights', 'real', (drop, user) => classOf(drop, user).heightMetres),
  ];
}
