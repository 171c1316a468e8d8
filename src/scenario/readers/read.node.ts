// Reads the files that a scenario's keys name from the disk.
import { existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import type { FileKey } from '../embedded.js';
import { fileFault, readStart } from '../file.node.js';
import { LIMITS } from '../limits.js';
import type { AnyScenario, Scenario } from '../schema.js';
import type { SweepAxes } from '../sweep.js';
import type { FileSource } from './file-source.js';
import { withFilesFrom } from './read.js';

export interface FileHooks {
  /** Where a relative path starts. */
  folderOf?(key: FileKey, name: string): string;
  /** Is told of each file that is read. */
  onRead?(key: FileKey, path: string): void;
}

const statIfAny = (path: string) => stat(path).catch(() => undefined);

export const DISK: FileSource = {
  has: existsSync,
  bytesAt: (path) => readStart(path, LIMITS.tableBytes + 1),
  readPaths: async (...details) => (await import('../paths/read.node.js')).readPaths(...details),
  findRaster: async (...details) => (await import('../rasters/disk.node.js')).findRaster(...details),
  rasterFilesAt: async (...details) => (await import('../rasters/disk.node.js')).rasterFilesAt(...details),
  async filesIn(folder) {
    if (!(await statIfAny(folder))?.isDirectory()) return undefined;
    const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch((error) => {
      throw new InputError(`Cannot read ${folder}: ${fileFault(error)}.`);
    });
    if (entries.length > LIMITS.patternFiles)
      throw new InputError(`${folder} has ${entries.length} entries. The limit is ${LIMITS.patternFiles}.`);
    const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
    const found = await Promise.all(paths.map(statIfAny));
    return paths.filter((_, at) => found[at]?.isFile()).map((path) => ({ path, name: relative(folder, path) }));
  },
};

/** The scenario with the files that it names under `files`. Those that it holds already are not read again. */
export const withFiles = (
  given: AnyScenario = {},
  axes?: SweepAxes,
  { folderOf = () => '.', onRead }: FileHooks = {},
): Promise<Scenario> =>
  withFilesFrom(DISK, given, axes, { pathOf: (key, name) => resolve(folderOf(key, name), name), onRead });
