// SRTM's .hgt: a square of big-endian 16-bit heights in metres, whose name gives its south-western corner.
import { InputError } from '../../errors.js';
import { baseName } from '../readers/file-source.js';
import type { LargeFile, Raster } from './raster.js';

const VOID = -32768;

export function openHgt(file: LargeFile): Raster {
  const { name } = file;
  const [, side, latitude, meridian, longitude] = /([NS])(\d\d)_?([EW])(\d{3})/i.exec(baseName(name)) ?? [];
  if (!side) throw new InputError(`${name} has lost the name that says where it lies, such as N47E011.hgt.`);
  const size = Math.sqrt(file.size / 2);
  if (!Number.isInteger(size) || size < 2) {
    throw new InputError(
      `${name} has ${file.size} bytes, which is no square of 16-bit heights, such as 1201 or 3601 a side. It may be cut short.`,
    );
  }
  const south = /n/i.test(side) ? Number(latitude) : -Number(latitude);
  const west = /e/i.test(meridian) ? Number(longitude) : -Number(longitude);
  return {
    name,
    columns: size,
    rows: size,
    first: [west, south + 1],
    across: [1 / (size - 1), 0],
    down: [0, -1 / (size - 1)],
    crs: 'EPSG:4326',
    metresPerValue: 1,
    async read({ left, top, columns, rows }, stride) {
      const values = new Float32Array(columns * rows);
      for (let row = 0; row < rows; row++) {
        const bytes = await file.read(2 * ((top + row * stride) * size + left), 2 * ((columns - 1) * stride + 1));
        const view = new DataView(bytes.buffer, bytes.byteOffset);
        for (let column = 0; column < columns; column++) {
          const metres = view.getInt16(2 * column * stride);
          values[row * columns + column] = metres === VOID ? NaN : metres;
        }
      }
      return values;
    },
  };
}
