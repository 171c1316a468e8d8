// What `tune` and `plan` need of the page in place of a disk.
import { WEB_HOST } from '../../runtime/executors/browser/worker.browser.js';
import type { Host } from '../../runtime/executors/engine.js';
import { pageTerrainLoader } from '../../runtime/terrain.browser.js';
import type { PointsTable } from '../../studies/prediction/predictor.js';
import { sourceOf } from '../state/opened-files.js';
import type { Source } from '../state/state.js';

export const PAGE_HOST: Host = { ...WEB_HOST, loadTerrains: pageTerrainLoader() };

export const openTable = async (source: Source, path: string): Promise<PointsTable> =>
  (await import('../../scenario/readers/open.js')).openList(sourceOf(source), path, path);
