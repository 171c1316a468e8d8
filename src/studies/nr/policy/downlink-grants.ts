// Between a policy's grants and a sector's layers, in the downlink.
import type { SectorTurn } from '../slot.js';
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

/** The result holds until the next call. */
export function layOutGrants(
  { drop, ready }: Pick<SectorTurn, 'drop' | 'ready'>,
  grants: Grant<Float64Array>[],
): Layers {
  const { subbands, sectorPorts: ports, layers: mostLayers } = drop.shape;
  const layers = emptyLayers(drop);
  const powers = new Array<number>(subbands).fill(0);
  const counts = new Array<number>(subbands).fill(0);
  for (const { user, precoder } of grants) {
    const { data } = precoder;
    const stride = 2 * precoder.shape[2];
    const isReady = ready.includes(user);
    for (let subband = 0; subband < subbands; subband++) {
      for (let start = subband * ports * stride, end = start + stride; start < end; start += 2) {
        const power = columnPower(data, start, stride, ports);
        powers[subband] += power;
        if (power < LEAST_POWER || !isReady || ++counts[subband] > mostLayers) continue;
        if (layers.beam >= 0 && layers.beam !== drop.topology.servingBeam(user)) throw beamsFault();
        const row = subband * mostLayers + counts[subband] - 1;
        layers.beam = drop.topology.servingBeam(user);
        layers.layerUsers[row] = user;
        for (let port = 0, to = 2 * row * ports; port < ports; port++, to += 2) {
          layers.precoders[to] = data[start + port * stride];
          layers.precoders[to + 1] = data[start + port * stride + 1];
        }
      }
    }
  }
  const loud = powers.findIndex((power) => power > MOST_POWER);
  if (loud >= 0) {
    const limit = "The squares of all of a sector's precoders may add up to at most 1 on a sub-band.";
    throw new PolicyFault(`sent a power of ${Number(powers[loud].toPrecision(6))} on sub-band ${loud}. ${limit}`);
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
  fields: ['user', 'precoder', 'mcs'],
  precoderShape: ({ drop: { shape } }) => ({
    axes: 'sub-band, tx, layer',
    lengths: [shape.subbands, shape.sectorPorts, 'layers'],
  }),
  send(turn, grants) {
    const { beam, layerUsers, precoders } = layOutGrants(turn, grants);
    if (beam < 0) return;
    turn.drop.layers.assign(beam, layerUsers);
    turn.drop.precoder.send(beam, precoders);
  },
  present,
};
