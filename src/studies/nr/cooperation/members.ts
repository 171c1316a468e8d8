// What each sector of a cluster has of the cluster's layers and precoders. A sector that is on its own has all of its own.
import { range } from 'd3-array';
import { cosDeg, sinDeg } from '../../../math/portable-math.js';
import { normalOf } from '../../../math/random.js';
import { ReplicateFork } from '../../../radio/model/draws.js';
import type { Layers } from '../layers.js';
import type { Population } from '../population.js';
import { servesOwnUsers, type DropShape, type SystemSetup } from '../system-setup.js';
import type { Beam, Sector, Topology } from '../topology.js';

interface MemberParts {
  system: SystemSetup;
  topology: Topology;
  layers: Layers;
}

/** A sector's share of the layers of `beam`, which is its own or its lead's. A joint layer is shared equally. */
export function layersFrom({ system, topology, layers }: MemberParts, sector: Sector, beam: Beam, rbg: number): number {
  if (!system.cooperation) return layers.countOn(beam, rbg);
  if (!servesOwnUsers(system)) return layers.countOn(beam, rbg) / topology.clusterOf(sector).length;
  return layers.usersOn(beam, rbg).filter((user) => topology.homeSector(user) === sector).length;
}

/** From rows that have all of a cluster's ports, the ports of one member. */
export function memberColumns(
  { members, memberPorts }: Pick<DropShape, 'members' | 'memberPorts'>,
  rows: Float64Array,
  member: number,
): Float64Array {
  if (members === 1) return rows;
  const length = 2 * memberPorts;
  const own = new Float64Array(rows.length / members);
  for (let at = 0; at < own.length; at += length)
    own.set(rows.subarray(at * members + member * length).subarray(0, length), at);
  return own;
}

/** For each member of a lead's cluster, the cosine and sine of its error of calibration. That holds through a drop. */
export function calibrationErrors(system: SystemSetup, { random }: Population, cluster: readonly Sector[]): number[] {
  const { members, phaseErrorDeg } = system.cooperation!;
  const draws = random.fork(ReplicateFork.Calibration);
  return range(members).flatMap((member) => {
    const errorDeg = phaseErrorDeg * normalOf(draws.uniform(cluster[member] ?? 0));
    return [cosDeg(errorDeg), sinDeg(errorDeg)];
  });
}
