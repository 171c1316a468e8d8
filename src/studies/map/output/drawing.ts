// A map's pictures, its report, and its files for a GIS.
import { stringify } from 'yaml';
import { InputError } from '../../../errors.js';
import { counted } from '../../../math/numbers.js';
import type { Figure } from '../../../output/figures/figure.js';
import type { Drawn, Markup } from '../../../output/figures/html.js';
import { figureMarkup, markup, page, tableMarkup } from '../../../output/figures/html.js';
import { notices } from '../../../output/figures/report-page.js';
import { toGeoTiff } from '../../../output/geotiff.js';
import type { Drawing, FileContent } from '../../../output/presentation.js';
import { toParsed } from '../../../scenario/parsed.js';
import type { CoverageMap } from '../result.js';
import { assumptionsText, linkText } from './assumptions.js';
import { paint, styledLayers } from './layers.js';
import { pictureSvg } from './picture.js';
import { gridText, networkTable, sectorsGeoJson, sectorTable } from './sector-tables.js';
import { demandCsv, serviceSentences, targetsGeoJson, targetTable } from './service.js';
import type { StyledLayer } from './style.js';

/** The most pixels a side in a picture. */
const PICTURE_SIDE = 1440;

/** A scenario without its files. `record` names the JSON file that has those. */
export const keysText = ({ files, ...keys }: CoverageMap['scenario'], record = 'map.json'): string =>
  stringify(keys) + (files ? `# ${record} holds what was read from ${Object.keys(files).length} files.\n` : '');

/** What a report opens with. */
interface Opening {
  /** The JSON file beside it. */
  record: string;
  title: string;
  /** The first is its headline. */
  sentences: string[];
  more?: Markup | false;
}

export function mapReport(map: CoverageMap, pictures: Drawn[], { record, title, sentences, more }: Opening): string {
  const { scenario, against, warnings, version } = map;
  const notes = Object.entries(scenario.files ?? {}).flatMap(([name, { notes = [] }]) =>
    notes.map((note) => `${name}: ${note}`),
  );
  const remarks = [...warnings, ...notes];
  const [headline, ...others] = sentences;
  return page(
    scenario.title ?? title,
    markup`${map.demand && markup`<p><strong>${headline}</strong> ${others.join(' ')}</p>\n${tableMarkup(targetTable(map))}`}${more}
<p>${assumptionsText(map)}${remarks.length > 0 && markup` See also <a href="#remarks">${counted(remarks.length, 'remark')}</a>.`}</p>
<h2>Maps</h2>
${pictures.map(figureMarkup)}
<h2>Network</h2>
<p>The map has ${gridText(map)}. Each pixel is a mean over shadowing and line of sight. The 95 % intervals hold the errors of that mean and of the grid, and not that of the model.
In the total, a sector that serves less than the median sector's area counts in that proportion. ${scenario.targets && linkText(toParsed(scenario))}</p>
${tableMarkup(networkTable(map))}
<h2>Sectors</h2>
<p>A sector's capacity is the mean rate of a link over the area that it serves. Its downlink is what the users of its demand get together from NR, if they take turns. An interferer's share is of the interference and noise there.</p>
${tableMarkup(sectorTable(map))}
${remarks.length > 0 && markup`<h2 id="remarks">Remarks</h2>\n${notices(remarks)}`}
<h2>Scenario</h2>
<pre>${keysText(scenario, record)}</pre>
${against && markup`<h2>Scenario before</h2>\n<pre>${keysText(against.scenario, record)}</pre>`}
<footer>mimocell ${version}</footer>`,
  );
}

export function withLayers(map: CoverageMap): CoverageMap {
  if (map.layers) return map;
  throw new InputError('A stored map has no layers. writeReport and mimocell plot compute them again.');
}

export const figureOf = (map: CoverageMap, layer: StyledLayer): Figure => ({
  name: layer.name,
  title: layer.title,
  caption: layer.caption,
  panels: [],
  picture: ({ width, title }, addressOf) =>
    pictureSvg(map, { ...layer, title }, addressOf(paint(layer, map.grid, PICTURE_SIDE)), width),
});

export const layerFiles = ({ grid }: CoverageMap, layers: StyledLayer[]): Record<string, FileContent> =>
  Object.fromEntries(
    layers.map(({ name, unit, values }) => [`${name}.tif`, () => toGeoTiff(grid, values, { name, unit })]),
  );

/** The sectors, the areas that meet the targets, and the demand's points. */
export const gisFiles = (map: CoverageMap): Record<string, FileContent> => ({
  'sectors.geojson': sectorsGeoJson(map),
  ...(map.demand && { 'targets.geojson': () => targetsGeoJson(map) }),
  ...(map.demand?.layers && { 'demand.csv': () => demandCsv(map) }),
});

export const mapDrawing: Drawing<CoverageMap> = {
  figures: (map) => styledLayers(withLayers(map)).map((layer) => figureOf(map, layer)),
  report: (map, pictures) =>
    mapReport(map, pictures, { record: 'map.json', title: 'Coverage and capacity', sentences: serviceSentences(map) }),
  async otherFiles(map, encoders) {
    const layers = styledLayers(map);
    return {
      ...gisFiles(map),
      ...layerFiles(map, layers),
      ...(map.grid.unit === 'degrees' && { 'map.kmz': await (await import('./kmz.js')).toKmz(map, layers, encoders) }),
    };
  },
};
