// Loads the terrains of some work, once, on the thread that starts it.
import type { Land, LoadedTerrain } from '../radio/terrain/land.js';
import type { LargeFileFinder } from '../scenario/rasters/relief.js';

export type Lands = (Land | undefined)[];
export type TerrainLoader = (lands: Lands) => Promise<void>;

/** Those of the last call are kept, since a map's previews, or a page's next run, mostly need the same. */
export function terrainLoader(
  read: (url: URL) => Promise<BufferSource>,
  finder: () => Promise<LargeFileFinder>,
): TerrainLoader {
  let last = new Map<string, LoadedTerrain>();
  return async (lands) => {
    const present = new Map<string, LoadedTerrain>();
    for (const terrain of lands.flatMap((land) => land?.terrain ?? [])) {
      const key = JSON.stringify({ ...terrain, loaded: undefined });
      terrain.loaded ??= present.get(key) ?? last.get(key);
      if (!terrain.loaded) {
        const [{ readRelief }, { loadTerrainKernel }] = await Promise.all([
          import('../scenario/rasters/relief.js'),
          import('../kernel/terrain.js'),
        ]);
        terrain.loaded = { ...(await readRelief(terrain, await finder())), kernel: await loadTerrainKernel(read) };
      }
      present.set(key, terrain.loaded);
    }
    if (present.size > 0) last = present;
  };
}

/** What there is to say of the terrains that have been loaded. */
export const terrainRemarks = (lands: Lands): string[] => [
  ...new Set(lands.flatMap((land) => land?.terrain?.loaded?.remarks ?? [])),
];
