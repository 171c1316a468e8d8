// GeoTIFF, cloud-optimised too. geotiff.js decodes only the tiles or strips that a window touches.
import { GeoTIFF, type GeoTIFFImage } from 'geotiff';
import { InputError } from '../../errors.js';
import { isKnownCode } from '../readers/crs.js';
import { coarserLattice, FOOT_METRES, type LargeFile, type Lattice, type Raster, type Window } from './raster.js';

/** Codes of the GeoTIFF standard, and of TIFF. */
const [PROJECTED, PIXEL_IS_POINT, USER_DEFINED] = [1, 2, 32767];
const [PALETTE, REDUCED_IMAGE, NO_PREDICTOR, UNCOMPRESSED] = [3, 1, 1, 1];
/** The pixels that are decoded at once. */
const PIECE_PIXELS = 1 << 22;

function sourceOf(file: LargeFile): Parameters<typeof GeoTIFF.fromSource>[0] {
  async function fetchSlice({ offset, length }: { offset: number; length: number }) {
    if (offset >= file.size) throw new RangeError('it is cut short');
    const bytes = await file.read(offset, Math.min(length, file.size - offset));
    return { offset, length, data: bytes.byteLength === bytes.buffer.byteLength ? bytes.buffer : bytes.slice().buffer };
  }
  return {
    fetchSlice,
    fetch: (slices) => Promise.all(slices.map(async (slice) => (await fetchSlice(slice)).data)),
    fileSize: file.size,
    async close() {},
  };
}

function latticeOf(image: GeoTIFFImage, name: string): Lattice {
  const directory = image.getFileDirectory();
  const [matrix, tie, scale] = (['ModelTransformation', 'ModelTiepoint', 'ModelPixelScale'] as const).map((tag) =>
    directory.getValue(tag),
  );
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  if (tie && scale) {
    const tied: Lattice = { first: [tie[3], tie[4]], across: [scale[0], 0], down: [0, -scale[1]] };
    return coarserLattice(tied, 1, 1, { column: half - tie[0], row: half - tie[1] });
  }
  if (!matrix) throw new InputError(`${name} is a TIFF that does not say where it lies. Save it as a GeoTIFF.`);
  const corner: Lattice = {
    first: [matrix[3], matrix[7]],
    across: [matrix[0], matrix[4]],
    down: [matrix[1], matrix[5]],
  };
  return coarserLattice(corner, 1, 1, { column: half, row: half });
}

const VERTICAL_KEYS = ['VerticalCSTypeGeoKey', 'VerticalUnitsGeoKey'] as const;

/** A code that lists of sites know is taken from their table, so that both have one shift of datum. */
async function systemOf(image: GeoTIFFImage): Promise<Pick<Raster, 'crs' | 'unitScale' | 'metresPerValue'>> {
  const keys = image.getGeoKeys() ?? {};
  // ESRI's programs, and GDAL for a projection that GeoTIFF has no keys for, write WKT.
  const [, wkt] = /ESRI PE String = (PROJCS.*\])/.exec(`${keys.PCSCitationGeoKey}${keys.GTCitationGeoKey}`) ?? [];
  const isProjected =
    keys.GTModelTypeGeoKey === PROJECTED ||
    [wkt, keys.ProjectedCSTypeGeoKey, keys.ProjectionGeoKey, keys.ProjCoordTransGeoKey].some(Boolean);
  const code = isProjected ? keys.ProjectedCSTypeGeoKey : keys.GeographicTypeGeoKey;
  const hasVertical = VERTICAL_KEYS.some((name) => keys[name]);
  const known = isKnownCode(code) ? { crs: `EPSG:${code}` } : undefined;
  if (known && !hasVertical) return known;
  const { proj4, conversionParameters, errors } = (await import('geotiff-geokeys-to-proj4')).toProj4(keys);
  const hasUnit = hasVertical && !errors.verticalCsNotSupported && !errors.verticalCsUnitsNotSupported;
  const vertical = hasUnit ? { metresPerValue: conversionParameters.z } : {};
  if (known) return { ...known, ...vertical };
  if (wkt) return { crs: wkt, ...vertical };
  if (!isProjected && !code && !keys.GeogGeodeticDatumGeoKey && !keys.GeogSemiMajorAxisGeoKey) return vertical;
  const isLost = errors.CRSNotSupported || errors.conversionNotSupported || errors.coordinateTransformationNotSupported;
  if (isLost || (isProjected && /proj=longlat/.test(proj4)))
    return {
      crs: code && code !== USER_DEFINED ? `EPSG:${code}` : String(keys.GTCitationGeoKey ?? 'unnamed'),
      ...vertical,
    };
  return { crs: proj4, unitScale: conversionParameters.x, ...vertical };
}

function metresPerUnit(unit: unknown): number | undefined {
  if (/^(m|met(re|er)s?)$/i.test(String(unit))) return 1;
  return /\b(ft|foot|feet)\b|ftus/i.test(String(unit)) ? FOOT_METRES : undefined;
}

/** A value of the tag PhotometricInterpretation. */
const RGB = 2;

/** From a stored number to its value, which is NaN for a void. */
type Decode = (stored: number) => number;

async function readWindow(
  image: GeoTIFFImage,
  { left, top, columns, rows }: Window,
  stride: number,
  decode: Decode,
  sample: number,
) {
  const values = new Float32Array(columns * rows);
  const width = (columns - 1) * stride + 1;
  // Pieces end where tiles or strips do, so that none is decoded twice.
  const blockRows = image.getTileHeight();
  const pieceRows = blockRows * Math.ceil(PIECE_PIXELS / (blockRows * Math.max(width, image.getTileWidth())));
  for (let row = 0; row < rows;) {
    const from = top + row * stride;
    const to = Math.min((Math.floor(from / pieceRows) + 1) * pieceRows, top + (rows - 1) * stride + 1);
    const [piece] = await image.readRasters({ window: [left, from, left + width, to], samples: [sample] });
    for (let start = 0; start < piece.length; start += stride * width, row++)
      for (let column = 0; column < columns; column++)
        values[row * columns + column] = decode(piece[start + column * stride]);
  }
  return values;
}

/** Whether each pixel has a fixed place in the file. */
const hasPlainRows = (image: GeoTIFFImage): boolean =>
  !image.isTiled &&
  image.getSamplesPerPixel() === 1 &&
  [8, 16, 32, 64].includes(image.getBitsPerSample()) &&
  (image.getFileDirectory().getValue('Compression') ?? UNCOMPRESSED) === UNCOMPRESSED;

/** One strip may be the whole image, and geotiff.js would fetch all of it. */
async function readPlainRows(
  file: LargeFile,
  image: GeoTIFFImage,
  { left, top, columns, rows }: Window,
  stride: number,
  decode: Decode,
) {
  const values = new Float32Array(columns * rows).fill(decode(image.getGDALNoData() ?? 0));
  const [pixelBytes, stripRows, readSample] = [
    image.getBytesPerPixel(),
    image.getTileHeight(),
    image.getReaderForSample(0),
  ];
  for (let row = 0; row < rows; row++) {
    const line = top + row * stride;
    const strip = Number(await image.getFileDirectory().loadValueIndexed('StripOffsets', Math.floor(line / stripRows)));
    // A sparse file leaves out the strips that are all void, or all zero if it declares no void.
    if (strip === 0) continue;
    const length = ((columns - 1) * stride + 1) * pixelBytes;
    const bytes = await file.read(strip + ((line % stripRows) * image.getWidth() + left) * pixelBytes, length);
    if (bytes.length < length) throw new RangeError('it is cut short');
    const view = new DataView(bytes.buffer, bytes.byteOffset);
    for (let column = 0; column < columns; column++)
      values[row * columns + column] = decode(readSample.call(view, column * stride * pixelBytes, image.littleEndian));
  }
  return values;
}

async function rasterOf(
  file: LargeFile,
  guarded: <Value>(work: Promise<Value>) => Promise<Value>,
  isPicture: boolean,
): Promise<Raster> {
  const { name } = file;
  const tiff = await GeoTIFF.fromSource(sourceOf(file));
  const image = await tiff.getImage();
  const hasBytes = image.getBitsPerSample() <= 8;
  const hasColours = hasBytes && image.getSamplesPerPixel() >= 3;
  // Green is nearest to a colour's brightness. A JPEG's first band is the brightness itself.
  const sample = Number(hasColours && image.getFileDirectory().getValue('PhotometricInterpretation') === RGB);
  if (hasColours && !isPicture)
    throw new InputError(`${name} is a picture in colours, and holds neither heights nor classes of land cover.`);
  // geotiff.js undoes a predictor in the wrong byte order there, and would give other numbers.
  if (
    !tiff.littleEndian &&
    !hasBytes &&
    ((await image.getFileDirectory().loadValue('Predictor')) ?? NO_PREDICTOR) !== NO_PREDICTOR
  )
    throw new InputError(
      `${name} is big-endian and has a predictor, which cannot be read. Copy it with gdal_translate.`,
    );
  const band = (await image.getGDALMetadata(0)) ?? {};
  const [scale, offset] = [Number(band.SCALE ?? 1), Number(band.OFFSET ?? 0)];
  const none = Math.fround(image.getGDALNoData() ?? NaN);
  const decode: Decode = (stored) => (Math.fround(stored) === none ? NaN : stored * scale + offset);
  const pixelsOf = (own: GeoTIFFImage): Pick<Raster, 'columns' | 'rows' | 'read'> => ({
    columns: own.getWidth(),
    rows: own.getHeight(),
    read: (window, stride) =>
      guarded(
        hasPlainRows(own)
          ? readPlainRows(file, own, window, stride, decode)
          : readWindow(own, window, stride, decode, sample),
      ),
  });
  const system = await systemOf(image);
  const raster: Raster = {
    name,
    ...latticeOf(image, name),
    ...system,
    metresPerValue: system.metresPerValue ?? metresPerUnit(band.UNITTYPE),
    hasBytes,
    hasPalette: image.getFileDirectory().getValue('PhotometricInterpretation') === PALETTE,
    ...pixelsOf(image),
  };
  async function overviews(): Promise<Raster[]> {
    const found: Raster[] = [];
    for (let index = 1; index < (await tiff.getImageCount()); index++) {
      const own = await tiff.getImage(index);
      if (own.getFileDirectory().getValue('NewSubfileType') !== REDUCED_IMAGE) continue;
      const [wide, high] = [raster.columns / own.getWidth(), raster.rows / own.getHeight()];
      const lattice = coarserLattice(raster, wide, high, { column: (wide - 1) / 2, row: (high - 1) / 2 });
      found.push({ ...raster, ...lattice, ...pixelsOf(own) });
    }
    return found;
  }
  return { ...raster, overviews: () => guarded(overviews()) };
}

/** @param isPicture Whether one in colours is read as grey, and not refused. */
export function openGeoTiff(file: LargeFile, isPicture = false): Promise<Raster> {
  const guarded = <Value>(work: Promise<Value>): Promise<Value> =>
    work.catch((error) => {
      if (error instanceof InputError) throw error;
      const cause = String(error?.message ?? error).replace(/\.$/, '');
      throw new InputError(
        `${file.name} is a damaged TIFF, or one whose compression is not known: ${cause}. DEFLATE, LZW, ZSTD, LERC and PackBits are read.`,
      );
    });
  return guarded(rasterOf(file, guarded, isPicture));
}
