// What the grants of both directions share.
import type { SectorTurn } from '../slot.js';
import type { Grant, Tensor } from './contract.js';
import { checkedTensor, checkFields, PolicyFault, shown, type WantedShape } from './faults.js';

/** It leaves room for the rounding of a precoder that was scaled in single precision. */
export const MOST_POWER = 1 + 1e-5;

/** A column with less power is no layer. Its products would leave the range of single precision. */
export const LEAST_POWER = 1e-20;

/** How one direction reads grants, and writes them. */
export interface GrantForm {
  fields: readonly (keyof Grant)[];
  /** The grant has its user, and nothing else of it has been checked. */
  precoderShape(turn: SectorTurn, grant: Grant): WantedShape;
  /** Gives a silent sector these layers. A user who is not ready has nothing to send, so its layers stay silent. */
  send(turn: SectorTurn, grants: Grant<Float64Array>[]): void;
  /** The grants that stand for the layers which the sector has now. */
  present(turn: SectorTurn): Grant<Float64Array>[];
}

/** The power of `count` complex entries that are `stride` numbers apart. */
export function columnPower(data: Float64Array, start: number, stride: number, count: number): number {
  let power = 0;
  for (let at = start; count-- > 0; at += stride) power += data[at] * data[at] + data[at + 1] * data[at + 1];
  return power;
}

export const beamsFault = (): PolicyFault =>
  new PolicyFault('served users of two analogue beams. A sector uses one beam in a slot.');

export const layersFault = (count: number, place: string, most: number): PolicyFault =>
  new PolicyFault(
    `sent ${count} layers on ${place}. The limit is ${most}: the lesser of nr.maxLayers and the sector's ports.`,
  );

export function checkedGrants(turn: SectorTurn, form: GrantForm, grants: unknown): Grant<Float64Array>[] {
  const { topology, reports } = turn.drop;
  const users = topology.usersOfSector(turn.sector);
  if (!Array.isArray(grants))
    throw new PolicyFault(`returned ${shown(grants)}. It must return a list of grants, which is [] to send nothing.`);
  return grants.map((grant) => {
    const { user, precoder } = (grant ?? {}) as { user?: unknown; precoder?: Tensor };
    if (typeof user !== 'number')
      throw new PolicyFault("returned a grant without a user's id. A grant is { user: users[i].id, precoder }.");
    if (!users.includes(user))
      throw new PolicyFault(`served user ${user}, but the ids of this sector's users are ${users.join(', ')}.`);
    checkFields(grant, form.fields, `gave user ${user} a grant`);
    const hint = reports.inForce[user] < 0 ? ' That user has no report yet, so its channel is all zero.' : '';
    const wanted = form.precoderShape(turn, grant);
    return { ...grant, precoder: checkedTensor(precoder, wanted, `gave user ${user} a precoder`, hint) };
  });
}
