// Opens the rasters among some files. A file's content tells its format, but for .hgt, which has no header.
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';
import { isAsciiGrid, openAsciiGrid } from './ascii-grid.js';
import { openHgt } from './hgt.js';
import { isRasterPart, type LargeFile, type Raster } from './raster.js';

const START_BYTES = 1024;
const PRJ_BYTES = 1 << 16;
const PACKED = /\.(tiff?|hgt|asc|prj)$/i;

export const inMemory = (name: string, bytes: Uint8Array): LargeFile => ({
  name,
  size: bytes.length,
  read: async (offset, length) => bytes.slice(offset, offset + length),
});

const stemOf = (name: string): string => name.toLowerCase().replace(/\.\w+$/, '');

/** Tiles are often handed out as .zip or .gz. */
async function unpacked(file: LargeFile, isZip: boolean): Promise<LargeFile[]> {
  const { name, size } = file;
  const tooLong = new InputError(`${name} unpacks to over ${LIMITS.archiveBytes} bytes. Unpack it first.`);
  if (size > LIMITS.archiveBytes) throw tooLong;
  const bytes = await file.read(0, size);
  if (isZip) {
    const entries = Object.entries((await import('../readers/archive.js')).unzip(bytes, name, PACKED));
    return entries.flatMap(([own, held]) => (isRasterPart(own) ? inMemory(`${name}/${own}`, held) : []));
  }
  // A gzip file ends with its length, and no more than that is unpacked.
  if (size > 4 && new DataView(bytes.buffer, bytes.byteOffset).getUint32(size - 4, true) > LIMITS.archiveBytes)
    throw tooLong;
  try {
    return [inMemory(name.replace(/\.gz$/i, ''), (await import('fflate')).gunzipSync(bytes))];
  } catch (error) {
    throw new InputError(`${name} is a damaged archive: ${(error as Error).message}.`);
  }
}

const encodingOf = ([first, second]: Uint8Array): string =>
  first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';

const textOf = (bytes: Uint8Array): string => new TextDecoder(encodingOf(bytes)).decode(bytes);

/** The rasters in one file, of which there may be none. A .prj file among `others` may belong to it. */
async function rastersIn(file: LargeFile, others: LargeFile[], mayBePacked: boolean): Promise<Raster[]> {
  if (/\.hgt$/i.test(file.name)) return [openHgt(file)];
  const bytes = await file.read(0, START_BYTES);
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  if (/^(II[*+]\0|MM\0[*+])/.test(start)) return [await (await import('./geotiff.js')).openGeoTiff(file)];
  if (isAsciiGrid(textOf(bytes))) {
    const prj = others.find(({ name }) => name.toLowerCase() === `${stemOf(file.name)}.prj`);
    const crs = prj && textOf(await prj.read(0, PRJ_BYTES)).trim();
    return [openAsciiGrid(file, textOf(bytes), encodingOf(bytes), crs || undefined)];
  }
  const isZip = start.startsWith('PK');
  return mayBePacked && (isZip || start.startsWith('\x1f\x8b')) ? rastersAmong(await unpacked(file, isZip), false) : [];
}

async function rastersAmong(files: LargeFile[], mayBePacked: boolean): Promise<Raster[]> {
  const rasters: Raster[] = [];
  for (const file of files) rasters.push(...(await rastersIn(file, files, mayBePacked)));
  return rasters;
}

/** @param files Those of the file or the folder that a key names as `name`. */
export async function openRasters(name: string, files: LargeFile[]): Promise<Raster[]> {
  const rasters = await rastersAmong(files, true);
  if (rasters.length > 0) return rasters;
  throw new InputError(
    `${name} ${files.length === 1 ? 'is' : 'holds'} no GeoTIFF, SRTM .hgt file or ESRI ASCII grid. gdal_translate converts other formats to GeoTIFF.`,
  );
}

/** What a file seems to hold by its header, if it is a raster. An archive is one only if its name says so, as N47E011.hgt.zip does. */
export async function rasterKindOf(file: LargeFile): Promise<'heights' | 'cover' | undefined> {
  const [raster] = await rastersIn(file, [], /\.(hgt|tiff?|asc)\.(zip|gz)$/i.test(file.name));
  return raster && (raster.hasBytes ? 'cover' : 'heights');
}
