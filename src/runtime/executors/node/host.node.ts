// What Node lends to an engine.
import { readFile } from 'node:fs/promises';
import { terrainLoader } from '../../terrain.js';
import type { Host } from '../engine.js';

export const loadTerrains = terrainLoader(
  readFile,
  async () => (await import('../../../scenario/rasters/disk.node.js')).findOnDisk,
);

export const NODE_HOST: Host = {
  loadTerrains,
  read: (url) => readFile(url),
  openPaths: async (file) => (await import('../../../scenario/paths/read.node.js')).openPaths(file),
};
