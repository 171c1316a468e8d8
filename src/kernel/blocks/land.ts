// What terrain and tuning do to a batch's links. The host works that out, and the kernel reads it from a table.
import type { Batch } from '../../radio/model/engine.js';
import type { Setup } from '../../radio/model/setup.js';
import { mobileHeightOf, mobileStreamAt } from '../../radio/reference/mobile.js';
import type { LinkFinder, LossOnLand } from '../../radio/terrain/land.js';
import { fastLandLinks } from '../terrain.js';

/** The doubles of one link, in the order of `SiteView` in assembly/propagation/mobile.ts, from `IsLos` on. */
export const LAND_VALUES = 4;

export function writeLandValues(out: Float64Array, at: number, isLos: boolean, link?: LossOnLand): void {
  out[at] = Number(isLos);
  out[at + 1] = link?.terrainShare ?? 0;
  out[at + 2] = link?.addedDb ?? 0;
  out[at + 3] = link?.riseMetres ?? 0;
}

export const readLandValues = ([isLos, terrainShare, addedDb, riseMetres]: Float64Array): LossOnLand => ({
  isClear: isLos === 1,
  terrainShare,
  addedDb,
  riseMetres,
});

/** It has a link for each snapshot, user and site. */
export interface LandTable {
  address: number;
  write(memory: WebAssembly.Memory, batch: Batch): void;
}

function landTable(setup: Setup, users: number, address: number): LandTable {
  const { network, land } = setup;
  const mobileLength = LAND_VALUES * network.sites.length;
  let finders: LinkFinder[] | undefined;
  function write({ buffer }: WebAssembly.Memory, batch: Batch): void {
    finders ??= network.sites.map(fastLandLinks(land!));
    const table = new Float64Array(buffer, address, batch.positions.length * batch.draws * users * mobileLength);
    batch.positions.forEach((position, at) => {
      [position, ...(position.others ?? [])].slice(0, users).forEach((place, user) => {
        // The draws at one place differ only by their floors.
        const startsByHeight = new Map<number | undefined, number>();
        for (let draw = 0; draw < batch.draws; draw++) {
          const start = ((at * batch.draws + draw) * users + user) * mobileLength;
          const heightMetres = mobileHeightOf(setup, mobileStreamAt(batch, position, draw, user));
          const known = startsByHeight.get(heightMetres);
          if (known !== undefined) {
            table.copyWithin(start, known, known + mobileLength);
            continue;
          }
          startsByHeight.set(heightMetres, start);
          finders!.forEach((linkTo, site) => {
            const link = linkTo(place, heightMetres);
            writeLandValues(table, start + LAND_VALUES * site, link.isClear, link);
          });
        }
      });
    });
  }
  return { address, write };
}

/**
 * In step with the setups. Those whose links are the same share a table, and so can share their first stage.
 * @param column Reserves room for this many doubles for each snapshot, and returns its address.
 */
export function landTables(
  setups: readonly Setup[],
  users: number,
  column: (width: number) => number,
): (LandTable | undefined)[] {
  const tables = new Map<string, LandTable>();
  return setups.map((setup) => {
    const { land, network, propagation } = setup;
    if (!land) return undefined;
    const masts = network.sites.map(({ x, y, heightMetres }) => [x, y, heightMetres]);
    const key = JSON.stringify([land, masts, 'users' in propagation && propagation.users], (name, value) =>
      name === 'loaded' ? undefined : value,
    );
    if (!tables.has(key)) tables.set(key, landTable(setup, users, column(LAND_VALUES * masts.length * users)));
    return tables.get(key);
  });
}
