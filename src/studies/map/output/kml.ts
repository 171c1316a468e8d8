// The document of a map's KMZ file: each layer over the ground, with its legend on the screen, and the sectors by name.
import { groups } from 'd3-array';
import { rounded } from '../../../math/numbers.js';
import { wrapDeg } from '../../../math/portable-math.js';
import { markup, type Markup } from '../../../output/figures/html.js';
import { printable } from '../../../output/figures/svg.js';
import { metresPerDegree } from '../../../radio/geometry/earth.js';
import type { CoverageMap, SectorFigures } from '../result.js';
import type { StyledLayer } from './style.js';

/** A sector's line, as a share of the distance between sites. */
const LINE_SHARE = 0.15;

const coordinates = (east: number, north: number): string => `${rounded(wrapDeg(east), 11)},${rounded(north, 11)}`;

function overlay({ grid }: CoverageMap, { name, title }: StyledLayer, isShown: boolean): Markup {
  const visibility = markup`<visibility>${Number(isShown)}</visibility>`;
  const corner = markup`x="0.01" y="0.06" xunits="fraction" yunits="fraction"`;
  return markup`<GroundOverlay><name>${title}</name>${visibility}<color>b3ffffff</color><Icon><href>${name}.png</href></Icon>
<LatLonBox><north>${grid.north}</north><south>${grid.north - grid.rows * grid.pixelHeight}</south><east>${grid.west + grid.columns * grid.pixelWidth}</east><west>${grid.west}</west></LatLonBox></GroundOverlay>
<ScreenOverlay><name>${title}: legend</name>${visibility}<Icon><href>${name}-legend.png</href></Icon><overlayXY x="0" y="0" xunits="fraction" yunits="fraction"/><screenXY ${corner}/><size x="384" y="0" xunits="pixels" yunits="pixels"/></ScreenOverlay>\n`;
}

/** Google Earth shows a placemark's data as HTML, so that holds numbers alone, and users' text stands only in names. */
function sectorLine(
  { name, index, azimuthDeg, position: [east, north], areaKm2, capacityMbps }: SectorFigures,
  metres: number,
): Markup {
  const [perDegree, angle] = [metresPerDegree(north), (azimuthDeg * Math.PI) / 180];
  const end = coordinates(
    east + (metres * Math.sin(angle)) / perDegree.east,
    north + (metres * Math.cos(angle)) / perDegree.north,
  );
  const data = Object.entries({
    index,
    azimuth_deg: azimuthDeg,
    area_km2: areaKm2,
    capacity_mbps: capacityMbps?.mean ?? 0,
  });
  return markup`<Placemark><name>${printable(name)}</name><styleUrl>#sector</styleUrl>
<ExtendedData>${data.map(([key, value]) => markup`<Data name="${key}"><value>${rounded(value, 5)}</value></Data>`)}</ExtendedData>
<LineString><tessellate>1</tessellate><coordinates>${coordinates(east, north)} ${end}</coordinates></LineString></Placemark>\n`;
}

/** Only the first layer is shown, and stands alone in the one top folder, where GDAL looks for a KMZ file's raster. */
export function kmlDocument(map: CoverageMap, layers: StyledLayer[]): string {
  const { grid, sectors } = map;
  const sites = groups(sectors, ({ site }) => site);
  const metres = LINE_SHARE * grid.stepMetres * Math.sqrt((grid.columns * grid.rows) / sites.length);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>${printable(map.scenario.title ?? 'Coverage')}</name><open>1</open>
<Style id="sector"><LineStyle><color>ffffffff</color><width>3</width></LineStyle></Style>
<Folder><name>Map</name><open>1</open>
<Folder><name>Sites</name>
${sites.map(([name, [{ position }]]) => markup`<Placemark><name>${printable(name)}</name><Point><coordinates>${coordinates(...position)}</coordinates></Point></Placemark>\n`)}</Folder>
<Folder><name>Sectors</name>
${sectors.map((sector) => sectorLine(sector, metres))}</Folder>
${overlay(map, layers[0], true)}${layers.slice(1).map((layer) => markup`<Folder><name>${layer.title}</name><visibility>0</visibility>\n${overlay(map, layer, false)}</Folder>\n`)}</Folder>
</Document></kml>
`.source;
}
