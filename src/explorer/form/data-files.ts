// What a dropped file is. One with a mistake in it is still known for what it is, so that its key then gives the command's message.
import { fileOfBlob } from '../../scenario/rasters/blobs.js';
import { rasterKindOf } from '../../scenario/rasters/open.js';
import { LIMITS } from '../../scenario/limits.js';
import { hasPolygons } from '../../scenario/readers/area-file.js';
import { kindOf } from '../../scenario/readers/attach.js';
import { openContents, openShapefile, type Contents } from '../../scenario/readers/contents.js';
import { isNamedAsDemand, tableKindOf } from '../../scenario/readers/table-kind.js';
import { useOf } from '../../scenario/readers/use.js';
import type { Scenario } from '../../scenario/schema.js';
import { keptBlob } from '../state/file-store.js';
import type { Role } from '../state/opened-files.js';
import type { Source } from '../state/state.js';

/** `name` has the folders before it, if a folder was dropped. */
export interface Dropped {
  name: string;
  file: Blob;
}

export interface DataFile {
  name: string;
  bytes: Uint8Array | Blob;
  contents: Contents;
  /** As the page stores it. `sites` is any file of places, `heights` and `cover` are rasters, and a `part` gets no key. */
  kind: Source['opened'][string]['kind'];
  role?: Role;
  /** Why a file is of no known kind. */
  fault?: string;
}

const NOTHING: Contents = { sheets: () => [] };
const PATTERN_NAME = /\.(msi|pln|pafx|adf|nsma?|ant)$/i;
const RASTER_NAME = /\.(tiff?|hgt|asc)(\.(zip|gz))?$/i;

export const bytesOf = async ({ file }: Dropped) =>
  new Uint8Array(await file.slice(0, LIMITS.tableBytes + 1).arrayBuffer());

function contentsOf({ name }: Dropped, bytes: Uint8Array, all: Dropped[]): Promise<Contents> {
  if (!/\.shp$/i.test(name)) return openContents(bytes, name);
  async function partOf(extension: string) {
    const part = all.find((other) => other.name.toLowerCase() === name.toLowerCase().slice(0, -3) + extension);
    return part && bytesOf(part);
  }
  return openShapefile(partOf, name);
}

function roleOf(contents: Contents, name: string, scenario: Scenario): Role {
  if (hasPolygons(contents)) return 'area';
  return tableKindOf(contents, name) ?? kindOf(contents, name, useOf(scenario)?.options);
}

/** @param all The files that came with it, among which a shapefile has its other parts. */
export async function openDataFile(dropped: Dropped, all: Dropped[], scenario: Scenario): Promise<DataFile> {
  const { name, file } = dropped;
  const unread = { name, bytes: file, contents: NOTHING };
  const damaged = RASTER_NAME.test(name) ? ('heights' as const) : undefined;
  const raster = await rasterKindOf(fileOfBlob(name, file)).catch(() => damaged);
  if (raster) return { ...unread, kind: raster, role: isNamedAsDemand(name) ? 'demand' : raster };
  const bytes = await bytesOf(dropped);
  if (/\.(dbf|prj|cpg|shx)$/i.test(name)) return { ...unread, bytes, kind: 'part' };
  // SPLAT's two files are a pattern only together, and by their names.
  if (/\.(az|el)$/i.test(name)) return { ...unread, bytes, kind: 'pattern', role: 'pattern' };
  try {
    const contents = await contentsOf(dropped, bytes, all);
    const role = roleOf(contents, name, scenario);
    return { name, bytes, contents, kind: role === 'pattern' ? role : 'sites', role };
  } catch (error) {
    const fault = (error as Error).message;
    // A reader names a line only of a file that it has recognised.
    const isPattern = PATTERN_NAME.test(name) || fault.startsWith(`${name}, line`);
    const role = isPattern ? 'pattern' : damaged;
    return role ? { ...unread, kind: role, role } : { ...unread, kind: 'part', fault };
  }
}

/** A stored kind does not tell a list of sites from one of homes, so the file is looked at again, if the page has it whole. */
export async function roleOfHeld(
  name: string,
  kind: string,
  opened: Source['opened'],
  scenario: Scenario,
): Promise<Role> {
  const parts: Dropped[] = [];
  for (const [own, { id }] of Object.entries(opened)) {
    const file = own.slice(0, -3) === name.slice(0, -3) && (await keptBlob(id));
    if (file) parts.push({ name: own, file });
  }
  const held = parts.find((part) => part.name === name);
  return (held && (await openDataFile(held, parts, scenario)).role) ?? (kind as Role);
}
