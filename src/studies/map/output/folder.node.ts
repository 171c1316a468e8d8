// The folder that `mimocell map` writes: GeoTIFFs, the sectors, a KMZ file, pictures and a report.
import { stringify } from 'yaml';
import { figureMarkup, markup, page, tableMarkup } from '../../../output/figures/html.js';
import { toPdf, toPng } from '../../../output/figures/image.node.js';
import { toGeoTiff } from '../../../output/geotiff.js';
import { encodePng } from '../../../output/png.node.js';
import type { FileContent, OutputFolder } from '../../../output/output-folder.node.js';
import type { CoverageMap } from '../result.js';
import { assumptionsText } from './assumptions.js';
import { MAP_FILES } from './files.js';
import { toKmz } from './kmz.js';
import { paint, styledLayers, type StyledLayer } from './layers.js';
import { pictureSvg } from './picture.js';
import { gridText, mapJson, networkTable, sectorsCsv, sectorsGeoJson, sectorTable } from './sector-tables.js';

/** The most pixels a side in a picture. */
const PICTURE_SIDE = 1440;

function reportOf(map: CoverageMap, pictures: (StyledLayer & { svg: string })[]): string {
  const { scenario, against, warnings, version } = map;
  const notes = Object.entries(scenario.files ?? {}).flatMap(([name, { notes = [] }]) =>
    notes.map((note) => `${name}: ${note}`),
  );
  const keysOf = ({ files, ...keys }: CoverageMap['scenario']) =>
    stringify(keys) + (files ? `# map.json holds what was read from ${Object.keys(files).length} files.\n` : '');
  return page(
    scenario.title ?? 'Coverage and capacity',
    markup`<p>${assumptionsText(map)}</p>
${[...warnings, ...notes].map((text) => markup`<p class="notice">${text}</p>`)}
<p>The map has ${gridText(map)}. Each pixel is a mean over shadowing and line of sight, and the 95 % intervals are those of that mean alone.
In the total, a sector that serves less than the median sector's area counts in that proportion.</p>
${tableMarkup(networkTable(map))}
<h2>Maps</h2>
${pictures.map(figureMarkup)}
<h2>Sectors</h2>
<p>A sector's capacity is the mean rate over the area that it serves. An interferer's share is of the interference and noise there.</p>
${tableMarkup(sectorTable(map))}
<h2>Scenario</h2>
<pre>${keysOf(scenario)}</pre>
${against && markup`<h2>Scenario before</h2>\n<pre>${keysOf(against.scenario)}</pre>`}
<footer>mimocell ${version}</footer>`,
  );
}

/** The files are replaced together, and those of an earlier map that this one lacks are removed. */
export async function writeMapFolder(map: CoverageMap, output: OutputFolder): Promise<void> {
  const layers = styledLayers(map);
  const pictures = layers.map((layer) => ({
    ...layer,
    svg: pictureSvg(
      map,
      layer,
      `data:image/png;base64,${encodePng(paint(layer, map.grid, PICTURE_SIDE)).toString('base64')}`,
    ),
  }));
  const files = new Map<string, FileContent>([
    ['map.json', mapJson(map)],
    ['sectors.csv', sectorsCsv(map)],
    ['sectors.geojson', sectorsGeoJson(map)],
    ...layers.map(({ name, values }): [string, FileContent] => [`${name}.tif`, () => toGeoTiff(map.grid, values)]),
    ...pictures.map(({ name, svg }): [string, FileContent] => [`${name}.svg`, svg]),
  ]);
  if (map.grid.unit === 'degrees')
    files.set('map.kmz', await toKmz(map, layers, { ofPixels: encodePng, ofSvg: toPng }));
  for (const { name, svg } of pictures) files.set(`${name}.pdf`, await toPdf(svg));
  files.set('report.html', reportOf(map, pictures));
  for (const [name, content] of files) output.add(name, content);
  await output.commit(MAP_FILES);
}
