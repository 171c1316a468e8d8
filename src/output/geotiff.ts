// One layer of a map as a GeoTIFF file: one directory, and the layer's own bytes as one strip (TIFF 6.0).
// geotiff.js can write that too, but it allocates for every pixel, which takes longer than computing the pixel.

type RasterGrid = Record<'columns' | 'rows' | 'west' | 'north' | 'pixelWidth' | 'pixelHeight', number> & {
  unit: 'degrees' | 'metres';
};

/** GeoTIFF 1.0's keys and codes, as directories: a header, and then each key, its place, its count and its value. */
const [MODEL_TYPE, RASTER_TYPE, GEOGRAPHIC_TYPE, LINEAR_UNITS] = [1024, 1025, 2048, 3076];
const [GEOGRAPHIC, USER_DEFINED, PIXEL_IS_AREA, WGS_84, METRE] = [2, 32767, 1, 4326, 9001];
const DIRECTORIES = {
  degrees: [1, 1, 0, 3, MODEL_TYPE, 0, 1, GEOGRAPHIC, RASTER_TYPE, 0, 1, PIXEL_IS_AREA, GEOGRAPHIC_TYPE, 0, 1, WGS_84],
  metres: [1, 1, 0, 3, MODEL_TYPE, 0, 1, USER_DEFINED, RASTER_TYPE, 0, 1, PIXEL_IS_AREA, LINEAR_UNITS, 0, 1, METRE],
};

/** TIFF's number for each type of value. Bytes are text. */
const TYPES: Record<string, number> = { Uint8Array: 2, Uint16Array: 3, Uint32Array: 4, Float64Array: 12 };
const [UNSIGNED, FLOATING] = [1, 3];
/** The pixels begin here, after the directory and its values. */
const HEADER_BYTES = 1024;

const bytesOf = (values: ArrayBufferView): Uint8Array =>
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength);

/** Both are the program's own words, in ASCII. */
type Band = Record<'name' | 'unit', string>;

function metadataOf({ name, unit }: Band): Uint8Array {
  const items = `<Item name="DESCRIPTION" sample="0" role="description">${name}</Item><Item name="UNITTYPE" sample="0" role="unittype">${unit}</Item>`;
  return new TextEncoder().encode(`<GDALMetadata>${items}</GDALMetadata>\0`);
}

/** The file's header, and then its pixels. Both are little-endian. */
export function toGeoTiff(grid: RasterGrid, layer: Float32Array | Uint16Array, band?: Band): Uint8Array[] {
  const [short, long] = [(value: number) => Uint16Array.of(value), (value: number) => Uint32Array.of(value)];
  const tags: [number, Uint8Array | Uint16Array | Uint32Array | Float64Array][] = [
    [256, long(grid.columns)], // ImageWidth
    [257, long(grid.rows)], // ImageLength
    [258, short(8 * layer.BYTES_PER_ELEMENT)], // BitsPerSample
    [259, short(1)], // Compression: none
    [262, short(1)], // PhotometricInterpretation: black is zero
    [273, long(HEADER_BYTES)], // StripOffsets
    [277, short(1)], // SamplesPerPixel
    [278, long(grid.rows)], // RowsPerStrip
    [279, long(layer.byteLength)], // StripByteCounts
    [339, short(layer instanceof Float32Array ? FLOATING : UNSIGNED)], // SampleFormat
    [33550, Float64Array.of(grid.pixelWidth, grid.pixelHeight, 0)], // ModelPixelScale
    [33922, Float64Array.of(0, 0, 0, grid.west, grid.north, 0)], // ModelTiepoint
    [34735, Uint16Array.from(DIRECTORIES[grid.unit])], // GeoKeyDirectory
  ];
  if (band) tags.push([42112, metadataOf(band)]); // GDAL_METADATA
  const header = new Uint8Array(HEADER_BYTES);
  const view = new DataView(header.buffer);
  header.set([0x49, 0x49, 42, 0, 8, 0, 0, 0, tags.length, 0]);
  // Values of more than four bytes follow the directory, and the four zeros that end it.
  let free = 10 + 12 * tags.length + 4;
  tags.forEach(([tag, values], index) => {
    const [entry, isInline] = [10 + 12 * index, values.byteLength <= 4];
    view.setUint16(entry, tag, true);
    view.setUint16(entry + 2, TYPES[values.constructor.name], true);
    view.setUint32(entry + 4, values.length, true);
    header.set(bytesOf(values), isInline ? entry + 8 : free);
    if (isInline) return;
    view.setUint32(entry + 8, free, true);
    free += values.byteLength;
  });
  return [header, bytesOf(layer)];
}
