// Between a policy's grants and a sector's layers, in the downlink.
import { range } from 'd3-array';
import { quote } from '../../../scenario/tree.js';
import type { SectorTurn } from '../slot.js';
import { servesOwnUsers } from '../system-setup.js';
import type { Grant } from './contract.js';
import { PolicyFault } from './faults.js';
import { beamsFault, columnPower, layersFault, LEAST_POWER, MOST_POWER, type GrantForm } from './grants.js';

export interface Layers {
  /** The beam that sends, or −1. */
  beam: number;
  /** As (sub-band, layer), with −1 where there is none. */
  layerUsers: Float64Array;
  /** As (sub-band, layer, port). Only the rows of layers are written. */
  precoders: Float64Array;
}

let scratch: Layers | undefined;

function emptyLayers({ shape }: SectorTurn['drop']): Layers {
  const count = shape.subbands * shape.layers;
  const length = 2 * shape.sectorPorts;
  if (scratch?.layerUsers.length !== count || scratch.precoders.length !== count * length)
    scratch = { beam: -1, layerUsers: new Float64Array(count), precoders: new Float64Array(count * length) };
  scratch.beam = -1;
  scratch.layerUsers.fill(-1);
  return scratch;
}

/** The members of the cluster that a grant's ports belong to. */
function membersIn({ shape, topology }: SectorTurn['drop'], { user, sectors }: Grant): number[] {
  if (sectors === undefined) return range(shape.members);
  const cluster = topology.clusterOf(topology.servingSector(user));
  const members = Array.isArray(sectors) ? sectors.map((sector) => cluster.indexOf(sector)) : [];
  if (members.length > 0 && !members.includes(-1) && new Set(members).size === members.length) return members;
  const wanted = `They must be a list of some of its cluster's, which are ${cluster.join(', ')}.`;
  throw new PolicyFault(`gave user ${user} the sectors ${quote(sectors)}. ${wanted}`);
}

/** The result holds until the next call. */
export function layOutGrants(
  { drop, ready }: Pick<SectorTurn, 'drop' | 'ready'>,
  grants: Grant<Float64Array>[],
): Layers {
  const { system, shape, topology } = drop;
  const { subbands, sectorPorts, memberPorts, layers: mostLayers } = shape;
  const layers = emptyLayers(drop);
  /** By sub-band and member. */
  const powers = new Array<number>(subbands * shape.members).fill(0);
  const counts = new Array<number>(subbands).fill(0);
  for (const grant of grants) {
    const { user, precoder } = grant;
    const { data } = precoder;
    const members = membersIn(drop, grant);
    const stride = 2 * precoder.shape[2];
    const memberStride = memberPorts * stride;
    const isReady = ready.includes(user);
    for (let subband = 0; subband < subbands; subband++) {
      for (let start = subband * members.length * memberStride, end = start + stride; start < end; start += 2) {
        let power = 0;
        members.forEach((member, place) => {
          const part = columnPower(data, start + place * memberStride, stride, memberPorts);
          if (part >= LEAST_POWER && servesOwnUsers(system) && member !== topology.homeMembers[user])
            throw new PolicyFault(
              `sent user ${user} a layer from another sector than its own, ${topology.homeSector(user)}. That needs nr.cooperation.mode joint.`,
            );
          powers[subband * shape.members + member] += part;
          power += part;
        });
        if (power < LEAST_POWER || !isReady || ++counts[subband] > mostLayers) continue;
        if (layers.beam >= 0 && layers.beam !== topology.servingBeam(user)) throw beamsFault();
        const row = subband * mostLayers + counts[subband] - 1;
        layers.beam = topology.servingBeam(user);
        layers.layerUsers[row] = user;
        layers.precoders.fill(0, 2 * row * sectorPorts, 2 * (row + 1) * sectorPorts);
        for (let port = 0; port < members.length * memberPorts; port++) {
          const to =
            2 * (row * sectorPorts + members[Math.floor(port / memberPorts)] * memberPorts + (port % memberPorts));
          layers.precoders[to] = data[start + port * stride];
          layers.precoders[to + 1] = data[start + port * stride + 1];
        }
      }
    }
  }
  const loud = powers.findIndex((power) => power > MOST_POWER);
  if (loud >= 0) {
    const sector = topology.clusterOf(topology.servingSector(grants[0].user))[loud % shape.members];
    const place = `on sub-band ${Math.floor(loud / shape.members)}${shape.members > 1 ? ` from sector ${sector}` : ''}`;
    const limit = "The squares of all of a sector's precoders may add up to at most 1 on a sub-band.";
    throw new PolicyFault(`sent a power of ${Number(powers[loud].toPrecision(6))} ${place}. ${limit}`);
  }
  const crowded = counts.findIndex((count) => count > mostLayers);
  if (crowded >= 0) throw layersFault(counts[crowded], `sub-band ${crowded}`, mostLayers);
  return layers;
}

function present({ drop: { shape, system, layers, precoder }, beam }: SectorTurn): Grant<Float64Array>[] {
  if (beam === undefined) return [];
  const { subbands, sectorPorts: ports } = shape;
  const { maxRank } = system.feedback;
  const rows = precoder.precodersOf(beam);
  const precoders = new Map<number, Float64Array>();
  for (let subband = 0; subband < subbands; subband++) {
    layers.usersOn(beam, subband).forEach((user, layer, users) => {
      if (!precoders.has(user)) precoders.set(user, new Float64Array(2 * subbands * ports * maxRank));
      const data = precoders.get(user)!;
      const column = users.slice(0, layer).filter((other) => other === user).length;
      for (let port = 0, from = 2 * (subband * shape.layers + layer) * ports; port < ports; port++, from += 2) {
        const to = 2 * ((subband * ports + port) * maxRank + column);
        data[to] = rows[from];
        data[to + 1] = rows[from + 1];
      }
    });
  }
  return Array.from(precoders, ([user, data]) => ({ user, precoder: { shape: [subbands, ports, maxRank], data } }));
}

export const downlinkGrants: GrantForm = {
  fields: ['user', 'precoder', 'sectors', 'mcs'],
  precoderShape: ({ drop }, grant) => ({
    axes: 'sub-band, tx, layer',
    lengths: [drop.shape.subbands, membersIn(drop, grant).length * drop.shape.memberPorts, 'layers'],
  }),
  send(turn, grants) {
    const { beam, layerUsers, precoders } = layOutGrants(turn, grants);
    if (beam < 0) return;
    turn.drop.layers.assign(beam, layerUsers);
    turn.drop.precoder.send(beam, precoders);
  },
  present,
};
