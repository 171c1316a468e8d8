const LAYERS = ['power', 'server', 'sinr', 'rate', 'coverage'].flatMap((name) => [name, `${name}-difference`]);

/** Every file that a map's folder may get. */
export const MAP_FILES = [
  ...LAYERS.flatMap((name) => [`${name}.tif`, `${name}.svg`, `${name}.pdf`]),
  ...['map.json', 'map.kmz', 'sectors.csv', 'sectors.geojson', 'report.html'],
];
