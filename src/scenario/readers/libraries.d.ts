// The parts that the readers use of libraries that come without types.
declare module 'proj4js-definitions' {
  const definitions: [name: string, proj: string][];
  export default definitions;
}

declare module 'shpjs' {
  export function parseShp(shp: Uint8Array): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding: string): Record<string, unknown>[];
}

// Its own types cannot be resolved under Node's rules for modules.
declare module 'geotiff-geokeys-to-proj4' {
  export function toProj4(keys: object): {
    proj4: string;
    conversionParameters: { x: number; z: number };
    errors: Record<string, unknown>;
  };
}
