// The parts that the readers use of libraries that come without types.
declare module 'proj4js-definitions' {
  const definitions: [name: string, proj: string][];
  export default definitions;
}

declare module 'shpjs' {
  export function parseShp(shp: Uint8Array): unknown[];
  export function parseDbf(dbf: Uint8Array, encoding: string): Record<string, unknown>[];
}
