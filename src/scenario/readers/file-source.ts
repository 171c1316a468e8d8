import type { PathsFile } from '../../radio/model/paths.js';
import type { RasterFile } from '../embedded.js';
import type { LargeFile } from '../rasters/raster.js';

/** Where the files that a scenario names are: on a disk, or dropped on a page. */
export interface FileSource {
  has(path: string): boolean;
  /** It may stop one byte past `LIMITS.tableBytes`. Throws an `InputError` for a file that cannot be read. */
  bytesAt(path: string): Promise<Uint8Array>;
  /** Every file in a folder, at any depth, or undefined if the path is not a folder's. `name` is for messages. */
  filesIn(path: string): Promise<{ path: string; name: string }[] | undefined>;
  /** Names a raster, or a folder of them, by path and hash. `held` is what the scenario already keeps of it. */
  findRaster(path: string, name: string, held?: RasterFile): Promise<RasterFile>;
  /** A raster and any file that says where it lies. Without this, it is read whole. */
  rasterFilesAt?(path: string, name: string): Promise<LargeFile[]>;
  /** Only a disk has files of paths. `held` is what the scenario already keeps of this one. */
  readPaths?(path: string, held?: PathsFile): Promise<PathsFile>;
}

/** `FILE#PART` names a sheet, a layer or an antenna of a file, unless a file has that whole name. */
export function splitPath(path: string, has: FileSource['has']): { file: string; part?: string } {
  const cuts = has(path) ? [] : [...path.matchAll(/#/g)].map(({ index }) => index);
  const cut = cuts.find((at) => has(path.slice(0, at))) ?? cuts.find((at) => /^[^/]+$/.test(path.slice(at + 1)));
  return cut ? { file: path.slice(0, cut), part: path.slice(cut + 1) } : { file: path };
}

export const baseName = (path: string): string => path.replace(/[\\/]+$/, '').replace(/^.*[\\/]/s, '');
