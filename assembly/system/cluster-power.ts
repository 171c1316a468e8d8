// What a cluster's members send: each within its own power, and each with its own error of calibration.
import { readDouble } from '../list';
import { COMPLEX_BYTES, im, put, re, sumOfNorms } from '../math/complex';
import {
  add,
  at,
  div,
  fill,
  greater,
  inverse,
  mul,
  mulAdd,
  mulSub,
  root,
  scaleRow,
  set,
  splat,
  times,
  tiny,
} from '../math/lanes';
import { Drop } from './drop';

/** Writes a vector for each member: the power that it would send. Returns the greatest. */
function findLoads<V>(loads: i32, drop: Drop, rows: i32, layers: i32): V {
  let greatest = tiny<V>();
  fill(loads, drop.block.members, splat<V>(0));
  for (let member = 0; member < drop.block.members; member++) {
    for (let layer = 0, part = rows + member * drop.memberBytes; layer < layers; layer++, part += drop.rowBytes)
      set(loads, member, add(at<V>(loads, member), sumOfNorms<V>(part, drop.block.memberPorts)));
    greatest = greater(greatest, at<V>(loads, member));
  }
  return greatest;
}

/**
 * Scales whole layers, which keeps their nulls. Each is first divided by the mean load of the members that carry it, so that one
 * crowded member does not hold back the others' layers. Then all are scaled alike, until the busiest member is at its limit.
 */
export function fitMembersPowers<V>(rows: i32, drop: Drop, loads: i32, layers: i32): void {
  const block = drop.block;
  findLoads<V>(loads, drop, rows, layers);
  for (let layer = 0, row = rows; layer < layers; layer++, row += drop.rowBytes) {
    let power = splat<V>(0),
      loaded = tiny<V>();
    for (let member = 0; member < block.members; member++) {
      const part = sumOfNorms<V>(row + member * drop.memberBytes, block.memberPorts);
      power = add(power, part);
      loaded = mulAdd(part, at<V>(loads, member), loaded);
    }
    scaleRow(row, row, 2 * block.sectorPorts, root(div(power, loaded)));
  }
  scaleRow(rows, rows, 2 * layers * block.sectorPorts, inverse(root(findLoads<V>(loads, drop, rows, layers))));
}

/** Of each sub-band's middle group. */
export function meanMemberPower<V>(drop: Drop, sector: i32, slice: i32): V {
  const entries = load<i32>(drop.layerCountOf(sector, slice)) * drop.block.sectorPorts;
  return times(
    sumOfNorms<V>(drop.precodersOf(sector, slice, drop.block.groups >> 1), entries),
    1.0 / drop.block.members,
  );
}

/** Multiplies each member's part of the precoders by one of `phasors`, which are plain doubles. The rows hold conjugates. */
export function turnMembers<V>(drop: Drop, sector: i32, phasors: i32): void {
  const block = drop.block;
  for (let slice = 0; slice < drop.slices; slice++) {
    const parts = load<i32>(drop.layerCountOf(sector, slice)) * block.members;
    for (let group = 0; group < block.groups; group++) {
      for (let part = 0, entry = drop.precodersOf(sector, slice, group); part < parts; part++) {
        const cosine = splat<V>(readDouble(phasors, 2 * (part % block.members))),
          sine = splat<V>(readDouble(phasors, 2 * (part % block.members) + 1));
        for (const end = entry + drop.memberBytes; entry < end; entry += COMPLEX_BYTES) {
          const real = re<V>(entry),
            imaginary = im<V>(entry);
          put(entry, mulAdd(sine, imaginary, mul(cosine, real)), mulSub(sine, real, mul(cosine, imaginary)));
        }
      }
    }
  }
}
