import type { Inspector } from '../model/engine.js';
import { inspectReference } from '../reference/engine.js';
import type { Kernel } from './kernel.js';
export const createInspector = async (_: Kernel): Promise<Inspector> => inspectReference;
