import { InputError } from '../../errors.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import { checkOptions, POLICY_FREE_OPTIONS, type RunOptions } from '../../runtime/options.js';
import { isTree, quote } from '../../scenario/keys.js';
import { LIMITS, type Bounds } from '../../scenario/limits.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import { formatMeasure, measure, quantityFault, type DimensionName } from '../../scenario/units.js';
import type { CoverageMap } from './result.js';

/** The options that decide a map's numbers. */
export interface MapSettings {
  /** The side of a pixel, such as `'20 m'`. By default the map has 200 to 500 pixels along its longer side. */
  step?: number | string;
  /** Another scenario to map on the same grid. The result's `change` is this scenario less that one. */
  against?: Scenario | SystemScenario;
  /** The SINR from which a place counts as covered. It is `'0 dB'` by default. */
  minSinr?: number | string;
  /** A received power that coverage needs too, such as `'-90 dBm'`. */
  minPower?: string;
  /** The latitude and longitude of x = 0, y = 0, which put sites in metres on the Earth. */
  origin?: readonly [latitude: number, longitude: number];
}

/** Progress counts pixels, and with `nr` also user-slots. Only a map with `nr` takes a `kernel`. */
export interface MapOptions extends MapSettings, Omit<RunOptions<CoverageMap>, 'policy'> {
  /** On Node: a GeoTIFF picture to draw the maps over. */
  backdrop?: string;
  /** Given whole maps at 8, 4 and 2 times the step, before the last. Together they add a third to the time. */
  onPreview?: (map: CoverageMap) => void;
}

export const MAP_SETTINGS = ['step', 'against', 'minSinr', 'minPower', 'origin'] as const;
const USUAL_SINR_DB = 0;

function measured(name: string, value: unknown, dimension: DimensionName, bounds: Bounds): number | undefined {
  if (value === undefined) return undefined;
  const quantity = typeof value === 'number' ? value : String(value);
  const number = measure(dimension, quantity, { carrierHz: NaN, bandwidthHz: NaN });
  if (number >= bounds[0] && number <= bounds[1]) return number;
  const range = bounds.map((bound) => formatMeasure(dimension, bound)).join(' to ');
  throw new InputError(
    `${name} is ${quote(value)}. ${quantityFault(dimension, quantity, bounds) ?? `It must be from ${range}.`}`,
    name,
  );
}

function originOf(origin: unknown): LatLon | undefined {
  if (origin === undefined) return undefined;
  const [latitude, longitude, more] = Array.isArray(origin) ? origin : [];
  if (
    more === undefined &&
    [latitude, longitude].every(Number.isFinite) &&
    Math.abs(latitude) <= 90 &&
    Math.abs(longitude) <= 360
  )
    return { latitude, longitude };
  throw new InputError(
    `origin is ${quote(origin)}. It must be a latitude and a longitude in degrees, such as 48.2,11.3.`,
    'origin',
  );
}

/** Checks all but the values of the settings, and parts those from the options of the run. */
export function splitOptions(options: MapOptions) {
  if (!isTree(options)) checkOptions(options);
  const { step, against, minSinr, minPower, origin, onPreview, ...control } = options as MapOptions;
  checkOptions(control, [...MAP_SETTINGS, 'onPreview', ...POLICY_FREE_OPTIONS]);
  if (onPreview !== undefined && typeof onPreview !== 'function')
    throw new InputError(`onPreview is ${quote(onPreview)}. It must be a function.`, 'onPreview');
  return { settings: { step, against, minSinr, minPower, origin }, onPreview, control };
}

export function readSettings(options: MapSettings) {
  const powerDbm = measured('minPower', options.minPower, 'power', [-250, 100]);
  return {
    stepMetres: measured('step', options.step, 'length', LIMITS.mapStepMetres),
    origin: originOf(options.origin),
    thresholds: {
      sinrDb: measured('minSinr', options.minSinr, 'ratio', [-100, 100]) ?? USUAL_SINR_DB,
      ...(powerDbm !== undefined && { powerDbm }),
    },
  };
}
