// A map's pictures, its report, and its files for a GIS.
import { stringify } from 'yaml';
import { InputError } from '../../../errors.js';
import type { Drawn } from '../../../output/figures/html.js';
import { figureMarkup, markup, page, tableMarkup } from '../../../output/figures/html.js';
import { notices } from '../../../output/figures/report-page.js';
import { toGeoTiff } from '../../../output/geotiff.js';
import type { Drawing } from '../../../output/presentation.js';
import type { CoverageMap } from '../result.js';
import { assumptionsText } from './assumptions.js';
import { paint, styledLayers } from './layers.js';
import { pictureSvg } from './picture.js';
import { gridText, networkTable, sectorsGeoJson, sectorTable } from './sector-tables.js';

/** The most pixels a side in a picture. */
const PICTURE_SIDE = 1440;

/** A scenario without its files. `record` names the JSON file that has those. */
export const keysText = ({ files, ...keys }: CoverageMap['scenario'], record = 'map.json'): string =>
  stringify(keys) + (files ? `# ${record} holds what was read from ${Object.keys(files).length} files.\n` : '');

function mapReport(map: CoverageMap, pictures: Drawn[]): string {
  const { scenario, against, warnings, version } = map;
  const notes = Object.entries(scenario.files ?? {}).flatMap(([name, { notes = [] }]) =>
    notes.map((note) => `${name}: ${note}`),
  );
  return page(
    scenario.title ?? 'Coverage and capacity',
    markup`<p>${assumptionsText(map)}</p>
${notices([...warnings, ...notes])}
<p>The map has ${gridText(map)}. Each pixel is a mean over shadowing and line of sight, and the 95 % intervals are those of that mean alone.
In the total, a sector that serves less than the median sector's area counts in that proportion.</p>
${tableMarkup(networkTable(map))}
<h2>Maps</h2>
${pictures.map(figureMarkup)}
<h2>Sectors</h2>
<p>A sector's capacity is the mean rate over the area that it serves. An interferer's share is of the interference and noise there.</p>
${tableMarkup(sectorTable(map))}
<h2>Scenario</h2>
<pre>${keysText(scenario)}</pre>
${against && markup`<h2>Scenario before</h2>\n<pre>${keysText(against.scenario)}</pre>`}
<footer>mimocell ${version}</footer>`,
  );
}

export const mapDrawing: Drawing<CoverageMap> = {
  figures(map) {
    if (!map.layers)
      throw new InputError('A stored map has no layers. writeReport and mimocell plot compute them again.');
    return styledLayers(map).map((layer) => ({
      name: layer.name,
      title: layer.title,
      caption: layer.caption,
      panels: [],
      picture: ({ width, title }, addressOf) =>
        pictureSvg(map, { ...layer, title }, addressOf(paint(layer, map.grid, PICTURE_SIDE)), width),
    }));
  },
  report: mapReport,
  async otherFiles(map, encoders) {
    const layers = styledLayers(map);
    return {
      'sectors.geojson': sectorsGeoJson(map),
      ...Object.fromEntries(layers.map(({ name, values }) => [`${name}.tif`, () => toGeoTiff(map.grid, values)])),
      ...(map.grid.unit === 'degrees' && { 'map.kmz': await (await import('./kmz.js')).toKmz(map, layers, encoders) }),
    };
  },
};
