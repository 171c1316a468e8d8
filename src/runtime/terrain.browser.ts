import { terrainLoader, type TerrainLoader } from './terrain.js';

/** Of the rasters that the page holds. */
export const pageTerrainLoader = (): TerrainLoader =>
  terrainLoader(
    async (url) => (await fetch(url)).arrayBuffer(),
    async () => (await import('../scenario/rasters/blobs.js')).findHeld,
  );
