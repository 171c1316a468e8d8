// Zip archives, which workbooks, KMZ, .pafx files and packed shapefiles are.
import { unzipSync } from 'fflate';
import { InputError } from '../../errors.js';
import { LIMITS } from '../limits.js';

/** Pictures and the like are never unpacked. */
const WANTED = /\.(xml|rels|kml|paf|pap|shp|dbf|prj|cpg)$/i;

/**
 * The entries that a reader may need. Their sizes are added up before any is unpacked, and none is unpacked past the size
 * that it states.
 */
export function unzip(bytes: Uint8Array, source: string, wanted = WANTED): Record<string, Uint8Array> {
  let total = 0;
  try {
    unzipSync(bytes, {
      filter: ({ name, size, originalSize }) => (
        (total += wanted.test(name) ? Math.max(size, originalSize) : 0),
        false
      ),
    });
    if (total <= LIMITS.archiveBytes) return unzipSync(bytes, { filter: ({ name }) => wanted.test(name) });
  } catch (error) {
    throw new InputError(`${source} is a damaged or encrypted archive: ${(error as Error).message}.`);
  }
  throw new InputError(`${source} unpacks to ${total} bytes. The limit is ${LIMITS.archiveBytes}.`);
}
