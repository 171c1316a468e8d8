// What one user was given in a slot, read from its sector's layers.
import type { Resources } from './mac/block-errors.js';
import { dataElements } from './frame.js';
import { SUBCARRIERS_PER_PRB } from './mac/transport-block.js';
import { formatOf, serverOf, type Drop } from './drop.js';

export interface Allocation extends Resources {
  /** Over all its resources. */
  totalElements: number;
  prbs: number;
  subbands: number;
  /** Its layers on each sub-band. */
  ranks: Float64Array;
}

let scratch: Allocation | undefined;

/** The layers in use on one sub-band of one of the engine's sectors. They come first. */
export function layersOn({ arrays, shape }: Drop, sector: number, subband: number): number {
  const first = (sector * shape.subbands + subband) * shape.layers;
  let layers = 0;
  while (layers < shape.layers && arrays.layerUsers[first + layers] >= 0) layers++;
  return layers;
}

/** It holds until the next call. `sinrs` has an entry for each layer, which is multiplied by `factor`. */
export function allocationOf(drop: Drop, user: number, slot: number, sinrs: Float64Array, factor = 1): Allocation {
  const { arrays, shape, system } = drop;
  const [sector, format, most] = [serverOf(drop, user), formatOf(system, slot), shape.subbands * shape.layers];
  if (scratch?.sinrs.length !== most || scratch.ranks.length !== shape.subbands) {
    const [values, elements, ranks] = [most, most, shape.subbands].map((length) => new Float64Array(length));
    scratch = { count: 0, totalElements: 0, prbs: 0, subbands: 0, sinrs: values, elements, ranks };
  }
  const own = scratch;
  own.count = own.totalElements = own.prbs = own.subbands = 0;
  for (let subband = 0, first = sector * most; subband < shape.subbands; subband++, first += shape.layers) {
    const [layers, prbs, before] = [layersOn(drop, sector, subband), system.subbandPrbs[subband], own.count];
    const elements = prbs * (system.coding ? dataElements(format, layers) : SUBCARRIERS_PER_PRB * format.symbols);
    for (let index = first; index < first + layers; index++) {
      if (arrays.layerUsers[index] !== user) continue;
      own.sinrs[own.count] = sinrs[index] * factor;
      own.elements[own.count++] = elements;
      own.totalElements += elements;
    }
    own.ranks[subband] = own.count - before;
    if (own.count === before) continue;
    own.prbs += prbs;
    own.subbands++;
  }
  return own;
}
