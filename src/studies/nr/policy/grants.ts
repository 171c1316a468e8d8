// Checks what a policy returned, and lays it out as a sector's layers.
import { quote } from '../../../scenario/tree.js';
import type { Drop } from '../drop.js';
import type { Grant } from './contract.js';

/** Its message goes on from "the policy". */
export class GrantFault extends Error {}

/** It leaves room for the rounding of a precoder that was scaled in single precision. */
const MOST_POWER = 1 + 1e-5;

/** A column with less power is no layer. Its products would leave the range of single precision. */
const LEAST_POWER = 1e-20;

export interface Layers {
  /** The beam that sends, or −1. */
  beam: number;
  /** As (sub-band, layer), with −1 where there is none. */
  layerUsers: Float64Array;
  /** As (sub-band, layer, port). Only the rows of layers are written. */
  precoders: Float64Array;
}

let scratch: Layers | undefined;

function emptyLayers({ shape }: Drop): Layers {
  const [count, length] = [shape.subbands * shape.layers, 2 * shape.sectorPorts];
  if (scratch?.layerUsers.length !== count || scratch.precoders.length !== count * length)
    scratch = { beam: -1, layerUsers: new Float64Array(count), precoders: new Float64Array(count * length) };
  scratch.beam = -1;
  scratch.layerUsers.fill(-1);
  return scratch;
}

const GRANT_FIELDS: readonly string[] = ['user', 'precoder'] satisfies (keyof Grant)[];

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value);

function checkGrant(drop: Drop, sector: number, grant: unknown): asserts grant is Grant {
  const [{ subbands, sectorPorts }, users] = [drop.shape, drop.topology.usersOfSector(sector)];
  const { user, precoder } = (grant ?? {}) as { user?: unknown; precoder?: Partial<Grant['precoder']> };
  if (typeof user !== 'number')
    throw new GrantFault("returned a grant without a user's id. A grant is { user: users[i].id, precoder }.");
  if (!users.includes(user))
    throw new GrantFault(`served user ${user}, but the ids of this sector's users are ${users.join(', ')}.`);
  const unknown = Object.keys(grant as object).find((field) => !GRANT_FIELDS.includes(field));
  if (unknown !== undefined)
    throw new GrantFault(
      `gave user ${user} a grant with the unknown field ${quote(unknown)}. A grant has only ${GRANT_FIELDS.join(' and ')}.`,
    );
  const { shape, data } = precoder ?? {};
  if (!isList(shape) || !isList(data))
    throw new GrantFault(`gave user ${user} a precoder that is not a tensor. A tensor is { shape, data }.`);
  const layers = shape[2];
  if (shape.length !== 3 || shape[0] !== subbands || shape[1] !== sectorPorts || !Number.isInteger(layers)) {
    const wanted = `It must be (sub-band, tx, layer), which here is [${subbands}, ${sectorPorts}, layers].`;
    throw new GrantFault(`gave user ${user} a precoder of the shape [${Array.from(shape).join(', ')}]. ${wanted}`);
  }
  const length = 2 * subbands * sectorPorts * layers;
  if (data.length !== length) {
    const wanted = `Its shape needs ${length}, with real and imaginary parts interleaved.`;
    throw new GrantFault(`gave user ${user} a precoder with ${data.length} numbers. ${wanted}`);
  }
}

/** A typed array of doubles, so that the loops over it stay fast. */
function finiteData({ reports }: Drop, { user, precoder: { shape, data } }: Grant): Float64Array {
  for (let index = 0; index < data.length; index++) {
    if (Number.isFinite(data[index])) continue;
    const [value, subband] = [data[index], Math.floor(index / (2 * shape[1] * shape[2]))];
    const hint = reports.inForce[user] < 0 ? ' That user has no report yet, so its channel is all zero.' : '';
    const shown = typeof value === 'number' ? String(value) : quote(value);
    throw new GrantFault(`gave user ${user} a precoder that holds ${shown} on sub-band ${subband}.${hint}`);
  }
  return data instanceof Float64Array ? data : Float64Array.from(data);
}

/** The power of `count` complex entries that are `stride` numbers apart. */
function columnPower(data: Float64Array, start: number, stride: number, count: number): number {
  let power = 0;
  for (let at = start; count-- > 0; at += stride) power += data[at] * data[at] + data[at + 1] * data[at + 1];
  return power;
}

/** The result holds until the next call. A user who is not `ready` has nothing to send, so its layers stay silent. */
export function readGrants(drop: Drop, sector: number, ready: number[], grants: unknown): Layers {
  if (!Array.isArray(grants)) {
    const returned = grants === undefined || grants === null ? 'nothing' : `one ${typeof grants}`;
    throw new GrantFault(`returned ${returned}. It must return a list of grants, which is [] to send nothing.`);
  }
  const [{ subbands, sectorPorts: ports, layers: mostLayers }, layers] = [drop.shape, emptyLayers(drop)];
  const [powers, counts] = [new Array<number>(subbands).fill(0), new Array<number>(subbands).fill(0)];
  for (const grant of grants) {
    checkGrant(drop, sector, grant);
    const [data, stride, isReady] = [finiteData(drop, grant), 2 * grant.precoder.shape[2], ready.includes(grant.user)];
    for (let subband = 0; subband < subbands; subband++) {
      for (let start = subband * ports * stride, end = start + stride; start < end; start += 2) {
        const power = columnPower(data, start, stride, ports);
        powers[subband] += power;
        if (power < LEAST_POWER || !isReady || ++counts[subband] > mostLayers) continue;
        if (layers.beam >= 0 && layers.beam !== drop.topology.servingBeam(grant.user))
          throw new GrantFault('served users of two analogue beams. A sector sends on one beam in a slot.');
        const row = subband * mostLayers + counts[subband] - 1;
        layers.beam = drop.topology.servingBeam(grant.user);
        layers.layerUsers[row] = grant.user;
        for (let port = 0, to = 2 * row * ports; port < ports; port++, to += 2) {
          layers.precoders[to] = data[start + port * stride];
          layers.precoders[to + 1] = data[start + port * stride + 1];
        }
      }
    }
  }
  const [loud, crowded] = [powers.findIndex((power) => power > MOST_POWER), counts.findIndex((n) => n > mostLayers)];
  if (loud >= 0) {
    const limit = "The squares of all of a sector's precoders may add up to at most 1 on a sub-band.";
    throw new GrantFault(`sent a power of ${Number(powers[loud].toPrecision(6))} on sub-band ${loud}. ${limit}`);
  }
  if (crowded < 0) return layers;
  const limit = `The limit is ${mostLayers}: the lesser of nr.maxLayers and the sector's ports.`;
  throw new GrantFault(`sent ${counts[crowded]} layers on sub-band ${crowded}. ${limit}`);
}
