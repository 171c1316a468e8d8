// What Node lends to an engine.
import { readFile } from 'node:fs/promises';
import type { Host } from '../engine.js';

export const NODE_HOST: Host = {
  read: (url) => readFile(url),
  openPaths: async (file) => (await import('../../../scenario/paths/read.node.js')).openPaths(file),
};
